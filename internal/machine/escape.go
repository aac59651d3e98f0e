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
	// left is the work that a throw or an error leaves. It is nil for GO and RETURN, which are how a PROG is meant to end.
	left *Stretch
}

func (*escape) String() string { return "#<escape>" }

// Stretch is work that an escape may leave before its end: an ERRORSET, a CATCH, or what follows the making of a continuation.
// The zero value is all that the program has done.
type Stretch struct {
	Began  int64 // the moment that Escapes.Begin gave
	IsItem bool  // the work is a form that a break loop has read, and so stands for a top-level item
}

// Escapes is told of the work that a program leaves before its end.
type Escapes interface {
	// Begin is called as a stretch starts. It returns a moment that is later than any before.
	Begin(Stretch) int64
	// Leave is called before each postlude that an escape runs, since the postlude may end the escape, and then when the escape arrives.
	// atEndOfFile says that the escape is only the end of a loop that has read all of a file.
	Leave(s Stretch, atEndOfFile bool)
}

// beginStretch notes that s starts now.
func (m *Machine) beginStretch(s *Stretch) {
	if m.options.Escapes != nil {
		s.Began = m.options.Escapes.Begin(*s)
	}
}

// tellEscape tells the host of the work that e leaves.
func (m *Machine) tellEscape(e *escape) {
	if e.left != nil && m.options.Escapes != nil {
		m.options.Escapes.Leave(*e.left, e.endsLoop() && !e.err.Signalled)
	}
}

// Guard is an ERRORSET in progress.
type Guard struct {
	Conses int64 // how many conses the ERRORSET allows
	Show   bool  // an error that the ERRORSET catches is shown
	// Quiet hides an error that the program signalled, and makes the ERRORSET give that error's argument in place of NIL.
	Quiet bool
	Stretch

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
	switch {
	case e.guard != nil:
		e.left = &e.guard.Stretch
	case !err.abrupt: // Nothing can stop an abrupt error, so the host is sure to get it.
		e.left = new(Stretch)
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
				m.tellEscape(&e)
				m.in = tail
				m.then(afterPostlude, m.heap.Object(new(e)), 0)
				m.applyTo(postlude)
				return
			}
		}
	}
	m.tellEscape(&e)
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

// endsLoop reports whether e is for an error that programs use to end a loop, and an ERRORSET is going to catch it.
func (e *escape) endsLoop() bool { return e.guard != nil && e.err.EndsLoop }
