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
	// turnWork is the work that is counted at the end of each turn, since the inner loop counts little as it goes.
	turnWork = soloSteps / 8
	// maxNesting bounds how deeply Go and Lisp may call each other.
	maxNesting = 200
)

type process = procs.Process[thread]

// schedule is the part of the Machine that says which process runs, and for how long.
type schedule struct {
	turn      turn
	attention bool // the outer loop has something to do before the next instruction

	scheduler *procs.Scheduler[thread]
	process   *process      // the running process
	main      *process      // the process that runs the top-level item
	failed    []*process    // forked processes that ended in an error, which nobody may know of
	suspended []*process    // main processes whose items are waiting for a nested one
	nesting   int           // how many calls of run are in progress
	item      core.Pos      // where the outermost item was written
	elapsed   time.Duration // the time spent running items
}

// turn is how long the running process may go on. A step is a call, a jump, or a form that is walked.
type turn struct {
	steps        int  // the steps that are left
	instructions int  // single instructions to do after the steps, so that a turn can end anywhere
	granted      int  // the steps that the turn began with
	solo         bool // no other process was ready when the turn began
}

// outcome is how a process ended, or is to end.
type outcome struct {
	finished bool
	value    Value
	err      *Error
	heeded   bool     // someone knows of err, so Finish need not report it
	doom     *Error   // an error to raise when the process next runs
	origin   core.Pos // the position of the form that the process was forked for
	object   Value    // the value by which the program knows the process
}

// newMain returns a process for running items in the environment a.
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
	m.standing = nil
	m.nesting++
	defer func() {
		m.nesting--
		m.standing = standing
	}()
	defer m.startClock(ctx)()

	m.outcome = outcome{}
	m.pending = pendingCall{}
	m.sp = 0
	m.in = tail
	m.fluids = m.noFluids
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
	m.outcome = outcome{}
	m.acc = core.Nil
	return v, err
}

// Elapsed returns how long the machine has spent running.
func (m *Machine) Elapsed() time.Duration { return m.elapsed }

// Running reports whether an item is in progress.
func (m *Machine) Running() bool { return m.nesting > 0 }

// nest gives a Go function that calls Lisp a main process of its own, in the caller's environment.
func (m *Machine) nest() (undo func()) {
	caller := m.process
	main := m.main
	m.inGo = true
	m.main = newMain(m.environment(m.alist()), m.specials)
	m.suspended = append(m.suspended, main)
	m.switchTo(m.main)
	return func() {
		m.main = main
		m.suspended = m.suspended[:len(m.suspended)-1]
		m.switchTo(caller)
		m.inGo = false
	}
}

// goHome brings the machine and the root of the tree back to top level, after the outermost item.
func (m *Machine) goHome() {
	m.stepping = nil
	m.rebindAs(nil)
	m.env.Switch(envtree.PathAt(m.env.Top()))
	m.env.Home()
	m.tell(WentHome)
	m.tidy()
	m.flush()
}

// attempt does action, and runs on until the main process has finished. If a panic cuts that short, attempt returns the
// action that deals with it. The caller attempts that action in turn, since it may panic too.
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
				m.in = tail
				m.sp = 0
				m.frames = m.frames[:0]
				m.frozen = nil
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
		case m.pending.turnsToSkip > 0 && m.scheduler.Contended():
			m.pending.turnsToSkip--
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
			m.nextTurn()
		}
		m.work(1)
	}
	return nil
}

// Internal returns the diagnostic for a Go panic, which is a bug in the interpreter or in a function of the host's.
func Internal(trouble any) *Error {
	return &Error{Message: fmt.Sprint("internal error: ", trouble), fatal: true}
}

// nextTurn is called when a turn is used up. It checks the budget, and lets the next process run.
func (m *Machine) nextTurn() {
	m.workLeft -= turnWork
	m.env.Balance()
	m.endTurn()
	m.checkBudget()
	if m.pauses > 0 { // The other processes stay as the debugger found them.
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

// beginTurn ends the current turn, and gives the running process a new one.
func (m *Machine) beginTurn() {
	m.endTurn()
	m.turn = turn{steps: soloSteps, solo: true}
	if m.scheduler.Contended() && m.pauses == 0 {
		m.turn.solo = false
		m.turn.steps, m.turn.instructions = m.scheduler.Turn(m.process)
	} else if m.options.Tick != nil {
		m.turn.steps = unevenSteps(m.ticks)
	}
	if m.budget < int64(m.turn.steps) { // One step more than the budget allows makes checkBudget fail.
		m.turn.steps = int(max(m.budget+1, 0))
		m.turn.instructions = 0
	}
	m.turn.granted = m.turn.steps
}

// unevenSteps hashes ticks to a length of turn from 64 to 575, so that a profiler does not keep step with a loop.
func unevenSteps(ticks uint32) int { return 64 + int(ticks*2654435761>>23) }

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

// suspend runs another process, now that the running one is waiting or has ended. If no process is ready, the main one
// gets the error for a deadlock.
func (m *Machine) suspend() {
	next := m.scheduler.Next()
	if next != nil {
		m.switchTo(next)
		return
	}
	m.main.State.doom = m.deadlock()
	m.scheduler.Seize(m.main)
	m.switchTo(m.main)
}

// switchTo makes p the running process. It is called only between instructions, and so never during a reroot.
func (m *Machine) switchTo(p *process) {
	if p != m.process {
		m.pauseCounter()
		left := m.env.Switch(p.State.path)
		if !m.process.Done() {
			m.path = left
			m.rebindings = m.specials
		}
		m.process = p
		m.thread = &p.State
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
	m.finished = true
	m.value = v
	m.err = err
	m.sp = 0
	m.attention = true
	if m.process.ID() != 0 { // The process was forked, so its stack will not be used again.
		m.heap.Changing(m.object)
		m.stack = nil
		m.frames = nil
		m.acc = core.Nil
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
		t := &p.State
		switch {
		case t.inGo: // The process cannot run until its call of Go has returned.
		case p == m.process || t.hasPostlude():
			m.scheduler.Ready(p)
			t.doom = &stopped
			t.heeded = true
		default: // There may be millions of processes, and one with no postlude need not run in order to end.
			*t = thread{outcome: outcome{finished: true, err: &stopped}}
			m.scheduler.Exit(p)
		}
	}
	m.main.State.doom = err
	m.scheduler.Ready(m.main)
	m.suspend()
}
