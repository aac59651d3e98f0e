// List structure and tables.

package maclisp

import (
	"math"
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/internal/machine/compile"
	"lisp15/lib"
)

func (s *system) lists() []*builtin {
	equal := s.borrowed["EQUAL"].Fn
	isEqual := func(c *call, x, y value) bool {
		return x == y || (!x.IsSymbol() || y.IsFuture()) && !equal(c, []value{x, y}).IsNil()
	}
	nconc := s.borrow("CONC", "NCONC")
	all := pure(
		machine.Unary("CAR", car).As(compile.Car), machine.Unary("CDR", cdr).As(compile.Cdr),
		s.borrow("CONS"), s.borrow("LIST"), s.borrow("ATOM"), s.borrow("NULL"), s.borrow("NOT"), s.borrow("EQ"), s.borrow("EQUAL"),
		s.borrow("RPLACA"), machine.Binary("RPLACD", rplacd).Storing(1).As(compile.Rplacd).Folds(compile.Destructive),
		s.borrow("LENGTH"), s.borrow("LAST"), s.borrow("REVERSE"), s.borrow("SUBST"),
		machine.Binary("SUBLIS", func(_ *call, pairs, tree value) value { return s.sublis(pairs, tree, 0) }),
		s.borrow("ASSOC"), s.borrow("ASSQ"),
		s.borrow("LISTP"), nconc, s.borrow("APPEND", "*APPEND"), s.borrow("NCONC", "*NCONC"),
		machine.Predicate("PAIRP", func(_ *call, x value) bool { return x.IsCons() }),
		machine.Unary("NCONS", func(c *call, x value) value { return c.Heap().List(x) }),
		machine.Binary("XCONS", func(c *call, x, y value) value { return c.Heap().Cons(y, x) }),
		subr("LIST*", 1, many, listStar), subr("APPEND", 0, many, appendAll),
		machine.Binary("NRECONC", nreconc).Folds(compile.Destructive),
		machine.Binary("NTHCDR", nthcdr),
		machine.Binary("NTH", func(c *call, n, list value) value { return car(c, nthcdr(c, n, list)) }),
		machine.Binary("MEMQ", memq),
		machine.Binary("MEMBER", func(c *call, x, list value) value { return member(c, x, list, isEqual) }),
		machine.Unary("SXHASH", func(c *call, x value) value { return core.Integer(s.sxhash(c.Settle(x), new(0))) }),
		machine.Predicate("HUNKP", func(*call, value) bool { return false }),
	)
	for _, path := range paths(4)[3:] { // from CAAR to CDDDDR
		all = append(all, invent("C"+path+"R"))
	}
	return append(all,
		machine.Unary("NREVERSE", func(c *call, list value) value { return nreconc(c, list, core.Nil) }),
		deleting("DELQ", isEq), deleting("DELETE", isEqual), deleting("*DELQ", isEq), deleting("*DELETE", isEqual),
		deleting("DELASSQ", func(c *call, x, pair value) bool { return pair.IsCons() && isEq(c, x, pair.Car()) }),
		machine.Unary("MAKE-LIST", func(c *call, n value) (list value) {
			for range within(c, n, 0, math.MaxInt32, "a length") {
				c.Spend(1)
				list = c.Heap().Cons(core.Nil, list)
			}
			return list
		}),
		machine.Binary("DISPLACE", func(c *call, x, y value) value {
			if !y.IsCons() {
				y = s.form("PROGN", y)
			}
			c.Rplacd(s.apply15("RPLACA", x, y.Car()).Cell(), y.Cdr())
			return x
		}),
		inLisp("SASSQ", 3, 3), inLisp("SASSOC", 3, 3), inLisp("SORT", 2, 2), inLisp("SORTCAR", 2, 2),
		// (REFILL place elements) puts what has been sorted back into a list or an array.
		private(machine.Binary("REFILL", func(c *call, place, elements value) value {
			if !place.IsCons() && !place.IsNil() {
				return s.fillarray(c, place, elements)
			}
			for cell := range c.Cells(place) {
				c.Rplaca(cell, car(c, elements))
				elements = cdr(c, elements)
			}
			return place
		})),
	)
}

// paths returns the chains of As and Ds up to a length, the shorter first.
func paths(length int) []string {
	all := []string{""}
	for i := 0; len(all[i]) < length; i++ {
		all = append(all, all[i]+"A", all[i]+"D")
	}
	return all
}

// car is CAR. For a symbol it gives a marker, because old programs expect no error: on the PDP-10 they got a word of the symbol's header.
func car(c *call, x value) value {
	switch {
	case x.IsCons():
		return x.Car()
	case x.IsNil():
		return x
	case !x.IsSymbol() || c.Pedantic():
		panic(wrong(c, x, "a list"))
	}
	c.Impure()
	return c.Heap().Intern("*CAR-OF-ATOM*")
}

