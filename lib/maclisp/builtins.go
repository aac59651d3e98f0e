// The ways of making a built-in.

package maclisp

import (
	"lisp15/internal/machine"
	"lisp15/internal/machine/compile"
)

// subr returns a built-in that takes from least to most arguments, and returns a value.
func subr(name string, least, most int, fn func(c *call, args []value) value) *builtin {
	return listed(&builtin{Name: name, Min: least, Max: most, Fn: fn})
}

// controlling returns a built-in that ends by telling the machine what to do next, such as to call Lisp or to throw.
func controlling(name string, least, most int, control func(c *call, args []value)) *builtin {
	return listed(&builtin{Name: name, Min: least, Max: most, Control: control})
}

// fsubr returns a special form, which is given its arguments unevaluated.
func fsubr(name string, fn func(c *call, args []value) value) *builtin {
	b := machine.Unary(name, func(c *call, args value) value { return fn(c, c.Elements(args, "the arguments of "+name)) })
	b.Special = true
	return b
}

// lispFile is the name by which the machine asks for the text of maclisp.lisp.
const lispFile = "maclisp"

// inLisp returns a built-in that is defined in maclisp.lisp.
func inLisp(name string, least, most int) *builtin {
	return listed(&builtin{Name: name, Min: least, Max: most, File: lispFile})
}

// macro returns a macro whose form has from least to most arguments. expand may change args.
func (s *system) macro(name string, least, most int, expand func(args []value) value) *builtin {
	b := machine.Unary(name, func(c *call, form value) value {
		args := s.syntaxOf(cdr(c, form), "the arguments of "+name)
		if len(args) < least || most != many && len(args) > most {
			panic(machine.WrongCount(name, least, most, len(args)))
		}
		return expand(args)
	})
	b.Indicator = "MACRO"
	return b.Folds(compile.Expanding)
}

// special returns a macro that stands in for one of MACLISP's FSUBRs. It is listed as an FSUBR, because programs look at the indicator.
func (s *system) special(name string, least, most int, expand func(args []value) value) *builtin {
	b := s.macro(name, least, most, expand)
	b.Indicator = "FSUBR"
	return b
}

// borrow returns a copy of LISP 1.5's built-in, under another name if one is given.
func (s *system) borrow(name string, as ...string) *builtin {
	b := *s.borrowed[name]
	b.Origin = machine.Manual
	b.Fsubr = false
	if len(as) > 0 {
		b.Name = as[0]
	}
	return listed(&b)
}

// apply15 calls the built-in of LISP 1.5 that has the given name. That built-in must have an Fn.
func (s *system) apply15(name string, args ...value) value { return s.borrowed[name].Fn(s.c, args) }

// listed makes b an LSUBR if the number of its arguments may vary.
func listed(b *builtin) *builtin {
	if b.Min != b.Max && !b.Special {
		b.Indicator = "LSUBR"
	}
	return b
}

// private hides b from programs, so that only maclisp.lisp and the expansions of macros can call it.
func private(b *builtin) *builtin {
	b.Origin = machine.Private
	return b
}

// pure lets the compiler call the built-ins when it unfolds a macro. Special forms, and built-ins that have a Folding, stay as they are.
func pure(builtins ...*builtin) []*builtin {
	for _, b := range builtins {
		if b.Folding == compile.Opaque && !b.Special {
			b.Folding = compile.Pure
		}
	}
	return builtins
}
