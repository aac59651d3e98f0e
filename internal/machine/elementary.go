// The elementary functions.

package machine

import (
	"slices"

	"lisp15/internal/compile"
	"lisp15/internal/core"
)

func elementary() chapter {
	null := func(_ *Machine, x Value) bool { return x.IsNil() }
	subrs := pure(
		unary("CAR", (*Machine).car),
		unary("CDR", (*Machine).cdr),
		binary("CONS", func(m *Machine, x, y Value) Value { return m.heap.Cons(x, y) }).storing(0, 1),
		subr{name: "LIST", max: many, fsubr: true, lazy: ^uint64(0), fn: func(m *Machine, a []Value) Value { return m.heap.List(a...) }},
		predicate("ATOM", func(_ *Machine, x Value) bool { return !x.IsCons() }),
		predicate("NULL", null),
		predicate("NOT", null),
		binary("EQ", func(m *Machine, x, y Value) Value { return m.truth(core.Eq(x, y)) }),
		binary("PROG2", func(_ *Machine, _, y Value) Value { return y }).storing(0, 1),
	)
	for _, path := range []string{"AA", "AD", "DA", "DD", "AAA", "AAD", "ADA", "ADD", "DAA", "DAD", "DDA", "DDD"} {
		subrs = append(subrs, pathFunction("C"+path+"R"))
	}
	return chapter{manual: append(subrs,
		binary("RPLACA", func(m *Machine, x, y Value) Value {
			m.rplaca(m.cell(x, "RPLACA"), y)
			return x
		}).storing(1),
		binary("RPLACD", func(m *Machine, x, y Value) Value {
			m.rplacd(m.cell(x, "RPLACD"), y)
			return x
		}).storing(1),
	)}
}

func (m *Machine) car(x Value) Value {
	if x.IsCons() {
		return x.Car()
	}
	return m.noSuchPart("CAR", x)
}

func (m *Machine) cdr(x Value) Value {
	if x.IsCons() {
		return x.Cdr()
	}
	if s := m.heap.SymbolOf(x); s != nil && x != m.marker {
		return s.Cdr
	}
	return m.noSuchPart("CDR", x)
}

func (m *Machine) noSuchPart(part string, atom Value) Value {
	if m.Pedantic {
		panic(errorf("", "%s of the atom %s", part, brief(atom)))
	}
	return m.marker
}

// pathFunction returns the function with a name such as CADR.
func pathFunction(name string) subr {
	path := []byte(compile.PathOf(name))
	s := unary(name, func(m *Machine, x Value) Value {
		for _, letter := range slices.Backward(path) {
			if x = m.force(x); letter == 'A' {
				x = m.car(x)
			} else {
				x = m.cdr(x)
			}
		}
		return x
	})
	s.pure, s.builtin = true, true
	return s
}
