// Processes and semaphores (Baker's section 4).

package machine

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"lisp15/envtree"
	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
	"lisp15/procs"
)

// A program holds a process or a future as a processObject, and a semaphore as a semaphoreObject.
type (
	processObject   struct{ *process }
	semaphoreObject struct{ *procs.Semaphore[thread] }
)

func (p processObject) String() string   { return "#<" + p.process.String() + ">" }
func (s semaphoreObject) String() string { return "#<" + s.Semaphore.String() + ">" }

// IsProcess reports whether v is a process or a future.
func IsProcess(v Value) bool {
	_, ok := v.Host().(processObject)
	return ok
}

// forked is the first instruction of a new process. It does nothing, so that the first turn can end before the form has
// begun.
var forked = &compile.Instr{Op: compile.Move, Next: points[afterFork].Next}

// Fork starts a process on the CAR of forms, in alist. It returns the process, or else a future for its value.
func (c *Call) Fork(forms, alist Value, future bool) Value {
	a := c.m().environment(alist)
	p := c.scheduler.Fork()
	p.State = thread{path: envtree.PathAt(a), fluids: c.fluids, rebindings: c.specials, seen: c.epoch, in: forked, acc: forms}
	p.State.origin = forms.Cell().Pos
	if future {
		p.State.object = c.heap.Future(processObject{p})
		c.futures = true
	} else {
		p.State.object = c.heap.Object(processObject{p})
	}
	c.heap.Allocated += processBytes
	c.m().contend()
	c.Spend(32)
	return p.State.object
}

// Join ends a Control with the value of a process, once that has ended.
func (c *Call) Join(v Value) {
	p, ok := v.Host().(processObject)
	switch {
	case !ok:
		panic(Errorf("", "JOIN: %s is not a process", Brief(v)))
	case p.Done():
		c.Give(c.m().result(p.process))
	default:
		c.m().await(p.process)
	}
}

// Yield ends a Control with NIL, once every other ready process has had a turn.
func (c *Call) Yield() {
	c.Give(core.Nil)
	c.m().yield()
}

// NewSemaphore returns a semaphore.
func (c *Call) NewSemaphore(count int64) Value {
	return c.heap.Object(semaphoreObject{c.scheduler.NewSemaphore(count)})
}

// P ends a Control with truth, once it has taken one from the count of a semaphore.
func (c *Call) P(semaphore Value) {
	m := c.m()
	if m.scheduler.P(m.process, c.semaphore(semaphore)) {
		c.Give(m.t)
		if m.scheduler.Defers() {
			m.yield()
		}
		return
	}
	// V hands the count over, so all that is left to do on waking is to return.
	m.accept()
	m.push(m.t)
	m.pending = pendingCall{builtin: touch, n: 1}
	m.suspend()
}

// V wakes a process that waits for a semaphore, or else adds one to its count.
func (c *Call) V(semaphore Value) {
	c.scheduler.V(c.semaphore(semaphore))
	c.m().contend()
}

func (c *Call) semaphore(v Value) *procs.Semaphore[thread] {
	s, ok := v.Host().(semaphoreObject)
	if !ok {
		panic(Errorf("", "%s: %s is not a semaphore", c.Name(), Brief(v)))
	}
	c.heap.Changing(v)
	return s.Semaphore
}

// await makes the pending call wait until p has ended.
func (m *Machine) await(p *process) {
	if m.pending.builtin == nil {
		panic(Errorf("", "a future stands in the a-list of a FUNARG or in the arguments of a doublet: TOUCH it first"))
	}
	m.pending.turnsToSkip = m.pending.waits
	m.pending.allocatedBefore = 0
	m.pending.waits++
	m.scheduler.Join(m.process, p)
	m.suspend()
}

// result returns the value of a process that has ended, or raises its error.
func (m *Machine) result(p *process) Value {
	if err := p.State.err; err != nil {
		p.State.heeded = true
		raised := *err
		raised.fatal = false
		raised.abrupt = false
		raised.Notes = slices.Clone(err.Notes)
		const enoughNotes = 8 // An error may be passed along a long chain of processes.
		if len(raised.Notes) < enoughNotes {
			raised.Hint("raised in " + p.String())
		}
		panic(&raised)
	}
	return p.State.value
}

// noteFailure keeps p for Finish to report. Before the list grows, it drops the processes that have been joined since
// they failed.
func (m *Machine) noteFailure(p *process) {
	if len(m.failed) == cap(m.failed) {
		m.failed = slices.DeleteFunc(m.failed, func(p *process) bool { return p.State.heeded })
		m.failed = slices.Grow(m.failed, len(m.failed))
	}
	m.failed = append(m.failed, p)
}

func (m *Machine) deadlock() *Error {
	return Errorf("", "deadlock: %s", describeWaits(append([]*process{m.main}, m.scheduler.Live()...)))
}

func describeWaits(blocked []*process) string {
	const shown = 20
	var who []string
	for _, p := range blocked[:min(len(blocked), shown)] {
		if p.Awaited() != nil {
			who = append(who, fmt.Sprintf("%v waits for %v", p, p.Awaited()))
		}
	}
	if len(blocked) > shown {
		who = append(who, fmt.Sprintf("and %d more", len(blocked)-shown))
	}
	return strings.Join(who, "; ")
}

// drain is a built-in whose call stays pending until no other process is ready.
var drain = &Builtin{Name: "YIELD", Control: func(c *Call, _ []Value) {
	if c.scheduler.Contended() {
		c.m().yield()
	} else {
		c.Give(core.Nil)
	}
}}

// Finish lets the processes that can still run finish.
// It returns the errors that nobody joined, and one for the processes left blocked.
func (m *Machine) Finish(ctx context.Context) (errs []*Error) {
	stopped := false
	if m.scheduler.Contended() {
		if _, err := m.run(ctx, 0, func() { m.callBuiltin(drain, 0) }); err != nil {
			errs = append(errs, err)
			stopped = true
		}
	}
	for _, p := range m.failed {
		if !p.State.heeded {
			errs = append(errs, p.State.err.Hint("raised in "+p.String()+", which nobody joined"))
		}
	}
	m.failed = nil
	if blocked := m.scheduler.Live(); len(blocked) > 0 && !stopped {
		err := Errorf("", "left blocked at the end: %s", describeWaits(blocked))
		err.Pos = m.heap.Unpack(blocked[0].State.origin)
		errs = append(errs, err)
	}
	return errs
}

// Standing says where in the tree a process is.
type Standing struct {
	Who string
	Env *envtree.Node // nil for the process that is running, which is in the tree's current environment
}

// Standings returns where each process is, the running one first.
func (m *Machine) Standings() []Standing {
	standings := []Standing{{Who: m.process.String() + " (running)"}}
	for _, p := range append([]*process{m.main}, m.scheduler.Live()...) {
		if p != m.process && p.State.path.Here() != nil {
			standings = append(standings, Standing{p.String(), p.State.path.Here()})
		}
	}
	return standings
}
