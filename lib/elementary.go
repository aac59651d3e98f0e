// The elementary functions.

package lib

import (
	"slices"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/internal/machine/compile"
)

func elementary() chapter {
	null := func(_ *call, x value) bool { return x.IsNil() }
	c := chapter{name: "elementary",
		manual: []*builtin{
			machine.Unary("CAR", car).As(compile.Car),
			machine.Unary("CDR", cdr).As(compile.Cdr),
			machine.Binary("CONS", func(c *call, x, y value) value { return c.Heap().Cons(x, y) }).Storing(0, 1).As(compile.Cons),
			{Name: "LIST", Max: machine.Many, Fsubr: true, Lazy: everyArgument, Inline: compile.Inline{Op: compile.List},
				Fn: func(c *call, args []value) value { return c.List(args) }},
			machine.Predicate("ATOM", func(_ *call, x value) bool { return !x.IsCons() }).As(compile.Atom),
			machine.Predicate("NULL", null).As(compile.Null),
			machine.Predicate("NOT", null).As(compile.Null),
			machine.Binary("EQ", func(c *call, x, y value) value { return c.Truth(core.Eq(x, y)) }).As(compile.Eq),
			machine.Binary("RPLACA", rplaca).Storing(1).As(compile.Rplaca).Folds(compile.Destructive),
			machine.Binary("RPLACD", rplacd).Storing(1).As(compile.Rplacd).Folds(compile.Destructive),
		},
		additions: []*builtin{machine.Predicate("LISTP", func(_ *call, x value) bool { return x.IsCons() || x.IsNil() })},
	}
	for _, name := range []string{"CAAR", "CADR", "CDAR", "CDDR", "CAAAR", "CAADR", "CADAR", "CADDR", "CDAAR", "CDADR", "CDDAR", "CDDDR"} {
		c.manual = append(c.manual, PathFunction(name, car, cdr))
	}
	return c
}

const (
	everyArgument = ^uint64(0)
	// marker is the name of what an atom has for a CAR.
	marker = "*CAR-OF-ATOM*"
)

func car(c *call, x value) value {
	if x.IsCons() {
		return x.Car()
	}
	return noSuchPart(c, "CAR", x)
}

func cdr(c *call, x value) value {
	if x.IsCons() {
		return x.Cdr()
	}
	if s := c.Heap().SymbolOf(x); s != nil && s.Name != marker {
		c.Impure()
		return wholeList(c, s).Cdr
	}
	return noSuchPart(c, "CDR", x)
}

// wholeList is Heap.Properties within the limit on memory, since the PNAME of a long name is many times its size.
func wholeList(c *call, s *core.Symbol) *core.Cell {
	c.Reserve(16 * int64(len(s.Name)))
	return c.Heap().Properties(s)
}

func noSuchPart(c *call, part string, atom value) value {
	if c.Pedantic() {
		panic(machine.Errorf("", "%s of the atom %s", part, machine.Brief(atom)))
	}
	c.Impure()
	return c.Heap().Intern(marker)
}

func rplaca(c *call, x, y value) value {
	if !x.IsCons() {
		panic(unchangeable(c, x))
	}
	c.Rplaca(x.Cell(), y)
	return x
}

func rplacd(c *call, x, y value) value {
	c.Rplacd(cellOf(c, x), y)
	return x
}

// cellOf returns the cell of a cons or a symbol, whose CDR is to change.
func cellOf(c *call, x value) *core.Cell {
	if x.IsCons() {
		return x.Cell()
	}
	if s := c.Heap().SymbolOf(x); s != nil && s.Name != marker {
		return wholeList(c, s)
	}
	panic(unchangeable(c, x))
}

func unchangeable(c *call, atom value) *machine.Error {
	return machine.Errorf("", "%s cannot change the atom %s", c.Name(), machine.Brief(atom))
}

// PathOf returns the As and Ds of a name such as CADR, or "" for any other name.
func PathOf(name string) string {
	if len(name) < 3 || name[0] != 'C' || name[len(name)-1] != 'R' || strings.Trim(name[1:len(name)-1], "AD") != "" {
		return ""
	}
	return name[1 : len(name)-1]
}

// invent returns the function for a name like CADR that is longer than the manual's.
func invent(name string) *builtin {
	if len(PathOf(name)) <= 3 {
		return nil
	}
	return PathFunction(name, car, cdr)
}

// PathFunction returns the built-in for a name like CADR, made of the given CAR and CDR.
func PathFunction(name string, car, cdr func(*machine.Call, core.Value) core.Value) *machine.Builtin {
	path := []byte(PathOf(name))
	b := machine.Unary(name, func(c *call, x value) value {
		for _, letter := range slices.Backward(path) {
			if letter == 'A' {
				x = car(c, c.Force(x))
			} else {
				x = cdr(c, c.Force(x))
			}
		}
		return x
	})
	b.Op, b.Bits, b.Folding = compile.Path, compile.PathBits(string(path)), compile.Pure
	return b
}
