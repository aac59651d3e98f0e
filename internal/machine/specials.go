// SPECIAL cells, which a dialect's compiled code rebinds.
//
// A SPECIAL cell always holds the current value, since a program may read it with CAR. So these variables are shallow
// bound in every mode. The rebindings form a tree, which rebindAs reroots when another process or a continuation starts
// to run.

package machine

import "lisp15/internal/core"

// rebinding is one binding of a SPECIAL cell.
type rebinding struct {
	cell   *core.Cell
	value  Value // the hidden value while the rebinding is in force, and otherwise its own value
	older  *rebinding
	height int      // how many rebindings the chain has, up to and including this one
	owner  *process // the process that made the rebinding
	depth  int      // how many frames the owner had then
	traced uint32   // the last round of a Tracer that saw the rebinding
}

// level returns the height of r, or 0 for nil.
func (r *rebinding) level() int {
	if r == nil {
		return 0
	}
	return r.height
}

// exchange swaps the value in r with the one in its cell, which either puts r in force or undoes it.
func (m *Machine) exchange(r *rebinding) {
	old := r.cell.Car
	m.rplaca(r.cell, r.value)
	r.value = old
}

func (m *Machine) rebind(cell, value Value) {
	m.specials = &rebinding{
		cell:   cell.Cell(),
		value:  value,
		older:  m.specials,
		height: m.specials.level() + 1,
		owner:  m.process,
		depth:  m.depth(),
	}
	m.exchange(m.specials)
}

func (m *Machine) unbindSpecial() {
	m.exchange(m.specials)
	m.specials = m.specials.older
}

// unbindSpecials undoes the rebindings of the frames that an escape has left.
func (m *Machine) unbindSpecials() {
	for m.specials != nil && m.specials.owner == m.process && m.specials.depth > m.depth() {
		m.unbindSpecial()
	}
}

// rebindAs puts in force the rebindings that end in newest, and no others.
func (m *Machine) rebindAs(newest *rebinding) {
	var missing []*rebinding
	for r := newest; r != m.specials; {
		if m.specials.level() >= r.level() {
			m.unbindSpecial()
		} else {
			missing = append(missing, r)
			r = r.older
		}
	}
	for i := len(missing) - 1; i >= 0; i-- {
		m.exchange(missing[i])
	}
	m.specials = newest
}
