// Futures (Moreau's section 8).

package machine

import (
	"context"

	"lisp15/internal/core"
)

// unresolved is the panic of a built-in that needs the value of a future whose process has not ended. The outer loop
// recovers it, waits for the process, and makes the call again.
type unresolved struct{ process *process }

// force returns v, or the value that it is a future for.
func (m *Machine) force(v Value) Value {
	if m.futures {
		return m.resolve(v)
	}
	return v
}

// resolve is the slow path of force. It panics with unresolved if the value is not ready.
func (m *Machine) resolve(v Value) Value {
	var loop core.LoopCheck
	for v.IsFuture() {
		p := v.Host().(processObject).process
		if !p.Done() {
			panic(unresolved{p})
		}
		if loop.Again(v) {
			panic(Errorf("", "deadlock: the value of %v is its own future", p))
		}
		v = m.result(p)
	}
	return v
}

// settleCell replaces a future in either half of c by its value.
func (m *Machine) settleCell(c *core.Cell) {
	if c.Car.IsFuture() || c.Cdr.IsFuture() {
		car, cdr := m.resolve(c.Car), m.resolve(c.Cdr)
		m.heap.Changing(c.Value())
		c.Car, c.Cdr = car, cdr
	}
}

// settleCode replaces the futures in a form that the program has built. It leaves quoted data and a-lists alone.
func (m *Machine) settleCode(form Value) {
	if m.futures {
		m.settleForm(form)
	}
}

// settleForm is the slow path of settleCode.
func (m *Machine) settleForm(form Value) {
	var seen map[Value]bool // nil until the form has turned out to be long enough that it may be circular
	var few [16]Value
	todo := append(few[:0], form)
	cells := 0
	for len(todo) > 0 {
		list := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		// A cell with a position came from the reader, and is taken to hold no future.
		for ; list.IsCons() && list.Cell().Pos == 0 && !seen[list]; list = list.Cdr() {
			m.settleCell(list.Cell())
			if list.Car().Is("QUOTE") || list.Car() == m.funarg {
				break
			}
			cells++
			if cells == shortList {
				seen = map[Value]bool{}
			}
			if seen != nil {
				m.work(4)
				seen[list] = true
			}
			todo = append(todo, list.Car())
		}
	}
}

// Settle waits for every future in the value of an item, so that it can be shown.
func (m *Machine) Settle(ctx context.Context, v Value) (Value, *Error) {
	if !m.futures {
		return v, nil
	}
	return m.run(ctx, m.item, func() {
		m.push(v)
		m.callBuiltin(settle, 1)
	})
}
