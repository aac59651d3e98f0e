// The forms that define.

package maclisp

import (
	"slices"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/internal/machine/compile"
)

// isDefining reports whether indicator is one under which DEFUN usually puts a definition.
func isDefining(indicator value) bool {
	return indicator.Is("EXPR") || indicator.Is("FEXPR") || indicator.Is("MACRO")
}

func (s *system) definers() []*builtin {
	variable := func(name string, always bool) *builtin {
		return s.macro(name, 1, 3, func(args []value) value {
			name := s.quote(args[0])
			setq := s.form("SETQ", args[0], optional(args, 1))
			if !always && len(args) == 1 {
				return name
			} else if !always {
				setq = s.form("OR", s.form("BOUNDP", name), setq)
			}
			return s.form("PROGN", setq, name)
		})
	}
	return []*builtin{
		fsubr("DEFUN", s.defun), variable("DEFVAR", false), variable("SETQ-IF-UNBOUND", false), variable("DEFCONST", true),
		fsubr("DEFPROP", func(c *call, args []value) value {
			if len(args) != 3 {
				panic(machine.WrongCount("DEFPROP", 3, 3, len(args)))
			}
			return s.defprop(args[0], args[1], args[2])
		}),
		s.macro("MACRO", 2, many, func(args []value) value { return s.form("DEFUN", slices.Insert(args, 1, s.heap.Intern("MACRO"))...) }),
		s.macro("DEFMACRO", 2, many, func(args []value) value {
			name := args[0]
			form := s.temporary("FORM")
			if name.IsCons() { // the name comes with options for MACLISP's compiler
				name = name.Car()
			}
			body := s.spread(name, args[1], s.form("CDR", form), form, args[2:])
			return s.form("DEFUN", name, s.heap.Intern("MACRO"), s.heap.List(form), s.remark("DEFMACRO", args), body)
		}),
		// (COUNTED list least most name) gives the list of a function's arguments, unless there are too few or too many.
		private(subr("COUNTED", 4, 4, func(c *call, args []value) value {
			least, _ := args[1].Int64()
			most, _ := args[2].Int64()
			if given, _ := core.Elements(args[0]); len(given) < int(least) || most != many && len(given) > int(most) {
				panic(machine.WrongCount(s.text(args[3], s.plain), int(least), int(most), len(given)))
			}
			return args[0]
		})).Folds(compile.Pure),
	}
}

// defprop puts the property at the front of the property list, so that the later of two definitions counts.
func (s *system) defprop(name, v, indicator value) value {
	remprop(s.c, name, indicator)
	putprop(s.c, []value{name, v, indicator})
	return name
}

// defun is DEFUN. An indicator such as FEXPR may come after the name, before the name, or in a list with the name.
func (s *system) defun(c *call, args []value) value {
	written := args
	indicator := s.heap.Intern("EXPR")
	switch {
	case len(args) > 2 && isDefining(args[1]):
		indicator = args[1]
		args = slices.Concat(args[:1], args[2:])
	case len(args) > 2 && isDefining(args[0]) && args[1].IsSymbol():
		indicator = args[0]
		args = args[1:]
	case len(args) < 2:
		panic(machine.Errorf("", "expected (DEFUN name (variable ...) form ...)"))
	case args[0].IsCons() && args[0].Cdr().IsCons():
		indicator = args[0].Cdr().Car()
	}
	name, variables, body := args[0], args[1], args[2:]
	if name.IsCons() {
		name = name.Car()
	}
	c.Symbol(name) // fails unless name is a symbol
	elements, _ := core.Elements(variables)
	if slices.ContainsFunc(elements, func(x value) bool { return x.IsCons() || isKeyword(x) }) {
		// LAMBDA knows nothing of patterns or &OPTIONAL, so the function becomes a lexpr that binds its own variables.
		count := s.temporary("COUNT")
		body = []value{s.remark("DEFUN", written), s.spread(name, variables, s.original("LISTIFY", count), core.Nil, body)}
		variables = count
	}
	fn := s.lambda(variables, body...)
	if args[1].IsCons() {
		fn.Cell().Pos = args[1].Cell().Pos
	}
	return s.defprop(name, fn, indicator)
}

// remark returns a quoted copy of a definition as it was written, to go first in the body of the function.
// GRINDEF shows the copy, because the expanded definition has private symbols and would not read back.
func (s *system) remark(definer string, args []value) value {
	return s.original("QUOTE", s.form(definer, args...))
}

// remarkIn returns the definition that remark has kept in the LAMBDA expression fn, or NIL.
func (s *system) remarkIn(fn value) value {
	parts, _ := core.Elements(fn)
	if first := optional(parts, 2); isProperty(first) && first.Car() == s.c.Original("QUOTE") {
		return first.Cdr().Car()
	}
	return core.Nil
}

func isKeyword(x value) bool {
	return x.IsSymbol() && strings.HasPrefix(x.Symbol().Name, "&") && slices.ContainsFunc([]string{"&OPTIONAL", "&REST", "&BODY", "&AUX", "&WHOLE"}, x.Is)
}

// spread returns a form that binds variables to the elements of a list, and then evaluates body. variables may have
// patterns, &OPTIONAL and the like. arguments is a form for the list, whole is a form for &WHOLE, and name is for messages.
func (s *system) spread(name, variables, arguments, whole value, body []value) value {
	all := s.temporary("ARGUMENTS")
	var required, others []binding
	rest := all       // a form for the arguments that no variable has taken yet
	most := 0         // how many arguments there may be
	keyword := ""     // the keyword that applies to the next variable
	tail := variables // ends as the atom after the last cell of variables
	for cell := range s.c.Cells(variables) {
		x := cell.Car
		pattern, initial, supplied := x, core.Nil, core.Nil
		tail = cell.Cdr
		if x.IsCons() {
			pattern = x.Car()
			initial = car(s.c, x.Cdr())
			supplied = car(s.c, cdr(s.c, x.Cdr()))
		}
		switch {
		case isKeyword(x):
			keyword = x.Symbol().Name
		case keyword == "":
			required = append(required, binding{x, s.form("CAR", rest)})
			rest = s.form("CDR", rest)
			most++
		case keyword == "&OPTIONAL":
			others = append(others, binding{pattern, s.cond([]value{rest, s.form("CAR", rest)}, []value{s.m.Truth(true), initial})})
			if !supplied.IsNil() {
				others = append(others, binding{supplied, s.form("NOT", s.form("NULL", rest))})
			}
			rest = s.form("CDR", rest)
			most++
		case keyword == "&AUX":
			others = append(others, binding{pattern, initial})
		case keyword == "&WHOLE":
			others = append(others, binding{x, whole})
			keyword = ""
		default: // &REST or &BODY
			others = append(others, binding{x, rest})
			most = many
			keyword = "&AUX"
		}
	}
	if !tail.IsNil() {
		others = append(others, binding{tail, rest})
		most = many
	}
	counted := s.original("COUNTED", arguments, integer(len(required)), integer(most), s.quote(name))
	return s.let([]binding{{all, counted}}, s.let(required, s.letEach(others, body...)))
}
