// Fixnums as words of 36 bits, in two's complement.

package maclisp

import (
	"math/big"

	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/lib"
)

const wordBits = 36

// word returns the fixnum that has the low bits of n.
func word(n int64) int64 { return n << (64 - wordBits) >> (64 - wordBits) }

// bitsOf returns the low bits of an integer, with no sign.
func bitsOf(c *call, x value) int64 {
	if n, ok := x.Int64(); ok {
		return n & core.WordMask
	}
	c.Spend(lib.Integer(c, x).Big().BitLen() / 512)
	return new(big.Int).And(lib.Integer(c, x).Big(), big.NewInt(core.WordMask)).Int64()
}

func rotate(bits, n int64) int64 {
	bits &= core.WordMask
	n = (n%wordBits + wordBits) % wordBits
	return bits<<n | bits>>(wordBits-n)
}

// boole combines args bit by bit. op is a truth table, whose four bits, from the highest, are the results for 00, 10, 01 and 11.
func boole(c *call, op int, args []value) value {
	x := bitsOf(c, args[0])
	for _, arg := range args[1:] {
		y := bitsOf(c, arg)
		var result int64
		for i, where := range [...]int64{x & y, ^x & y, x &^ y, ^x &^ y} {
			result |= where & -int64(op>>i&1)
		}
		x = result
	}
	return core.Integer(word(x))
}

func words() []*builtin {
	logical := func(name string, op int) *builtin {
		return subr(name, 1, many, func(c *call, args []value) value { return boole(c, op, args) })
	}
	shifting := func(name string, shift func(bits, n int64) int64) *builtin {
		return machine.Binary(name, func(c *call, x, n value) value {
			return core.Integer(word(shift(bitsOf(c, x), min(max(lib.Clamped(c, n), -1<<20), 1<<20))))
		})
	}
	lsh := func(bits, n int64) int64 { return bits << max(n, 0) >> max(-n, 0) }
	return pure(
		subr("BOOLE", 3, many, func(c *call, args []value) value {
			return boole(c, within(c, args[0], 0, 0o17, "from 0 to 17"), args[1:])
		}),
		logical("LOGAND", 1), logical("LOGIOR", 7), logical("LOGXOR", 6),
		machine.Unary("LOGNOT", func(c *call, x value) value { return core.Integer(word(^bitsOf(c, x))) }),
		machine.Binary("BIT-TEST", func(c *call, x, y value) value { return c.Truth(bitsOf(c, x)&bitsOf(c, y) != 0) }),
		shifting("LSH", lsh), shifting("ASH", func(bits, n int64) int64 { return lsh(word(bits), n) }),
		shifting("ROT", rotate),
		machine.Binary("LDB", ldb),
		subr("DPB", 3, 3, func(c *call, args []value) value { return dpb(c, args[0], args[1], args[2]) }),
		subr("LOAD-BYTE", 3, 3, func(c *call, args []value) value { return ldb(c, specifier(c, args[1], args[2]), args[0]) }),
		subr("DEPOSIT-BYTE", 4, 4, func(c *call, args []value) value { return dpb(c, args[3], specifier(c, args[1], args[2]), args[0]) }),
	)
}

// specifier returns the byte specifier that LDB and DPB take: two octal digits of position, and then two of size.
func specifier(c *call, position, size value) value {
	return core.Integer(bitsOf(c, position)<<6 | bitsOf(c, size)&0o77)
}

// field returns the mask and the position of the byte that specifier describes.
func field(c *call, specifier value) (mask, position int64) {
	position = bitsOf(c, specifier) >> 6 & 0o77
	return (1<<(bitsOf(c, specifier)&0o77) - 1) << position, position
}

func ldb(c *call, specifier, x value) value {
	mask, position := field(c, specifier)
	return core.Integer(word(bitsOf(c, x) & mask >> position))
}

func dpb(c *call, contents, specifier, x value) value {
	mask, position := field(c, specifier)
	return core.Integer(word(bitsOf(c, x)&^mask | bitsOf(c, contents)<<position&mask))
}
