// The forms that define.

package maclisp

import (
	"slices"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/internal/machine/compile"
)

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
			name, form := args[0], s.temporary("FORM")
			if name.IsCons() { // it has options for the compiler
				name = name.Car()
			}
			return s.form("DEFUN", name, s.heap.Intern("MACRO"), s.heap.List(form), s.remark("DEFMACRO", args), s.spread(name, args[1], s.form("CDR", form), form, args[2:]))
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

// defprop puts the property first, so that of two definitions the later counts.
func (s *system) defprop(name, v, indicator value) value {
	remprop(s.c, name, indicator)
	putprop(s.c, []value{name, v, indicator})
	return name
}

func (s *system) defun(c *call, args []value) value {
	indicator, whole := s.heap.Intern("EXPR"), args
	switch {
	case len(args) > 2 && isDefining(args[1]):
		indicator, args = args[1], slices.Concat(args[:1], args[2:])
	case len(args) > 2 && isDefining(args[0]) && args[1].IsSymbol():
		indicator, args = args[0], args[1:]
	case len(args) < 2:
		panic(machine.Errorf("", "expected (DEFUN name (variable ...) form ...)"))
	case args[0].IsCons() && args[0].Cdr().IsCons():
		indicator = args[0].Cdr().Car()
	}
	name, variables, body := args[0], args[1], args[2:]
	if name.IsCons() {
		name = name.Car()
	}
	c.Symbol(name)
	if listed, _ := core.Elements(variables); slices.ContainsFunc(listed, func(x value) bool { return x.IsCons() || isKeyword(x) }) {
		count := s.temporary("COUNT")
		variables, body = count, []value{s.remark("DEFUN", whole), s.spread(name, variables, s.original("LISTIFY", count), core.Nil, body)}
	}
	fn := s.lambda(variables, body...)
	if args[1].IsCons() {
		fn.Cell().Pos = args[1].Cell().Pos
	}
	return s.defprop(name, fn, indicator)
}

// remark returns a constant that keeps a definition as it was written, since what is made of it would not read back.
func (s *system) remark(definer string, args []value) value {
	return s.original("QUOTE", s.form(definer, args...))
}

// remarkIn returns the definition that a LAMBDA expression has kept so, or NIL.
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

// spread returns a form that binds variables, which may have &OPTIONAL and the like, to the elements of the list that arguments gives.
func (s *system) spread(name, variables, arguments, whole value, body []value) value {
	all := s.temporary("ARGUMENTS")
	var required, others []binding
	rest, most, keyword, tail := all, 0, "", variables
	for cell := range s.c.Cells(variables) {
		x := cell.Car
		pattern, initial, supplied := x, core.Nil, core.Nil
		if tail = cell.Cdr; x.IsCons() {
			pattern, initial, supplied = x.Car(), car(s.c, x.Cdr()), car(s.c, cdr(s.c, x.Cdr()))
		}
		switch {
		case isKeyword(x):
			keyword = x.Symbol().Name
		case keyword == "":
			required, rest, most = append(required, binding{x, s.form("CAR", rest)}), s.form("CDR", rest), most+1
		case keyword == "&OPTIONAL":
			others = append(others, binding{pattern, s.cond([]value{rest, s.form("CAR", rest)}, []value{s.m.Truth(true), initial})})
			if !supplied.IsNil() {
				others = append(others, binding{supplied, s.form("NOT", s.form("NULL", rest))})
			}
			rest, most = s.form("CDR", rest), most+1
		case keyword == "&AUX":
			others = append(others, binding{pattern, initial})
		case keyword == "&WHOLE":
			others, keyword = append(others, binding{x, whole}), ""
		default:
			others, most, keyword = append(others, binding{x, rest}), many, "&AUX"
		}
	}
	if !tail.IsNil() {
		others, most = append(others, binding{tail, rest}), many
	}
	counted := s.original("COUNTED", arguments, integer(len(required)), integer(most), s.quote(name))
	return s.let([]binding{{all, counted}}, s.let(required, s.letEach(others, body...)))
}
