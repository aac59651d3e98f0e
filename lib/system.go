// Running the system: errors, the cons counter, tracing, the compiler, and what needs a 7090.

package lib

import (
	"math"
	"time"

	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/internal/machine/compile"
)

func system() chapter {
	marking := func(name string, mark func(c *call, names, flag value) value, flag string) *builtin {
		return machine.Unary(name, func(c *call, names value) value { return mark(c, names, c.Heap().Intern(flag)) })
	}
	declaring := func(mark func(c *call, names, flag value) value) func(c *call, names, flag value) value {
		return func(c *call, names, flag value) value {
			mark(c, names, flag)
			return names
		}
	}
	c := chapter{name: "system", manual: []*builtin{
		{Name: "ERROR", Max: machine.Many, Inline: compile.Inline{Folding: compile.Pure}, Control: signalError},
		{Name: "ERRORSET", Min: 4, Max: 4, Control: errorset},
		machine.Unary("COUNT", count),
		doing("UNCOUNT", (*call).Uncount),
		machine.Nullary("SPEAK", func(c *call) value { return core.Integer(c.Speak()) }),
		marking("TRACE", flag, "TRACE"), marking("UNTRACE", remflag, "TRACE"),
		marking("TRACESET", flag, "TRACESET"), marking("UNTRACESET", remflag, "TRACESET"),
		machine.Unary("COMPILE", compileAll),
		marking("SPECIAL", declaring(special), "SPECIAL"), marking("UNSPECIAL", declaring(unspecial), "SPECIAL"),
		marking("COMMON", declaring(flag), "COMMON"), marking("UNCOMMON", declaring(remflag), "COMMON"),
		doing("RECLAIM", (*call).Reclaim),
		doing("TEMPUS-FUGIT", func(c *call) {
			c.Output().EndLine()
			c.Output().Print("THE TIME IS " + time.Now().Format(time.DateTime) + "\n")
		}),
		doing("PAUSE", func(*call) {}), doing("EXCISE", func(*call) {}),
	}, additions: []*builtin{doing("BREAK", (*call).Break)}}
	for _, name := range []string{"LAP", "OPDEFINE", "READLAP", "PUNCHLAP", "LOAD", "PLB", "DUMP"} {
		c.manual = append(c.manual, &builtin{Name: name, Max: machine.Many, Fn: needs7090})
	}
	return c
}

// doing returns a built-in of no argument that gives NIL.
func doing(name string, action func(*call)) *builtin {
	return machine.Nullary(name, func(c *call) value {
		action(c)
		return core.Nil
	})
}

func needs7090(c *call, _ []value) value {
	panic(machine.Errorf("", "%s needs an IBM 7090: there is no machine code here to assemble, load or dump", c.Name()))
}

func signalError(c *call, args []value) {
	switch len(args) {
	case 0:
		panic(machine.Errorf("A1", "ERROR was called"))
	case 1:
		c.Signal(c.Settle(args[0]))
	default:
		c.Signal(c.Settle(core.List(args...)))
	}
}

func errorset(c *call, args []value) {
	guard := &machine.Guard{Conses: math.MaxInt64, Show: !args[2].IsNil()}
	if !args[1].IsNil() {
		guard.Conses = max(Clamped(c, fix(c, args[1])), 0)
	}
	c.Errorset(args[0], args[3], guard)
}

func count(c *call, limit value) value {
	if limit.IsNil() {
		c.Count(-1)
	} else {
		c.Count(max(Clamped(c, limit), 0))
	}
	return core.Nil
}

// compileAll is COMPILE: each EXPR or FEXPR gives way to a SUBR or an FSUBR.
func compileAll(c *call, names value) value {
	for _, name := range symbols(c, names) {
		switch meaning := c.Meaning(name); {
		case meaning.Definition.IsNil():
			c.Output().EndLine()
			c.Output().Print("(" + name.Name + " IS NOT DEFINED)\n")
		case meaning.Definition.IsCons():
			Install(c, name, meaning.Definition, meaning.Special)
		}
	}
	return names
}

// Install compiles a definition, and makes it the SUBR or FSUBR of name.
func Install(c *machine.Call, name *core.Symbol, definition core.Value, special bool) {
	indicator := "SUBR"
	if special {
		indicator = "FSUBR"
	}
	redefine(c, name, indicator, c.Compile(name, definition, special))
}

// special gives each variable a cell. In LISP 1.5 the cell is only a mark, and a top-level value does its work.
func special(c *call, names, indicator value) value {
	for _, name := range symbols(c, names) {
		if !get(c, name.Value(), indicator).IsCons() {
			put(c, name, indicator, core.List(core.Nil))
		}
		if name.TopLevel().Cdr == core.Unbound() && !c.Rules().PrivateVariables {
			c.SetTopLevel(name, core.Nil)
		}
	}
	return core.Nil
}

func unspecial(c *call, names, indicator value) value {
	for _, name := range symbols(c, names) {
		remove(c, name.Value(), indicator, true)
	}
	return core.Nil
}
