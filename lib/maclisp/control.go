// The evaluator's own functions, the mapping functions, non-local exits and errors.

package maclisp

import (
	"math"
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/internal/machine/compile"
)

func (s *system) control() []*builtin {
	mapping := func(name string, how compile.Folding) *builtin {
		b := inLisp(name, 2, many).Folds(how)
		b.FunctionFirst = true
		return b
	}
	calling := func(name string) *builtin { // the first argument is a type, which only MACLISP's compiler used
		return s.special(name, 2, many, func(args []value) value { return s.original("FUNCALL", args[1:]...) })
	}
	leaving := s.borrow("RETURN")
	leaving.Indicator = "SUBR" // RETURN was a SUBR, though here its argument is optional
	prog2 := subr("PROG2", 2, many, func(_ *call, args []value) value { return args[1] }).Folds(compile.Pure)
	prog2.Lazy = math.MaxUint64
	return slices.Concat(s.exits(), s.lexprs(), []*builtin{
		s.borrow("QUOTE"), s.borrow("QUOTE", "FUNCTION"), s.borrow("FUNCTION", "*FUNCTION"),
		s.borrow("COND"), s.borrow("AND"), s.borrow("OR"), s.borrow("PROG"), s.borrow("GO"), leaving, s.borrow("SETQ"), s.borrow("SET"),
		s.borrow("PROGN"), s.borrow("PROG1"), prog2, s.borrow("EVAL"), controlling("APPLY", 2, 3, apply).Folds(compile.Applying), s.borrow("FUNCALL"),
		calling("SUBRCALL"), calling("LSUBRCALL"), calling("ARRAYCALL"),
		controlling("LEXPR-FUNCALL", 2, many, func(c *call, args []value) { apply(c, []value{args[0], listStar(c, args[1:])}) }),
		s.special("PROGV", 2, many, func(args []value) value { return s.original("BINDING", args[0], args[1], s.thunk(args[2:]...)) }),
		// (BINDING variables values fn) is PROGV. Values that are missing are NIL.
		private(controlling("BINDING", 3, 3, func(c *call, args []value) {
			names := s.syntaxOf(args[0], "the variables")
			c.Binding(names, append(c.Elements(args[1], "the values"), make([]value, len(names))...), args[2])
		})),
		mapping("MAPCAR", compile.Mapcar), mapping("MAPLIST", compile.Maplist), mapping("MAPCAN", compile.Mapcan), mapping("MAPCON", compile.Mapcon),
		inLisp("MAPC", 2, many), inLisp("MAP", 2, many), inLisp("MACROEXPAND", 1, 1), inLisp("MACROEXPAND-1", 1, 1),
		// (MACRO-OF form) gives the function that expands form, or NIL. A program does not see a stand-in for an FSUBR as a macro.
		private(machine.Unary("MACRO-OF", func(c *call, form value) value {
			if !form.IsCons() || !form.Car().IsSymbol() {
				return core.Nil
			}
			fn := c.Meaning(form.Car().Symbol()).Macro
			if b, ok := fn.Host().(*builtin); ok && b.Indicator == "FSUBR" {
				return core.Nil
			}
			return fn
		})),
		private(s.borrow("SYMBOL")), private(s.borrow("CONC")),
		s.special("TRACE", 0, many, func(args []value) value { return s.original("TRACE-ALL", s.quote(s.heap.List(args...))) }),
		s.special("UNTRACE", 0, many, func(args []value) value { return s.original("UNTRACE-ALL", s.quote(s.heap.List(args...))) }),
		private(inLisp("TRACE-ALL", 1, 1)), private(inLisp("UNTRACE-ALL", 1, 1)),
	})
}

// apply is APPLY. A FEXPR is given the list of arguments itself, and not its elements.
func apply(c *call, args []value) {
	alist := append(args[:len(args):len(args)], machine.Here())[2]
	if c.IsFexpr(args[0]) {
		c.Eval(core.Cons(args[0], args[1]), alist)
	} else {
		c.Apply(args[0], args[1], alist)
	}
}

