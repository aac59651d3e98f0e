// The limit on memory, which applies to the interpreter's own live data.
//
// Go cannot say how much of its heap belongs to one machine. So the machine takes a census of what it can reach. That
// is slow, so it is done only when Go's whole heap may be over the limit, and this machine has allocated enough to be
// the cause.

package machine

import (
	"fmt"
	"math"
	"runtime/metrics"
	"time"
	"unsafe"

	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
)

const (
	// slabsUpTo is how much Go's live heap may grow before slabs are suspected of keeping garbage.
	slabsUpTo = 24 << 20
	// crowd is the number of Lisp processes from which running out of memory stops them all, and not only the running
	// one.
	crowd = 1000
	// unaccounted is what the machine may allocate between two polls without counting it.
	unaccounted = 32 * pollEvery
	// leeway says that a program may be over the limit by 1/leeway of it, either unnoticed or while it catches the
	// error.
	leeway = 8

	valueBytes   = 8
	frameBytes   = int64(unsafe.Sizeof(frame{}))
	frozenBytes  = int64(unsafe.Sizeof(frozen{}))
	errorBytes   = int64(unsafe.Sizeof(Error{}))
	processBytes = int64(unsafe.Sizeof(process{}))
)

// memory is what the machine knows of Go's heap and of its own last census. Sizes are in bytes.
type memory struct {
	samples   [2]metrics.Sample
	live      int64 // Go's live heap at the last sample
	leastLive int64 // the least that live has been
	foreign   int64 // some of what Go kept at the last census that was not the program's
	polls     int64 // how many times checkMemory has run
	censusAt  int64 // the value of Machine.allocated at which the next census is due
}

func (y *memory) start(limit int64) {
	y.samples = [2]metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/gc/heap/live:bytes"}}
	y.leastLive = math.MaxInt64
	y.censusAt = limit / 2
}

// sample returns how much Go's heap holds, and how much of that was live at the last collection.
func (y *memory) sample() (held, live int64) {
	metrics.Read(y.samples[:])
	held = int64(y.samples[0].Value.Uint64())
	live = int64(y.samples[1].Value.Uint64())
	y.leastLive = min(y.leastLive, live)
	freed := max(y.live-live, 0) // Whatever has been freed may have been foreign.
	y.foreign = max(y.foreign-freed, 0)
	y.live = live
	return held, live
}

// allocated returns a count that grows at least as fast as the machine's live data can.
func (m *Machine) allocated() int64 {
	return m.heap.Allocated + m.memory.polls*unaccounted + m.stackBytes()
}

func (m *Machine) stackBytes() int64 {
	return valueBytes*int64(m.sp) + frameBytes*(int64(len(m.frames))+int64(m.env.Mark()))
}

// Reserve does what Call.Reserve does, for work that runs under Limited.
func (m *Machine) Reserve(bytes int64) { m.call().Reserve(bytes) }

// Fits reports whether the limit on memory allows for so many more bytes.
func (m *Machine) Fits(bytes int64) bool { return m.excess(bytes) <= 0 }

// excess returns how far over the limit the program would be with so many more bytes. A result of 0 or less means that
// they fit.
func (m *Machine) excess(bytes int64) int64 {
	limit := m.options.MaxMemory
	held, collected := m.memory.sample()
	m.heap.Sparing = collected-m.memory.leastLive > min(slabsUpTo, limit/leeway)
	probablyLive := max(collected, held-limit/3) // The heap may have grown since the last collection.
	heapHasRoom := bytes <= limit+m.memory.foreign-probablyLive
	censusIsDue := bytes > m.memory.censusAt-m.allocated()
	if heapHasRoom || !censusIsDue {
		return 0
	}
	live, cached := m.census()
	if bytes > limit-live { // Cached code keeps its source alive, with any data that is quoted there.
		m.dropCode()
		m.call().Reclaim()
		live -= cached
	}
	m.memory.foreign = min(max(collected-live, 0), limit/4)
	// A census takes as long as the data is large, so the next is put off until the leeway may be used up.
	m.memory.censusAt = m.allocated() + min(limit-live, math.MaxInt64/4) + limit/leeway
	return bytes - (limit - live)
}

// census returns how many bytes are live, which are those that the program can reach and those that a built-in in
// progress has taken. It also returns how many of them only cached code keeps.
func (m *Machine) census() (live, cached int64) {
	all := &roots{m: m}
	live = m.heap.Census(all)
	if m.pending.allocatedBefore > 0 {
		live += m.heap.Allocated - m.pending.allocatedBefore
	}
	return live, all.cached
}

