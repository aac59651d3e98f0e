// Numbers: integers of any size, floats, and 36-bit logical words.

package core

import (
	"math/big"
	"unsafe"
)

// A logical word has a sign bit, P, and 35 bits of magnitude.
const (
	WordMask = 1<<36 - 1
	SignBit  = 1 << 35
)

type word struct {
	header
	n int64
}

type float struct {
	header
	x float64
}

type bignum struct {
	header
	n *big.Int
}

func newWord(kind Kind, n int64) Value { return Value{unsafe.Pointer(&word{header{kind: kind}, n})} }

// IsFixnum reports whether n fits in 63 bits. The sum of two that do cannot overflow.
func IsFixnum(n int64) bool { return n+1<<62 >= 0 }

// Integer returns the integer n.
func Integer(n int64) Value {
	if IsFixnum(n) {
		return Fixnum(n)
	}
	return newWord(KindInteger, n)
}

// Bignum returns the integer n, which the caller must not change afterwards.
func Bignum(n *big.Int) Value {
	if n.IsInt64() {
		return Integer(n.Int64())
	}
	return Value{unsafe.Pointer(&bignum{header{kind: KindBignum}, n})}
}

// Float returns the floating-point number x.
func Float(x float64) Value { return Value{unsafe.Pointer(&float{header{kind: KindFloat}, x})} }

// Octal returns the logical word made of the low 36 bits of bits.
func Octal(bits int64) Value { return newWord(KindOctal, bits&WordMask) }

// IsInteger reports whether v is a fixed-point number.
func (v Value) IsInteger() bool {
	k := v.Kind()
	return k == KindInteger || k == KindBignum || k == KindOctal
}

// IsNumber reports whether v is a number.
func (v Value) IsNumber() bool { return v.IsInteger() || v.Kind() == KindFloat }

// Int64 returns v's value if it is a fixed-point number that fits.
func (v Value) Int64() (int64, bool) {
	if n, ok := v.Fixnum(); ok {
		return n, true
	}
	switch v.Kind() {
	case KindInteger:
		return As[word](v).n, true
	case KindOctal:
		if n := As[word](v).n; n&SignBit != 0 {
			return -(n &^ SignBit), true
		}
		return As[word](v).n, true
	}
	return 0, false
}

// Big returns the value of the fixed-point number v. The caller must not change it.
func (v Value) Big() *big.Int {
	if n, ok := v.Int64(); ok {
		return big.NewInt(n)
	}
	return As[bignum](v).n
}

// Float64 returns the float nearest to the number v.
func (v Value) Float64() float64 {
	if v.Kind() == KindFloat {
		return As[float](v).x
	}
	if n, ok := v.Int64(); ok {
		return float64(n)
	}
	x, _ := new(big.Float).SetInt(v.Big()).Float64()
	return x
}

// Bits returns the fixed-point number v as a logical word.
func (v Value) Bits() int64 {
	if v.Kind() == KindOctal {
		return As[word](v).n
	}
	n := v.Big()
	bits := new(big.Int).Abs(n)
	low := bits.And(bits, big.NewInt(WordMask)).Int64()
	if n.Sign() < 0 {
		low |= SignBit
	}
	return low
}

// Eq is EQ: the same word, or equal integers.
func Eq(x, y Value) bool {
	return x == y || (!x.Unique() || !y.Unique()) && sameInteger(x, y)
}

func sameInteger(x, y Value) bool {
	if x.Kind() == KindOctal && y.Kind() == KindOctal {
		return x.Bits() == y.Bits()
	}
	return x.IsInteger() && y.IsInteger() && x.Big().Cmp(y.Big()) == 0
}

// Fixnums is Fixnum for two values at once.
func Fixnums(x, y Value) (i, j int64, ok bool) {
	i, j = x.fixnum(), y.fixnum()
	return i, j, (i+1<<62)|(j+1<<62) >= 0
}

// Fixnum returns v's value if it is an integer for which IsFixnum holds.
func (v Value) Fixnum() (int64, bool) { return v.fixnum(), IsFixnum(v.fixnum()) }
