// Arrays. An array is a function of its subscripts, so the Lisp value is a built-in whose State holds the elements.

package maclisp

import (
	"fmt"
	"math"

	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/lib"
)

type array struct {
	kind     value // T, NIL, FIXNUM or FLONUM
	sizes    []int
	elements []value
}

func (a *array) String() string {
	text := "#" + machine.Brief(a.kind).String()
	separator := "-"
	for _, size := range a.sizes {
		text = fmt.Sprintf("%s%s%o", text, separator, size)
		separator = ":"
	}
	return text
}

// Hold implements core.Holder.
func (a *array) Hold(t *core.Tracer) { t.Add(a.elements...) }

// obarray stands for the one object list that there is.
type obarray struct{}

func (obarray) String() string { return "#OBARRAY" }

// To a program, an obarray looks like an array of buckets, followed by a place for each character and one more.
const (
	buckets     = 511
	obarraySize = buckets + ascii + 1
)

// arrayOf returns the array that b gives access to, or nil for any other built-in.
func arrayOf(b *builtin) *array {
	a, _ := b.State.Host().(*array)
	return a
}

// arrayIn returns the array that x is, or nil. It does not look up a name.
func arrayIn(x value) *array {
	if b, ok := x.Host().(*builtin); ok {
		return arrayOf(b)
	}
	return nil
}

// pointer returns the object that x stands for as an array. A name stands for its ARRAY property, or else for whatever its value stands for.
func (s *system) pointer(x value) value {
	var loop core.LoopCheck
	for x.IsSymbol() && !loop.Again(x) {
		if property := get(s.c, x, s.heap.Intern("ARRAY")); property.Host() != nil {
			return property
		}
		x = s.valueOf(x.Symbol())
	}
	return x
}

// array returns the array that x is or names, and fails if there is none.
func (s *system) array(x value) *array {
	a := arrayIn(s.pointer(x))
	if a == nil {
		panic(wrong(s.c, x, "an array"))
	}
	return a
}

func (a *array) element(c *call, subscripts []value) *value {
	if len(subscripts) != len(a.sizes) {
		panic(machine.WrongCount("the array "+a.String(), len(a.sizes), len(a.sizes), len(subscripts)))
	}
	at := 0
	for i, size := range a.sizes {
		at = at*size + within(c, subscripts[i], 0, size-1, "within the bounds of the array")
	}
	return &a.elements[at]
}

// shape gives the array the kind and the dimensions in args, and keeps as many of its elements as fit.
func (a *array) shape(c *call, args []value) {
	kind := args[0]
	empty := core.Nil
	switch {
	case kind.Is("FIXNUM"):
		empty = integer(0)
	case kind.Is("FLONUM"):
		empty = core.Float(0)
	case !kind.IsNil() && !kind.Is("T"):
		panic(wrong(c, kind, "T, NIL, FIXNUM, FLONUM, READTABLE or OBARRAY"))
	}
	if len(args) == 1 {
		panic(machine.Errorf("", "%s: an array needs a dimension", c.Name()))
	}
	var sizes []int
	total := 1.0 // a float, so that the product does not wrap around
	for _, size := range args[1:] {
		sizes = append(sizes, within(c, size, 0, math.MaxInt32, "a dimension"))
		total *= float64(sizes[len(sizes)-1])
	}
	elements := lib.ArrayElements(c, total)
	for i := copy(elements, a.elements); i < len(elements) && !empty.IsNil(); i++ {
		elements[i] = empty
	}
	*a = array{kind, sizes, elements}
}

// newArray is *ARRAY.
func (s *system) newArray(c *call, args []value) value {
	var pointer value
	old := args[0]
	if old.IsSymbol() {
		old = get(c, old, s.heap.Intern("ARRAY"))
	}
	s.heap.Allocated += tableBytes
	switch kind := args[1]; {
	case kind.Is("OBARRAY"):
		pointer = core.Constant(obarray{})
	case kind.Is("READTABLE") && !optional(args, 2).IsNil():
		pointer = s.heap.Object(standardTable())
	case kind.Is("READTABLE"):
		pointer = s.heap.Object(new(*s.table()))
	case arrayIn(old) != nil: // the array is changed in place, so that whatever points to the old array gets the new one
		var a array
		a.shape(c, args[1:])
		*arrayIn(old) = a
		if old == args[0] {
			return old
		}
		pointer = old
	default:
		a := new(array)
		a.shape(c, args[1:])
		pointer = s.heap.Object(&builtin{Name: c.Symbol(args[0]).Name, Max: many, State: s.heap.Object(a),
			Fn: func(c *call, subscripts []value) value { return *a.element(c, subscripts) }})
	}
	if args[0].IsNil() {
		return pointer
	}
	return s.defprop(args[0], pointer, s.heap.Intern("ARRAY"))
}

