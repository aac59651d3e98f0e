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
	// ticksInPoll is such that a Tick also ends each turn.
	ticksInPoll = pollEvery / turnWork
	// grace is how long postludes may run after an interrupt or a timeout.
	grace = time.Second
	// SlowBits is the size of integer from which one operation takes long enough to need interrupting.
	SlowBits = 1 << 19
)

// The causes of an Error, apart from those of a context and of the output.
var (
	ErrOutOfSteps = errors.New("out of steps")
	ErrEnded      = errors.New("the program has ended the run")
	ErrQuit       = fmt.Errorf("%w, and the REPL too", ErrEnded)
	ErrAbandoned  = errors.New("the program was abandoned")
)

type limits struct {
	workLeft int   // before the next poll
	budget   int64 // steps
	allowed  int64 // what that was at first
	spent    int64 // before then
	ticks    uint32
	clock    *clock
	flushed  time.Time
	memory   memory

	// Interrupt uses these from another goroutine.
	interrupted atomic.Bool
	cancel      atomic.Pointer[context.CancelFunc]
}

// clock is the time that an item has.
type clock struct {
	parent, ctx context.Context
	cancel      context.CancelFunc
	deadline    time.Time // by Options.Timeout
	graceEnd    time.Time
}

func (m *Machine) startLimits() {
	m.clock = &clock{parent: context.Background(), ctx: context.Background(), cancel: func() {}}
	m.Allow(cmp.Or(m.options.MaxSteps, math.MaxInt64))
	m.memory.start(m.options.MaxMemory)
}

// Context returns the context of the item that is running.
func (m *Machine) Context() context.Context { return m.clock.ctx }

// RunContext returns the context that that item was given.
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
func (m *Machine) Allow(steps int64) { m.spent, m.budget, m.allowed = m.Steps(), steps, steps }

// Steps returns how many have been taken.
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

// Limited does work that is no evaluation, such as reading, under the limits of an item. It calls spend as it goes.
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
	m.pending = pendingCall{builtin: touch} // so that what it allocates counts as live
	work(m.work)
	return nil
}

// work accounts for time that is no step of the program's.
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
		m.workLeft, m.ticks = pollEvery/ticksInPoll-1, m.ticks+1
		if m.ticks%ticksInPoll != 0 {
			return
		}
	}
	if time.Since(m.flushed) > 50*time.Millisecond {
		m.flush()
		m.flushed = time.Now()
	}
	if runtime.GOARCH == "wasm" { // where nothing else would let another goroutine run, and cancel the context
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
	if deadline, ok := c.ctx.Deadline(); cause == nil && ok && time.Now().After(deadline) { // its timer may not have run
		cause = context.DeadlineExceeded
	}
	if cause == nil || m.inGrace() {
		return
	}
	err := &Error{Message: cause.Error(), Cause: cause, fatal: true, abrupt: !c.graceEnd.IsZero()}
	switch {
	case m.stdout.Err() != nil:
	case errors.Is(cause, context.Canceled):
		err.Message = "interrupted"
		if guard, _ := m.innermostGuard(); guard != nil && m.rules.InterruptsAreErrors && c.parent.Err() == nil && m.pauses == 0 {
			m.RestartClock()
			panic(Errorf("", "interrupted"))
		}
	case !c.deadline.IsZero() && !time.Now().Before(c.deadline):
		err.Message = fmt.Sprintf("out of time: the limit is %v%s", m.options.Timeout, setBy(m.options.Settings.Time))
	}
	c.graceEnd = time.Now().Add(grace)
	panic(stopAll{err})
}

// checkBudget runs no postludes, since how far they got would depend on the time.
func (m *Machine) checkBudget() {
	if m.budget < 0 {
		message := fmt.Sprintf("%v: the limit is %d%s", ErrOutOfSteps, m.allowed, setBy(m.options.Settings.Steps))
		panic(stopAll{&Error{Message: message, Cause: ErrOutOfSteps, fatal: true, abrupt: true}})
	}
}

func setBy(setting string) string {
	if setting == "" {
		return ""
	}
	return " (" + setting + ")"
}

// Patiently does work that cannot Spend, and abandons it if the item is stopped. It must share nothing that changes.
func Patiently[T any](c *Call, work func() T) T {
	result := make(chan T, 1)
	go func() { result <- work() }()
	if tick := c.options.Tick; tick != nil { // so that the time is the caller's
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
