// The outer loop: running a top-level item, and taking turns among processes.

package machine

import (
	"context"
	"fmt"
	"time"

	"lisp15/envtree"
	"lisp15/internal/core"
	"lisp15/procs"
)

const (
	// soloSteps is the length of a turn when no other process is ready.
	soloSteps = 2048
	// turnWork is the work that the end of a turn accounts for.
	turnWork = soloSteps / 8
	// maxNesting bounds Go calling Lisp calling Go.
	maxNesting = 200
)

type process = procs.Process[thread]

type schedule struct {
	turn      turn
	attention bool // the outer loop has something to do before the next instruction

	scheduler *procs.Scheduler[thread]
	process   *process   // that is running
	main      *process   // that runs the top-level item
	failed    []*process // forked processes that ended in an error, which nobody may know of
	suspended []*process // main processes whose items are waiting for a nested one
	nesting   int
	item      core.Pos
	elapsed   time.Duration
}

// turn is how long the running process may go on. A step is a call, a jump, or a form that is walked.
type turn struct {
	steps        int
	instructions int // after those, so that a turn can end anywhere
	granted      int // steps
	solo         bool
}

// outcome is how a process ended, or is to end.
type outcome struct {
	finished bool
	value    Value
	err      *Error
	heeded   bool     // someone knows of err
	doom     *Error   // to be raised when it next runs
	origin   core.Pos // of the form that it was forked for
	object   Value    // by which the program knows it
}

func newMain(a *envtree.Node, rebindings *rebinding) *process {
	return &process{State: thread{path: envtree.PathAt(a), rebindings: rebindings}}
}

// run runs the main process, starting with start, until it has finished.
func (m *Machine) run(ctx context.Context, at core.Pos, start func()) (Value, *Error) {
	if m.nesting >= maxNesting {
		return core.Nil, Errorf("G2", "out of push-down list: Go and Lisp have called each other %d deep", maxNesting)
	}
	if m.nesting > 0 {
		defer m.nest()()
	} else {
		m.item = at
		defer func(start time.Time) { m.elapsed += time.Since(start) }(time.Now())
		defer m.goHome()
	}
	standing := m.standing
	m.nesting, m.standing = m.nesting+1, nil
	defer func() { m.nesting, m.standing = m.nesting-1, standing }()
	defer m.startClock(ctx)()

	m.outcome, m.pending, m.sp, m.in, m.fluids = outcome{}, pendingCall{}, 0, tail, m.noFluids
	m.beginTurn()
	action := func() {
		m.poll()
		m.pushFrame(0)
		m.enterEnvironment(standing)
		start()
	}
	for action != nil {
		action = m.attempt(action)
	}
	if m.process != m.main {
		m.scheduler.Ready(m.process)
		m.switchTo(m.main)
	}
	m.endTurn()
	v, err := m.value, m.err
	m.outcome, m.acc = outcome{}, core.Nil
	return v, err
}

// Elapsed returns how long the machine has spent running.
func (m *Machine) Elapsed() time.Duration { return m.elapsed }

// Running reports whether an item is in progress.
func (m *Machine) Running() bool { return m.nesting > 0 }

// nest gives a Go function that calls Lisp a main process of its own, in the caller's environment.
func (m *Machine) nest() (undo func()) {
	caller, main := m.process, m.main
	m.inGo = true
	m.main, m.suspended = newMain(m.environment(m.alist()), m.specials), append(m.suspended, main)
	m.switchTo(m.main)
	return func() {
		m.main, m.suspended = main, m.suspended[:len(m.suspended)-1]
		m.switchTo(caller)
		m.inGo = false
	}
}

func (m *Machine) goHome() {
	m.stepping = nil
	m.rebindAs(nil)
	m.env.Switch(envtree.PathAt(m.env.Top()))
	m.env.Home()
	m.tell(WentHome)
	m.tidy()
	m.flush()
}

// attempt does action and runs on until the main process has finished.
// If something interrupts that, it returns what to do about it.
func (m *Machine) attempt(action func()) (recovery func()) {
	defer func() {
		switch trouble := recover().(type) {
		case nil:
		case *Error:
			recovery = func() { m.raise(trouble) }
		case unresolved:
			recovery = func() { m.await(trouble.process) }
		case stopAll:
			recovery = func() { m.stop(trouble.err) }
		default: // The stack cannot be trusted, so it is dropped.
			recovery = func() {
				m.in, m.sp, m.frames, m.frozen = tail, 0, m.frames[:0], nil
				m.setCounter(counter{})
				m.raise(Internal(trouble))
			}
		}
	}()
	action()
	for !m.main.State.finished {
		switch {
		case m.doom != nil:
			err := m.doom
			m.doom = nil
			m.raise(err)
		case m.pending.rest > 0 && m.scheduler.Contended():
			m.pending.rest--
			m.yield()
		case m.pending.builtin != nil:
			m.callPending()
		case m.seen != m.epoch:
			m.revise()
		case m.turn.steps > 0:
			m.proceed()
		case m.turn.instructions > 0:
			m.turn.instructions--
			m.step()
		default:
			m.endOfTurn()
		}
		m.work(1)
	}
	return nil
}

