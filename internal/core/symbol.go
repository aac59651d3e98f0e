// Atomic symbols and the object list.

package core

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"unsafe"
)

// Symbol is an atomic symbol. As on the 7090, it is a cell whose Cdr is its property list.
// PNAME joins the end of that list only when Properties is first asked for it.
type Symbol struct {
	Cell
	Current, Pair Value // its value cell, which belongs to package vcell
	Meaning       Meaning
	Name          string
	Serial        uint32 // for a dialect that orders its atoms
	top           Cell   // its top-level binding
	owner         *Heap
}

// Meaning is what the machine remembers of a symbol, to save searching its property list.
type Meaning struct {
	Epoch      uint64 // the next six fields hold while this is the machine's epoch
	Definition Value  // the EXPR, FEXPR, SUBR or FSUBR in force
	Apval      Value  // a list of the constant value
	Macro      Value  // the MACRO
	Special    bool   // the definition is a FEXPR or an FSUBR
	Traced     bool
	SetqTraced bool

	Bound     bool  // it has been used as a variable that is bound or set
	Indicator bool  // it means something to the machine on a property list
	Break     bool  // the debugger stops on entry to it
	Preset    bool  // it is a variable of a dialect's, which pictures leave out unless the program binds it
	named     bool  // its property list has had PNAME
	Addition  Value // our function of this name, which yields to the program's
}

type symbols struct {
	oblist map[string]*Symbol
	null   *Symbol // holds NIL's property list
	pname  Value
	owner  *Heap
	slab   Slab[Symbol]
}

// Value returns s as an S-expression.
func (s *Symbol) Value() Value { return Value{unsafe.Pointer(s)} }

// Symbol returns v, for which IsSymbol must hold.
func (v Value) Symbol() *Symbol { return (*Symbol)(v.p) }

// Is reports whether v is a symbol with the given print name.
func (v Value) Is(name string) bool { return v.IsSymbol() && v.Symbol().Name == name }

// TopLevel returns the binding of s in the empty a-list, wherever the root is. Its value may be UNBOUND.
func (s *Symbol) TopLevel() *Cell { return &s.top }

// FullWord is up to six characters of a print name.
type FullWord string

func (w FullWord) String() string { return "#<word " + string(w) + ">" }

// PrintName returns name as a list of full words.
func PrintName(name string) Value {
	var words []Value
	for chars := []rune(name); len(chars) > 0; {
		n := min(6, len(chars))
		words = append(words, Constant(FullWord(chars[:n])))
		chars = chars[n:]
	}
	return List(words...)
}

// Properties returns the cell whose Cdr is the whole property list of s.
// Only what looks for another indicator, or adds to the front, may use s.Cdr without it.
func (h *Heap) Properties(s *Symbol) *Cell {
	if !s.Meaning.named {
		s.Meaning.named = true
		last := &s.Cell
		for last.Cdr.IsCons() {
			last = last.Cdr.Cell()
		}
		last.Cdr = List(h.pname, PrintName(s.Name))
	}
	return &s.Cell
}

// Pname returns the indicator PNAME.
func (h *Heap) Pname() Value { return h.pname }

// NewSymbol returns a symbol that is not on the object list.
func (h *Heap) NewSymbol(name string) *Symbol {
	s := h.slab.New(&h.Storage)
	s.Name, s.Current, s.owner = name, Indirect(), h.owner
	s.kind, s.top.Car, s.top.Cdr, s.Pair = KindSymbol, s.Value(), Unbound(), s.top.Value()
	h.Allocated += int64(len(name))
	return s
}

func (s *Symbol) bytes() int64 { return int64(unsafe.Sizeof(*s)) + int64(len(s.Name)) }

// Intern returns the symbol on the object list with the given name, adding it if need be.
func (h *Heap) Intern(name string) Value {
	if name == "NIL" {
		return Nil
	}
	s := h.oblist[name]
	if s == nil {
		s = h.NewSymbol(name)
		h.journal.listing(name, nil)
		h.oblist[name] = s
	}
	return s.Value()
}

// Enter is Intern for the name of s, but adds s itself.
func (h *Heap) Enter(s *Symbol) Value {
	if h.oblist[s.Name] == nil {
		h.journal.listing(s.Name, nil)
		h.oblist[s.Name] = s
	}
	return h.Intern(s.Name)
}

// Find returns the symbol on the object list with the given name, or nil.
func (h *Heap) Find(name string) *Symbol { return h.oblist[name] }

// IsUninterned reports whether v is a symbol that its own name would not find, as one from GENSYM is.
func (h *Heap) IsUninterned(v Value) bool {
	return v.IsSymbol() && h.Find(v.Symbol().Name) != v.Symbol()
}

// SymbolOf returns the symbol v, which may be NIL, or nil if v is no symbol.
func (h *Heap) SymbolOf(v Value) *Symbol {
	switch {
	case v.IsSymbol():
		return v.Symbol()
	case v.IsNil():
		return h.null
	}
	return nil
}

// Remob takes s off the object list.
func (h *Heap) Remob(s *Symbol) {
	if h.oblist[s.Name] == s && s != h.null {
		h.journal.listing(s.Name, s)
		delete(h.oblist, s.Name)
	}
}

// Symbols yields the object list, in no order.
func (h *Heap) Symbols() iter.Seq[*Symbol] { return maps.Values(h.oblist) }

// SortedSymbols returns the object list in the order of the print names.
func (h *Heap) SortedSymbols() []*Symbol {
	return slices.SortedFunc(h.Symbols(), func(a, b *Symbol) int { return cmp.Compare(a.Name, b.Name) })
}

// Annex returns a heap with an object list of its own, whose symbols belong to h all the same.
func (h *Heap) Annex() *Heap {
	annex := NewHeap()
	annex.owner = h
	return annex
}

func symbolAt(h *header) *Symbol { return (*Symbol)(unsafe.Pointer(h)) }
