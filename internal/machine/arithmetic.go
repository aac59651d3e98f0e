// Arithmetic (the manual's section 4.2).

package machine

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"

	"lisp15/internal/core"
)

const (
	// tolerance is how close floats must be for EQUAL, ZEROP and ONEP.
	tolerance = 3e-6
	// maxBits bounds a product or a power: some ten million digits.
	maxBits = 1 << 25
	// slowBits is the size from which one operation takes long enough to need interrupting.
	slowBits = 1 << 19
)

// operation is an arithmetic function on each kind of number. small reports false on overflow.
type operation struct {
	small func(x, y int64) (int64, bool)
	big   func(z, x, y *big.Int) *big.Int
	float func(x, y float64) float64
}

func arithmetic() chapter {
	plus := operation{func(x, y int64) (int64, bool) { return x + y, x+y > x == (y > 0) },
		(*big.Int).Add, func(x, y float64) float64 { return x + y }}
	difference := operation{func(x, y int64) (int64, bool) { return x - y, x-y < x == (y > 0) },
		(*big.Int).Sub, func(x, y float64) float64 { return x - y }}
	times := operation{multiply, (*big.Int).Mul, func(x, y float64) float64 { return x * y }}
	quotient := operation{func(x, y int64) (int64, bool) { return x / y, x != math.MinInt64 },
		(*big.Int).Quo, func(x, y float64) float64 { return x / y }}
	remainder := operation{func(x, y int64) (int64, bool) { return x % y, true }, (*big.Int).Rem, math.Mod}
	zero, one := core.Integer(0), core.Integer(1)

	return chapter{manual: pure(
		fold("PLUS", zero, plus.small, plus.of),
		fold("TIMES", one, times.small, times.product),
		binary("DIFFERENCE", difference.of),
		binary("QUOTIENT", quotient.dividing),
		binary("REMAINDER", remainder.dividing),
		binary("DIVIDE", func(m *Machine, x, y Value) Value {
			return m.heap.List(quotient.dividing(m, x, y), remainder.dividing(m, x, y))
		}),
		unary("ADD1", func(m *Machine, x Value) Value { return plus.of(m, x, one) }),
		unary("SUB1", func(m *Machine, x Value) Value { return difference.of(m, x, one) }),
		unary("MINUS", func(m *Machine, x Value) Value { return times.of(m, x, core.Integer(-1)) }),
		unary("RECIP", func(m *Machine, x Value) Value {
			if x.IsInteger() {
				return zero
			}
			return quotient.dividing(m, one, x)
		}),
		binary("EXPT", (*Machine).expt),
		extreme("MAX", 1),
		extreme("MIN", -1),
		binary("LESSP", func(m *Machine, x, y Value) Value { return m.truth(m.compare(x, y) < 0) }),
		binary("GREATERP", func(m *Machine, x, y Value) Value { return m.truth(m.compare(x, y) > 0) }),
		predicate("ZEROP", func(m *Machine, x Value) bool { return math.Abs(m.number(x).Float64()) <= tolerance }),
		predicate("ONEP", func(m *Machine, x Value) bool { return math.Abs(m.number(x).Float64()-1) <= tolerance }),
		predicate("MINUSP", func(m *Machine, x Value) bool {
			return math.Signbit(m.number(x).Float64()) || x.Kind() == core.KindOctal && x.Bits()&core.SignBit != 0
		}),
		predicate("NUMBERP", func(_ *Machine, x Value) bool { return x.IsNumber() }),
		predicate("FIXP", func(m *Machine, x Value) bool { return m.number(x).IsInteger() }),
		predicate("FLOATP", func(m *Machine, x Value) bool { return !m.number(x).IsInteger() }),
	), additions: pure(unary("FIX", (*Machine).fix))}
}

func foldSmall(small func(x, y int64) (int64, bool), args []Value) (int64, bool) {
	n, ok := args[0].Fixnum()
	for i := 1; ok && i < len(args); i++ {
		var x int64
		if x, ok = args[i].Fixnum(); ok {
			n, ok = small(n, x)
		}
	}
	return n, ok
}

// fold returns a function of any number of arguments. small is op for those that fit in a word.
func fold(name string, identity Value, small func(x, y int64) (int64, bool), op func(m *Machine, x, y Value) Value) subr {
	return subr{name: name, max: many, fsubr: true, fn: func(m *Machine, args []Value) Value {
		if len(args) == 0 {
			return identity
		}
		if n, ok := foldSmall(small, args); ok {
			return core.Integer(n)
		}
		result := m.number(args[0])
		for _, x := range args[1:] {
			result = op(m, result, x)
		}
		if result.Kind() == core.KindOctal { // arithmetic gives numbers, not words
			return core.Bignum(result.Big())
		}
		return result
	}}
}

