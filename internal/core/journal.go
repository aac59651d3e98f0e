// Saving and restoring memory at the cost of what changes.
//
// Save marks all that can be reached. The first change to anything marked is noted
// in the journal, and takes the mark off. So Restore has only the journal to undo,
// and the next Save has only the journal to start from.

package core

import "slices"

// Saver is the host of an object that can change.
type Saver interface {
	// Save returns a function that puts the object back as it is now.
	Save() (restore func())
}

type journal struct {
	kept    bool // Save has been called
	changes []change
	names   []listed
	rounds  uint32
}

type change struct {
	changed  Value
	car, cdr Value  // of a cell
	restore  func() // of an object
}

// listed is what the object list had for a name before it changed.
type listed struct {
	name   string
	symbol *Symbol
}

func (j *journal) listing(name string, old *Symbol) {
	if j.kept {
		j.names = append(j.names, listed{name, old})
	}
}

// Hold implements Holder.
func (j *journal) Hold(t *Tracer) {
	for _, c := range j.changes {
		t.Add(c.changed, c.car, c.cdr)
	}
}

// Changing must be called before a cell, the property list of a symbol, or an object that is a Saver changes.
func (h *Heap) Changing(v Value) {
	if As[header](v).Marks&Saved != 0 {
		h.note(v)
	}
}

func (h *Heap) note(v Value) {
	As[header](v).Marks &^= Saved
	c := change{changed: v}
	if saver, ok := v.Host().(Saver); ok {
		c.restore = saver.Save()
	} else {
		c.car, c.cdr = v.Car(), v.Cdr()
	}
	h.journal.changes = append(h.journal.changes, c)
}

// Save makes the present the state that Restore goes back to, for all that can be reached from the object list and roots.
func (h *Heap) Save(roots Holder) {
	j := &h.journal
	t := h.tracer(Saved, Saved, func(c *header) {
		if c.kind == KindSymbol { // PNAME cannot be added later without a change
			h.Properties(symbolAt(c))
		}
	})
	if !j.kept {
		for _, s := range h.oblist {
			t.Add(s.Value())
		}
	}
	for _, c := range j.changes {
		t.Add(c.changed)
	}
	for _, l := range j.names {
		if s := h.oblist[l.name]; s != nil {
			t.Add(s.Value())
		}
	}
	roots.Hold(t)
	t.Run()
	j.kept, j.changes, j.names = true, nil, nil
}

// Restore undoes every change since Save, and returns the links of environments that were among them.
func (h *Heap) Restore() (links []Value) {
	j := &h.journal
	for _, c := range j.changes {
		As[header](c.changed).Marks |= Saved
		if c.restore != nil {
			c.restore()
			continue
		}
		cell := c.changed.Cell()
		cell.Car, cell.Cdr = c.car, c.cdr
		if cell.Marks&Link != 0 {
			links = append(links, c.changed)
		}
	}
	for _, l := range slices.Backward(j.names) {
		if l.symbol == nil {
			delete(h.oblist, l.name)
		} else {
			h.oblist[l.name] = l.symbol
		}
	}
	j.changes, j.names = nil, nil
	return links
}
