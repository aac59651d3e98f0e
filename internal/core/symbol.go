// Atomic symbols and the object list.

package core

import (
	"iter"
	"maps"
	"unsafe"
)

// Symbol is an atomic symbol. As on the 7090, it is a cell whose Cdr is its property list.
type Symbol struct {
	Cell
	Current, Pair Value // its value cell, which belongs to package vcell
	Name          string
	Meaning       Meaning
}

// Meaning is what the machine remembers of a symbol, to save searching its property list.
type Meaning struct {
	Epoch      uint64 // the next five fields hold while this is the machine's epoch
	Definition Value  // the EXPR, FEXPR, SUBR or FSUBR in force
	Apval      Value  // a list of the constant value
	Special    bool   // the definition is a FEXPR or an FSUBR
	Traced     bool
	SetqTraced bool

	Bound    bool  // it has been used as a variable that is bound or set
	Addition Value // our function of this name, which yields to the program's
}

// Value returns s as an S-expression.
func (s *Symbol) Value() Value { return Value{unsafe.Pointer(s)} }

// Symbol returns v, for which IsSymbol must hold.
func (v Value) Symbol() *Symbol { return (*Symbol)(v.p) }

// Is reports whether v is a symbol with the given print name.
func (v Value) Is(name string) bool { return v.IsSymbol() && v.Symbol().Name == name }

// FullWord is up to six characters of a print name.
type FullWord string

func (w FullWord) String() string { return "#<word " + string(w) + ">" }

// PrintName returns name as a list of full words.
func PrintName(name string) Value {
	var words []Value
	for chars := []rune(name); len(chars) > 0; {
		n := min(6, len(chars))
		words = append(words, Object(FullWord(chars[:n])))
		chars = chars[n:]
	}
	return List(words...)
}

// NewSymbol returns a symbol that is not on the object list.
func (h *Heap) NewSymbol(name string) *Symbol {
	s := &Symbol{Name: name, Current: Indirect()}
	s.kind = KindSymbol
	s.Cdr = List(h.pname, PrintName(name))
	s.Pair = Cons(s.Value(), Unbound())
	return s
}

// Intern returns the symbol on the object list with the given name, adding it if need be.
func (h *Heap) Intern(name string) Value {
	if name == "NIL" {
		return Nil
	}
	s := h.oblist[name]
	if s == nil {
		s = h.NewSymbol(name)
		h.oblist[name] = s
	}
	return s.Value()
}

// Find returns the symbol on the object list with the given name, or nil.
func (h *Heap) Find(name string) *Symbol { return h.oblist[name] }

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
		delete(h.oblist, s.Name)
	}
}

// Symbols yields the object list, in no order.
func (h *Heap) Symbols() iter.Seq[*Symbol] { return maps.Values(h.oblist) }

// SaveOblist returns a function that puts the object list back as it is now.
func (h *Heap) SaveOblist() (restore func()) {
	saved := maps.Clone(h.oblist)
	return func() { h.oblist = maps.Clone(saved) }
}
