// Processes and semaphores (Baker's section 4).

package machine

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"lisp15/envtree"
	"lisp15/internal/compile"
	"lisp15/internal/core"
	"lisp15/procs"
)

// processObject and semaphoreObject are how a program holds them.
type (
	processObject   struct{ *process }
	semaphoreObject struct{ *procs.Semaphore[thread] }
)

func (p processObject) String() string   { return "#<" + p.process.String() + ">" }
func (s semaphoreObject) String() string { return "#<" + s.Semaphore.String() + ">" }

func processes() chapter {
	return chapter{
		additions: []subr{
			{name: "FORK", min: 2, max: 2, special: true, fn: func(m *Machine, a []Value) Value { return core.Object(m.fork(a)) }},
			{name: "FUTURE", min: 2, max: 2, special: true, fn: (*Machine).future},
			{name: "JOIN", min: 1, max: 1, lazy: 1, control: (*Machine).join},
			unary("TOUCH", func(_ *Machine, x Value) Value { return x }),
			{name: "YIELD", max: 1, control: func(m *Machine, _ []Value) {
				m.accept()
				m.deliver(core.Nil)
				m.yield()
			}},
			unary("SEMAPHORE", func(m *Machine, n Value) Value {
				if m.clamped(n) < 0 {
					panic(errorf("", "SEMAPHORE: the count %s is negative", brief(n)))
				}
				return core.Object(semaphoreObject{m.scheduler.NewSemaphore(min(m.clamped(n), 1<<62))})
			}),
			{name: "P", min: 1, max: 1, control: func(m *Machine, args []Value) {
				sem := m.semaphore(args[0])
				m.accept()
				if m.scheduler.P(m.process, sem) {
					if m.deliver(m.t); m.scheduler.Defers() {
						m.yield()
					}
					return
				}
				// V hands the count over, so all that is left to do on waking is to return.
				m.push(m.t)
				m.pending = pendingCall{subr: m.library.touch, n: 1}
				m.suspend()
			}},
			unary("V", func(m *Machine, s Value) Value {
				m.scheduler.V(m.semaphore(s))
				m.contend()
				return m.t
			}),
		},
		private: []subr{
			unary("SETTLE", (*Machine).settle),
			{name: "DRAIN", control: func(m *Machine, _ []Value) {
				if m.scheduler.Contended() {
					m.yield()
					return
				}
				m.accept()
				m.deliver(core.Nil)
			}},
		},
	}
}

func (m *Machine) semaphore(v Value) *procs.Semaphore[thread] {
	s, ok := v.Host().(semaphoreObject)
	if !ok {
		panic(errorf("", "%s: %s is not a semaphore", m.caller(), brief(v)))
	}
	return s.Semaphore
}

// fork starts a process on the one form in args[0], in the a-list args[1].
func (m *Machine) fork(args []Value) processObject {
	forms := m.elements(args[0], "the arguments of "+m.caller())
	if len(forms) != 1 {
		panic(wrongCount(m.caller(), 1, 1, len(forms)))
	}
	a := m.environment(args[1])
	p := m.scheduler.Fork()
	p.State = thread{path: envtree.PathAt(a), fluids: m.fluids, seen: m.epoch,
		in: &compile.Instr{Op: compile.Eval, Value: forms[0], Next: tail.Next}}
	p.State.origin = args[0].Cell().Pos
	m.contend()
	m.spend(32)
	return processObject{p}
}

func (m *Machine) join(args []Value) {
	p, ok := args[0].Host().(processObject)
	switch {
	case !ok:
		panic(errorf("", "JOIN: %s is not a process", brief(args[0])))
	case !p.Done():
		m.await(p.process)
	default:
		v := m.result(p.process)
		m.accept()
		m.deliver(v)
	}
}

// await makes the pending call wait until p has ended.
func (m *Machine) await(p *process) {
	if m.pending.subr == nil {
		panic(errorf("", "a future stands in the a-list of a FUNARG or in the arguments of a doublet: TOUCH it first"))
	}
	m.pending.rest = m.pending.waits
	m.pending.waits++
	m.scheduler.Join(m.process, p)
	m.suspend()
}

// result returns the value of a process that has ended, or raises its error.
func (m *Machine) result(p *process) Value {
	if err := p.State.err; err != nil {
		p.State.heeded = true
		raised := *err
		raised.fatal, raised.abrupt, raised.Notes = false, false, slices.Clone(err.Notes)
		if len(raised.Notes) < 8 {
			raised.advise("raised in " + p.String())
		}
		panic(&raised)
	}
	return p.State.value
}

func (m *Machine) deadlock() *Error {
	return errorf("", "deadlock: %s", waits(append([]*process{m.main}, m.scheduler.Live()...)))
}

func waits(blocked []*process) string {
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

// Finish lets the processes that can still run finish.
// It returns the errors that nobody joined, and one for the processes left blocked.
func (m *Machine) Finish(ctx context.Context) (errs []*Error) {
	stopped := false
	if m.scheduler.Contended() {
		if _, err := m.run(ctx, 0, func() { m.callSubr(m.library.builtins["DRAIN"], 0) }); err != nil {
			errs, stopped = append(errs, err), true
		}
	}
	for _, p := range m.failed {
		if !p.State.heeded {
			errs = append(errs, m.explain(p.State.err).hint("raised in "+p.String()+", which nobody joined"))
		}
	}
	m.failed = nil
	if blocked := m.scheduler.Live(); len(blocked) > 0 && !stopped {
		err := errorf("", "left blocked at the end: %s", waits(blocked))
		err.Pos = m.heap.Unpack(blocked[0].State.origin)
		errs = append(errs, err)
	}
	return errs
}
