// The functions on 36-bit logical words.

package machine

import "lisp15/internal/core"

func logical() chapter {
	bitwise := func(name string, identity int64, op func(x, y int64) int64) subr {
		return subr{name: name, max: many, fsubr: true, fn: func(m *Machine, args []Value) Value {
			word := identity
			for _, x := range args {
				word = op(word, m.integer(x).Bits())
			}
			return core.Octal(word)
		}}
	}
	return chapter{manual: pure(
		bitwise("LOGOR", 0, func(x, y int64) int64 { return x | y }),
		bitwise("LOGAND", core.WordMask, func(x, y int64) int64 { return x & y }),
		bitwise("LOGXOR", 0, func(x, y int64) int64 { return x ^ y }),
		binary("LEFTSHIFT", (*Machine).leftshift),
	)}
}

func (m *Machine) leftshift(x, places Value) Value {
	word, n, sign := m.integer(x).Bits(), m.clamped(places), int64(0)
	if x.Kind() != core.KindOctal && x.Float64() < 0 { // a number keeps its sign, so the result is x·2ⁿ
		word, sign = word&^core.SignBit, core.SignBit
	}
	if n < 0 {
		return core.Octal(sign | word>>-max(n, -36))
	}
	return core.Octal(sign | word<<min(n, 36))
}
