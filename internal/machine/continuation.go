// Continuations.
//
// A continuation needs a stack that no one will overwrite. So a stack can be
// frozen: its frames move to a list in the heap, and come back one at a time as
// they are returned to. A frame is copied once however often it is captured.

package machine

import (
	"slices"

	"lisp15/envtree"
	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
)

type frozen struct {
	call   *compile.Instr
	values []Value // that the caller had pushed
	env    *envtree.Node
	depth  int
	below  *frozen

	traced uint32 // the last round of a Tracer that saw it
	told   bool   // the watcher knows that its environment is captured
}

// freeze moves every frame to the heap. It leaves only what the running function has pushed.
func (m *Machine) freeze() {
	path := m.env.Switch(envtree.PathAt(m.env.Capture()))
	base, depth := 0, m.depth()-len(m.frames)
	for _, f := range m.frames {
		if f.call == points[afterCatch] {
			m.stack[f.sp-1].Host().(*Continuation).frozen = m.frozen
		}
		depth++
		m.frozen = &frozen{call: f.call, values: slices.Clone(m.stack[base:f.sp]), env: path.At(f.mark), depth: depth, below: m.frozen}
		base = int(f.sp)
	}
	m.heap.Allocated += frozenBytes*int64(len(m.frames)) + 8*int64(base)
	m.sp = copy(m.stack, m.stack[base:m.sp])
	m.frames, m.room = m.frames[:0], 0
}

func (m *Machine) thaw() {
	f := m.frozen
	m.unbind(0)
	m.env.Return(f.env)
	m.tell(Returned)
	m.in, m.sp, m.frozen = f.call, 0, f.below
	m.reserve(len(f.values))
	m.sp = copy(m.stack, f.values)
	if f.call.Code != nil {
		m.prepare(f.call.Code)
	}
}

// Continuation is a stack whose top frame wants a value.
// That of a CATCH seldom outlives its frames, so it is frozen only if they are.
type Continuation struct {
	Tag    Value // of a CATCH
	Fluids Value

	frozen     *frozen
	frames     int // how many the stack has, until it is frozen
	owner      *process
	counter    counter
	rebindings *rebinding
}

func (*Continuation) String() string { return "#<stack>" }

// continuation returns the continuation of the call in hand.
func (m *Machine) continuation() *Continuation {
	m.open(0)
	m.pauseCounter()
	k := &Continuation{Fluids: m.fluids, frames: len(m.frames), owner: m.process, counter: m.counter, rebindings: m.specials}
	m.tellFlow(Saved, core.Nil, Flow{Continuation: k})
	return k
}

// catch opens a frame in which the continuation of the call in hand is the innermost CATCH.
func (m *Machine) catch(tag Value) {
	m.pushFrame(0)
	k := m.continuation()
	k.Tag = tag
	catcher := m.heap.Object(k)
	m.then(afterCatch, catcher, 0)
	m.pushFrame(0)
	m.fluids = m.heap.Uncounted(catcher, m.fluids.Cdr())
}

// reinstate gives v to k, which belongs to the running process.
func (m *Machine) reinstate(k *Continuation, v Value) {
	m.tellFlow(Resumed, v, Flow{Continuation: k})
	if k.frozen == nil {
		m.frames = m.frames[:k.frames]
	} else {
		m.env.Switch(envtree.PathAt(k.frozen.env))
		m.tell(Switched)
		m.frames, m.room, m.frozen = m.frames[:0], 0, k.frozen
	}
	if k.counter.errorset || m.counter.errorset {
		m.setCounter(k.counter)
	}
	m.fluids = k.Fluids
	m.rebindAs(k.rebindings)
	m.ret(v)
}
