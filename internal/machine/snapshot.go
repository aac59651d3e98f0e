// Saving and restoring memory, as Overlord does around a packet (the manual's Appendix E).

package machine

import (
	"slices"

	"lisp15/internal/core"
)

// Snapshot records all that a program can change and reach from the object list.
// The function that it returns puts that back, and ends the processes started since.
func (m *Machine) Snapshot() (restore func()) {
	s := snapshot{cells: map[*core.Cell][2]Value{}, objects: map[Value]bool{}}
	for symbol := range m.heap.Symbols() {
		s.save(symbol.Value())
	}
	oblist, gensyms, counter, older := m.heap.SaveOblist(), m.gensyms, m.counter, m.scheduler.Live()
	return func() {
		for _, p := range m.scheduler.Live() {
			if _, found := slices.BinarySearchFunc(older, p, func(a, b *process) int { return a.ID() - b.ID() }); !found {
				m.scheduler.Exit(p)
			}
		}
		for c, halves := range s.cells {
			c.Car, c.Cdr = halves[0], halves[1]
		}
		for c := range s.cells {
			if c.Marks&core.Link != 0 {
				m.env.NodeOf(c.Value()).Reattach(m.env.NodeOf(c.Cdr))
			}
		}
		for _, undo := range s.undo {
			undo()
		}
		oblist()
		m.gensyms = gensyms
		m.setCounter(counter)
		m.epoch++
	}
}

type snapshot struct {
	cells   map[*core.Cell][2]Value
	objects map[Value]bool
	undo    []func()
}

func (s *snapshot) save(root Value) {
	for todo := []Value{root}; len(todo) > 0; {
		v := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		switch {
		case v.IsCons() || v.IsSymbol():
			if _, seen := s.cells[v.Cell()]; seen {
				continue
			}
			s.cells[v.Cell()] = [2]Value{v.Car(), v.Cdr()}
			if todo = append(todo, v.Car(), v.Cdr()); v.IsSymbol() {
				todo = append(todo, v.Symbol().Pair)
			}
		case v.Host() != nil && !s.objects[v]:
			s.objects[v] = true
			todo = append(todo, s.saveObject(v)...)
		}
	}
}

// saveObject returns the values inside an object.
func (s *snapshot) saveObject(v Value) []Value {
	switch o := v.Host().(type) {
	case *subr:
		elements := slices.Clone(o.array)
		s.undo = append(s.undo, func() { copy(o.array, elements) })
		return append(slices.Clip(elements), o.compiled)
	case *closure:
		return o.captured
	case *version:
		o.reroot()
		return o.elements
	case semaphoreObject:
		count := o.Count
		s.undo = append(s.undo, func() { o.Count = count })
	}
	return nil
}
