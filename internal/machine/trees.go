// Functions that go down both halves of list structure. None recurses, and all end on circular structure.

package machine

import (
	"math"

	"lisp15/internal/core"
)

// A traversal this long starts to ask whether it is going round in circles.
const longTraversal = 1 << 16

func trees() chapter {
	return chapter{manual: pure(
		binary("EQUAL", func(m *Machine, x, y Value) Value { return m.truth(m.equal(x, y)) }),
		unary("COPY", func(m *Machine, x Value) Value {
			return m.rebuild(x, func(v Value) (Value, bool) { return v, false })
		}),
		subr{name: "SUBST", min: 3, max: 3, lazy: 1, fn: func(m *Machine, a []Value) Value {
			return m.rebuild(a[2], func(v Value) (Value, bool) { return a[0], m.equal(a[1], v) })
		}},
		binary("SUBLIS", (*Machine).sublis),
	)}
}

func (m *Machine) sublis(pairs, y Value) Value {
	if pairs.IsNil() {
		return y
	}
	return m.rebuild(y, func(v Value) (Value, bool) {
		if pair := m.assoc(v, pairs, m.equal); !pair.IsNil() && !v.IsNil() {
			return pair.Cdr(), true
		}
		return v, false
	})
}

// equal is EQUAL. Circular structures are equal if no walk tells them apart.
func (m *Machine) equal(x, y Value) bool {
	// Most comparisons are of atoms or of short, flat lists, and need no stack.
	for range 16 {
		if x == y {
			return true
		} else if !x.IsCons() || !y.IsCons() {
			return m.futures && m.equalTrees(x, y) || sameAtom(x, y)
		} else if a, b := x.Car(), y.Car(); a != b && (a.IsCons() || m.futures) {
			break
		} else if a != b && !sameAtom(a, b) {
			return false
		}
		x, y = x.Cdr(), y.Cdr()
	}
	return m.equalTrees(x, y)
}

func (m *Machine) equalTrees(x, y Value) bool {
	var few [4][2]Value
	var assumed map[[2]Value]bool
	for later, steps := few[:0], 0; ; steps++ {
		x, y = m.force(x), m.force(y)
		if x != y && x.IsCons() && y.IsCons() {
			pair := [2]Value{x, y}
			if m.spend(1); assumed == nil || !assumed[pair] {
				// A sample of the pairs is enough to catch any cycle.
				if steps >= longTraversal && steps%61 == 0 {
					if assumed == nil {
						assumed = map[[2]Value]bool{}
					}
					assumed[pair] = true
				}
				if x.Cdr() != y.Cdr() {
					later = append(later, [2]Value{x.Cdr(), y.Cdr()})
				}
				x, y = x.Car(), y.Car()
				continue
			}
		} else if x != y && !sameAtom(x, y) {
			return false
		}
		if len(later) == 0 {
			return true
		}
		x, y, later = later[len(later)-1][0], later[len(later)-1][1], later[:len(later)-1]
	}
}

func sameAtom(x, y Value) bool {
	if _, _, small := core.Fixnums(x, y); small || x.Kind() <= core.KindSymbol {
		return core.Eq(x, y)
	}
	if (x.Kind() == core.KindFloat || y.Kind() == core.KindFloat) && x.IsNumber() && y.IsNumber() {
		return math.Abs(x.Float64()-y.Float64()) < tolerance
	}
	if word, ok := x.Host().(core.FullWord); ok {
		return word == y.Host()
	}
	return core.Eq(x, y)
}

// rebuild copies tree, except for the parts that replace has something else for.
func (m *Machine) rebuild(tree Value, replace func(Value) (Value, bool)) (result Value) {
	type task struct {
		from Value
		to   *Value
	}
	for tasks, steps := []task{{tree, &result}}, 0; len(tasks) > 0; steps++ {
		next := tasks[len(tasks)-1]
		tasks = tasks[:len(tasks)-1]
		if m.spend(1); steps == longTraversal && core.Walk(m.settle(tree), func(*core.Cell) { m.spend(1) }) {
			panic(m.circular(tree))
		}
		from := m.force(next.from)
		if v, replaced := replace(from); replaced {
			*next.to = v
		} else if !from.IsCons() {
			*next.to = from
		} else {
			*next.to = m.heap.Cons(core.Nil, core.Nil)
			c := next.to.Cell()
			tasks = append(tasks, task{from.Cdr(), &c.Cdr}, task{from.Car(), &c.Car})
		}
	}
	return result
}
