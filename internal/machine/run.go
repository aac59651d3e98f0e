// The outer loop: running a top-level item, and taking turns among processes.

package machine

import (
	"context"
	"fmt"
	"time"

	"lisp15/envtree"
	"lisp15/internal/compile"
	"lisp15/internal/core"
	"lisp15/internal/record"
	"lisp15/procs"
)

const (
	// soloStrides is how many calls and jumps a process makes between polls when no other is ready.
	soloStrides = 2048
	// maxNesting bounds Go calling Lisp calling Go.
	maxNesting = 200
)

type process = procs.Process[thread]

type schedule struct {
	strides int // calls and jumps left in this turn
	steps   int // and single instructions after those
	solo    bool

	scheduler *procs.Scheduler[thread]
	process   *process   // that is running
	main      *process   // that runs the top-level item
	failed    []*process // forked processes that ended in an error
	nesting   int
	item      core.Pos
	elapsed   time.Duration
}

// outcome is how a process ended, or is to end.
type outcome struct {
	finished bool
	value    Value
	err      *Error
	heeded   bool     // someone knows of err
	doom     *Error   // to be raised when it next runs
	origin   core.Pos // of the form that it was forked for
}

func newMain(a *envtree.Node) *process { return &process{State: thread{path: envtree.PathAt(a)}} }

// run runs the main process, starting with start, until it has finished.
func (m *Machine) run(ctx context.Context, at core.Pos, start func()) (Value, *Error) {
	if m.nesting >= maxNesting {
		return core.Nil, errorf("G2", "out of push-down list: Go and Lisp have called each other %d deep", maxNesting)
	}
	if m.nesting++; m.nesting > 1 {
		defer m.nest()()
	} else {
		m.item = at
		defer func(start time.Time) { m.elapsed += time.Since(start) }(time.Now())
		defer m.goHome()
	}
	defer func() { m.nesting-- }()
	defer m.watch(ctx)()

	m.outcome, m.sp, m.in, m.fluids = outcome{}, 0, tail, core.Nil
	m.beginTurn()
	for action := func() { m.poll(); m.pushFrame(0); start() }; action != nil; {
		action = m.attempt(action)
	}
	if m.process != m.main {
		m.scheduler.Ready(m.process)
		m.switchTo(m.main)
	}
	v, err := m.value, m.err
	m.outcome, m.acc = outcome{}, core.Nil
	if err != nil {
		return core.Nil, m.explain(err)
	}
	return v, nil
}

// Elapsed returns how long the machine has spent running.
func (m *Machine) Elapsed() time.Duration { return m.elapsed }

// nest gives a Go function that calls Lisp a main process of its own, in the caller's environment.
func (m *Machine) nest() (undo func()) {
	caller, main := m.process, m.main
	m.inGo = true
	m.main = newMain(m.environment(m.alist()))
	m.switchTo(m.main)
	return func() {
		m.main = main
		m.switchTo(caller)
		m.inGo = false
	}
}

func (m *Machine) goHome() {
	m.env.Switch(envtree.PathAt(m.env.Top()))
	m.env.Home()
	m.recorder.moved(m, record.Home)
	m.tidy()
	m.Flush()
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
		default:
			// A bug of ours, or a panic in the host's Output. The stack cannot be trusted, so it is dropped.
			err := &Error{Message: fmt.Sprint("internal error: ", trouble), fatal: true}
			recovery = func() {
				m.frames, m.frozen = m.frames[:0], nil
				m.setCounter(counter{})
				m.raise(err)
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
		case m.pending.subr != nil:
			m.callPending()
		case m.seen != m.epoch:
			m.revise()
		case m.strides > 0 && (m.recorder != nil || m.in.Fast == compile.Slow):
			m.step()
		case m.strides > 0:
			m.hurry()
		case m.steps > 0:
			m.steps--
			m.step()
		default:
			m.patience -= soloStrides / 8
			m.env.Balance()
			m.yield()
		}
		m.spend(1)
	}
	return nil
}

func (m *Machine) beginTurn() {
	if m.solo = !m.scheduler.Contended(); m.solo {
		m.strides, m.steps = soloStrides, 0
	} else {
		m.strides, m.steps = m.scheduler.Turn(m.process)
	}
}

// contend ends a long turn when another process has become ready.
func (m *Machine) contend() {
	if m.solo && m.scheduler.Contended() {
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
		if m.path = m.env.Switch(p.State.path); m.process.Done() {
			m.path = envtree.Path{}
		}
		m.process, m.thread = p, &p.State
		m.path = envtree.Path{}
		m.resumeCounter()
		m.recorder.moved(m, record.Switch)
	}
	m.beginTurn()
}

// exit ends the running process with a value or an error.
func (m *Machine) exit(v Value, err *Error) {
	m.unbind(0)
	m.finished, m.value, m.err, m.sp = true, v, err, 0
	if m.process.ID() != 0 {
		m.stack, m.frames, m.acc = nil, nil, core.Nil
		m.scheduler.Exit(m.process)
		if err != nil && !m.heeded {
			m.failed = append(m.failed, m.process)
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
	m.locate(err)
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
