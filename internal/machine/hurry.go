// Calling built-ins from the inner loop. It saves going through step and apply.

package machine

import "lisp15/internal/compile"

// hurry does at least one instruction, and then as many as it can without the outer loop.
func (m *Machine) hurry() {
	for {
		var operand Value
		var loaded bool
		if m.env.Carrying() {
			operand, loaded = sprint[atRoot](m)
		} else {
			operand, loaded = sprint[awayFromRoot](m)
		}
		s, linked := m.in.Builtin.(*subr)
		if !loaded || !linked {
			m.step()
			return
		}
		if m.callLinked(s, operand); m.seen != m.epoch || m.strides <= 0 || m.patience < 0 {
			return
		}
	}
}

// callLinked is step for a call of a built-in whose variables sprint has read.
func (m *Machine) callLinked(s *subr, operand Value) {
	in := m.in
	m.env.Peeked(int(in.Lookups))
	if m.pushLast(int(in.N)); in.Op == compile.Call {
		m.strides--
	} else if in.Operand == compile.InValue || in.Operand == compile.InVar {
		m.push(operand)
	}
	m.deliver(m.invoke(s, int(in.N)))
	m.patience--
}