func (s *system) exits() []*builtin {
	leaving := controlling("ERR", 0, 2, leave)
	leaving.Indicator = "FSUBR"
	return []*builtin{
		s.borrow("CATCH", "*CATCH"), controlling("*THROW", 2, 2, throw),
		s.special("CATCH", 1, 2, func(args []value) value { return s.original("*CATCH", s.quote(optional(args, 1)), args[0]) }),
		s.special("THROW", 1, 2, func(args []value) value { return s.original("*THROW", s.quote(optional(args, 1)), args[0]) }),
		s.special("CATCHALL", 1, many, func(args []value) value {
			return s.original("CAUGHT", args[0], s.original("*CATCH", s.quote(s.c.Original("CATCHALL")), s.original("LIST", s.progn(args[1:]))))
		}),
		private(inLisp("CAUGHT", 2, 2)),
		s.special("UNWIND-PROTECT", 1, many, func(args []value) value { return s.original("UNWINDING", s.thunk(args[0]), s.thunk(args[1:]...)) }),
		private(inLisp("UNWINDING", 2, 2)), private(s.borrow("PROTECT")),
		s.special("ERRSET", 1, 2, func(args []value) value {
			return s.original("*ERRSET", s.quote(args[0]), append(args, s.m.Truth(true))[1])
		}),
		private(controlling("*ERRSET", 2, 2, func(c *call, args []value) {
			c.Errorset(args[0], machine.Here(), &machine.Guard{Conses: math.MaxInt64, Show: !args[1].IsNil(), Quiet: true})
		})),
		// (BREAK-ITEM form) is ERRSET for a form that a break loop has read.
		private(controlling("BREAK-ITEM", 1, 1, func(c *call, args []value) {
			c.Errorset(args[0], machine.Here(), &machine.Guard{Conses: math.MaxInt64, Show: true, Quiet: true, Stretch: machine.Stretch{IsItem: true}})
		})),
		leaving, controlling("ERROR", 0, 3, s.signal).Folds(compile.Pure),
		subr("FERROR", 2, many, func(c *call, args []value) value {
			panic(machine.Errorf("A1", "%s", s.plain(s.format(c, slices.Concat([]value{core.Nil}, args[1:])))))
		}),
		s.special("BREAK", 0, 3, func(args []value) value {
			return s.original("*BREAK", append(args, s.m.Truth(true), s.m.Truth(true))[1], s.quote(optional(args, 0)))
		}),
		inLisp("*BREAK", 2, 2),
		controlling("^G", 0, 0, func(c *call, _ []value) { c.End(machine.ErrAbandoned) }),
		controlling("QUIT", 0, 1, func(c *call, _ []value) { c.End(machine.ErrQuit) }),
	}
}

// throw is (*THROW tag value). NIL for either tag matches any other tag, and a *CATCH may have a list of tags.
func throw(c *call, args []value) {
	thrown := args[0]
	caught := c.Throw(func(tag value) (value, bool) {
		if tag == c.Original("CATCHALL") {
			return core.List(args...), true
		}
		return args[1], tag.IsNil() || thrown.IsNil() || core.Eq(tag, thrown) || !memq(c, thrown, tag).IsNil()
	})
	if !caught {
		panic(machine.Errorf("", "THROW: no CATCH is in progress for the tag %s", machine.Brief(thrown)))
	}
}

// leave is ERR.
func leave(c *call, args []value) {
	if !c.IsGuarded() {
		panic(machine.Errorf("A1", "%s was called, and no ERRSET is in progress", c.Name()))
	}
	c.EndLoop(c.Settle(optional(args, 0)))
}

// signal is (ERROR message datum channel). There are no interrupts, so it never returns.
func (s *system) signal(c *call, args []value) {
	const longest = 2000
	if len(args) == 0 {
		leave(c, nil)
		return
	}
	message := s.m.Abridged(c.Settle(args[0]), longest)
	if args[0].IsSymbol() {
		message = args[0].Symbol().Name
	}
	if len(args) > 1 {
		message = s.m.Abridged(c.Settle(args[1]), longest) + " " + message
	}
	panic(machine.Errorf("A1", "%s", message))
}
