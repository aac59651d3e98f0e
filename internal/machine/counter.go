// The cons counter (the manual's section 6.4). Each process has its own.

package machine

import "math"

// counter is a cons counter. The heap does the counting, and calls consTrap when the limit is reached.
type counter struct {
	on          bool
	errorset    bool // an ERRORSET started the counter
	used, limit int64
	since       int64 // the heap's count of conses when used was last brought up to date
}

// pauseCounter brings counter.used up to date. Call it before the counter is read, saved or changed.
func (m *Machine) pauseCounter() {
	if m.counter.on {
		m.counter.used += m.heap.Conses() - m.counter.since
		m.counter.since = m.heap.Conses()
	}
}

// resumeCounter counts on from now, and sets the heap's trap for what is left of the limit.
func (m *Machine) resumeCounter() {
	trapAt := int64(math.MaxInt64)
	m.counter.since = m.heap.Conses()
	if m.counter.on {
		const farOff = 1 << 60 // keeps the sum from overflowing
		trapAt = m.counter.since + min(m.counter.limit-m.counter.used, farOff)
	}
	m.heap.TrapAt(trapAt)
}

func (m *Machine) setCounter(c counter) {
	m.counter = c
	m.resumeCounter()
}

func (m *Machine) consTrap() {
	m.call().Uncount()
	panic(Errorf("F1", "cons counter trap after %d conses", m.counter.limit))
}

// Count starts the cons counter afresh with a limit. If limit is negative, the counter goes on from where it stopped.
func (c *Call) Count(limit int64) {
	c.m().pauseCounter()
	if limit >= 0 {
		c.counter.used = 0
		c.counter.limit = limit
	} else if c.counter.limit == 0 {
		c.counter.limit = math.MaxInt64
	}
	c.counter.on = true
	c.m().resumeCounter()
}

// Uncount stops the cons counter.
func (c *Call) Uncount() {
	c.m().pauseCounter()
	c.counter.on = false
	c.m().resumeCounter()
}

// Speak returns how many conses have been counted.
func (c *Call) Speak() int64 {
	c.m().pauseCounter()
	return c.counter.used
}
