// Symbols: their values, their property lists and the obarray.

package maclisp

import (
	"fmt"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/lib"
)

func (s *system) symbols() []*builtin {
	known := &addresses{numbers: map[value]int{}}
	maknum := machine.Unary("MAKNUM", known.maknum)
	maknum.State = s.heap.Object(known)
	types := map[string]value{} // these symbols stay the same even after REMOB, so that TYPEP is pure
	for name := range strings.FieldsSeq("LIST SYMBOL FIXNUM BIGNUM FLONUM ARRAY RANDOM") {
		types[name] = s.heap.Intern(name)
	}
	return append(pure(
		machine.Predicate("SYMBOLP", func(_ *call, x value) bool { return x.IsSymbol() || x.IsNil() }),
		machine.Unary("TYPEP", func(_ *call, x value) value { return types[typeOf(x)] }),
	),
		machine.Predicate("BOUNDP", func(c *call, x value) bool {
			_, bound := c.Value(c.Symbol(x))
			return bound || x.IsNil()
		}),
		controlling("SYMEVAL", 1, 1, func(c *call, args []value) {
			if v, bound := c.Value(c.Symbol(args[0])); bound {
				c.Give(v)
			} else {
				c.Eval(args[0], machine.Here()) // gives the usual error for an unbound variable
			}
		}),
		machine.Unary("MAKUNBOUND", func(c *call, x value) value {
			c.Unset(x)
			return x
		}),
		machine.Binary("GET", get), machine.Binary("GETL", getl), subr("PUTPROP", 3, 3, putprop).Storing(1), machine.Binary("REMPROP", remprop),
		machine.Unary("PLIST", func(c *call, x value) value { return holder(c, x).Cdr }),
		machine.Binary("SETPLIST", func(c *call, x, list value) value {
			c.Rplacd(holder(c, x), list)
			return list
		}),
		machine.Unary("INTERN", func(c *call, x value) value {
			c.Spend(len(c.Symbol(x).Name) / 64)
			return s.heap.Enter(c.Symbol(x))
		}),
		machine.Unary("REMOB", func(c *call, x value) value {
			c.Spend(len(c.Symbol(x).Name) / 64)
			s.heap.Remob(c.Symbol(x))
			return core.Nil
		}),
		machine.Binary("COPYSYMBOL", s.copysymbol), subr("GENSYM", 0, 1, s.gensym),
		subr("GENTEMP", 0, 1, func(c *call, _ []value) value { return s.gensym(c, nil) }), inLisp("MAPATOMS", 1, 2),
		private(machine.Nullary("ATOMS", func(*call) value { return s.heap.List(s.atoms()...) })),
		subr("ARGS", 1, 2, s.args),
		machine.Unary("SYSP", func(c *call, x value) value {
			for before := holder(c, x); isProperty(before.Cdr); before = before.Cdr.Cdr().Cell() {
				if _, ok := before.Cdr.Cdr().Car().Host().(*builtin); ok && !before.Cdr.Car().Is("ARRAY") {
					return before.Cdr.Car()
				}
				c.Spend(1)
			}
			return core.Nil
		}),
		machine.Predicate("FBOUNDP", func(c *call, x value) bool {
			return x.IsSymbol() && (!c.Meaning(x.Symbol()).Definition.IsNil() || !c.Meaning(x.Symbol()).Macro.IsNil())
		}),
		maknum, machine.Unary("MUNKAM", func(c *call, n value) value {
			return known.objects[within(c, n, 1, len(known.objects), "a number that MAKNUM has given")-1]
		}),
	)
}

// typeOf returns the name that TYPEP gives for x.
func typeOf(x value) string {
	switch _, isSubr := x.Host().(*builtin); {
	case x.IsCons():
		return "LIST"
	case x.IsSymbol() || x.IsNil():
		return "SYMBOL"
	case isFixnum(x):
		return "FIXNUM"
	case x.IsInteger():
		return "BIGNUM"
	case x.IsNumber():
		return "FLONUM"
	case arrayIn(x) != nil || !isSubr && !strings.HasPrefix(x.Host().String(), "#<"):
		return "ARRAY" // files and readtables were arrays too
	}
	return "RANDOM"
}

// holder returns the cell whose CDR is the property list of a symbol. A cons may stand for a symbol.
func holder(c *call, x value) *core.Cell {
	if x.IsCons() {
		return x.Cell()
	}
	return &c.Symbol(x).Cell
}

// isProperty reports whether list has at least two elements, as an indicator and its value need.
func isProperty(list value) bool { return list.IsCons() && list.Cdr().IsCons() }

