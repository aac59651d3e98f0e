// Arithmetic. The functions for fixnums alone and for flonums alone, such as + and +$, are the general ones here.

package maclisp

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/internal/machine/compile"
	"lisp15/lib"
)

// isFixnum reports whether x is an integer that fits in a word of the PDP-10.
func isFixnum(x value) bool {
	n, ok := x.Int64()
	return ok && n == word(n)
}

func signOf(c *call, x value) int { return lib.Compare(c, x, integer(0)) }

func (s *system) numbers() []*builtin {
	var all []*builtin
	for original, names := range map[string]string{
		"PLUS": "PLUS + *PLUS", "TIMES": "TIMES * *TIMES", "DIFFERENCE": "*DIF", "QUOTIENT": "*QUO", "REMAINDER": `REMAINDER \`,
		"ADD1": "ADD1 1+ 1+$", "SUB1": "SUB1 1- 1-$", "MAX": "MAX", "MIN": "MIN", "NUMBERP": "NUMBERP", "EXPT": "EXPT ^ ^$",
	} {
		for name := range strings.FieldsSeq(names) {
			all = append(all, s.borrow(original, name))
		}
	}
	slices.SortFunc(all, func(a, b *builtin) int { return strings.Compare(a.Name, b.Name) })
	// reducing extends a function of LISP 1.5 to any number of arguments.
	// If inverts is true, a lone argument is combined with the identity, so that (- X) means (- 0 X).
	reducing := func(name, original string, identity value, inverts bool) *builtin {
		b := s.borrow(original, name)
		op := s.borrowed[original].Fn
		b.Min, b.Max = 0, many
		b.Fn = func(c *call, args []value) value {
			if len(args) == 0 {
				return identity
			} else if len(args) == 1 && inverts {
				return op(c, []value{identity, args[0]})
			}
			for i := 1; i < len(args); i++ {
				args[i] = op(c, args[i-1:i+1])
			}
			return lib.Number(c, args[len(args)-1])
		}
		return listed(b)
	}
	minus := func(_ *call, x value) value { return s.apply15("DIFFERENCE", integer(0), x) }
	return slices.Concat(all, predicates(), functions(), pure(
		reducing("DIFFERENCE", "DIFFERENCE", integer(0), false), reducing("-", "DIFFERENCE", integer(0), true), reducing("-$", "DIFFERENCE", core.Float(0), true),
		reducing("QUOTIENT", "QUOTIENT", integer(1), false), reducing("/", "QUOTIENT", integer(1), true), reducing("/$", "QUOTIENT", core.Float(1), true),
		reducing("+$", "PLUS", core.Float(0), false), reducing("*$", "TIMES", core.Float(1), false),
		machine.Unary("MINUS", minus),
		machine.Unary("ABS", func(c *call, x value) value {
			if signOf(c, x) < 0 {
				return minus(c, x)
			}
			return x
		}),
		machine.Unary("FIX", s.fix), machine.Unary("IFIX", s.fix),
	), []*builtin{subr("RANDOM", 0, 2, s.randomNumber), s.special("SIGNP", 2, 2, s.signp)})
}

func predicates() []*builtin {
	ordered := func(name string, op compile.Op, orders ...int) *builtin {
		return subr(name, 2, many, func(c *call, args []value) value {
			for i := 1; i < len(args); i++ {
				if !slices.Contains(orders, lib.Compare(c, args[i-1], args[i])) {
					return core.Nil
				}
			}
			return c.Truth(true)
		}).As(op)
	}
	signed := func(name string, sign int) *builtin {
		return machine.Predicate(name, func(c *call, x value) bool { return signOf(c, x) == sign })
	}
	typed := func(name string, types ...string) *builtin {
		return machine.Predicate(name, func(_ *call, x value) bool { return x.IsNumber() && slices.Contains(types, typeOf(x)) })
	}
	isOdd := func(c *call, x value) bool {
		if n, ok := x.Int64(); ok {
			return n%2 != 0
		}
		return lib.Integer(c, x).Big().Bit(0) == 1
	}
	return pure(
		ordered("LESSP", compile.Lessp, -1), ordered("<", compile.Lessp, -1), ordered("GREATERP", compile.Greaterp, 1), ordered(">", compile.Greaterp, 1),
		ordered("<=", compile.Slow, -1, 0), ordered(">=", compile.Slow, 1, 0),
		machine.Binary("=", func(c *call, x, y value) value { return c.Truth(lib.Compare(c, x, y) == 0) }),
		signed("ZEROP", 0).As(compile.Zerop), signed("MINUSP", -1).As(compile.Minusp), signed("PLUSP", 1),
		machine.Predicate("ODDP", isOdd), machine.Predicate("EVENP", func(c *call, x value) bool { return !isOdd(c, x) }),
		typed("FIXP", "FIXNUM", "BIGNUM"), typed("FIXNUMP", "FIXNUM"), typed("BIGP", "BIGNUM"), typed("FLOATP", "FLONUM"), typed("FLONUMP", "FLONUM"),
	)
}

func functions() []*builtin {
	floating := func(name string, fn func(float64) float64) *builtin {
		return machine.Unary(name, func(c *call, x value) value {
			y := fn(lib.Number(c, x).Float64())
			if math.IsNaN(y) || math.IsInf(y, -1) {
				panic(machine.Errorf("G1", "%s is not defined for %s", name, machine.Brief(x)))
			}
			return lib.Float(c, y)
		})
	}
	gcd := func(c *call, x, y value) value {
		a, b := lib.Integer(c, x).Big(), lib.Integer(c, y).Big()
		compute := func() *big.Int { return new(big.Int).GCD(nil, nil, a, b) }
		if a.BitLen()+b.BitLen() > machine.SlowBits/16 {
			return core.Bignum(machine.Patiently(c, compute))
		}
		return core.Bignum(compute())
	}
	return []*builtin{
		floating("FLOAT", func(x float64) float64 { return x }),
		floating("SQRT", math.Sqrt), floating("EXP", math.Exp), floating("LOG", math.Log), floating("SIN", math.Sin), floating("COS", math.Cos),
		machine.Binary("ATAN", func(c *call, y, x value) value {
			return lib.Float(c, math.Mod(math.Atan2(lib.Number(c, y).Float64(), lib.Number(c, x).Float64())+2*math.Pi, 2*math.Pi))
		}),
		machine.Binary("GCD", gcd), machine.Binary(`\\`, gcd),
		machine.Unary("HAULONG", func(c *call, x value) value { return integer(lib.Integer(c, x).Big().BitLen()) }),
		machine.Binary("HAIPART", func(c *call, x, count value) value {
			n := new(big.Int).Abs(lib.Integer(c, x).Big())
			bits := within(c, count, -math.MaxInt32, math.MaxInt32, "a number of bits")
			c.Spend(n.BitLen() / 64)
			c.Heap().Allocated += int64(n.BitLen() / 8)
			if bits >= 0 {
				return core.Bignum(n.Rsh(n, uint(max(n.BitLen()-bits, 0))))
			}
			high := new(big.Int).Rsh(n, uint(-bits))
			return core.Bignum(n.Sub(n, high.Lsh(high, uint(-bits))))
		}),
	}
}

// fix is FIX, which in MACLISP rounds down and not towards zero.
func (s *system) fix(c *call, x value) value {
	if !lib.Number(c, x).IsInteger() {
		x = core.Float(math.Floor(x.Float64()))
	}
	return s.apply15("FIX", x)
}

func (s *system) signp(args []value) value {
	tests := map[string]string{"L": "<", "E": "=", "G": ">", "LE": "<=", "GE": ">=", "N": "="}
	name := s.c.Symbol(args[0]).Name
	if tests[name] == "" {
		panic(wrong(s.c, args[0], "L, LE, E, N, GE or G"))
	}
	x := s.temporary("NUMBER")
	test := s.original(tests[name], x, integer(0))
	if name == "N" {
		test = s.form("NOT", test)
	}
	return s.let([]binding{{x, args[1]}}, s.form("AND", s.form("NUMBERP", x), test))
}

func (s *system) seedRandom(more uint64) { s.random = rand.New(rand.NewPCG(s.c.Seed(), more)) }

// randomNumber is RANDOM. It starts the sequence again if it is given NIL, or two arguments.
func (s *system) randomNumber(c *call, args []value) value {
	switch limit := optional(args, 0); {
	case len(args) == 2:
		s.seedRandom(uint64(lib.Clamped(c, limit)) ^ uint64(lib.Clamped(c, args[1]))<<18)
	case len(args) == 1 && limit.IsNil():
		s.seedRandom(0)
	case len(args) == 1 && signOf(c, limit) > 0:
		return core.Integer(s.random.Int64N(lib.Clamped(c, limit)))
	case len(args) == 1:
		return integer(0)
	}
	return core.Integer(word(s.random.Int64()))
}
