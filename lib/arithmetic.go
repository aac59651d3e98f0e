// Arithmetic (the manual's section 4.2).

package lib

import (
	"cmp"
	"math"
	"math/big"

	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/internal/machine/compile"
)

const (
	// tolerance is how close floats must be for EQUAL, ZEROP and ONEP.
	tolerance = 3e-6
	// maxBits bounds a product or a power: some ten million digits.
	maxBits = 1 << 25
	// shortBits is the size up to which an integer is allocated together with its digits.
	shortBits = 5 * 64
)

// operation is an arithmetic function on each kind of number. small reports false on overflow.
type operation struct {
	small func(x, y int64) (int64, bool)
	big   func(z, x, y *big.Int) *big.Int
	float func(x, y float64) float64
	grows bool // the result may be as long as both arguments
}

var (
	plus = &operation{small: func(x, y int64) (int64, bool) { return x + y, x+y > x == (y > 0) },
		big: (*big.Int).Add, float: func(x, y float64) float64 { return x + y }}
	difference = &operation{small: func(x, y int64) (int64, bool) { return x - y, x-y < x == (y > 0) },
		big: (*big.Int).Sub, float: func(x, y float64) float64 { return x - y }}
	times    = &operation{small: core.Multiply, big: (*big.Int).Mul, float: func(x, y float64) float64 { return x * y }, grows: true}
	quotient = &operation{small: func(x, y int64) (int64, bool) { return x / y, x != math.MinInt64 },
		big: (*big.Int).Quo, float: func(x, y float64) float64 { return x / y }}
	remainder = &operation{small: func(x, y int64) (int64, bool) { return x % y, true }, big: (*big.Int).Rem, float: math.Mod}
)

func arithmetic() chapter {
	zero, one := core.Integer(0), core.Integer(1)
	return chapter{name: "arithmetic", manual: []*builtin{
		fold("PLUS", 0, zero, plus.of).As(compile.Plus),
		fold("TIMES", 0, one, multiply).As(compile.Times),
		fold("MAX", 1, core.Nil, extreme(1)).As(compile.Max),
		fold("MIN", 1, core.Nil, extreme(-1)).As(compile.Min),
		machine.Binary("DIFFERENCE", difference.of).As(compile.Difference),
		machine.Binary("QUOTIENT", quotient.dividing).As(compile.Quotient),
		machine.Binary("REMAINDER", remainder.dividing).As(compile.Remainder),
		machine.Binary("DIVIDE", func(c *call, x, y value) value {
			return c.Heap().List(quotient.dividing(c, x, y), remainder.dividing(c, x, y))
		}),
		machine.Unary("ADD1", func(c *call, x value) value { return plus.of(c, x, one) }).As(compile.Add1),
		machine.Unary("SUB1", func(c *call, x value) value { return difference.of(c, x, one) }).As(compile.Sub1),
		machine.Unary("MINUS", func(c *call, x value) value { return times.of(c, x, core.Integer(-1)) }),
		machine.Unary("RECIP", func(c *call, x value) value {
			if x.IsInteger() {
				return zero
			}
			return quotient.dividing(c, one, x)
		}),
		machine.Binary("EXPT", expt),
		machine.Binary("LESSP", func(c *call, x, y value) value { return c.Truth(Compare(c, x, y) < 0) }).As(compile.Lessp),
		machine.Binary("GREATERP", func(c *call, x, y value) value { return c.Truth(Compare(c, x, y) > 0) }).As(compile.Greaterp),
		machine.Predicate("ZEROP", func(c *call, x value) bool { return isNear(c, x, 0) }).As(compile.Zerop),
		machine.Predicate("ONEP", func(c *call, x value) bool { return isNear(c, x, 1) }),
		machine.Predicate("MINUSP", minusp).As(compile.Minusp),
		machine.Predicate("NUMBERP", func(_ *call, x value) bool { return x.IsNumber() }).As(compile.Numberp),
		machine.Predicate("FIXP", func(c *call, x value) bool { return Number(c, x).IsInteger() }),
		machine.Predicate("FLOATP", func(c *call, x value) bool { return !Number(c, x).IsInteger() }),
	}, additions: []*builtin{machine.Unary("FIX", fix)}}
}

// fold returns a function of any number of arguments, but at least the given.
func fold(name string, least int, identity value, op func(c *call, x, y value) value) *builtin {
	return &builtin{Name: name, Min: least, Max: machine.Many, Fsubr: true, Fn: func(c *call, args []value) value {
		if len(args) == 0 {
			return identity
		}
		result := args[0]
		for _, x := range args[1:] {
			result = op(c, result, x)
		}
		if Number(c, result).Kind() == core.KindOctal { // arithmetic gives numbers, not words
			return core.Bignum(result.Big())
		}
		return result
	}}
}

func extreme(sign int) func(c *call, x, y value) value {
	return func(c *call, x, y value) value {
		if Compare(c, x, y) == -sign {
			x, y = y, x
		}
		if x.IsInteger() && !y.IsInteger() {
			return Float(c, x.Float64())
		}
		return x
	}
}

// Number returns x, which has to be a number.
func Number(c *machine.Call, x core.Value) core.Value {
	if !x.IsNumber() {
		panic(machine.Errorf("I3", "%s: %s is not a number", c.Name(), machine.Brief(x)))
	}
	return x
}

