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

// frozen is a frame in the heap. Continuations share these, so its call, values and environment never change.
type frozen struct {
	call   *compile.Instr // the instruction that wants the value
	values []Value        // what the caller had pushed
	env    *envtree.Node  // the caller's environment
	depth  int            // how many frames there are, up to and including this one
	below  *frozen

	traced uint32 // the last round of a Tracer that saw the frame
	told   bool   // the watcher knows that env is captured
}

// freeze moves every frame to the heap. It leaves only what the running function has pushed.
func (m *Machine) freeze() {
	path := m.env.Switch(envtree.PathAt(m.env.Capture()))
	base := 0
	depth := m.depth() - len(m.frames)
	for _, f := range m.frames {
		if f.call == points[afterCatch] { // The frames that this CATCH returns to have just been frozen.
			m.stack[f.sp-1].Host().(*Continuation).frozen = m.frozen
		}
		depth++
		m.frozen = &frozen{call: f.call, values: slices.Clone(m.stack[base:f.sp]), env: path.At(f.mark), depth: depth, below: m.frozen}
		base = int(f.sp)
	}
	m.heap.Allocated += frozenBytes*int64(len(m.frames)) + valueBytes*int64(base)
	m.sp = copy(m.stack, m.stack[base:m.sp])
	m.frames = m.frames[:0]
	m.room = 0
}

// thaw does the work of popFrame when the innermost frame is frozen.
func (m *Machine) thaw() {
	f := m.frozen
	m.unbind(0)
	m.env.Return(f.env)
	m.tell(Returned)
	m.in = f.call
	m.sp = 0
	m.frozen = f.below
	m.reserve(len(f.values))
	m.sp = copy(m.stack, f.values)
	if f.call.Code != nil {
		m.prepare(f.call.Code)
	}
}

// Continuation is a stack whose top frame wants a value. The continuation of a CATCH seldom outlives its frames, so it
// only counts them until something else freezes the stack.
type Continuation struct {
	Tag    Value // the tag of a CATCH
	Fluids Value

	frozen     *frozen
	frames     int // how many of the owner's frames make up the stack, while frozen is nil
	owner      *process
	counter    counter
	rebindings *rebinding
	stretch    Stretch
}

func (*Continuation) String() string { return "#<stack>" }

// continuation returns the continuation of the call in hand.
func (m *Machine) continuation() *Continuation {
	m.open(0)
	m.pauseCounter()
	k := &Continuation{Fluids: m.fluids, frames: len(m.frames), owner: m.process, counter: m.counter, rebindings: m.specials}
	m.beginStretch(&k.stretch)
	m.tellFlow(Saved, core.Nil, Flow{Continuation: k})
	return k
}

// catch opens the frames of a CATCH, and makes the continuation of the call in hand the innermost catcher.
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
		m.frames = m.frames[:0]
		m.room = 0
		m.frozen = k.frozen
	}
	if k.counter.errorset || m.counter.errorset { // An ERRORSET's counter holds only inside that ERRORSET.
		m.setCounter(k.counter)
	}
	m.fluids = k.Fluids
	m.rebindAs(k.rebindings)
	m.ret(v)
	m.tellEscape(&escape{left: &k.stretch})
}
