// Interrupts, and the limits on time and steps.

package machine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"sync/atomic"
	"time"
)

const (
	// pollEvery is how much work, in units of about a list cell, goes between polls.
	pollEvery = 1 << 13
	// ticksInPoll is how many calls of Options.Tick there are for each poll. It makes one due at the end of every turn.
	ticksInPoll = pollEvery / turnWork
	// grace is how long postludes may run after an interrupt or a timeout.
	grace = time.Second
	// flushEvery is how long output may stay in its buffer while a program runs.
	flushEvery = 50 * time.Millisecond
	// SlowBits is the size of an integer above which one operation takes long enough to need interrupting.
	SlowBits = 1 << 19
)

// These are the machine's own values for Error.Cause. Others come from a context, the output or a Go function.
var (
	ErrOutOfSteps = errors.New("out of steps")
	ErrEnded      = errors.New("the program has ended the run")
	ErrQuit       = fmt.Errorf("%w, and the REPL too", ErrEnded)
	ErrAbandoned  = errors.New("the program was abandoned")
)

// limits is the part of the Machine that decides when a program must stop.
//
// Steps measure how far a program has got, and the budget bounds them. Work is a rough measure of
// time, which only decides how often the other limits are checked.
type limits struct {
	workLeft int    // the work that may be done before checkLimits is called
	budget   int64  // the steps that are left, before those of the current turn are taken off
	allowed  int64  // the budget that Allow last gave
	spent    int64  // the steps that had been taken before that call of Allow
	ticks    uint32 // how many times checkLimits has called Options.Tick
	clock    *clock
	flushed  time.Time // when checkLimits last flushed the output
	memory   memory

	// Interrupt uses these from another goroutine.
	interrupted atomic.Bool
	cancel      atomic.Pointer[context.CancelFunc]
}

// clock is the time that an item has.
type clock struct {
	parent   context.Context // the context that the item was given
	ctx      context.Context // a child of parent, which Interrupt and the deadline also end
	cancel   context.CancelFunc
	deadline time.Time // when Options.Timeout runs out, or zero
	graceEnd time.Time // when postludes must have finished, or zero until the item has been stopped
}

func (m *Machine) startLimits() {
	m.clock = &clock{parent: context.Background(), ctx: context.Background(), cancel: func() {}}
	m.Allow(cmp.Or(m.options.MaxSteps, math.MaxInt64))
	m.memory.start(m.options.MaxMemory)
}

// Context returns the context of the item that is running.
func (m *Machine) Context() context.Context { return m.clock.ctx }

// RunContext returns the context that the running item was given, which Interrupt and the time limit do not end.
func (m *Machine) RunContext() context.Context { return m.clock.parent }

// Interrupt stops the item that is running, or else the next one. Any goroutine may call it.
func (m *Machine) Interrupt() {
	m.interrupted.Store(true)
	if cancel := m.cancel.Load(); cancel != nil {
		(*cancel)()
	}
}

// ForgetInterrupt takes back an Interrupt that has stopped nothing.
func (m *Machine) ForgetInterrupt() { m.interrupted.Store(false) }

// Allow sets the budget of steps for all that runs from now on.
func (m *Machine) Allow(steps int64) {
	m.spent = m.Steps()
	m.budget = steps
	m.allowed = steps
}

// Steps returns how many steps the machine has taken in its whole life.
func (m *Machine) Steps() int64 {
	return m.spent + m.allowed - m.budget + int64(m.turn.granted-m.turn.steps)
}

// startClock puts an item under ctx and the time limit, until stop is called.
func (m *Machine) startClock(ctx context.Context) (stop func()) {
	outer := m.clock
	m.clock = &clock{parent: ctx, cancel: func() {}}
	m.RestartClock()
	return func() {
		m.clock.cancel()
		m.clock = outer
		m.cancel.Store(new(outer.cancel))
	}
}

// RestartClock gives the item in progress all of its time again, as after it has waited for a person.
func (m *Machine) RestartClock() {
	c := m.clock
	c.cancel()
	c.graceEnd = time.Time{}
	if m.options.Timeout > 0 {
		c.deadline = time.Now().Add(m.options.Timeout)
		c.ctx, c.cancel = context.WithDeadline(c.parent, c.deadline)
	} else {
		c.ctx, c.cancel = context.WithCancel(c.parent)
	}
	m.cancel.Store(new(c.cancel))
}