// checkMemory fails if the program is over the limit. The error is G2 if the stack is to blame, and otherwise GC2.
func (m *Machine) checkMemory() {
	m.memory.polls++
	if m.pending.builtin != nil && m.pending.allocatedBefore == 0 {
		m.pending.allocatedBefore = m.heap.Allocated
	}
	excess := m.excess(m.stackBytes() / 2) // A stack grows by being copied, which needs room too.
	if excess <= 0 || m.inGrace() && excess < m.options.MaxMemory/leeway {
		return
	}
	err := Errorf("GC2", "not enough words collected: %s", m.memoryLimit())
	if m.depth() > defaultMaxDepth/3 || m.stackBytes() > m.options.MaxMemory/2 {
		err = Errorf("G2", "out of push-down list: %d calls are in progress, and have used all the memory: %s", m.depth(), m.memoryLimit())
	}
	err.noScene = true
	// A program may catch the error and free something, but not catch it and carry on taking more.
	err.fatal = excess >= m.options.MaxMemory/leeway
	err.abrupt = err.fatal
	if n := m.scheduler.Len(); n >= crowd {
		m.clock.graceEnd = time.Now().Add(grace)
		panic(stopAll{err.Hint(fmt.Sprintf("all %d processes were stopped", n))})
	}
	panic(err)
}

func (m *Machine) memoryLimit() string {
	mebibytes := float64(m.options.MaxMemory) / (1 << 20)
	return fmt.Sprintf("the limit is %.7g MiB%s", math.Round(mebibytes*100)/100, setBy(m.options.Settings.Memory))
}

// ForgetPositions lets go of the positions of text that has left nothing behind, if there are many.
func (m *Machine) ForgetPositions() {
	if !m.Running() {
		m.heap.PrunePages(&roots{m: m})
	}
}

// roots is all that the machine holds apart from the object list.
type roots struct {
	m      *Machine
	cached int64 // the bytes that Hold found only in the cache of code
}

// Hold implements core.Holder.
func (r *roots) Hold(t *core.Tracer) {
	m := r.m
	m.env.Hold(t)
	m.specials.hold(t)
	m.main.State.hold(t)
	for _, others := range [][]*process{m.suspended, m.scheduler.Live(), m.failed} {
		for _, p := range others {
			p.State.hold(t)
		}
	}
	t.Run()
	before := t.Bytes
	for _, code := range m.cache.slots {
		t.Add(code.Source)
		t.Bytes += codeBytes(code)
	}
	t.Run()
	r.cached = t.Bytes - before
}

func codeBytes(code *compile.Code) int64 {
	return int64(len(code.Instrs)) * int64(unsafe.Sizeof(compile.Instr{}))
}

func (t *thread) hold(tracer *core.Tracer) {
	tracer.Bytes += processBytes + frameBytes*int64(len(t.frames))
	tracer.Add(t.stack[:t.sp]...)
	tracer.Add(t.acc, t.fluids, t.object)
	holdCode(tracer, t.in)
	for _, f := range t.frames {
		holdCode(tracer, f.call)
	}
	t.frozen.hold(tracer)
	t.path.Hold(tracer)
	t.rebindings.hold(tracer)
	t.outcome.hold(tracer)
}

func (o *outcome) hold(t *core.Tracer) {
	t.Add(o.value)
	if o.err != nil {
		t.Add(o.err.Value)
		t.Bytes += errorBytes + int64(len(o.err.Message)) + int64(cap(o.err.Backtrace))*int64(unsafe.Sizeof(Frame{}))
	}
}

func holdCode(t *core.Tracer, in *compile.Instr) {
	if in != nil && in.Code != nil {
		t.Reach(in.Code.Source)
	}
}

func (f *frozen) hold(t *core.Tracer) {
	for ; f != nil && f.traced != t.Round; f = f.below {
		f.traced = t.Round
		t.Bytes += frozenBytes
		t.Add(f.values...)
		t.Reach(f.env.Alist())
		holdCode(t, f.call)
	}
}

func (r *rebinding) hold(t *core.Tracer) {
	for ; r != nil && r.traced != t.Round; r = r.older {
		r.traced = t.Round
		t.Bytes += int64(unsafe.Sizeof(*r))
		t.Reach(r.value)
	}
}

// Hold implements core.Holder.
func (k *Continuation) Hold(t *core.Tracer) {
	t.Add(k.Tag, k.Fluids)
	k.frozen.hold(t)
	k.rebindings.hold(t)
}

// Hold implements core.Holder.
func (e *escape) Hold(t *core.Tracer) { t.Add(e.value, e.prog, e.unbound) }

// Hold implements core.Holder. A process that has not ended is counted among the roots instead.
func (p processObject) Hold(t *core.Tracer) {
	if p.Done() {
		t.Bytes += processBytes
		p.State.outcome.hold(t)
	}
}
