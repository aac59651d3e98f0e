// The primitives that lib/control.lisp builds continuations, winding and exceptions from.

package machine

import (
	"strings"

	"lisp15/envtree"
	"lisp15/internal/core"
	"lisp15/internal/record"
	"lisp15/sexpr"
)

// continuation is a frozen stack. Its top frame takes the value.
type continuation struct {
	frozen  *frozen
	owner   *process
	fluids  Value
	counter counter
}

func (*continuation) String() string { return "#<stack>" }

func control() chapter {
	return chapter{private: []subr{
		// (CAPTURE fn) calls fn on the stack as it is, and (REINSTATE stack v) returns v from that call.
		{name: "CAPTURE", min: 1, max: 1, control: (*Machine).capture},
		{name: "REINSTATE", min: 2, max: 2, lazy: 2, control: (*Machine).reinstate},
		predicate("OWN", func(m *Machine, k Value) bool { return k.Host().(*continuation).owner == m.process }),

		// The fluid state is a short a-list that follows control, not FUNARGs.
		nullary("STATE", func(m *Machine) Value { return m.fluids }),
		unary("DYNAMIC", func(m *Machine, key Value) Value {
			if pair := m.assoc(key, m.fluids, m.eq); pair.IsCons() {
				return pair.Cdr()
			}
			return core.Nil
		}),
		{name: "AMEND", min: 3, max: 3, lazy: 4, fn: func(m *Machine, a []Value) Value {
			state := core.List(core.Cons(a[1], a[2]))
			for c := range m.cells(a[0]) {
				if c.Car.Car() != a[1] {
					state = core.Cons(c.Car, state)
				}
			}
			return state
		}},
		// (UNDER state thunk) calls thunk in another fluid state.
		{name: "UNDER", min: 2, max: 2, control: func(m *Machine, args []Value) {
			state, thunk := args[0], args[1]
			m.accept()
			m.then(afterFluids, m.fluids, 0)
			m.pushFrame(0)
			m.fluids = state
			m.applyTo(thunk)
		}},
		// (PROTECT thunk postlude) calls thunk, and postlude if an error, GO or RETURN leaves it.
		{name: "PROTECT", min: 2, max: 2, control: func(m *Machine, args []Value) {
			thunk, postlude := args[0], args[1]
			m.accept()
			m.then(afterProtected, postlude, 0)
			m.applyTo(thunk)
		}},
		// (FAIL words x) is an error whose message ends in x, if that is given.
		{name: "FAIL", min: 1, max: 2, fn: func(m *Machine, args []Value) Value {
			message := []string{sexpr.Text(args[0])}
			for _, v := range args[1:] {
				message = append(message, brief(m.settle(v)))
			}
			panic(errorf("", "%s", strings.Join(message, " ")))
		}},
	}}
}

func (m *Machine) capture(args []Value) {
	fn := args[0]
	m.accept()
	m.open(0)
	m.freeze()
	m.recorder.froze(m)
	m.pauseCounter()
	m.applyTo(fn, core.Object(&continuation{m.frozen, m.process, m.fluids, m.counter}))
}

func (m *Machine) reinstate(args []Value) {
	k, v := args[0].Host().(*continuation), args[1]
	m.accept()
	m.env.Switch(envtree.PathAt(k.frozen.env))
	m.recorder.moved(m, record.Switch)
	if k.counter.errorset || m.counter.errorset {
		m.setCounter(k.counter)
	}
	m.frames, m.room, m.frozen, m.fluids = m.frames[:0], 0, k.frozen, k.fluids
	m.ret(v)
}