// Limited runs work that is not evaluation, such as reading, under the limits of an item. The work must call spend as
// it goes.
func (m *Machine) Limited(ctx context.Context, work func(spend func(int))) (err *Error) {
	defer m.startClock(ctx)()
	defer func(call pendingCall) {
		m.pending = call
		switch trouble := recover().(type) {
		case nil:
		case stopAll:
			err = trouble.err
		case *Error:
			err = trouble
		default:
			err = Internal(trouble)
		}
	}(m.pending)
	m.pending = pendingCall{builtin: touch} // A census counts what is allocated during a pending call as live.
	work(m.work)
	return nil
}

// work accounts for time that is not a step of the program's, and checks the limits when enough has gone by.
func (m *Machine) work(units int) {
	m.workLeft -= units
	if m.workLeft < 0 {
		m.checkLimits()
	}
}

func (m *Machine) checkLimits() {
	m.workLeft = pollEvery
	if m.options.Tick != nil {
		m.options.Tick(m)
		m.workLeft = pollEvery/ticksInPoll - 1
		m.ticks++
		if m.ticks%ticksInPoll != 0 {
			return
		}
	}
	if time.Since(m.flushed) > flushEvery {
		m.flush()
		m.flushed = time.Now()
	}
	if runtime.GOARCH == "wasm" { // Nothing else there would let another goroutine run and cancel the context.
		runtime.Gosched()
	}
	if m.options.Poll != nil {
		m.options.Poll()
	}
	m.poll()
	m.checkMemory()
}

// inGrace reports whether postludes are being given time to run.
func (m *Machine) inGrace() bool {
	return !m.clock.graceEnd.IsZero() && time.Now().Before(m.clock.graceEnd)
}

// poll stops every process if the context is done or the output is broken.
func (m *Machine) poll() {
	c := m.clock
	if m.interrupted.Load() {
		m.interrupted.Store(false)
		c.cancel()
	}
	cause := cmp.Or(m.stdout.Err(), c.ctx.Err())
	if deadline, ok := c.ctx.Deadline(); cause == nil && ok && time.Now().After(deadline) { // The context's timer may not have run yet.
		cause = context.DeadlineExceeded
	}
	if cause == nil || m.inGrace() {
		return
	}
	graceIsOver := !c.graceEnd.IsZero()
	err := &Error{Message: cause.Error(), Cause: cause, fatal: true, abrupt: graceIsOver}
	switch {
	case m.stdout.Err() != nil: // The output's own message will do.
	case errors.Is(cause, context.Canceled):
		err.Message = "interrupted"
		guard, _ := m.innermostGuard()
		catchable := m.rules.InterruptsAreErrors && c.parent.Err() == nil && m.pauses == 0
		if guard != nil && catchable {
			m.RestartClock()
			panic(Errorf("", "interrupted"))
		}
	case !c.deadline.IsZero() && !time.Now().Before(c.deadline):
		err.Message = fmt.Sprintf("out of time: the limit is %v%s", m.options.Timeout, setBy(m.options.Settings.Time))
	}
	c.graceEnd = time.Now().Add(grace)
	panic(stopAll{err})
}

// checkBudget stops every process if the steps are used up. No postlude runs, since how far one got would depend on the
// time.
func (m *Machine) checkBudget() {
	if m.budget < 0 {
		message := fmt.Sprintf("%v: the limit is %d%s", ErrOutOfSteps, m.allowed, setBy(m.options.Settings.Steps))
		panic(stopAll{&Error{Message: message, Cause: ErrOutOfSteps, fatal: true, abrupt: true}})
	}
}

// setBy returns the name of a setting in parentheses, for the end of a message about its limit.
func setBy(setting string) string {
	if setting == "" {
		return ""
	}
	return " (" + setting + ")"
}

// Patiently runs work that cannot call Spend on another goroutine, and abandons it if the item is stopped. Abandoned
// work runs on, so it must share nothing that changes.
func Patiently[T any](c *Call, work func() T) T {
	result := make(chan T, 1)
	go func() { result <- work() }()
	if tick := c.options.Tick; tick != nil { // A profiler must charge the time to the caller.
		defer tick(c.m())
	}
	for {
		select {
		case v := <-result:
			return v
		case <-time.After(20 * time.Millisecond):
			c.m().poll()
		}
	}
}
