// Tuning Go's collector, which only the command may do.
//
// Left alone it starts every few megabytes and marks in the background. On one core that takes
// milliseconds, during which each store of a pointer is slow. So the command collects in one go
// when the machine polls, and sets Go's own trigger further off, for when nothing does.

package main

import (
	"cmp"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"

	"lisp15/internal/machine"
)

const (
	nursery = 8 << 20
	// leastHeap is what Go reckons its trigger from, when less is live.
	leastHeap = 4 << 20
)

type collector struct {
	sync.Mutex
	samples [2]metrics.Sample
	nursery int64
	limit   int64
	percent int64
}

// tuneCollector returns the machine's Poll. It does nothing if the user has set GOGC.
func tuneCollector(maxMemory int64) func() {
	if os.Getenv("GOGC") != "" {
		return nil
	}
	goLimit := debug.SetMemoryLimit(-1)
	c := &collector{nursery: min(nursery, goLimit/4), limit: min(cmp.Or(maxMemory, machine.DefaultMaxMemory), goLimit)}
	c.samples = [2]metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/gc/heap/live:bytes"}}
	c.setTrigger(0)
	return c.poll
}

// room is how much garbage may gather: as much as is live, but not far past the limit.
func (c *collector) room(live int64) int64 {
	return max(c.nursery, min(live, max(c.limit-live+live/9, live/8)))
}

func (c *collector) setTrigger(live int64) {
	if percent := 200 * c.room(live) / max(live, leastHeap); percent != c.percent {
		c.percent = percent
		debug.SetGCPercent(int(percent))
	}
}

func (c *collector) poll() {
	if !c.TryLock() { // another run of --explore is seeing to it
		return
	}
	defer c.Unlock()
	metrics.Read(c.samples[:])
	held, live := int64(c.samples[0].Value.Uint64()), int64(c.samples[1].Value.Uint64())
	c.setTrigger(live)
	switch {
	case held-live <= c.room(live):
	case held > c.limit/2: // what a large stack has outgrown may never be used again
		debug.FreeOSMemory()
	default:
		runtime.GC()
	}
}
