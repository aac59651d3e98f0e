// Telling whether a value from the host holds another interpreter's atoms.
//
// A cell has no room to say whose it is. So a list is searched, and a sample of the cells that were
// found clean is remembered. A later search stops at those, so no cell is searched more than a few
// times, however often a list is passed back, extended or taken apart.

package core

import (
	"maps"
	"weak"
)

// vetEvery is how many cells are searched for each one that is remembered.
const vetEvery = 32

// vetted is a set of cells that keeps none of them alive.
type vetted struct {
	cells map[uintptr]weak.Pointer[Cell]
	kept  int // by the last pruning
}

func (s *vetted) has(v Value) bool {
	cell, known := s.cells[uintptr(v.p)]
	return known && cell.Value() == v.Cell() // or else the address has been used again
}

func (s *vetted) add(v Value) {
	if s.cells == nil {
		s.cells = map[uintptr]weak.Pointer[Cell]{}
	} else if len(s.cells) > 2*s.kept+1024 {
		maps.DeleteFunc(s.cells, func(_ uintptr, cell weak.Pointer[Cell]) bool { return cell.Value() == nil })
		s.kept = len(s.cells)
	}
	s.cells[uintptr(v.p)] = weak.Make(v.Cell())
}

// Vouch spares Stranger the search of v, which the interpreter has made.
func (h *Heap) Vouch(v Value) {
	if v.IsCons() {
		h.vetted.add(v)
	}
}

// Stranger returns an atom in v that belongs to another heap, or NIL. It writes to nothing that it looks at.
func (h *Heap) Stranger(v Value) Value {
	var few [16]Value
	var first Value // of the latest run of cells
	for todo, cells := append(few[:0], v), 0; len(todo) > 0; {
		v, todo = todo[len(todo)-1], todo[:len(todo)-1]
		for ; v.IsCons() && !h.vetted.has(v); v = v.Cdr() {
			switch cells++; cells % vetEvery {
			case 1:
				first = v
			case 0: // before it is known to be clean, so that a cycle ends
				h.vetted.add(first)
			}
			todo = append(todo, v.Car())
		}
		if v.IsSymbol() && v.Symbol().owner != h || v.Host() != nil && As[object](v).owner != nil && As[object](v).owner != h {
			if cells >= vetEvery {
				h.vetted = vetted{}
			}
			return v
		}
	}
	return Nil
}
