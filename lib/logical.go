// The functions on 36-bit logical words.

package lib

import (
	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/internal/machine/compile"
)

func logical() chapter {
	bitwise := func(name string, identity int64, op func(x, y int64) int64) *builtin {
		return &builtin{Name: name, Max: machine.Many, Fsubr: true, Fn: func(c *call, args []value) value {
			word := identity
			for _, x := range args {
				word = op(word, wordOf(c, x))
			}
			return c.Heap().Octal(word)
		}}
	}
	return chapter{name: "logical", manual: []*builtin{
		bitwise("LOGOR", 0, func(x, y int64) int64 { return x | y }).As(compile.Logor),
		bitwise("LOGAND", core.WordMask, func(x, y int64) int64 { return x & y }).As(compile.Logand),
		bitwise("LOGXOR", 0, func(x, y int64) int64 { return x ^ y }).As(compile.Logxor),
		machine.Binary("LEFTSHIFT", leftshift).As(compile.Leftshift),
	}}
}

func wordOf(c *call, x value) int64 {
	if word, ok := x.Word(); ok {
		return word
	}
	return Integer(c, x).Bits()
}

func leftshift(c *call, x, places value) value {
	word, n, sign := wordOf(c, x), Clamped(c, places), int64(0)
	if word&core.SignBit != 0 && x.Kind() != core.KindOctal && minusp(c, x) { // a number keeps its sign, so the result is x·2ⁿ
		word, sign = word&^core.SignBit, core.SignBit
	}
	if n < 0 {
		return c.Heap().Octal(sign | word>>-max(n, -36))
	}
	return c.Heap().Octal(sign | word<<min(n, 36))
}
