package core

import "testing"

func TestACycleIsFoundWhereverItCloses(t *testing.T) {
	for length := 1; length < 70; length++ {
		cells := []Value{List(Nil)}
		for len(cells) < length {
			cells = append(cells, Cons(Nil, cells[len(cells)-1]))
		}
		list := cells[length-1]
		if elements, proper := Elements(list); !proper || len(elements) != length {
			t.Fatalf("a list of %d has %d elements, and proper is %v", length, len(elements), proper)
		}
		for i, target := range cells {
			cells[0].Cell().Cdr = target
			if _, proper := Elements(list); proper || IsProper(list) || !Walk(list, func(*Cell) {}) {
				t.Fatalf("a cycle of %d in a list of %d is missed", i+1, length)
			}
		}
	}
}

func TestWalkVisitsSharedCellsOnceAndLeavesNoMarks(t *testing.T) {
	const cells = 60
	var v Value
	for range cells {
		v = Cons(v, v)
	}
	for range 2 {
		visits := 0
		if circular := Walk(v, func(*Cell) { visits++ }); circular || visits != cells {
			t.Errorf("%d visits to %d cells, and circular is %v", visits, cells, circular)
		}
	}
}
