// Interrupts, and the limits on time, memory and conses.

package machine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"runtime/metrics"
	"time"
)

const (
	// pollEvery is how much work, in units of about a list cell, goes between polls.
	pollEvery = 1 << 13
	// grace is how long postludes may run after an interrupt or a timeout.
	grace = time.Second
	// slabsUpTo is how much may survive a collection before cells are allocated singly.
	slabsUpTo = 24 << 20
	// crowd is how many processes it takes to be blamed, all together, for running out of memory.
	crowd = 1000
)

type limits struct {
	patience int // work left before the next poll
	ctx      context.Context
	graceEnd time.Time
	flushed  time.Time

	memory    [2]metrics.Sample
	baseline  int64 // the host's own memory
	recheckAt int64
}

func (m *Machine) startLimits() {
	m.ctx = context.Background()
	m.memory = [2]metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/gc/heap/live:bytes"}}
	m.baseline, _ = m.memoryInUse()
}

// memoryInUse returns how much the Go heap holds, and how much survived the last collection.
func (m *Machine) memoryInUse() (held, live int64) {
	metrics.Read(m.memory[:])
	return int64(m.memory[0].Value.Uint64()) - m.baseline, int64(m.memory[1].Value.Uint64()) - m.baseline
}

// Context returns the context of the item that is running.
func (m *Machine) Context() context.Context { return m.ctx }

// watch puts an item under ctx and the time limit, until done is called.
func (m *Machine) watch(ctx context.Context) (done func()) {
	outer, cancel := m.ctx, func() {}
	if m.Timeout > 0 {
		ctx, cancel = context.WithTimeout(ctx, m.Timeout)
	}
	m.ctx, m.graceEnd = ctx, time.Time{}
	return func() {
		cancel()
		m.ctx, m.graceEnd = outer, time.Time{}
	}
}

// spend accounts for work. Any loop whose length a program controls must call it.
func (m *Machine) spend(work int) {
	if m.patience -= work; m.patience < 0 {
		m.check()
	}
}

func (m *Machine) check() {
	m.patience = pollEvery
	m.poll()
	m.checkMemory()
	if m.out.Buffered() > 0 && time.Since(m.flushed) > 50*time.Millisecond {
		m.Flush()
		m.flushed = time.Now()
	}
}

// inGrace reports whether postludes are being given time to run.
func (m *Machine) inGrace() bool { return !m.graceEnd.IsZero() && time.Now().Before(m.graceEnd) }

// poll stops every process if the context is done or the output is broken.
func (m *Machine) poll() {
	cause := m.ctx.Err()
	if m.out.err != nil {
		cause = m.out.err
	}
	if cause == nil || m.inGrace() {
		return
	}
	err := &Error{Message: cause.Error(), Cause: cause, fatal: true, abrupt: !m.graceEnd.IsZero()}
	switch {
	case errors.Is(cause, context.Canceled):
		err.Message = "interrupted"
	case errors.Is(cause, context.DeadlineExceeded) && m.Timeout > 0:
		err.Message = fmt.Sprintf("out of time: the limit is %v (--timeout)", m.Timeout)
	}
	m.graceEnd = time.Now().Add(grace)
	panic(stopAll{err})
}

// patiently does work that cannot poll, and abandons it if the context is done. It must share nothing that changes.
func patiently[T any](m *Machine, work func() T) T {
	result := make(chan T, 1)
	go func() { result <- work() }()
	for {
		select {
		case v := <-result:
			return v
		case <-time.After(20 * time.Millisecond):
			m.poll()
		}
	}
}

// fits reports whether the memory limit allows for so many more bytes.
func (m *Machine) fits(bytes int64) bool {
	held, live := m.memoryInUse()
	if m.Nursery > 0 && held-live > max(m.Nursery, live) {
		runtime.GC()
		held, live = m.memoryInUse()
	}
	m.heap.Sparing = live > min(slabsUpTo, m.MaxMemory/4)
	if held+bytes <= max(m.MaxMemory, m.recheckAt) {
		return true
	}
	m.reclaim()
	held, _ = m.memoryInUse()
	// A program that lives just under the limit must not collect at every poll.
	m.recheckAt = min(held, m.MaxMemory) + m.MaxMemory/4
	if held+bytes > m.MaxMemory {
		m.recheckAt = 0
	}
	return held+bytes <= m.MaxMemory
}

func (m *Machine) checkMemory() {
	if m.inGrace() || m.fits(0) {
		return
	}
	err := errorf("GC2", "not enough words collected: the limit is %d MiB (--max-memory)", m.MaxMemory>>20)
	if m.depth() > DefaultMaxDepth/3 {
		err = errorf("G2", "out of push-down list: %d calls are in progress, and have used all %d MiB (--max-memory)", m.depth(), m.MaxMemory>>20)
	}
	if n := m.scheduler.Len(); n >= crowd {
		m.graceEnd = time.Now().Add(grace)
		panic(stopAll{err.hint(fmt.Sprintf("all %d processes were stopped", n))})
	}
	panic(err)
}

func (m *Machine) reclaim() {
	m.tidy()
	m.heap.DropSlab()
	m.cache.slots, m.cache.next = nil, 0 // cached code keeps its source, and any data quoted there
	runtime.GC()
}

// counter is a process's cons counter (section 6.4).
type counter struct {
	on, errorset bool
	used, limit  int64
	since        int64 // the heap's count when used was brought up to date
}

func (m *Machine) pauseCounter() {
	if m.counter.on {
		m.counter.used += m.heap.Conses() - m.counter.since
		m.counter.since = m.heap.Conses()
	}
}

func (m *Machine) resumeCounter() {
	trapAt := int64(math.MaxInt64)
	if m.counter.since = m.heap.Conses(); m.counter.on {
		trapAt = m.counter.since + min(m.counter.limit-m.counter.used, 1<<60)
	}
	m.heap.TrapAt(trapAt)
}

func (m *Machine) setCounter(c counter) {
	m.counter = c
	m.resumeCounter()
}

func (m *Machine) stopCounter() {
	m.pauseCounter()
	m.counter.on = false
	m.resumeCounter()
}

func (m *Machine) consTrap() {
	m.stopCounter()
	panic(errorf("F1", "cons counter trap after %d conses", m.counter.limit))
}