// fewProperties is how many properties search looks at before it starts to count its work and to check for a cycle.
const fewProperties = 64

// search returns the cell whose CDR starts with the first wanted indicator of x, or nil. Only a symbol or a cons has properties.
func search(c *call, x value, wanted func(indicator value) bool) *core.Cell {
	if x.Kind() > core.KindSymbol {
		return nil
	}
	var loop core.LoopCheck
	for n, before := 0, holder(c, x); isProperty(before.Cdr); n, before = n+1, before.Cdr.Cdr().Cell() {
		switch {
		case wanted(before.Cdr.Car()):
			return before
		case n < fewProperties:
		case loop.Again(before.Cdr):
			panic(c.Circular(before.Cdr))
		default:
			c.Spend(1)
		}
	}
	return nil
}

func searchFor(c *call, x, indicator value) *core.Cell {
	return search(c, x, func(other value) bool { return core.Eq(other, indicator) })
}

func get(c *call, x, indicator value) value {
	if before := searchFor(c, x, indicator); before != nil {
		return before.Cdr.Cdr().Car()
	}
	return core.Nil
}

func getl(c *call, x, indicators value) value {
	if before := search(c, x, func(indicator value) bool { return !memq(c, indicator, indicators).IsNil() }); before != nil {
		return before.Cdr
	}
	return core.Nil
}

func putprop(c *call, args []value) value {
	cell := holder(c, args[0])
	v, indicator := args[1], args[2]
	if before := searchFor(c, args[0], indicator); before != nil {
		c.Rplaca(before.Cdr.Cdr().Cell(), v)
	} else {
		c.Rplacd(cell, c.Heap().Cons(indicator, c.Heap().Cons(v, cell.Cdr)))
	}
	return v
}

func remprop(c *call, x, indicator value) value {
	before := searchFor(c, x, indicator)
	if before == nil {
		return core.Nil
	}
	rest := before.Cdr.Cdr()
	c.Rplacd(before, rest.Cdr())
	return rest
}

// atoms returns the symbols on the obarray.
func (s *system) atoms() (all []value) {
	for _, symbol := range s.heap.SortedSymbols() {
		all = append(all, s.heap.Intern(symbol.Name))
	}
	s.c.Spend(8 * len(all))
	return all
}

func (s *system) copysymbol(c *call, x, whole value) value {
	old := c.Symbol(x)
	copied := s.heap.NewSymbol(old.Name)
	if !whole.IsNil() {
		copied.Cdr = appendAll(c, []value{old.Cdr, core.Nil})
		if v, bound := c.Value(old); bound {
			c.SetTopLevel(copied, v)
		}
	}
	return copied.Value()
}

func (s *system) gensym(c *call, args []value) value {
	switch x := optional(args, 0); {
	case x.IsInteger():
		s.gensyms = max(lib.Clamped(c, x), 0) - 1
	case x.IsSymbol():
		s.gensymLetter = character(c, x)
	}
	s.gensyms++
	return s.heap.NewSymbol(fmt.Sprintf("%c%04d", s.gensymLetter, s.gensyms%10000)).Value()
}

// args is ARGS. It tells how many arguments a built-in takes, or what the program has said of its own function.
func (s *system) args(c *call, args []value) value {
	indicator := s.heap.Intern("ARGS")
	if len(args) == 2 {
		return putprop(c, []value{args[0], args[1], indicator})
	}
	b, ok := c.Meaning(c.Symbol(args[0])).Definition.Host().(*builtin)
	switch {
	case !ok || b.Special || arrayOf(b) != nil:
		return get(c, args[0], indicator)
	case b.Min == b.Max:
		return s.heap.Cons(core.Nil, integer(b.Max))
	case b.Max == many:
		return s.heap.Cons(integer(b.Min), integer(0o776)) // MACLISP's code for any number
	}
	return s.heap.Cons(integer(b.Min), integer(b.Max))
}

// addresses numbers the objects that MAKNUM is asked about, and keeps them for MUNKAM.
type addresses struct {
	numbers map[value]int
	objects []value
}

// addressBytes is about how much memory addresses takes for each object.
const addressBytes = 40

func (*addresses) String() string { return "#<addresses>" }

// Hold implements core.Holder.
func (a *addresses) Hold(t *core.Tracer) {
	t.Add(a.objects...)
	t.Bytes += addressBytes * int64(len(a.objects))
}

func (a *addresses) maknum(c *call, x value) value {
	if a.numbers[x] == 0 {
		a.objects = append(a.objects, x)
		a.numbers[x] = len(a.objects)
		c.Heap().Allocated += addressBytes
	}
	return integer(a.numbers[x])
}
