// Free storage and the cons counter.

package core

import "math"

// Cells come in slabs, which are several times cheaper than single allocations.
// But Go keeps a whole slab for one live cell, and with it all that the dead
// ones point to, which may be the slab before, and so on for ever. So every so often
// a run of cells is allocated singly, and that breaks the chain. Heap.Sparing is
// the cure for a loop whose live data is too big for one run.
const (
	slabCells = 127
	runEvery  = 1 << 17
	runCells  = 1 << 9
)

// Heap is one interpreter's free storage, object list and source positions.
type Heap struct {
	slab       *[slabCells]Cell
	next, stop uint  // slab[next:stop] may be handed out
	counted    int64 // conses made, apart from slab[:next]
	trapAt     int64

	// Sparing makes the heap allocate cells singly, so that no garbage is kept.
	Sparing bool
	// Trap is called instead of making a cons beyond the count given to TrapAt. It does not return.
	Trap func()

	oblist map[string]*Symbol
	null   *Symbol // holds NIL's property list
	pname  Value
	pages  pages
}

// NewHeap returns a heap whose object list holds NIL and PNAME.
func NewHeap() *Heap {
	h := &Heap{oblist: make(map[string]*Symbol, 400), trapAt: math.MaxInt64}
	h.pname = h.Intern("PNAME")
	h.pname.Symbol().Cdr.Cell().Car = h.pname
	h.null = h.NewSymbol("NIL")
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

// Ready reports whether Take may be called n times.
func (h *Heap) Ready(n uint) bool { return h.next+n <= h.stop }

// Take is Cons for a caller that has asked Ready.
func (h *Heap) Take(car, cdr Value) Value {
	c := &h.slab[h.next]
	h.next++
	c.Car, c.Cdr = car, cdr
	return c.Value()
}

// Cons returns a new cell, and counts it.
func (h *Heap) Cons(car, cdr Value) Value {
	if !h.Ready(1) {
		if h.Conses() >= h.trapAt {
			h.Trap()
		}
		if h.Sparing || h.Conses()%runEvery < runCells {
			h.counted++
			return Cons(car, cdr)
		}
		h.counted += int64(h.next)
		h.slab, h.next = new([slabCells]Cell), 0
		h.TrapAt(h.trapAt)
	}
	return h.Take(car, cdr)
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
	if h.slab != nil {
		h.stop = uint(min(max(count-h.counted, 0), slabCells))
	}
}

// DropSlab lets go of the slab in use, so that its garbage can be collected.
func (h *Heap) DropSlab() {
	h.counted += int64(h.next)
	h.slab, h.next, h.stop = nil, 0, 0
}