// Internal returns the diagnostic for a Go panic: a bug of ours, or one in what the host has supplied.
func Internal(trouble any) *Error {
	return &Error{Message: fmt.Sprint("internal error: ", trouble), fatal: true}
}

func (m *Machine) endOfTurn() {
	m.workLeft -= turnWork
	m.env.Balance()
	m.endTurn()
	m.checkBudget()
	if m.pauses > 0 { // the others stay as the debugger found them
		m.beginTurn()
	} else {
		m.yield()
	}
}

// endTurn takes the steps of this turn from the budget.
func (m *Machine) endTurn() {
	m.budget -= int64(m.turn.granted - m.turn.steps)
	m.turn = turn{}
}

func (m *Machine) beginTurn() {
	m.endTurn()
	m.turn = turn{steps: soloSteps, solo: true}
	if m.scheduler.Contended() && m.pauses == 0 {
		m.turn.solo = false
		m.turn.steps, m.turn.instructions = m.scheduler.Turn(m.process)
	} else if m.options.Tick != nil { // uneven, so as not to keep step with a loop
		m.turn.steps = 64 + int(m.ticks*2654435761>>23)
	}
	if m.budget < int64(m.turn.steps) {
		m.turn.steps, m.turn.instructions = int(max(m.budget+1, 0)), 0
	}
	m.turn.granted = m.turn.steps
}

// contend ends a long turn when another process has become ready.
func (m *Machine) contend() {
	if m.turn.solo && m.scheduler.Contended() {
		m.beginTurn()
	}
}

// yield lets every other ready process have a turn.
func (m *Machine) yield() {
	if !m.scheduler.Contended() {
		m.beginTurn()
		return
	}
	m.scheduler.Ready(m.process)
	m.switchTo(m.scheduler.Next())
}

// suspend runs another process, now that this one is waiting or has ended.
func (m *Machine) suspend() {
	if next := m.scheduler.Next(); next != nil {
		m.switchTo(next)
		return
	}
	m.main.State.doom = m.deadlock()
	m.scheduler.Seize(m.main)
	m.switchTo(m.main)
}

// switchTo runs p. It is called only between instructions, so never during a reroot.
func (m *Machine) switchTo(p *process) {
	if p != m.process {
		m.pauseCounter()
		if left := m.env.Switch(p.State.path); !m.process.Done() {
			m.path, m.rebindings = left, m.specials
		}
		m.process, m.thread = p, &p.State
		m.path = envtree.Path{}
		m.rebindAs(m.rebindings)
		m.resumeCounter()
		m.tell(Switched)
	}
	m.attention = true
	m.beginTurn()
}

// exit ends the running process with a value or an error.
func (m *Machine) exit(v Value, err *Error) {
	m.unbind(0)
	m.tellFlow(Exited, v, Flow{Err: err})
	m.finished, m.value, m.err, m.sp, m.attention = true, v, err, 0, true
	if m.process.ID() != 0 {
		m.heap.Changing(m.object)
		m.stack, m.frames, m.acc = nil, nil, core.Nil
		m.scheduler.Exit(m.process)
		if err != nil && !m.heeded {
			m.noteFailure(m.process)
		}
	}
	if m.process != m.main {
		m.suspend()
	}
}

// stopAll is the panic for trouble that ends every process.
type stopAll struct{ err *Error }

// stop raises err in every process, the main one last.
func (m *Machine) stop(err *Error) {
	m.locate(err, false)
	stopped := *err
	stopped.fatal = true
	for _, p := range m.scheduler.Live() {
		switch t := &p.State; {
		case t.inGo:
		case p == m.process || t.hasPostlude():
			m.scheduler.Ready(p)
			t.doom, t.heeded = &stopped, true
		default: // there may be millions, and nothing would come of running them
			*t = thread{outcome: outcome{finished: true, err: &stopped}}
			m.scheduler.Exit(p)
		}
	}
	m.main.State.doom = err
	m.scheduler.Ready(m.main)
	m.suspend()
}
