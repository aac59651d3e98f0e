// RPLACA and RPLACD, which must notice when a cell is more than data.

package machine

import "lisp15/internal/core"

// cell returns the cell of a cons or a symbol, for the function who to change.
func (m *Machine) cell(v Value, who string) *core.Cell {
	if v.IsCons() {
		return v.Cell()
	}
	if s := m.heap.SymbolOf(v); s != nil && who != "RPLACA" && v != m.marker {
		return &s.Cell
	}
	panic(errorf("", "%s cannot change the atom %s", who, brief(v)))
}

func (m *Machine) rplaca(c *core.Cell, v Value) {
	switch {
	case c.Car == v:
		return
	case c.Marks&core.Link != 0:
		m.relink(c.Value(), v, c.Cdr)
	case c.Marks&core.Binding != 0:
		m.rename(c, v)
	case c.Marks&core.Property != 0 && (m.isIndicator(c.Car) || m.isIndicator(v)):
		m.epoch++
	}
	c.Car = v
	m.changed(c)
}

func (m *Machine) rplacd(c *core.Cell, v Value) {
	switch {
	case c.Cdr == v:
		return
	case c.Marks&core.Link != 0:
		m.relink(c.Value(), c.Car, v)
		m.changed(c)
		return
	case c.Marks&core.Binding != 0:
		m.recorder.replaced(m, c, v)
	}
	// Programs keep data on the property lists of functions, and changing that must stay cheap.
	if c.Marks&core.Property != 0 && (m.isIndicator(c.Car) || m.nextIndicator(c.Cdr) != m.nextIndicator(v)) {
		m.epoch++
	}
	c.Cdr = v
	m.changed(c)
}

func (m *Machine) changed(c *core.Cell) {
	if c.Marks&core.Watched != 0 {
		c.Marks &^= core.Watched
		m.epoch++
	}
}
