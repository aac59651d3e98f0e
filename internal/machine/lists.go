// List handling and table functions.

package machine

import "lisp15/internal/core"

func lists() chapter {
	return chapter{
		manual: append(pure(
			binary("APPEND", (*Machine).append).storing(1),
			unary("REVERSE", (*Machine).reverse),
			unary("LENGTH", (*Machine).length),
			binary("MEMBER", (*Machine).member),
			binary("PAIR", func(m *Machine, x, y Value) Value { return m.pairlis(x, y, core.Nil) }),
			unary("CP1", func(m *Machine, x Value) Value { return m.append(x, core.Nil) }),
		),
			binary("NCONC", (*Machine).nconc).storing(1),
			subr{name: "CONC", max: many, fsubr: true, fn: (*Machine).conc},
			binary("EFFACE", (*Machine).efface),
		),
		additions: pure(
			binary("ASSOC", func(m *Machine, x, a Value) Value { return m.assoc(x, a, m.equal) }),
			subr{name: "PAIRLIS", min: 3, max: 3, fn: func(m *Machine, a []Value) Value { return m.pairlis(a[0], a[1], a[2]) }},
		),
		private: []subr{
			binary("ASSQ", func(m *Machine, x, a Value) Value { return m.assoc(x, a, m.eq) }),
			unary("CONCATENATE", func(m *Machine, lists Value) Value { return m.conc(m.elements(lists, "")) }),
		},
	}
}

func (m *Machine) eq(x, y Value) bool { return core.Eq(m.force(x), m.force(y)) }

// builder makes a list from the front.
type builder struct {
	head Value
	last *core.Cell
}

func (b *builder) add(m *Machine, v Value) {
	cell := m.heap.Cons(v, core.Nil)
	b.end(cell)
	b.last = cell.Cell()
}

func (b *builder) end(tail Value) Value {
	if b.last == nil {
		b.head = tail
	} else {
		b.last.Cdr = tail
	}
	return b.head
}

func (m *Machine) append(x, y Value) Value {
	var copied builder
	for c := range m.cells(x) {
		copied.add(m, c.Car)
	}
	return copied.end(y)
}

func (m *Machine) reverse(x Value) (reversed Value) {
	for c := range m.cells(x) {
		reversed = m.heap.Cons(c.Car, reversed)
	}
	return reversed
}

func (m *Machine) length(x Value) Value {
	var n int64
	for range m.cells(x) {
		n++
	}
	return core.Integer(n)
}

func (m *Machine) member(x, list Value) Value {
	for c := range m.cells(list) {
		if m.equal(x, c.Car) {
			return m.t
		}
	}
	return core.Nil
}

// lastCell returns the last cell of a list or of a symbol's property list, or nil for NIL.
func (m *Machine) lastCell(x Value) (last *core.Cell) {
	if x.IsNil() {
		return nil
	}
	last = m.cell(x, m.caller())
	for c := range m.cells(last.Cdr) {
		last = c
	}
	return last
}

func (m *Machine) nconc(x, y Value) Value {
	last := m.lastCell(x)
	if last == nil {
		return y
	}
	m.rplacd(last, y)
	return x
}

func (m *Machine) conc(lists []Value) (joined Value) {
	if len(lists) == 0 {
		return core.Nil
	}
	// All the ends are found first, so that waiting for a future leaves nothing half done.
	ends := make([]*core.Cell, len(lists)-1)
	for i := range ends {
		lists[i] = m.force(lists[i])
		ends[i] = m.lastCell(lists[i])
	}
	joined = lists[len(ends)]
	for i := len(ends) - 1; i >= 0; i-- {
		if ends[i] != nil {
			m.rplacd(ends[i], joined)
			joined = lists[i]
		}
	}
	return joined
}

func (m *Machine) efface(x, list Value) Value {
	var before *core.Cell
	for c := range m.cells(list) {
		if m.equal(x, c.Car) {
			if before == nil {
				return c.Cdr
			}
			m.rplacd(before, c.Cdr)
			break
		}
		before = c
	}
	return list
}

func (m *Machine) pairlis(x, y, a Value) Value {
	var pairs builder
	values := y
	for c := range m.cells(x) {
		if !values.IsCons() {
			panic(errorf("F3", "%s: the second list, %s, is shorter than the first, %s", m.caller(), brief(y), brief(x)))
		}
		pairs.add(m, m.heap.Cons(c.Car, values.Car()))
		values = m.force(values.Cdr())
	}
	if values.IsCons() {
		panic(errorf("F2", "%s: the first list, %s, is shorter than the second, %s", m.caller(), brief(x), brief(y)))
	}
	return pairs.end(a)
}

func (m *Machine) assoc(x, a Value, same func(x, y Value) bool) Value {
	for c := range m.cells(a) {
		if pair := m.force(c.Car); pair.IsCons() && same(x, pair.Car()) {
			return pair
		}
	}
	return core.Nil
}
