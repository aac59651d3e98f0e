// The interpreter's own functions, and the special forms that the compiler knows.

package machine

import (
	"lisp15/internal/core"
	"lisp15/internal/record"
)

func interpreter() chapter {
	c := chapter{
		manual: []subr{
			{name: "EVAL", min: 1, max: 2, control: evalSubr},
			{name: "APPLY", min: 2, max: 3, control: applySubr},
			{name: "RETURN", min: 1, max: 1, lazy: 1, control: func(m *Machine, args []Value) {
				m.accept()
				m.leave(args[0])
			}},
			binary("SET", func(m *Machine, name, v Value) Value {
				m.set(m.variable(name, "SET"), v, "A5")
				return v
			}).storing(1),
		},
		additions: []subr{
			{name: "IF", special: true},
			{name: "EVALQUOTE", min: 2, max: 2, special: true, control: evalquoteSubr},
			nullary("SHALLOW", func(m *Machine) Value {
				m.env.Shallow()
				m.recorder.moved(m, record.Shallow)
				return m.t
			}),
			nullary("DISTANCE", func(m *Machine) Value {
				links := m.env.Distance()
				m.spend(links)
				return core.Integer(int64(links))
			}),
			nullary("SHOWTREE", (*Machine).DrawTree),
		},
		private: []subr{{name: "FUNCALL", min: 1, max: many, lazy: ^uint64(1), control: func(m *Machine, args []Value) {
			m.pending = pendingCall{}
			m.apply(m.popUnder(len(args)-1), len(args)-1)
		}}, {name: "DOUBLET", min: 2, max: 2, control: func(m *Machine, args []Value) {
			m.doublet(args[0], args[1])
		}}},
	}
	for _, name := range []string{"QUOTE", "COND", "AND", "OR", "FUNCTION", "LABEL", "PROG", "GO", "SETQ", "CSETQ"} {
		c.manual = append(c.manual, subr{name: name, special: true})
	}
	return c
}

// acceptIn accepts the pending call and gives it a frame, in the a-list that is its argument i if it has one.
func (m *Machine) acceptIn(args []Value, i int) {
	if i >= len(args) {
		m.accept()
		m.pushFrame(0)
		return
	}
	a := m.environment(args[i])
	m.accept()
	m.pushFrame(0)
	m.enterEnvironment(a)
}

func evalSubr(m *Machine, args []Value) {
	form := m.settleCode(args[0])
	m.acceptIn(args, 1)
	m.eval(form)
}

func applySubr(m *Machine, args []Value) {
	fn, arguments := m.settleCode(args[0]), m.elements(args[1], "the second argument of APPLY")
	m.acceptIn(args, 2)
	m.applyTo(fn, arguments...)
}

// evalquoteSubr takes its doublet as written, as in Appendix I: (EVALQUOTE CONS (A B)).
// If the function is a form, as in (EVALQUOTE (QUOTE CONS) X), both parts are evaluated first.
func evalquoteSubr(m *Machine, args []Value) {
	doublet := m.elements(args[0], "the arguments of EVALQUOTE")
	if len(doublet) != 2 {
		panic(wrongCount("EVALQUOTE", 2, 2, len(doublet)))
	}
	fn, arguments := doublet[0], doublet[1]
	written := fn.IsSymbol() && m.IsFunction(fn.Symbol()) || m.isFunctionList(fn)
	if !written || !arguments.IsNil() && !arguments.IsCons() {
		m.acceptIn(args, 1)
		m.eval(core.List(m.Original("DOUBLET").Value(), fn, arguments))
		return
	}
	m.doublet(fn, arguments)
}

// doublet accepts the pending call, and evaluates a doublet with an empty a-list.
func (m *Machine) doublet(fn, args Value) {
	m.acceptIn([]Value{core.Nil}, 0)
	m.evalquote(fn, args)
}

func (m *Machine) isFunctionList(v Value) bool {
	return v.IsCons() && (v.Car() == m.lambda || v.Car() == m.label || v.Car() == m.funarg)
}
