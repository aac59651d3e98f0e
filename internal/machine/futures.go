// Futures (Moreau's section 8). Until a program makes one, nothing looks for them.

package machine

import (
	"context"

	"lisp15/internal/core"
)

func (m *Machine) future(args []Value) Value {
	if !m.futures {
		m.futures = true
		m.epoch++ // sprint may no longer take any atom for true
	}
	return core.Future(m.fork(args))
}

// unresolved is the panic of a built-in that needs the value of a future too soon.
// The built-in must have changed nothing, because it will be called again.
type unresolved struct{ process *process }

// force returns v, or the value that it is a future for.
func (m *Machine) force(v Value) Value {
	if m.futures {
		return m.resolve(v)
	}
	return v
}

func (m *Machine) resolve(v Value) Value {
	var loop core.LoopCheck
	for v.Kind() == core.KindFuture {
		p := v.Host().(processObject).process
		if !p.Done() {
			panic(unresolved{p})
		}
		if loop.Again(v) {
			panic(errorf("", "deadlock: the value of %v is its own future", p))
		}
		v = m.result(p)
	}
	return v
}

// settle replaces every future in v by its value.
func (m *Machine) settle(v Value) Value {
	if v = m.force(v); m.futures {
		core.Walk(v, func(c *core.Cell) {
			m.spend(1)
			c.Car, c.Cdr = m.force(c.Car), m.force(c.Cdr)
		})
	}
	return v
}

// settleCode is settle for a form that the program has built. It leaves quoted data and a-lists alone.
func (m *Machine) settleCode(form Value) Value {
	if !m.futures {
		return form
	}
	seen := map[Value]bool{}
	for todo := []Value{form}; len(todo) > 0; {
		list := todo[len(todo)-1]
		for todo = todo[:len(todo)-1]; list.IsCons() && list.Cell().Pos == 0 && !seen[list]; list = list.Cdr() {
			c := list.Cell()
			if c.Car, c.Cdr = m.force(c.Car), m.force(c.Cdr); c.Car.Is("QUOTE") || c.Car == m.funarg {
				break
			}
			m.spend(4)
			seen[list], todo = true, append(todo, c.Car)
		}
	}
	return form
}

// Settle waits for every future in the value of an item, so that it can be shown.
func (m *Machine) Settle(ctx context.Context, v Value) (Value, *Error) {
	if !m.futures {
		return v, nil
	}
	return m.run(ctx, m.item, func() {
		m.push(v)
		m.callSubr(m.library.builtins["SETTLE"], 1)
	})
}
