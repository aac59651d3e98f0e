// The compiler, errors, a few small functions, and what only tuned the 360.

package lisp360

import (
	"math"

	"lisp15/internal/core"
	"lisp15/internal/dialect"
	"lisp15/internal/machine"
	"lisp15/lib"
)

func system(host dialect.Host) []*builtin {
	all := []*builtin{
		{Name: "COM1", Min: 3, Max: 3, Fn: com1},
		{Name: "ERRORSET", Min: 2, Max: 2, Control: func(c *call, args []value) {
			c.Errorset(args[0], machine.Here(), &machine.Guard{Conses: math.MaxInt64, Show: !args[1].IsNil(), Quiet: true})
		}},
		machine.Predicate("EVENP", func(c *call, x value) bool { return lib.Integer(c, x).Big().Bit(0) == 0 }),
		machine.Unary("FLOAT", func(c *call, x value) value { return lib.Float(c, lib.Number(c, x).Float64()) }),
		machine.Predicate("LOGP", func(_ *call, x value) bool { return x.Kind() == core.KindOctal }),
		machine.Binary("APPEND1", func(c *call, list, x value) value { return lib.Nconc(c, list, c.Heap().List(x)) }),
		machine.Nullary("RESTORE", func(*call) value {
			host.Lacking("RESTORE did nothing, since a saved core image cannot be loaded: if the name was in one, name the deck that made it before this file")
			return core.Nil
		}),
	}
	for _, name := range []string{"CHKPOINT", "OPTIMIZE", "BPSUSED", "VERBOS", "PRBUFFER", "EXITERR", "ASA", "OTLL", "INLL", "OVON", "OVOFF", "EJECT", "MTS"} {
		all = append(all, machine.Nullary(name, func(*call) value { return core.Nil }))
	}
	return all
}

// com1 is (COM1 name expr fexpr).
func com1(c *call, args []value) value {
	name, definition, special := c.Symbol(args[0]), args[1], args[1].IsNil()
	if special {
		definition = args[2]
	}
	if !definition.IsCons() && !definition.IsSymbol() {
		panic(machine.Errorf("", "COM1: %s is given no definition", name.Name))
	}
	lib.Install(c, name, c.Settle(definition), special)
	return args[0]
}
