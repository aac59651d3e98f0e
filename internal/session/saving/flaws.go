// Finding what cannot be written at all.

package saving

import (
	"lisp15/internal/core"
	"lisp15/internal/machine"
)

// flaw is why a value cannot be written. That of a cell is the greatest that it leads to.
type flaw uint8

const (
	none      flaw = iota
	object         // of the interpreter's
	structure      // an array, a process or a circular list
)

// writable reports whether v can be written, and if not notes that owner has lost something.
func (s *saver) writable(owner *core.Symbol, v core.Value) bool {
	s.findFlaws(v)
	switch s.flawOf(v) {
	case structure:
		s.Structures = note(s.Structures, owner)
	case object:
		s.Objects = note(s.Objects, owner)
	default:
		return true
	}
	return false
}

// findFlaws looks at each cell once in all, however many values share it.
func (s *saver) findFlaws(v core.Value) {
	var path []core.Value
	enter := func(v core.Value) bool {
		if _, seen := s.flaws[v]; seen || !v.IsCons() {
			return false
		}
		s.flaws[v], path = structure, append(path, v) // whatever leads back to it is circular
		return true
	}
	for enter(v); len(path) > 0; {
		if cell := path[len(path)-1]; !enter(cell.Car()) && !enter(cell.Cdr()) {
			s.flaws[cell], path = max(s.flawOf(cell.Car()), s.flawOf(cell.Cdr())), path[:len(path)-1]
		}
	}
}

func (s *saver) flawOf(v core.Value) flaw {
	switch b := builtinOf(v); {
	case v.IsCons():
		return s.flaws[v]
	case v.Host() == nil, s.library[b]:
		return none
	case b != nil && !b.State.IsNil(), machine.IsProcess(v):
		return structure
	}
	return object
}
