// The interpreter's own functions, the program feature, and the names of the special forms that the machine knows.

package lib

import (
	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/internal/machine/compile"
)

// syntax returns a special form that the machine knows.
func syntax(name string, s compile.Syntax) *builtin {
	return &builtin{Name: name, Special: true, Inline: compile.Inline{Syntax: s}}
}

func interpreter() chapter {
	return chapter{name: "interpreter",
		manual: []*builtin{
			syntax("QUOTE", compile.SyntaxQuote), syntax("COND", compile.SyntaxCond),
			syntax("AND", compile.SyntaxAnd), syntax("OR", compile.SyntaxOr),
			syntax("FUNCTION", compile.SyntaxFunction), syntax("LABEL", compile.SyntaxLabel),
			syntax("PROG", compile.SyntaxProg), syntax("GO", compile.SyntaxGo),
			syntax("SETQ", compile.SyntaxSetq), syntax("CSETQ", compile.SyntaxCsetq),
			{Name: "EVAL", Min: 1, Max: 2, Inline: compile.Inline{Op: compile.Evaluate, Folding: compile.Evaluating},
				Control: func(c *call, args []value) { c.Eval(args[0], alistIn(args, 1)) }},
			{Name: "APPLY", Min: 2, Max: 3, Inline: compile.Inline{Folding: compile.Applying},
				Control: func(c *call, args []value) { c.Apply(args[0], args[1], alistIn(args, 2)) }},
			{Name: "RETURN", Max: 1, Lazy: 1, Inline: compile.Inline{Syntax: compile.SyntaxReturn},
				Control: func(c *call, args []value) { c.Return(lastOf(c, args)) }},
			{Name: "PROG2", Min: 2, Max: 2, Lazy: everyArgument, Inline: compile.Inline{Syntax: compile.SyntaxProg2}, Fn: lastOf},
			machine.Binary("SET", func(c *call, name, v value) value {
				c.Set(name, v)
				return v
			}).Storing(1),
		},
		additions: []*builtin{
			syntax("IF", compile.SyntaxIf),
			{Name: "EVALQUOTE", Min: 2, Max: 2, Special: true, Control: evalquote},
			{Name: "EVCON", Min: 2, Max: 2, Control: func(c *call, args []value) { c.Eval(core.Cons(c.Original("COND"), args[0]), args[1]) }},
			{Name: "PROG1", Min: 1, Max: machine.Many, Fsubr: true, Lazy: everyArgument, Inline: compile.Inline{Folding: compile.Pure},
				Fn: func(_ *call, args []value) value { return args[0] }},
			{Name: "PROGN", Max: machine.Many, Fsubr: true, Lazy: everyArgument, Inline: compile.Inline{Syntax: compile.SyntaxProgn}, Fn: lastOf},
			fexpr("COMMENT", func(*call, value, value) value { return core.Nil }).Folds(compile.Ignoring),
		},
		private: []*builtin{
			{Name: "FUNCALL", Min: 1, Max: machine.Many, Lazy: everyArgument - 1, Control: (*call).Funcall},
			{Name: "DOUBLET", Min: 2, Max: 2, Control: func(c *call, args []value) { c.Evalquote(args[0], args[1]) }},
			// (SYMBOL 'X) is the program's X.
			machine.Unary("SYMBOL", func(c *call, x value) value { return c.Heap().Intern(x.Symbol().Name) }),
		},
	}
}

// alistIn returns argument i, or else the current a-list.
func alistIn(args []value, i int) value {
	if i < len(args) {
		return args[i]
	}
	return machine.Here()
}

func lastOf(_ *call, args []value) value {
	if len(args) == 0 {
		return core.Nil
	}
	return args[len(args)-1]
}

// evalquote takes its doublet as written, as in Appendix I: (EVALQUOTE CONS (A B)).
// If the function is a form, as in (EVALQUOTE (QUOTE CONS) X), both parts are evaluated first.
func evalquote(c *call, args []value) {
	doublet := c.Elements(args[0], "the arguments of EVALQUOTE")
	if len(doublet) != 2 {
		panic(machine.WrongCount("EVALQUOTE", 2, 2, len(doublet)))
	}
	if fn, arguments := doublet[0], doublet[1]; c.IsFunction(fn) && (arguments.IsNil() || arguments.IsCons()) {
		c.Evalquote(fn, arguments)
	} else {
		c.Eval(core.List(c.Original("DOUBLET"), fn, arguments), args[1])
	}
}
