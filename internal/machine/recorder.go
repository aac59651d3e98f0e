// Recording binding events. While it is on, sprint is not used and every binding
// gets its node at once. While it is off, the recorder is nil and each hook is one test.

package machine

import (
	"lisp15/envtree"
	"lisp15/internal/compile"
	"lisp15/internal/core"
	"lisp15/internal/record"
	"lisp15/vcell"
)

type recorder struct {
	nodes   map[*envtree.Node]*recorded
	pairs   map[*Value]Value // the pair that each place belongs to
	current *recorded
	made    int
}

type recorded struct {
	node     *envtree.Node
	id       int
	older    *recorded
	captured bool
}

func newRecorder(m *Machine) *recorder {
	top := &recorded{node: m.env.Top(), captured: true}
	return &recorder{nodes: map[*envtree.Node]*recorded{top.node: top}, pairs: map[*Value]Value{}, current: top}
}

// StopRecording lets the rest of the run go at full speed.
func (m *Machine) StopRecording() { m.recorder = nil }

func (r *recorder) emit(m *Machine, e record.Event) {
	e.Process = m.process.ID()
	in := m.in
	if in == tail && len(m.frames) > 0 {
		in = m.frames[len(m.frames)-1].call
	}
	if in != nil && in.Code != nil && !in.Code.Private {
		at := in.At
		if e.Kind == record.Lookup && in.Load != nil && in.Load.Symbol().Value() == e.Name {
			at = in.LoadAt
		} else if e.Kind == record.Lookup && in.Operand == compile.InVar {
			at = in.VarAt
		}
		e.At = m.heap.Unpack(at)
	}
	m.patience -= 64
	m.Record(e)
}

func (r *recorder) call(m *Machine, code *compile.Code) {
	if r != nil {
		name := m.lambda
		if code.Name != nil {
			name = code.Name.Value()
		}
		r.emit(m, record.Event{Kind: record.Call, Env: r.current.id, Name: name})
	}
}

func (r *recorder) bound(m *Machine) {
	if r != nil {
		r.current = r.add(m, record.Bind, m.env.Capture())
	}
}

func (r *recorder) adopted(m *Machine, a *envtree.Node) {
	if r != nil {
		r.add(m, record.Adopt, a).captured = true
	}
}

func (r *recorder) add(m *Machine, kind record.Kind, a *envtree.Node) *recorded {
	r.made++
	pair := a.Alist().Car()
	n := &recorded{node: a, id: r.made, older: r.nodes[m.env.NodeOf(a.Alist().Cdr())]}
	r.nodes[a], r.pairs[&pair.Cell().Cdr] = n, pair
	r.emit(m, record.Event{Kind: kind, Env: n.id, Parent: n.older.id, Name: pair.Car(), Pair: pair, Value: pair.Cdr()})
	return n
}

func (r *recorder) moved(m *Machine, kind record.Kind) {
	if r != nil {
		r.move(m, kind)
	}
}

func (r *recorder) move(m *Machine, kind record.Kind) {
	left := r.current
	r.current = r.nodes[m.env.Capture()]
	if left != r.current || kind != record.Return && kind != record.Enter {
		r.emit(m, record.Event{Kind: kind, Env: r.current.id})
	}
	for ; kind == record.Return && left != r.current && !left.captured; left = left.older {
		delete(r.nodes, left.node)
		delete(r.pairs, &left.node.Alist().Car().Cell().Cdr)
		r.emit(m, record.Event{Kind: record.Release, Env: left.id})
	}
}

func (r *recorder) captured(m *Machine, a *envtree.Node) {
	if r != nil && a != m.env.Top() {
		r.keep(a)
		r.emit(m, record.Event{Kind: record.Capture, Env: r.nodes[a].id})
	}
}

// froze keeps the environment of each frame of a new continuation.
func (r *recorder) froze(m *Machine) {
	if r == nil {
		return
	}
	for f := m.frozen; f != nil && !f.recorded; f = f.below {
		if f.recorded = true; !r.nodes[f.env].captured {
			r.captured(m, f.env)
		}
	}
}

// keep notes that a, and so all it extends, may be wanted after its call has returned.
func (r *recorder) keep(a *envtree.Node) {
	for n := r.nodes[a]; !n.captured; n = n.older {
		n.captured = true
	}
}

func (r *recorder) accessed(m *Machine, kind record.Kind, v *vcell.Cell, place *Value) {
	if r != nil {
		r.emit(m, record.Event{Kind: kind, Env: r.current.id, Name: v.Symbol().Value(), Pair: r.pairs[place], Value: *place})
	}
}

func (r *recorder) replaced(m *Machine, pair *core.Cell, v Value) {
	if r != nil {
		r.emit(m, record.Event{Kind: record.Replace, Env: r.current.id, Name: pair.Car, Pair: pair.Value(), Value: v})
	}
}

func (r *recorder) reshaped(m *Machine) {
	if r != nil {
		r.emit(m, record.Event{Kind: record.Reshape, Env: r.current.id})
		m.StopRecording()
	}
}
