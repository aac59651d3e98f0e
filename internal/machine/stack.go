// The push-down list of a process: a stack of values, and a frame for each call of Lisp code, PROG or CATCH in progress.
// records.go says what the walker keeps among the values, with an example.

package machine

import (
	"slices"

	"lisp15/envtree"
	"lisp15/internal/machine/compile"
)

// thread is the state of a process.
type thread struct {
	// in is the instruction in hand: the next one to do, or else the one that a value is being computed for.
	in     *compile.Instr
	acc    Value // the accumulator, which holds the latest value delivered
	stack  []Value
	sp     int // how many values are on the stack
	frames []frame
	room   int     // how many frames there may be before makeRoom is needed
	frozen *frozen // the older frames, which have moved to the heap: see continuation.go
	seen   uint64  // the epoch for which all code on the stack has been prepared

	pending pendingCall
	fluids  Value // see Call.Fluids
	counter counter
	inGo    bool // the process has called Go, which has called Lisp
	outcome

	// While the process is not running, these keep its place in the tree and its rebindings of SPECIAL cells.
	path       envtree.Path
	rebindings *rebinding
}

// frame says where a function, a PROG or a CATCH returns to.
type frame struct {
	call *compile.Instr // the instruction that wants the value
	sp   int32          // where the caller's values end
	mark envtree.Mark   // the caller's environment
}

// depth returns how many frames there are, frozen or not.
func (t *thread) depth() int {
	if t.frozen == nil {
		return len(t.frames)
	}
	return len(t.frames) + t.frozen.depth
}

// base returns where the values of the innermost frame start.
func (t *thread) base() int {
	if len(t.frames) == 0 {
		return 0
	}
	return int(t.frames[len(t.frames)-1].sp)
}

// reserve makes room for n more values.
func (t *thread) reserve(n int) {
	if t.sp+n > len(t.stack) {
		t.grow(n)
	}
}

// maxValues bounds the stack of values, so that an index always fits in frame.sp.
const maxValues = 1 << 29

//go:noinline
func (t *thread) grow(n int) {
	if t.sp > maxValues {
		panic(Errorf("G2", "out of push-down list: a form is nested too deeply"))
	}
	t.stack = slices.Grow(t.stack[:t.sp], n+t.sp)
	t.stack = t.stack[:cap(t.stack)]
}

func (t *thread) push(v Value) {
	if t.sp >= len(t.stack) {
		t.grow(1)
	}
	t.stack[t.sp] = v
	t.sp++
}

func (t *thread) pop() Value {
	t.sp--
	return t.stack[t.sp]
}

// top returns the last n values pushed.
func (t *thread) top(n int) []Value { return t.stack[t.sp-n : t.sp] }

// pushUnder puts v under the last n values pushed.
func (t *thread) pushUnder(n int, v Value) {
	t.push(v)
	top := t.top(n + 1)
	for i := n; i > 0; i-- {
		top[i] = top[i-1]
		top[i-1] = v
	}
}

// popUnder removes and returns the value under the last n.
func (t *thread) popUnder(n int) Value {
	top := t.top(n + 1)
	v := top[0]
	for i := range n {
		top[i] = top[i+1]
	}
	t.sp--
	return v
}

// deliver gives v to the instruction in hand, and moves on to the instruction that follows.
func (t *thread) deliver(v Value) {
	in := t.in
	next := in.Next // Reading this first lets the two stores share one test of Go's write barrier.
	t.acc = v
	t.in = next
	if in.Push {
		t.push(v)
	} else if v.IsNil() && in.Op.Branches() {
		t.in = in.Else
	}
}

// open makes sure that the call in hand, whose n arguments are on the stack, has a frame.
func (m *Machine) open(n int) {
	if m.in != tail {
		m.pushFrame(n)
	}
}

// pushFrame opens a frame that will return to the instruction in hand. The last n values pushed belong to the new
// frame.
func (m *Machine) pushFrame(n int) {
	if len(m.frames) >= m.room {
		m.makeRoom()
	}
	t := m.thread
	t.frames = t.frames[:len(t.frames)+1]
	f := frame{call: t.in, sp: int32(t.sp - n), mark: m.env.Mark()}
	// This is one statement so that the two stores share one test of Go's write barrier.
	t.frames[len(t.frames)-1], t.in = f, tail
}

// makeRoom makes room for another frame, or fails at the limit on depth. Since thread.room allows for that limit too, a
// call needs only one test.
func (m *Machine) makeRoom() {
	limit := m.options.MaxDepth
	if m.depth() >= limit {
		err := Errorf("G2", "out of push-down list: more than %d calls are in progress", limit)
		if setting := m.options.Settings.Depth; setting != "" {
			panic(err.Hint("is the recursion endless? If not, raise " + setting))
		}
		panic(err.Hint("is the recursion endless?"))
	}
	if len(m.frames) == cap(m.frames) {
		m.frames = slices.Grow(m.frames, len(m.frames)+4)
	}
	m.room = min(cap(m.frames), limit-m.depth()+len(m.frames))
}

// ret returns v from the innermost frame. A process that has no frame left is finished.
func (m *Machine) ret(v Value) {
	if len(m.frames) == 0 && m.frozen == nil {
		m.exit(v, nil)
		return
	}
	m.tellValue(Gave, v)
	m.popFrame()
	if m.stepping != nil {
		m.steppedOut(v)
	}
	m.deliver(v)
}

// popFrame goes back to the caller's stack and environment, and leaves the caller's instruction in hand.
func (m *Machine) popFrame() {
	t := m.thread
	n := len(t.frames) - 1
	if n < 0 {
		m.thaw()
		return
	}
	f := t.frames[n]
	t.frames = t.frames[:n]
	t.in = f.call
	t.sp = int(f.sp)
	m.unbind(f.mark)
}

// caller is a view of a frame, frozen or not, from the side of the code that the frame returns to.
type caller struct {
	in     *compile.Instr // the instruction that wants the frame's value
	values []Value        // what the caller has pushed since its own frame was opened
	depth  int            // how many frames are under this one
	env    *envtree.Node  // the caller's environment if the frame is frozen, or else nil
}

// callers yields the frames, the innermost first.
func (t *thread) callers(yield func(caller) bool) {
	under := t.depth() - len(t.frames)
	for i, f := range slices.Backward(t.frames) {
		var base int32
		if i > 0 {
			base = t.frames[i-1].sp
		}
		if !yield(caller{f.call, t.stack[base:f.sp], under + i, nil}) {
			return
		}
	}
	for f := t.frozen; f != nil; f = f.below {
		if !yield(caller{f.call, f.values, f.depth - 1, f.env}) {
			return
		}
	}
}

// smallStack is the size, in values and frames, up to which an idle stack is kept for the next item.
const smallStack = 1024

// tidy forgets what returned calls left behind, so that it can be collected.
func (m *Machine) tidy() {
	if m.depth() == 0 && len(m.stack)+cap(m.frames) > smallStack {
		m.stack = slices.Clone(m.stack[:m.sp])
		m.frames = nil
		m.room = 0
	}
	clear(m.stack[m.sp:])
	clear(m.frames[len(m.frames):cap(m.frames)])
	m.env.Tidy()
}
