// Going through all that an interpreter can reach, to measure it or to save it.

package core

import (
	"math/bits"
	"unsafe"
)

// Holder is the host of an object that holds values.
type Holder interface {
	// Hold tells t of those values, and of the memory that they are held in.
	Hold(t *Tracer)
}

// Tracer goes through values, by setting or clearing one mark.
type Tracer struct {
	// Bytes is the size of what has been gone through.
	Bytes int64
	// Round is different for each tracing, so that a Holder can tell which of its parts this one has seen.
	Round uint32

	todo        worklist // marked, but not yet looked into
	mark, after Mark
	bignums     map[Value]bool
	visit       func(*header)
}

// The sizes that are not worth asking unsafe for.
const (
	cellBytes   = int64(unsafe.Sizeof(Cell{}))
	linkBytes   = 16 // that an environment has besides its two cells
	objectBytes = 64
)

// longBignum is the size from which it takes less room to remember a number than might be counted twice.
const longBignum = 512

// Add adds values to what is to be gone through, and counts the words that they are held in.
func (t *Tracer) Add(values ...Value) {
	t.Bytes += int64(len(values)) * int64(unsafe.Sizeof(Nil))
	for _, v := range values {
		t.Reach(v)
	}
}

// Reach is Add for a value whose word is counted already.
func (t *Tracer) Reach(v Value) {
	if t.enter(v) {
		t.todo.push(v)
	}
}

func (h *Heap) tracer(mark, after Mark, visit func(*header)) *Tracer {
	h.journal.rounds++
	return &Tracer{Round: h.journal.rounds, mark: mark, after: after, bignums: map[Value]bool{}, visit: visit}
}

// Run goes through all that has been added. It goes down a CAR before the CDR beside it,
// so that what it has yet to do takes room for the depth of a list and not for its length.
func (t *Tracer) Run() {
	for v := t.todo.pop(); !v.IsNil(); v = t.todo.pop() {
		for v.IsCons() {
			t.Bytes += cellBytes
			if v.Cell().Marks&Link != 0 {
				t.Bytes += linkBytes
			}
			switch car, cdr := v.Car(), v.Cdr(); {
			case t.enter(car):
				t.Reach(cdr)
				v = car
			case t.enter(cdr):
				v = cdr
			default:
				v = Nil
			}
		}
		t.atom(v)
	}
}

// enter reports whether v holds other values, and this is the first visit to it.
// It marks only what belongs to one interpreter, since others may be using the rest.
func (t *Tracer) enter(v Value) bool {
	if !v.boxed() {
		return false
	}
	h := As[header](v)
	if h.kind > KindSymbol && (v.Host() == nil || As[object](v).owner == nil) {
		t.Bytes += t.numberBytes(v)
		return false
	}
	if h.Marks&t.mark == t.after {
		return false
	}
	h.Marks ^= t.mark
	if t.visit != nil {
		t.visit(h)
	}
	return true
}

func (t *Tracer) atom(v Value) {
	if v.IsSymbol() {
		s := v.Symbol()
		t.Bytes += s.bytes() - cellBytes
		t.Reach(s.Cdr)
		t.Reach(s.Current)
		t.Reach(s.Pair)
		t.Reach(s.top.Value())
	} else if !v.IsNil() {
		t.Bytes += objectBytes
		if holder, ok := v.Host().(Holder); ok {
			holder.Hold(t)
		}
	}
}

// numberBytes returns the size of v if it is a number. A long one counts only the first time.
func (t *Tracer) numberBytes(v Value) int64 {
	switch {
	case !v.IsNumber():
		return 0
	case v.Kind() != KindBignum:
		return int64(unsafe.Sizeof(word{}))
	}
	digits := int64(cap(v.Big().Bits()) * bits.UintSize / 8)
	if digits > longBignum {
		if t.bignums[v] {
			return 0
		}
		t.bignums[v] = true
	}
	return int64(unsafe.Sizeof(bignum{})) + digits
}

// worklist is a stack that grows in pieces. It may get long when memory is short, and so is never copied.
type worklist struct {
	pieces []*[piece]Value
	n      uint
}

const piece = 1 << 9

func (w *worklist) push(v Value) {
	if w.n == piece*uint(len(w.pieces)) {
		w.pieces = append(w.pieces, new([piece]Value))
	}
	w.pieces[w.n/piece][w.n%piece] = v
	w.n++
}

// pop returns NIL if there is nothing left.
func (w *worklist) pop() Value {
	if w.n == 0 {
		return Nil
	}
	w.n--
	return w.pieces[w.n/piece][w.n%piece]
}

// Census returns how many bytes can be reached from the object list and from roots.
func (h *Heap) Census(roots Holder) int64 { return h.census(roots, nil) }

func (h *Heap) census(roots Holder, visit func(*header)) int64 {
	count := func(t *Tracer) {
		for _, s := range h.oblist {
			t.Add(s.Value())
			t.Run()
		}
		h.journal.Hold(t)
		roots.Hold(t)
		t.Run()
	}
	marking, unmarking := h.tracer(Counted, Counted, visit), h.tracer(Counted, 0, nil)
	count(marking)
	unmarking.todo = marking.todo
	count(unmarking)
	return marking.Bytes
}
