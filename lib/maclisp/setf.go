// The forms that store in a place: SETF, PUSH, POP and STORE.

package maclisp

import (
	"slices"

	"lisp15/internal/core"
	"lisp15/lib"
)

func (s *system) places() []*builtin {
	// storing returns a macro whose argument i is a place.
	// If the place is a call of a macro, Go cannot expand it. The result is then a form that expands it and tries again at run time.
	storing := func(name string, least, most, i int, expand func(args []value) value) *builtin {
		return s.special(name, least, most, func(args []value) value {
			place := args[i]
			isMacroCall := place.IsCons() && place.Car().IsSymbol() && !place.Car().Is("ARRAYCALL") && !s.m.Meaning(place.Car().Symbol()).Macro.IsNil()
			if isMacroCall {
				expanded := s.original("CONS", s.original("MACROEXPAND-1", s.quote(place)), s.quote(s.heap.List(args[i+1:]...)))
				return s.original("EVAL", s.original("APPEND", s.quote(s.form(name, args[:i]...)), expanded))
			}
			return expand(args)
		})
	}
	return []*builtin{
		storing("STORE", 2, 2, 0, func(args []value) value { return s.store(args[0], args[1]) }),
		storing("SETF", 2, many, 0, func(args []value) value {
			if len(args) > 2 {
				return s.form("PROGN", s.form("SETF", args[:2]...), s.form("SETF", args[2:]...))
			}
			return s.setf(args[0], args[1])
		}),
		storing("PUSH", 2, 2, 1, func(args []value) value {
			return s.onceOnly(args[1], func(place value) value { return s.setf(place, s.form("CONS", args[0], place)) })
		}),
		storing("POP", 1, 2, 0, func(args []value) value {
			return s.onceOnly(args[0], func(place value) value {
				first := s.form("CAR", place)
				if len(args) == 2 {
					first = s.form("SETF", args[1], first)
				}
				return s.original("PROG2", core.Nil, first, s.setf(place, s.form("CDR", place)))
			})
		}),
	}
}

// onceOnly returns the form that use makes for a place, and sees that each argument of the place is evaluated only once.
// use is given a copy of the place, with a temporary variable for each argument that is not an atom.
func (s *system) onceOnly(place value, use func(place value) value) value {
	if !place.IsCons() {
		return use(place)
	}
	var bindings []binding
	parts := s.c.Elements(place, "a place")
	for i, part := range parts[1:] {
		if part.IsCons() {
			parts[i+1] = s.temporary("PART")
			bindings = append(bindings, binding{parts[i+1], part})
		}
	}
	return s.let(bindings, use(s.heap.List(parts...)))
}

// setf returns a form that stores the value of the form v in place. A place of no known kind is taken for an element of an array.
func (s *system) setf(place, v value) value {
	if !place.IsCons() {
		return s.form("SETQ", place, v)
	}
	parts := s.c.Elements(place, "a place")
	name := s.c.Symbol(parts[0]).Name
	first, second := optional(parts, 1), optional(parts, 2)
	switch path := lib.PathOf(name); {
	case len(path) > 1:
		return s.setf(s.form("C"+path[:1]+"R", s.form("C"+path[1:]+"R", first)), v)
	case path != "":
		return s.form(name, s.form("RPLAC"+path, first, v))
	case name == "NTH":
		return s.setf(s.form("CAR", s.form("NTHCDR", first, second)), v)
	case name == "GET":
		return s.form("PUTPROP", first, v, second)
	case name == "SYMEVAL":
		return s.form("SET", first, v)
	case name == "PLIST", name == "ARG":
		return s.form("SET"+name, first, v)
	}
	return s.store(place, v)
}

// store returns a form that stores in an element of an array. The form evaluates v before the subscripts, as MACLISP did.
func (s *system) store(place, v value) value {
	parts := s.c.Elements(place, "the first argument of "+s.c.Name())
	switch head := optional(parts, 0); {
	case head.Is("ARRAYCALL") && len(parts) > 2:
		parts = parts[2:]
	case head.Is("FUNCALL") && len(parts) > 1:
		parts = parts[1:]
	case head.Is("APPLY") && len(parts) == 3:
		return s.original("LEXPR-FUNCALL", s.quote(s.c.Original("*STORE")), v, parts[1], parts[2])
	case head.IsSymbol():
		parts[0] = s.quote(head)
	case !head.IsCons():
		panic(wrong(s.c, place, "an element of an array"))
	}
	return s.original("*STORE", slices.Insert(parts, 0, v)...)
}
