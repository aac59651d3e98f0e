// The push-down list of a process: values, and a frame for each call or PROG in progress.

package machine

import (
	"slices"

	"lisp15/envtree"
	"lisp15/internal/machine/compile"
)

// thread is the state of a process.
type thread struct {
	in     *compile.Instr // the instruction in hand: the one to do, or the one that a value is being computed for
	acc    Value
	stack  []Value
	sp     int
	frames []frame
	room   int     // how many frames there may be before makeRoom is needed
	frozen *frozen // the frames under those
	seen   uint64  // the epoch for which all code on the stack has been prepared

	pending pendingCall
	fluids  Value // see Call.Fluids
	counter counter
	inGo    bool // it has called Go, which has called Lisp
	outcome

	// While it is not running:
	path       envtree.Path
	rebindings *rebinding
}

// frame says where a function or PROG returns to.
type frame struct {
	call *compile.Instr // takes the value
	sp   int32
	mark envtree.Mark
}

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

//go:noinline
func (t *thread) grow(n int) {
	if t.sp > 1<<29 {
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
	for top, i := t.top(n+1), n; i > 0; i-- {
		top[i], top[i-1] = top[i-1], v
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

// deliver gives v to the instruction that it was computed for, and goes on from there.
func (t *thread) deliver(v Value) {
	in := t.in
	t.acc, t.in = v, in.Next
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

func (m *Machine) pushFrame(n int) {
	if len(m.frames) >= m.room {
		m.makeRoom()
	}
	t := m.thread
	t.frames = t.frames[:len(t.frames)+1]
	t.frames[len(t.frames)-1], t.in = frame{t.in, int32(t.sp - n), m.env.Mark()}, tail
}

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

// ret returns v from the innermost frame. A process that has none is finished.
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

// popFrame goes back to the caller's stack and environment, with its call in hand.
func (m *Machine) popFrame() {
	n := len(m.frames) - 1
	if n < 0 {
		m.thaw()
		return
	}
	f := m.frames[n]
	m.in, m.sp, m.frames = f.call, int(f.sp), m.frames[:n]
	m.unbind(f.mark)
}

// caller is a frame, frozen or not, with what its call has pushed.
type caller struct {
	in     *compile.Instr
	values []Value
	depth  int           // how many frames are under it
	env    *envtree.Node // only if it is frozen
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

// tidy forgets what returned calls left behind, so that it can be collected.
func (m *Machine) tidy() {
	if m.depth() == 0 && len(m.stack)+cap(m.frames) > 1024 {
		m.stack, m.frames, m.room = slices.Clone(m.stack[:m.sp]), nil, 0
	}
	clear(m.stack[m.sp:])
	clear(m.frames[len(m.frames):cap(m.frames)])
	m.env.Tidy()
}