func extreme(name string, sign int) subr {
	small := func(x, y int64) (int64, bool) {
		if cmp.Compare(y, x) == sign {
			return y, true
		}
		return x, true
	}
	s := fold(name, core.Nil, small, func(m *Machine, x, y Value) Value {
		if m.compare(y, x) == sign {
			x, y = y, x
		}
		if x.IsInteger() && !y.IsInteger() {
			return m.float(x.Float64())
		}
		return x
	})
	s.min = 1
	return s
}

func (m *Machine) number(x Value) Value {
	if !x.IsNumber() {
		panic(errorf("I3", "%s: %s is not a number", m.caller(), brief(x)))
	}
	return x
}

func (m *Machine) integer(x Value) Value {
	if !x.IsInteger() {
		panic(errorf("I4", "%s: %s is not a fixed-point number", m.caller(), brief(x)))
	}
	return x
}

// clamped returns a fixed-point number, or the nearest that fits in 64 bits.
func (m *Machine) clamped(x Value) int64 {
	if n, ok := m.integer(x).Int64(); ok {
		return n
	}
	return int64(x.Big().Sign()) * math.MaxInt64
}

func (m *Machine) float(x float64) Value {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		panic(errorf("G1", "floating-point trap: the result of %s is too large", m.caller()))
	}
	return core.Float(x)
}

func multiply(x, y int64) (int64, bool) {
	high, low := bits.Mul64(uint64(x), uint64(y))
	return int64(low), int64(high)-x>>63&y-y>>63&x == int64(low)>>63
}

func (op operation) of(m *Machine, x, y Value) Value {
	if i, ok := x.Int64(); ok {
		if j, ok := y.Int64(); ok {
			if n, ok := op.small(i, j); ok {
				return core.Integer(n)
			}
		}
	}
	if !m.number(x).IsInteger() || !m.number(y).IsInteger() {
		return m.float(op.float(x.Float64(), m.number(y).Float64()))
	}
	a, b := x.Big(), y.Big()
	return m.bignum(a.BitLen()+b.BitLen(), func() *big.Int { return op.big(new(big.Int), a, b) })
}

// bignum does a computation on integers of about the given size.
func (m *Machine) bignum(size int, compute func() *big.Int) Value {
	if m.spend(size / 16); size > slowBits {
		return core.Bignum(patiently(m, compute))
	}
	return core.Bignum(compute())
}

func (op operation) product(m *Machine, x, y Value) Value {
	if x.Kind() == core.KindBignum && y.IsInteger() || y.Kind() == core.KindBignum && x.IsInteger() {
		m.checkSize(float64(x.Big().BitLen() + y.Big().BitLen()))
	}
	return op.of(m, x, y)
}

func (m *Machine) checkSize(bits float64) {
	if bits > maxBits || bits/8 > float64(m.MaxMemory) {
		panic(errorf("GC2", "%s: the result would have %.3g digits, and the limit is about ten million", m.caller(), bits*math.Log10(2)))
	}
}

func (op operation) dividing(m *Machine, x, y Value) Value {
	if m.number(x); m.number(y).Kind() != core.KindBignum && y.Float64() == 0 {
		panic(errorf("G1", "divide check: %s by zero", m.caller()))
	}
	return op.of(m, x, y)
}

func (m *Machine) compare(x, y Value) int {
	if i, ok := x.Int64(); ok {
		if j, ok := y.Int64(); ok {
			return cmp.Compare(i, j)
		}
	}
	if m.number(x).IsInteger() && y.IsInteger() {
		return x.Big().Cmp(y.Big())
	}
	return cmp.Compare(x.Float64(), m.number(y).Float64())
}

func (m *Machine) expt(x, y Value) Value {
	if m.number(x); !m.number(y).IsInteger() || !x.IsInteger() {
		if x.Float64() < 0 && !y.IsInteger() {
			panic(errorf("I2", "EXPT: the first argument, %s, is negative", brief(x)))
		}
		return m.float(math.Pow(x.Float64(), y.Float64()))
	}
	base, power := x.Big(), y.Big()
	switch {
	case base.Sign() == 0 && power.Sign() < 0:
		panic(errorf("G1", "divide check: EXPT of zero to a negative power"))
	case base.BitLen() <= 1 && power.Sign() != 0:
		power = big.NewInt(2 - int64(power.Bit(0)))
	case power.Sign() < 0:
		return core.Integer(0)
	}
	size := 0.0
	if power.Sign() > 0 {
		size = min(float64(base.BitLen()), math.Log2(math.Abs(x.Float64())+0.01)) * core.Bignum(power).Float64()
	}
	m.checkSize(size)
	return m.bignum(max(int(size), 0), func() *big.Int { return new(big.Int).Exp(base, power, nil) })
}

func (m *Machine) fix(x Value) Value {
	if m.number(x).IsInteger() {
		return x
	}
	n, _ := big.NewFloat(x.Float64()).Int(nil)
	return core.Bignum(n)
}
