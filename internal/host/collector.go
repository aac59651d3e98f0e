// Tuning Go's collector, which only a program that has the process to itself may do.
//
// Left alone it starts every few megabytes and marks in the background. On one core that takes
// milliseconds, during which each store of a pointer is slow. So this collects in one go
// when the machine polls, and sets Go's own trigger further off, for when nothing does.

package host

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

	live, room int64 // at the last collection, and how much may be allocated before the next
}

// TuneCollector returns the machine's Poll. It does nothing if the user has set GOGC.
func TuneCollector(maxMemory int64) func() {
	if os.Getenv("GOGC") != "" {
		return func() {}
	}
	goLimit := debug.SetMemoryLimit(-1)
	c := &collector{nursery: min(nursery, goLimit/4), limit: min(cmp.Or(maxMemory, machine.DefaultMaxMemory), goLimit)}
	c.samples = [2]metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/gc/heap/live:bytes"}}
	c.plan(0)
	return c.poll
}

// plan lets as much gather as is live. Near the limit it aims to collect when the limit will have been
// reached, going by how much survived the last time, and before the heap is a third over it.
func (c *collector) plan(live int64) {
	limit := float64(c.limit)
	survival := min(max(float64(live-c.live)/float64(max(c.room, 1)), 0.01), 1)
	room := min(float64(live), max(limit-float64(live), limit/32)/survival, max(1.3*limit-float64(live), limit/16))
	if float64(live) > limit/2 { // one collection that found much garbage proves little
		room = min(room, 2*float64(c.room))
	}
	c.live, c.room = live, max(c.nursery, int64(room))
	if percent := 200 * c.room / max(live, leastHeap); percent != c.percent {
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
	if live != c.live {
		c.plan(live)
	}
	switch {
	case held-live <= c.room:
	case held > c.limit/2: // what a large stack has outgrown may never be used again
		debug.FreeOSMemory()
	default:
		runtime.GC()
	}
}
