// Building the forms that macros and the reader return.

package maclisp

import (
	"lisp15/internal/core"
)

// form returns the list (name arg ...).
func (s *system) form(name string, args ...value) value {
	return s.heap.Cons(s.heap.Intern(name), s.heap.List(args...))
}

// dotted returns the list (name arg ... . last), in which last is the last of args.
func (s *system) dotted(name string, args ...value) value {
	return s.heap.Cons(s.heap.Intern(name), listStar(s.c, args))
}

// original returns a call of the built-in itself, even if that is private or the program has redefined its name.
func (s *system) original(name string, args ...value) value {
	return s.heap.Cons(s.c.Original(name), s.heap.List(args...))
}

func (s *system) quote(x value) value { return s.form("QUOTE", x) }

func (s *system) progn(forms []value) value {
	if len(forms) > 1 {
		return s.form("PROGN", forms...)
	}
	return optional(forms, 0)
}

func (s *system) lambda(variables value, body ...value) value {
	if len(body) == 0 {
		body = []value{core.Nil}
	}
	return s.dotted("LAMBDA", variables, s.heap.List(body...))
}

// thunk returns a form whose value is a function of no arguments that evaluates body.
func (s *system) thunk(body ...value) value { return s.quote(s.lambda(core.Nil, body...)) }

// cond returns a COND. Each clause is given as a slice of forms.
func (s *system) cond(clauses ...[]value) value {
	var lists []value
	for _, clause := range clauses {
		lists = append(lists, s.heap.List(clause...))
	}
	return s.form("COND", lists...)
}

// temporary returns a variable that no program can name.
func (s *system) temporary(name string) value { return s.heap.NewSymbol(name).Value() }