// elements returns the elements of an array. For the obarray it makes up buckets that hold the symbols.
func (s *system) elements(x value) []value {
	if _, ok := s.pointer(x).Host().(obarray); !ok {
		return s.array(x).elements
	}
	all := make([]value, obarraySize)
	for i, atom := range s.atoms() {
		all[i%buckets] = s.heap.Cons(atom, all[i%buckets])
	}
	return all
}

// fillarray fills the array x from a list or another array. If a list is too short, its last element is repeated.
func (s *system) fillarray(c *call, x, from value) value {
	elements := s.array(x).elements
	if !from.IsCons() && !from.IsNil() {
		c.Spend(copy(elements, s.array(from).elements) / 8)
		return x
	}
	for i := 0; i < len(elements) && from.IsCons(); i++ {
		elements[i] = from.Car()
		if c.Force(from.Cdr()).IsCons() {
			from = c.Force(from.Cdr())
		}
	}
	c.Spend(len(elements))
	return x
}

func (s *system) arrays() []*builtin {
	return []*builtin{
		subr("*ARRAY", 2, many, s.newArray), machine.Binary("FILLARRAY", s.fillarray),
		s.special("ARRAY", 2, many, func(args []value) value {
			args[0], args[1] = s.quote(args[0]), s.quote(args[1])
			return s.original("*ARRAY", args...)
		}),
		subr("*REARRAY", 1, many, func(c *call, args []value) value {
			if len(args) > 1 {
				s.array(args[0]).shape(c, args[1:])
				return args[0]
			} else if a := arrayIn(s.pointer(args[0])); a != nil {
				a.sizes = []int{0}
				a.elements = nil
				return c.Truth(true)
			}
			return core.Nil
		}),
		machine.Unary("ARRAYDIMS", func(_ *call, x value) value {
			switch s.pointer(x).Host().(type) {
			case obarray:
				return s.form("OBARRAY", integer(obarraySize))
			case *readtable:
				return s.form("READTABLE", integer(ascii))
			}
			dimensions := []value{s.array(x).kind}
			for _, size := range s.array(x).sizes {
				dimensions = append(dimensions, integer(size))
			}
			return s.heap.List(dimensions...)
		}),
		machine.Predicate("ARRAYP", func(_ *call, x value) bool { return typeOf(x) == "ARRAY" }),
		machine.Binary("BLTARRAY", func(c *call, from, to value) value { return s.fillarray(c, to, from) }),
		machine.Unary("ARRAY-TYPE", func(_ *call, x value) value { return s.array(x).kind }),
		machine.Unary("ARRAY-#-DIMS", func(_ *call, x value) value { return integer(len(s.array(x).sizes)) }),
		machine.Binary("ARRAY-DIMENSION-N", func(c *call, n, x value) value {
			return integer(s.array(x).sizes[within(c, n, 1, len(s.array(x).sizes), "the number of a dimension")-1])
		}),
		subr("LISTARRAY", 1, 2, func(c *call, args []value) value {
			elements := s.elements(args[0])
			if len(args) == 2 {
				elements = elements[:min(within(c, args[1], 0, math.MaxInt32, "a length"), len(elements))]
			}
			c.Spend(len(elements))
			return c.List(elements)
		}),
		machine.Unary("MAKOBLIST", func(*call, value) value { return s.heap.List(s.elements(core.Constant(obarray{}))[:buckets]...) }),
		// (*STORE value array subscript ...) is STORE.
		private(subr("*STORE", 2, many, func(c *call, args []value) value {
			*s.array(args[1]).element(c, args[2:]) = args[0]
			return args[0]
		})),
	}
}
