package core

import "testing"

func setCar(h *Heap, cell, v Value) {
	h.Changing(cell)
	cell.Cell().Car = v
}

func TestRestoreUndoesEveryChangeSinceSave(t *testing.T) {
	h := NewHeap()
	list, old := List(Integer(1)), h.Intern("OLD").Symbol()
	for round := range 2 { // the second Save has only the journal to go by
		h.Save(held{list})
		properties := old.Cdr
		setCar(h, list, Integer(2))
		setCar(h, list, Integer(3))
		h.Changing(old.Value())
		old.Cdr = Nil
		h.Remob(old)
		h.Intern("OLD")
		h.Intern("NEW")
		h.Restore()
		if !Eq(list.Car(), Integer(1)) || old.Cdr != properties {
			t.Errorf("round %d: a cell was not restored", round)
		}
		if h.Find("OLD") != old || h.Find("NEW") != nil {
			t.Errorf("round %d: the object list was not restored", round)
		}
	}
}

// A SET packet keeps what it makes, and a TEST packet after it must not spoil that.
func TestWhatIsKeptIsProtectedByTheNextSave(t *testing.T) {
	h := NewHeap()
	outer, inner := List(Nil), List(Integer(1))
	h.Save(held{outer})
	setCar(h, outer, inner)
	fresh := h.Intern("FRESH")

	h.Save(held{})
	setCar(h, inner, Integer(2))
	h.Changing(fresh)
	fresh.Cell().Cdr = Nil
	h.Restore()
	if outer.Car() != inner || !Eq(inner.Car(), Integer(1)) {
		t.Error("a cell that was made between the saves was not restored")
	}
	if h.Find("FRESH") == nil || fresh.Cdr().IsNil() {
		t.Error("a symbol that was made between the saves was not restored")
	}
}
