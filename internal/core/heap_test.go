package core

import "testing"

// Cells come from slabs, and the count must be exact wherever in a slab the limit falls.
func TestTheConsCounterTrapsAtExactlyItsLimit(t *testing.T) {
	for _, limit := range []int64{0, 1, 126, 127, 128, 3000, 5000, 5001} {
		h := NewHeap()
		h.Trap = func() { panic("trap") }
		h.TrapAt(limit)
		var made int64
		func() {
			defer func() { _ = recover() }()
			for ; made <= limit; made++ {
				h.Uncounted(Nil, Nil)
				if made == 4000 {
					h.DropSlabs()
				}
				h.Cons(Nil, Nil)
			}
		}()
		if made != limit || h.Conses() != limit {
			t.Errorf("with a limit of %d, made %d and counted %d", limit, made, h.Conses())
		}
	}
}

func TestPositionsSurvivePacking(t *testing.T) {
	h, packed := NewHeap(), map[Position]Pos{}
	for _, file := range []string{"a", "b"} {
		for _, line := range []int{1, lineMask, lineMask + 1, 1 << 24} {
			for _, col := range []int{1, colMask, colMask + 1, 1 << 24} {
				p := Position{file, line, col}
				packed[p] = h.Pack(p)
			}
		}
	}
	for want, pos := range packed {
		if got := h.Unpack(pos); got != want {
			t.Errorf("%v comes back as %v", want, got)
		}
	}
	if got := h.Unpack(0); got != (Position{}) {
		t.Errorf("no position comes back as %v", got)
	}
}

// A search remembers cells that it has passed, which must not hide a stranger from the next one.
func TestAnotherHeapsSymbolIsFoundEveryTime(t *testing.T) {
	h := NewHeap()
	stranger := NewHeap().Intern("A")
	own, tainted := List(h.Annex().Intern("A")), List(List(stranger))
	for range 10 * vetEvery {
		own, tainted = Cons(h.Intern("A"), own), Cons(Integer(1), tainted)
	}
	for range 2 {
		if !h.Stranger(own).IsNil() {
			t.Error("the heap's own symbol is taken for a stranger")
		}
		if h.Stranger(tainted) != stranger {
			t.Error("the stranger is missed")
		}
	}
}
