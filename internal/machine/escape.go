// Leaving several frames at once: GO, RETURN and errors.

package machine

import (
	"lisp15/internal/compile"
	"lisp15/internal/core"
)

// escape is a jump down the stack.
type escape struct {
	depth  int            // how many frames are to be left
	value  Value          // for the call whose frame goes last
	label  *compile.Instr // where to go instead
	err    *Error         // ends the process if there is no ERRORSET to go to
	caught bool
	abrupt bool // run no postludes
}

func (*escape) String() string { return "#<escape>" }

// goTo is GO to a label that is not in the innermost PROG of the same code.
func (m *Machine) goTo(label Value) {
	for depth, call := range m.calls {
		if m.patience--; call.Op == compile.Prog && call.Body.Label(label) != nil {
			m.unwind(escape{depth: depth + 1, label: call.Body.Label(label)})
			return
		}
	}
	panic(errorf("A6", "GO refers to a point not labelled: no PROG in progress has the label %s", brief(label)))
}

// leave is RETURN from a PROG in other code.
func (m *Machine) leave(v Value) {
	for depth, call := range m.calls {
		if m.patience--; call.Op == compile.Prog {
			m.unwind(escape{depth: depth, value: v})
			return
		}
	}
	panic(errorf("", "RETURN is not inside a PROG"))
}

// raise unwinds the running process to its innermost ERRORSET, or else ends it.
func (m *Machine) raise(err *Error) {
	m.pending = pendingCall{}
	m.scheduler.Seize(m.process)
	e := escape{err: err, abrupt: err.abrupt}
	if !err.fatal {
		for depth, call := range m.calls {
			if call == continuing[afterErrorset] {
				e.depth, e.caught = depth, true
				break
			}
		}
	}
	m.locate(err)
	m.unwind(e)
}

// unwind pops frames for e. It stops at each that has a postlude, and goes on when that has run.
func (m *Machine) unwind(e escape) {
	shown := false
	for m.depth() > e.depth {
		switch m.popFrame(); m.in {
		case continuing[afterErrorset]:
			guard := m.pop().Host().(*errorset)
			m.setCounter(guard.counter)
			shown = guard.show
		case continuing[afterFluids]:
			m.fluids = m.pop()
		case continuing[afterProtected]:
			if postlude := m.pop(); !e.abrupt {
				saved := e
				m.in = tail
				m.then(afterPostlude, core.Object(&saved), 0)
				m.applyTo(postlude)
				return
			}
		}
	}
	switch {
	case e.caught:
		if shown && m.Warn != nil {
			m.Flush()
			m.Warn(m.explain(e.err))
		}
		m.in = tail
		m.deliver(core.Nil)
	case e.err != nil:
		m.exit(core.Nil, e.err)
	case e.label != nil:
		if m.in, m.sp = e.label, 0; len(m.frames) > 0 {
			m.sp = int(m.frames[len(m.frames)-1].sp)
		}
		m.resume(m.in.Code)
	default:
		m.deliver(e.value)
	}
}

func (t *thread) hasPostlude() bool {
	for _, call := range t.calls {
		if call == continuing[afterProtected] {
			return true
		}
	}
	return false
}