// cdr is CDR. For a symbol it gives the property list.
func cdr(c *call, x value) value {
	switch {
	case x.IsCons():
		return x.Cdr()
	case x.IsNil():
		return x
	case !x.IsSymbol() || c.Pedantic():
		panic(wrong(c, x, "a list"))
	}
	c.Impure()
	return x.Symbol().Cdr
}

func rplacd(c *call, x, y value) value {
	if x.IsNil() {
		panic(wrong(c, x, "a cons"))
	}
	c.Rplacd(holder(c, x), y)
	return x
}

// invent returns the function for a name like CADR, or nil.
func invent(name string) *builtin {
	if len(lib.PathOf(name)) < 2 {
		return nil
	}
	return lib.PathFunction(name, car, cdr)
}

func listStar(c *call, args []value) value {
	c.Reserve(core.CellBytes * int64(len(args)))
	list := args[len(args)-1]
	for _, x := range slices.Backward(args[:len(args)-1]) {
		list = c.Heap().Cons(x, list)
	}
	return list
}

func appendAll(c *call, lists []value) value {
	var copied core.Builder
	for _, list := range lists[:max(len(lists)-1, 0)] {
		if !list.IsCons() && !list.IsNil() {
			panic(wrong(c, list, "a list"))
		}
		for cell := range c.Cells(list) {
			copied.Add(c.Heap(), cell.Car)
		}
	}
	return copied.End(optional(lists, max(len(lists)-1, 0)))
}

func nreconc(c *call, list, tail value) value {
	for range c.Cells(list) { // any wait for a future, and any refusal, comes before the first change
		continue
	}
	for list.IsCons() {
		rest := c.Force(list.Cdr())
		c.Rplacd(list.Cell(), tail)
		list, tail = rest, list
	}
	return tail
}

func nthcdr(c *call, n, list value) value {
	for left := within(c, n, 0, math.MaxInt32, "an index"); left > 0 && !list.IsNil(); left-- {
		c.Spend(1)
		list = c.Force(cdr(c, list))
	}
	return list
}

func isEq(c *call, x, y value) bool {
	return x == y || (!x.Unique() || !y.Unique()) && core.Eq(x, c.Force(y))
}

// memq is member for isEq. It is written out so that it makes no indirect call for each element.
func memq(c *call, x, list value) value {
	for cell := range c.Cells(list) {
		if isEq(c, x, cell.Car) {
			return cell.Value()
		}
	}
	return core.Nil
}

func member(c *call, x, list value, same func(c *call, x, y value) bool) value {
	for cell := range c.Cells(list) {
		if same(c, x, cell.Car) {
			return cell.Value()
		}
	}
	return core.Nil
}

// deleting returns a built-in such as DELQ or DELETE, whose optional third argument says how many elements to take out.
func deleting(name string, same func(c *call, x, y value) bool) *builtin {
	return subr(name, 2, 3, func(c *call, args []value) value {
		list := c.Settle(args[1])
		left := int64(-1) // a negative count never reaches zero
		if len(args) == 3 {
			left = lib.Clamped(c, args[2])
		}
		var before *core.Cell
		for cell := range c.Cells(list) {
			switch {
			case left == 0:
				return list
			case !same(c, args[0], cell.Car):
				before = cell
				continue
			case before == nil:
				list = cell.Cdr
			default:
				c.Rplacd(before, cell.Cdr)
			}
			left--
		}
		return list
	})
}

// sublis is SUBLIS. Its result shares with tree the parts in which nothing is replaced, unless they are very deep.
func (s *system) sublis(pairs, tree value, depth int) value {
	if depth > maxNesting {
		return s.apply15("SUBLIS", pairs, tree)
	}
	var cells []*core.Cell
	tree = s.c.Force(tree)
	for cell := range s.c.Cells(tree) {
		cells = append(cells, cell)
		tree = s.c.Force(cell.Cdr)
	}
	s.c.Spend(1 + len(cells))
	if pair := s.apply15("ASSQ", tree, pairs); pair.IsCons() {
		tree = pair.Cdr()
	}
	for _, cell := range slices.Backward(cells) {
		first := s.sublis(pairs, cell.Car, depth+1)
		if first != cell.Car || tree != cell.Cdr {
			tree = s.heap.Cons(first, tree)
		} else {
			tree = cell.Value()
		}
	}
	return tree
}

// sxhash is MACLISP's hash function. It counts the cells that it visits and stops at maxNesting, so it ends even on a circular list.
func (s *system) sxhash(x value, cells *int) (hash int64) {
	switch {
	case x.IsCons() && *cells < maxNesting:
		*cells++
		return word(rotate(s.sxhash(x.Car(), cells), 11) + rotate(s.sxhash(x.Cdr(), cells), 7))
	case x.IsInteger():
		return word(bitsOf(s.c, x))
	case x.IsNumber():
		return int64(math.Float32bits(float32(x.Float64() + 0)))
	case x.IsSymbol() || x.IsNil():
		for cell := range s.c.Cells(s.pnget(s.c, x, integer(7))) {
			hash ^= bitsOf(s.c, cell.Car)
		}
	}
	return hash >> 1
}
