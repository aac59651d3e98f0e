// Leaving several frames at once: GO, RETURN and errors.

package machine

import (
	"lisp15/internal/core"
	"lisp15/internal/core/text"
)

// escape is a jump down the stack.
type escape struct {
	depth       int    // how many frames are to stay
	value       Value  // for the call whose frame goes last
	prog, label Value  // where to go instead
	unbound     Value  // pairs to be bound there first
	err         *Error // ends the process, unless there is a guard
	guard       *Guard
}

func (*escape) String() string { return "#<escape>" }

// Guard is an ERRORSET in progress.
type Guard struct {
	Conses int64 // that it allows
	Show   bool  // an error that it catches is shown
	// Quiet makes an error that the program signalled never be shown, and give its argument in place of NIL.
	Quiet bool

	counter  counter       // to go back to
	lastRead *text.Scanner // to go back to, if it catches an error
}

func (*Guard) String() string { return "#<errorset>" }

func (g *Guard) shows(err *Error) bool { return g.Show && !(g.Quiet && err.Signalled) }

// innermostGuard returns nil if no ERRORSET is in progress.
func (t *thread) innermostGuard() (guard *Guard, depth int) {
	for f := range t.callers {
		if f.in == points[afterErrorset] {
			return f.values[0].Host().(*Guard), f.depth
		}
	}
	return nil, 0
}

// raise unwinds the running process to its innermost ERRORSET, or else ends it.
func (m *Machine) raise(err *Error) {
	m.pending = pendingCall{}
	m.scheduler.Seize(m.process)
	e := escape{err: err}
	if !err.fatal {
		e.guard, e.depth = m.innermostGuard()
	}
	m.tellFlow(Raised, err.Value, Flow{Err: err, Caught: e.guard != nil})
	if e.guard == nil || e.guard.shows(err) {
		m.locate(err, e.guard != nil)
	}
	m.unwind(e)
}

// unwind pops frames for e. It stops at each that has a postlude, and goes on when that has run.
func (m *Machine) unwind(e escape) {
	for m.depth() > e.depth {
		m.popFrame()
		m.tell(Unwound)
		m.unbindSpecials()
		switch p := pointOf(m.in); p {
		case afterErrorset, afterFluids, afterCatch:
			m.undo(p, m.pop())
		case afterProtected:
			if postlude := m.pop(); e.err == nil || !e.err.abrupt {
				m.hadPostlude = m.hadPostlude || e.err != nil
				m.in = tail
				m.then(afterPostlude, m.heap.Object(new(e)), 0)
				m.applyTo(postlude)
				return
			}
		}
	}
	switch {
	case e.guard != nil:
		m.recover(e.guard, e.err)
	case e.err != nil:
		m.exit(core.Nil, e.err)
	case e.label.IsCons():
		m.arrive(e.prog, e.label, e.unbound)
	default:
		m.deliver(e.value)
	}
}

// undo puts back what a frame has changed, however it is left.
func (m *Machine) undo(p point, saved Value) {
	switch p {
	case afterErrorset:
		m.setCounter(saved.Host().(*Guard).counter)
	case afterFluids:
		m.fluids = saved
	case afterCatch:
		m.fluids = saved.Host().(*Continuation).Fluids
	}
}

// recover ends an ERRORSET that has caught err.
func (m *Machine) recover(g *Guard, err *Error) {
	if g.shows(err) && m.options.Warn != nil {
		m.stdout.Flush()
		m.options.Warn(err)
	}
	if m.options.Caught != nil {
		m.options.Caught()
	}
	m.LastRead = g.lastRead
	m.in = tail
	if g.Quiet {
		m.deliver(err.Value)
	} else {
		m.deliver(core.Nil)
	}
}

func (t *thread) hasPostlude() bool {
	for f := range t.callers {
		if f.in == points[afterProtected] {
			return true
		}
	}
	return false
}

// Escaping returns the error for which the running process is in a postlude, or nil.
// It leaves out those that programs use to end a loop: ERR, or the end of a file, when an ERRORSET is going to catch it.
func (c *Call) Escaping() *Error {
	if !c.hadPostlude {
		return nil
	}
	for f := range c.callers {
		if f.in != points[afterPostlude] {
			continue
		}
		e := f.values[len(f.values)-1].Host().(*escape)
		if e.err != nil && !e.endsLoop() {
			return e.err
		}
	}
	return nil
}

func (e *escape) endsLoop() bool {
	const endOfInput = "R4"
	return e.guard != nil && (e.err.Code == endOfInput || e.err.Signalled && e.guard.Quiet)
}
