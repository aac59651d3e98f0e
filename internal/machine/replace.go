// RPLACA and RPLACD, which must notice when a cell is more than data. The marks on a cell say whether it is part of an
// environment, of a property list that has been searched, of compiled source, or of a snapshot.

package machine

import "lisp15/internal/core"

func (m *Machine) rplaca(c *core.Cell, v Value) {
	if c.Marks == 0 || c.Car == v {
		c.Car = v
		return
	}
	m.heap.Changing(c.Value())
	switch {
	case c.Marks&core.Link != 0:
		m.relink(c.Value(), v, c.Cdr)
	case c.Marks&core.Binding != 0:
		m.reshape(func() { c.Car = v })
		m.mayBind(c.Value())
	case c.Marks&core.Property != 0 && (isIndicator(c.Car) || isIndicator(v)):
		m.newEpoch()
	}
	c.Car = v
	m.changed(c)
}

func (m *Machine) rplacd(c *core.Cell, v Value) {
	if c.Marks == 0 || c.Cdr == v {
		c.Cdr = v
		return
	}
	m.heap.Changing(c.Value())
	switch {
	case c.Marks&core.Link != 0:
		m.relink(c.Value(), c.Car, v) // which also sets the CDR
		m.changed(c)
		return
	case c.Marks&core.Binding != 0 && m.options.Watch != nil:
		m.emit(Event{Kind: Replaced, Name: c.Car, Pair: c.Value(), Value: v}, 0)
	}
	if c.Marks&core.Property != 0 {
		// Programs keep data on the property lists of functions, and changing that data must not start a new epoch.
		switch {
		case isIndicator(c.Car): // The indicator gets another property.
			m.newEpoch()
		case skipsData(v, c.Cdr), skipsData(c.Cdr, v): // One property of data is added or removed.
		case nextIndicator(c.Cdr) != nextIndicator(v):
			m.newEpoch()
		}
	}
	c.Cdr = v
	m.changed(c)
}

// skipsData reports whether list is rest with one more property in front, and that property means nothing to the
// machine. If so, skipsData marks the property's two cells, as a search would have.
func skipsData(list, rest Value) bool {
	if !list.IsCons() || !list.Cdr().IsCons() || list.Cdr().Cdr() != rest {
		return false
	}
	if isIndicator(list.Car()) || isIndicator(list.Cdr().Car()) {
		return false
	}
	list.Cell().Marks |= core.Property
	list.Cdr().Cell().Marks |= core.Property
	return true
}

// changed starts a new epoch if code or a definition was read from c.
func (m *Machine) changed(c *core.Cell) {
	if c.Marks&core.Watched != 0 {
		c.Marks &^= core.Watched
		m.newEpoch()
	}
}

// relink is RPLACA or RPLACD of a link of an environment.
func (m *Machine) relink(link, element, rest Value) {
	older := m.environment(rest)
	m.mayBind(element)
	done := false
	m.reshape(func() { done = m.env.NodeOf(link).Relink(element, older) })
	if !done {
		panic(Errorf("", "an environment cannot be made circular"))
	}
}

// reshape makes a change to which variables an environment binds. No watcher can follow such a change, so watching
// stops.
func (m *Machine) reshape(change func()) {
	m.tell(Reshaped)
	m.StopWatching()
	m.env.Edit(change)
}
