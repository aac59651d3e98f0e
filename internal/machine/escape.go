// Leaving several frames at once, for GO, RETURN, a throw or an error.

package machine

import (
	"lisp15/internal/core"
	"lisp15/internal/core/text"
)

// escape is a jump down the stack.
type escape struct {
	depth       int    // how many frames are to stay
	value       Value  // for RETURN or a throw: the value of the last frame to be popped
	prog, label Value  // for GO: the PROG, and its cell that holds the label
	unbound     Value  // for GO: the pairs from unboundIn
	err         *Error // for an error: it ends the process, unless there is a guard
	guard       *Guard // for an error: the ERRORSET that catches it, or nil
}

func (*escape) String() string { return "#<escape>" }

// Guard is an ERRORSET in progress.
type Guard struct {
	Conses int64 // how many conses the ERRORSET allows
	Show   bool  // an error that the ERRORSET catches is shown
	// Quiet hides an error that the program signalled, and makes the ERRORSET give that error's argument in place of NIL.
	Quiet bool

	counter  counter       // the cons counter to go back to
	lastRead *text.Scanner // the Machine.LastRead to go back to, if an error is caught
}

func (*Guard) String() string { return "#<errorset>" }

func (g *Guard) shows(err *Error) bool { return g.Show && !(g.Quiet && err.Signalled) }

// innermostGuard returns the innermost ERRORSET in progress, or nil, and how many frames stay if it catches an error.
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

// unwind pops frames for e, and then does what e is for. At a frame that has a postlude, unwind starts the postlude and
// returns. Machine.after calls unwind again when the postlude has finished.
func (m *Machine) unwind(e escape) {
	for m.depth() > e.depth {
		m.popFrame()
		m.tell(Unwound)
		m.unbindSpecials()
		p := pointOf(m.in)
		switch p {
		case afterErrorset, afterFluids, afterCatch:
			m.undo(p, m.pop())
		case afterProtected:
			postlude := m.pop()
			if e.err == nil || !e.err.abrupt {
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
		m.endErrorset(e.guard, e.err)
	case e.err != nil:
		m.exit(core.Nil, e.err)
	case e.label.IsCons():
		m.arrive(e.prog, e.label, e.unbound)
	default:
		m.deliver(e.value)
	}
}

// undo puts back what the record of p has saved. It is called both when the call returns and when an escape leaves it.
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

// endErrorset ends an ERRORSET that has caught err.
func (m *Machine) endErrorset(g *Guard, err *Error) {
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

// Escaping returns the error for which the running process is in a postlude, or nil. That tells a built-in whether the
// program is only cleaning up. An error that merely ends a loop does not count.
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

// endsLoop reports whether the error of e is one that programs use to end a loop: ERR or the end of a file, when an
// ERRORSET is going to catch it.
func (e *escape) endsLoop() bool {
	const endOfInput = "R4"
	return e.guard != nil && (e.err.Code == endOfInput || e.err.Signalled && e.guard.Quiet)
}
