// The push-down list of a process.
//
// A continuation needs a stack that no one will overwrite. So a stack can be
// frozen: its frames move to a list in the heap, and come back one at a time as
// they are returned to. A frame is copied once however often it is captured.

package machine

import (
	"slices"

	"lisp15/envtree"
	"lisp15/internal/compile"
	"lisp15/internal/core"
	"lisp15/internal/record"
)

// thread is the state of a process.
type thread struct {
	in     *compile.Instr // the instruction to do, or the one that a value is being computed for
	acc    Value
	stack  []Value
	sp     int
	frames []frame
	room   int     // how many frames there may be before makeRoom is needed
	frozen *frozen // the frames under those
	seen   uint64  // the epoch for which all code on the stack has been refreshed

	pending pendingCall
	path    envtree.Path // while it is not running
	fluids  Value
	counter counter
	inGo    bool // it has called Go, which has called Lisp
	outcome
}

// frame says where a function or PROG returns to.
type frame struct {
	call *compile.Instr // takes the value
	sp   int32
	mark envtree.Mark
}

type frozen struct {
	call   *compile.Instr
	values []Value // that the caller had pushed
	env    *envtree.Node
	depth  int
	below  *frozen

	recorded bool
}

// tail stands in for the call in hand once a frame has been opened for it: its value is returned.
var tail = &compile.Instr{Next: &compile.Instr{Op: compile.Return, Fast: compile.Return}}

func (t *thread) depth() int {
	if t.frozen == nil {
		return len(t.frames)
	}
	return len(t.frames) + t.frozen.depth
}

// reserve makes room for n more values.
func (t *thread) reserve(n int) {
	if t.sp+n > len(t.stack) {
		t.stack = slices.Grow(t.stack[:t.sp], n+t.sp)
		t.stack = t.stack[:cap(t.stack)]
	}
}

func (t *thread) push(v Value) {
	t.reserve(1)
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
	copy(t.top(n), t.top(n+1))
	t.stack[t.sp-n-1] = v
}

// popUnder removes and returns the value under the last n.
func (t *thread) popUnder(n int) Value {
	v := t.stack[t.sp-n-1]
	copy(t.top(n+1), t.top(n))
	t.sp--
	return v
}

// deliver gives v to the instruction that it was computed for, and goes on from there.
func (t *thread) deliver(v Value) {
	in := t.in
	if t.acc, t.in = v, in.Next; in.Push {
		t.push(v)
	} else if v.IsNil() && branches(in.Op) {
		t.in = in.Else
	}
}

func branches(op compile.Op) bool {
	return op == compile.Test || compile.Atom <= op && op <= compile.Greaterp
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
	m.frames = append(m.frames, frame{m.in, int32(m.sp - n), m.env.Mark()})
	m.in = tail
}

func (m *Machine) makeRoom() {
	if m.depth() >= m.MaxDepth || m.sp > 1<<30 {
		panic(errorf("G2", "out of push-down list: more than %d calls are in progress", m.MaxDepth).
			hint("is the recursion endless? If not, raise --max-depth"))
	}
	if len(m.frames) == cap(m.frames) {
		m.frames = slices.Grow(m.frames, len(m.frames)+4)
	}
	m.room = min(cap(m.frames), m.MaxDepth-m.depth()+len(m.frames))
}

// popFrame goes back to the caller's stack and environment, with its call in hand.
func (m *Machine) popFrame() {
	if n := len(m.frames) - 1; n >= 0 {
		f := m.frames[n]
		m.in, m.sp, m.frames = f.call, int(f.sp), m.frames[:n]
		m.unbind(f.mark)
	} else {
		m.thaw()
	}
}

func (m *Machine) unbind(mark envtree.Mark) {
	for m.recorder != nil && m.env.Mark() > mark { // a link at a time, for the record
		m.env.Unbind(m.env.Mark() - 1)
		m.recorder.moved(m, record.Return)
	}
	m.env.Unbind(mark)
}

// freeze moves every frame to the heap. It leaves only what the running function has pushed.
func (m *Machine) freeze() {
	path := m.env.Switch(envtree.PathAt(m.env.Capture()))
	base, depth := 0, m.depth()-len(m.frames)
	for _, f := range m.frames {
		depth++
		m.frozen = &frozen{call: f.call, values: slices.Clone(m.stack[base:f.sp]), env: path.At(f.mark), depth: depth, below: m.frozen}
		base = int(f.sp)
	}
	m.sp = copy(m.stack, m.stack[base:m.sp])
	m.frames, m.room = m.frames[:0], 0
}

func (m *Machine) thaw() {
	f := m.frozen
	m.unbind(0)
	m.env.Return(f.env)
	m.recorder.moved(m, record.Return)
	m.in, m.sp, m.frozen = f.call, 0, f.below
	m.reserve(len(f.values))
	m.sp = copy(m.stack, f.values)
	m.resume(f.call.Code)
}

// resume readies the machine to go on with code that it left some time ago.
func (m *Machine) resume(code *compile.Code) {
	if code != nil {
		m.refresh(code)
		m.reserve(code.Stack)
	}
}

// calls yields the call of each frame, the innermost first, with the number of frames under it.
func (t *thread) calls(yield func(int, *compile.Instr) bool) {
	base := t.depth() - len(t.frames)
	for i, f := range slices.Backward(t.frames) {
		if !yield(base+i, f.call) {
			return
		}
	}
	for f := t.frozen; f != nil && yield(f.depth-1, f.call); f = f.below {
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

// What a built-in does with the value of a function that it called.
const (
	afterFunctionForm = iota
	afterTraced
	afterErrorset
	afterFluids
	afterProtected
	afterPostlude
)

// continuing[what] stands in for the call in hand, to pass its value to Machine.after.
var continuing = func() (calls [afterPostlude + 1]*compile.Instr) {
	for what := range calls {
		calls[what] = &compile.Instr{Next: &compile.Instr{Op: compile.Resume, N: int32(what)}}
	}
	return calls
}()

// then arranges for the value of the call about to be made, of the n arguments on
// the stack, to go to Machine.after together with saved.
func (m *Machine) then(what int, saved Value, n int) {
	m.open(n)
	m.pushUnder(n, saved)
	m.in = continuing[what]
}

func (m *Machine) after(what int32, saved, v Value) {
	m.in = tail
	switch what {
	case afterFunctionForm:
		n, _ := saved.Int64()
		m.pushFrame(int(n))
		m.pushUnder(int(n), v)
		m.callSubr(m.library.funcall, int(n)+1)
		return
	case afterPostlude:
		m.unwind(*saved.Host().(*escape))
		return
	case afterTraced:
		m.traceValue(saved, v)
	case afterErrorset:
		m.setCounter(saved.Host().(*errorset).counter)
		v = core.List(v)
	case afterFluids:
		m.fluids = saved
	}
	m.deliver(v)
}
