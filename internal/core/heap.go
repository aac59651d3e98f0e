// Free storage and the cons counter.

package core

import (
	"math"
	"unsafe"
)

// CellBytes is the size of a cons.
const CellBytes = int64(unsafe.Sizeof(Cell{}))

// Heap is one interpreter's free storage, object list and source positions.
type Heap struct {
	free    []Cell // those that may be handed out before the counter is looked at again
	next    int
	counted int64 // conses made, apart from free[:next]
	trapAt  int64
	cells   Slab[Cell]
	numbers Slab[word]
	Storage

	// Trap is called instead of making a cons beyond the count given to TrapAt. It does not return.
	Trap func()

	uncounted Slab[Cell]
	bignums   Slab[smallBignum]
	operands  [2]operand
	symbols
	pages   pages
	journal journal
	vetted  vetted
}

// NewHeap returns a heap whose object list holds NIL and PNAME.
func NewHeap() *Heap {
	h := &Heap{trapAt: math.MaxInt64}
	h.symbols = symbols{oblist: make(map[string]*Symbol, 400), owner: h}
	h.pname, h.null = h.Intern("PNAME"), h.NewSymbol("NIL")
	h.oblist["NIL"] = h.null
	return h
}

// Cons returns a cell that the cons counter does not count.
func Cons(car, cdr Value) Value { return (&Cell{Car: car, Cdr: cdr}).Value() }

// List returns a list that the cons counter does not count.
func List(items ...Value) Value {
	list := Nil
	for i := len(items) - 1; i >= 0; i-- {
		list = Cons(items[i], list)
	}
	return list
}

// Uncounted is the function Cons, but quicker.
func (h *Heap) Uncounted(car, cdr Value) Value {
	c := h.uncounted.New(&h.Storage)
	c.Car, c.Cdr = car, cdr
	return c.Value()
}

// Ready reports whether Take may be called n times.
func (h *Heap) Ready(n int) bool { return uint(h.next+n-1) < uint(len(h.free)) }

// Take is Cons for a caller that has asked Ready.
func (h *Heap) Take(car, cdr Value) Value {
	c := &h.free[h.next]
	h.next++
	c.Car, c.Cdr = car, cdr
	return c.Value()
}

// Count counts n cells without making them. It reports false, and counts none, if Trap might soon be due.
func (h *Heap) Count(n int) bool {
	if h.counted+int64(n+len(h.free)) > h.trapAt {
		return false
	}
	h.counted += int64(n)
	return true
}

// Discount takes n cells off the count.
func (h *Heap) Discount(n int) { h.counted -= int64(n) }

// Cons returns a new cell, and counts it.
func (h *Heap) Cons(car, cdr Value) Value {
	if h.next >= len(h.free) {
		h.refill()
	}
	return h.Take(car, cdr)
}

func (h *Heap) refill() {
	if h.Conses() >= h.trapAt {
		h.Trap()
	}
	h.counted, h.next = h.Conses(), 0
	h.cells.refill(&h.Storage)
	h.TrapAt(h.trapAt)
}

// List returns a new list of the items, and counts its cells.
func (h *Heap) List(items ...Value) (list Value) {
	for i := len(items) - 1; i >= 0; i-- {
		list = h.Cons(items[i], list)
	}
	return list
}

// Conses returns the number of cells counted so far.
func (h *Heap) Conses() int64 { return h.counted + int64(h.next) }

// TrapAt arranges for Trap to be called once Conses has reached count.
func (h *Heap) TrapAt(count int64) {
	h.trapAt = count
	h.free = h.cells.items[:min(max(count-h.counted, 0), int64(len(h.cells.items)))]
}

// DropSlabs lets go of the slabs in use, so that their garbage can be collected.
func (h *Heap) DropSlabs() {
	h.counted, h.free, h.next = h.Conses(), nil, 0
	h.cells.Drop()
	h.uncounted.Drop()
}

// Builder makes a list from the front.
type Builder struct {
	head Value
	last *Cell
}

// Add puts v on the end, in a cell that is counted.
func (b *Builder) Add(h *Heap, v Value) {
	if !h.Ready(1) {
		h.refill()
	}
	cell := h.Take(v, Nil)
	b.End(cell)
	b.last = cell.Cell()
}

// End returns the list, with tail for the CDR of its last cell.
func (b *Builder) End(tail Value) Value {
	if b.last == nil {
		b.head = tail
	} else {
		b.last.Cdr = tail
	}
	return b.head
}
