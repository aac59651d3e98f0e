// Walking list structure that may be circular or very deep.

package core

// Elements returns the elements of list, and whether it ends in NIL rather than in a cycle or another atom.
func Elements(list Value) (elements []Value, proper bool) {
	var loop LoopCheck
	for ; list.IsCons(); list = list.Cdr() {
		if loop.Again(list) {
			return elements, false
		}
		elements = append(elements, list.Car())
	}
	return elements, list.IsNil()
}

// IsProper reports whether list ends in NIL.
func IsProper(list Value) bool {
	var loop LoopCheck
	for list.IsCons() && !loop.Again(list) {
		list = list.Cdr()
	}
	return list.IsNil()
}

// LoopCheck finds a cycle in a chain of cells by Brent's method.
type LoopCheck struct {
	seen  Value
	steps uint
}

// Again is given each cell in turn, and reports true within a few laps of a cycle.
func (l *LoopCheck) Again(cell Value) bool {
	l.steps++
	if l.steps < 16 { // most chains are short
		return false
	}
	again := cell == l.seen
	if l.steps&(l.steps-1) == 0 {
		l.seen = cell
	}
	return again
}

// Walk calls visit once for each cell that can be reached from v, before reading the cell.
// It reports whether any cell can be reached from itself. It takes memory only for the depth of nesting, not for length.
func Walk(v Value, visit func(*Cell)) (circular bool) {
	defer unmark(v)
	// enter visits x and returns its cell, if it is a cons that has not been met.
	enter := func(x Value) *Cell {
		if !x.IsCons() {
			return nil
		}
		c := x.Cell()
		if c.Marks&Visited != 0 {
			circular = circular || c.Marks&OnPath != 0
			return nil
		}
		visit(c)
		c.Marks |= OnPath | Visited
		return c
	}
	var path []stretch // of each list that the walk is inside
	for c := enter(v); c != nil; {
		for ; c != nil; c = enter(c.Car) {
			path = append(path, stretch{c, c})
		}
		for c == nil && len(path) > 0 {
			inner := &path[len(path)-1]
			if next := enter(inner.last.Cdr); next != nil {
				inner.last = next
				c = enter(next.Car)
			} else {
				inner.leave()
				path = path[:len(path)-1]
			}
		}
	}
	return circular
}

// stretch is the cells of a list from first to last.
type stretch struct{ first, last *Cell }

// leave takes the cells of s off the path.
func (s stretch) leave() {
	for c := s.first; c != s.last; c = c.Cdr.Cell() {
		c.Marks &^= OnPath
	}
	s.last.Marks &^= OnPath
}

// unmark clears the marks that a walk from v has left, even if it did not finish.
func unmark(v Value) {
	isMarked := func(x Value) bool { return x.IsCons() && x.Cell().Marks&Visited != 0 }
	var rests []Value
	for {
		for isMarked(v) {
			c := v.Cell()
			c.Marks &^= OnPath | Visited
			v = c.Cdr
			if isMarked(c.Car) {
				rests = append(rests, v)
				v = c.Car
			}
		}
		if len(rests) == 0 {
			return
		}
		v = rests[len(rests)-1]
		rests = rests[:len(rests)-1]
	}
}