// Integer returns x, which has to be a fixed-point number.
func Integer(c *machine.Call, x core.Value) core.Value {
	if !x.IsInteger() {
		panic(machine.Errorf("I4", "%s: %s is not a fixed-point number", c.Name(), machine.Brief(x)))
	}
	return x
}

// Clamped returns a fixed-point number, or the nearest that fits in 64 bits.
func Clamped(c *machine.Call, x core.Value) int64 {
	if n, ok := x.Int64(); ok {
		return n
	}
	return int64(Integer(c, x).Big().Sign()) * math.MaxInt64
}

// Float returns x, which has to be finite.
func Float(c *machine.Call, x float64) core.Value {
	if !core.IsFinite(x) {
		panic(machine.Errorf("G1", "floating-point trap: the result of %s is too large", c.Name()))
	}
	return c.Heap().Float(x)
}

func isNear(c *call, x value, n float64) bool {
	return x.Kind() != core.KindBignum && math.Abs(Number(c, x).Float64()-n) <= tolerance
}

func minusp(c *call, x value) bool {
	switch x.Kind() {
	case core.KindOctal:
		return x.Bits()&core.SignBit != 0
	case core.KindBignum:
		return x.Big().Sign() < 0
	}
	return math.Signbit(Number(c, x).Float64())
}

func (op *operation) of(c *call, x, y value) value {
	if i, ok := x.Int64(); ok {
		if j, ok := y.Int64(); ok {
			if n, ok := op.small(i, j); ok {
				return core.Integer(n)
			}
		}
	}
	if !x.IsInteger() || !y.IsInteger() {
		return Float(c, op.float(Number(c, x).Float64(), Number(c, y).Float64()))
	}
	size := bitLen(x) + bitLen(y)
	if size <= shortBits {
		return c.Heap().Compute(op.big, x, y)
	}
	if op.grows {
		checkSize(c, float64(size))
	}
	a, b := x.Big(), y.Big()
	return bignum(c, size, func() *big.Int { return op.big(new(big.Int), a, b) })
}

func multiply(c *call, x, y value) value {
	large, small := x, y
	if y.Kind() == core.KindBignum {
		large, small = y, x
	}
	if n, ok := small.Fixnum(); ok {
		if product, ok := c.Heap().Scale(large, n); ok {
			return product
		}
	}
	return times.of(c, x, y)
}

// bitLen returns at least the number of bits in the fixed-point number x.
func bitLen(x value) int {
	if x.Kind() == core.KindBignum {
		return x.Big().BitLen()
	}
	return 64
}

// bignum does a computation on integers of about the given size.
func bignum(c *call, size int, compute func() *big.Int) value {
	c.Spend(size / 16)
	c.Heap().Allocated += int64(size / 8)
	if size > machine.SlowBits {
		return core.Bignum(machine.Patiently(c, compute))
	}
	return core.Bignum(compute())
}

func checkSize(c *call, bits float64) {
	switch {
	case bits > maxBits:
		panic(machine.Errorf("GC2", "%s: the result would have %.3g digits, and the limit is about ten million", c.Name(), bits*math.Log10(2)))
	case bits > machine.SlowBits && !c.Fits(int64(bits/8)):
		panic(machine.Errorf("GC2", "%s: the result would have %.3g digits: %s", c.Name(), bits*math.Log10(2), c.MemoryLimit()))
	}
}

func (op *operation) dividing(c *call, x, y value) value {
	Number(c, x)
	if Number(c, y).Kind() != core.KindBignum && y.Float64() == 0 {
		panic(machine.Errorf("G1", "divide check: %s by zero", c.Name()))
	}
	return op.of(c, x, y)
}

// Compare returns -1, 0 or 1 as the number x is less than, equal to or greater than y.
func Compare(c *machine.Call, x, y core.Value) int {
	if i, ok := x.Int64(); ok {
		if j, ok := y.Int64(); ok {
			return cmp.Compare(i, j)
		}
	}
	if Number(c, x).IsInteger() && y.IsInteger() {
		return x.Big().Cmp(y.Big())
	}
	return cmp.Compare(x.Float64(), Number(c, y).Float64())
}

func expt(c *call, x, y value) value {
	if !Number(c, x).IsInteger() || !Number(c, y).IsInteger() {
		if x.Float64() < 0 && !Number(c, y).IsInteger() {
			panic(machine.Errorf("I2", "EXPT: the first argument, %s, is negative", machine.Brief(x)))
		}
		return Float(c, math.Pow(x.Float64(), Number(c, y).Float64()))
	}
	base, power := x.Big(), y.Big()
	switch {
	case base.Sign() == 0 && power.Sign() < 0:
		panic(machine.Errorf("G1", "divide check: EXPT of zero to a negative power"))
	case base.BitLen() <= 1 && power.Sign() != 0:
		power = big.NewInt(2 - int64(power.Bit(0)))
	case power.Sign() < 0:
		return core.Integer(0)
	}
	size := 0.0
	if power.Sign() > 0 {
		size = min(float64(base.BitLen()), math.Log2(math.Abs(x.Float64())+0.01)) * core.Bignum(power).Float64()
	}
	checkSize(c, size)
	return bignum(c, max(int(size), 0), func() *big.Int { return new(big.Int).Exp(base, power, nil) })
}

func fix(c *call, x value) value {
	if Number(c, x).IsInteger() {
		return x
	}
	if math.Abs(x.Float64()) < 1<<62 {
		return core.Integer(int64(x.Float64()))
	}
	n, _ := big.NewFloat(x.Float64()).Int(nil)
	return core.Bignum(n)
}
