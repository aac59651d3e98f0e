// Package core is the interpreter's memory. It defines how cells, symbols and numbers
// are laid out, how they are made, and how they are told apart.
//
// A Value is one word. Unless it is NIL or a small integer, it points to a header,
// and the kind in that header says which struct follows.
package core

import (
	"fmt"
	"unsafe"
)

// Value is an S-expression. The zero Value is NIL, as location 0 was on the 7090.
type Value struct{ p unsafe.Pointer }

// Nil is the empty list and falsehood.
var Nil Value

// Kind says what a Value is.
type Kind uint8

// The kinds from KindInteger on can be EQ without being the same word.
const (
	KindCons Kind = iota
	KindSymbol
	KindFloat
	KindObject
	KindCode    // an instruction, which only the machine's stack holds
	KindInteger // fits in 64 bits
	KindBignum
	KindOctal
	KindFuture
)

// Mark is a set of notes on a cell. Most tell RPLACA and RPLACD that something depends on it.
type Mark uint8

// The marks.
const (
	Watched  Mark = 1 << iota // code or a definition was read from it
	Property                  // part of a property list that was searched for a definition
	Link                      // a link of an a-list, and so the start of an environment node
	Binding                   // a pair in the environment tree
	Saved                     // a snapshot has it as it is now, so a change must be noted
	Counted                   // a census has been here
	OnPath                    // a traversal is inside it
	Visited                   // a traversal has finished with it
)

type header struct {
	kind  Kind
	Marks Mark
	Heat  uint16 // how often it has run as code, or where its compiled code is
	Pos   Pos
}

// CodeHeader begins an instruction, so that it can stand among values.
type CodeHeader struct{ header }

// NewCodeHeader returns the header of an instruction for what was written at pos.
func NewCodeHeader(pos Pos) CodeHeader { return CodeHeader{header{kind: KindCode, Pos: pos}} }

// AsValue returns the instruction that begins with h. As gets it back.
func (h *CodeHeader) AsValue() Value { return Value{unsafe.Pointer(h)} }

// Cell is a cons.
type Cell struct {
	header
	Car, Cdr Value
}

// Value returns the list that starts at c.
func (c *Cell) Value() Value { return Value{unsafe.Pointer(c)} }

// As returns the struct that v points to. The caller has checked v's kind or marks.
func As[T any](v Value) *T { return (*T)(v.p) }

// Cell returns v, which must be a cons.
func (v Value) Cell() *Cell { return (*Cell)(v.p) }

// Car returns the first half of v, which must be a cons.
func (v Value) Car() Value { return (*Cell)(v.p).Car }

// Cdr returns the second half of v, which must be a cons.
func (v Value) Cdr() Value { return (*Cell)(v.p).Cdr }

// Kind returns the kind of v.
func (v Value) Kind() Kind {
	switch {
	case v.boxed():
		return (*header)(v.p).kind
	case v.p == nil:
		return KindSymbol
	}
	return KindInteger
}

// IsNil reports whether v is NIL.
func (v Value) IsNil() bool { return v.p == nil }

// IsCons reports whether v is not an atom.
func (v Value) IsCons() bool { return v.boxed() && (*header)(v.p).kind == KindCons }

// IsSymbol reports whether v is an atomic symbol other than NIL.
func (v Value) IsSymbol() bool { return v.boxed() && (*header)(v.p).kind == KindSymbol }

// IsFuture reports whether v stands in for a value that a process computes.
func (v Value) IsFuture() bool { return v.boxed() && (*header)(v.p).kind == KindFuture }

// IsCode reports whether v is an instruction.
func (v Value) IsCode() bool { return v.boxed() && (*header)(v.p).kind == KindCode }

// Unique reports whether v is EQ only to the same word.
func (v Value) Unique() bool { return !v.boxed() || (*header)(v.p).kind < KindInteger }

// object is an atom that stands for something of the interpreter's, such as a process.
type object struct {
	header
	host  fmt.Stringer
	owner *Heap
}

// Constant returns a new atom that stands for host, which holds no value and never changes. It belongs to no heap.
func Constant(host fmt.Stringer) Value {
	return Value{unsafe.Pointer(&object{header{kind: KindObject}, host, nil})}
}

// Object returns a new atom that stands for host. If that holds values, it must be a Holder.
func (h *Heap) Object(host fmt.Stringer) Value {
	return Value{unsafe.Pointer(&object{header{kind: KindObject}, host, h})}
}

// Future returns a placeholder for the value that host will compute.
func (h *Heap) Future(host fmt.Stringer) Value {
	return Value{unsafe.Pointer(&object{header{kind: KindFuture}, host, h})}
}

// Host returns what an object or a future stands for, and nil for any other value.
func (v Value) Host() fmt.Stringer {
	if k := v.Kind(); k != KindObject && k != KindFuture {
		return nil
	}
	return (*object)(v.p).host
}

// sentinels lends addresses that no S-expression has. It is never written.
var sentinels = [2]header{{kind: KindFloat}, {kind: KindFloat}}

// Unbound is the top-level value of a variable that has none.
func Unbound() Value { return Value{unsafe.Pointer(&sentinels[0])} }

// Indirect is what a value cell holds in place of a value that lives in a pair.
func Indirect() Value { return Value{unsafe.Pointer(&sentinels[1])} }
