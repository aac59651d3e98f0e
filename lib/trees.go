// Functions that go down both halves of list structure. None recurses far, and all end on circular structure.

package lib

import (
	"math"

	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/internal/machine/compile"
)

const (
	// A traversal this long starts to ask whether it is going round in circles.
	longTraversal = 1 << 16
	// One this short is done by recursion, and spends nothing.
	shortTraversal = 200
)

func trees() chapter {
	return chapter{name: "trees", manual: []*builtin{
		machine.Binary("EQUAL", func(c *call, x, y value) value { return c.Truth(equal(c, x, y)) }).As(compile.Equal),
		machine.Unary("COPY", func(c *call, x value) value { return rebuild(c, x, nil) }),
		{Name: "SUBST", Min: 3, Max: 3, Lazy: 1, Fn: func(c *call, args []value) value {
			x, y := args[0], args[1]
			return rebuild(c, args[2], func(v value) (value, bool) { return x, equal(c, y, v) })
		}},
		machine.Binary("SUBLIS", sublis),
	}}
}

func sublis(c *call, pairs, y value) value {
	if pairs.IsNil() {
		return y
	}
	return rebuild(c, y, func(v value) (value, bool) {
		if pair := assoc(c, v, pairs, equal); !pair.IsNil() && !v.IsNil() {
			return pair.Cdr(), true
		}
		return v, false
	})
}

// equal is EQUAL. Circular structures are equal if no walk tells them apart.
func equal(c *call, x, y value) bool {
	if x == y || !c.HasFutures() && (x.IsSymbol() || y.IsSymbol()) {
		return x == y
	}
	if left := equalShort(c, x, y, shortTraversal); left != 0 {
		return left > 0
	}
	return equalLong(c, x, y)
}

// equalShort compares up to budget cells. It returns what is left of that, or -1 if x and y differ.
func equalShort(c *call, x, y value, budget int) (left int) {
	for ; x != y; x, y = x.Cdr(), y.Cdr() {
		if !x.IsCons() || !y.IsCons() {
			switch {
			case x.IsFuture() || y.IsFuture():
				return 0
			case x.IsSymbol() || !sameAtom(c, x, y):
				return -1
			}
			break
		}
		budget--
		if budget > 0 && x.Car() != y.Car() {
			budget = equalShort(c, x.Car(), y.Car(), budget)
		}
		if budget <= 0 {
			break
		}
	}
	return budget
}

func equalLong(c *call, x, y value) bool {
	var few [16][2]value
	var assumed map[[2]value]bool
	for later, steps := few[:0], 0; ; steps++ {
		x, y = c.Force(x), c.Force(y)
		if x != y && x.IsCons() && y.IsCons() {
			c.Spend(1)
			if pair := [2]value{x, y}; assumed == nil || !assumed[pair] {
				// A sample of the pairs is enough to catch any cycle.
				if steps >= longTraversal && steps%61 == 0 {
					if assumed == nil {
						assumed = map[[2]value]bool{}
					}
					assumed[pair] = true
					c.Fits(64)
				}
				if x.Cdr() != y.Cdr() {
					later = append(later, [2]value{x.Cdr(), y.Cdr()})
				}
				x, y = x.Car(), y.Car()
				continue
			}
		} else if x != y && !sameAtom(c, x, y) {
			return false
		}
		if len(later) == 0 {
			return true
		}
		x, y, later = later[len(later)-1][0], later[len(later)-1][1], later[:len(later)-1]
	}
}

func sameAtom(c *call, x, y value) bool {
	if _, _, small := core.Fixnums(x, y); small || x.Kind() <= core.KindSymbol {
		return core.Eq(x, y)
	}
	if (x.Kind() == core.KindFloat || y.Kind() == core.KindFloat) && x.IsNumber() && y.IsNumber() {
		if c.Rules().ExactEqual {
			return x.Kind() == y.Kind() && x.Float64() == y.Float64()
		}
		return math.Abs(x.Float64()-y.Float64()) < tolerance
	}
	if word, ok := x.Host().(core.FullWord); ok {
		return word == y.Host()
	}
	return core.Eq(x, y)
}

// rebuild copies tree, except for the parts that replace, if there is one, has something else for.
func rebuild(c *call, tree value, replace func(value) (value, bool)) value {
	// Each new cell holds the halves of the old, until its turn comes to have them copied.
	var few [16]*core.Cell
	todo := few[:0]
	part := func(from value) value {
		from = c.Force(from)
		if replace != nil {
			if v, replaced := replace(from); replaced {
				return v
			}
		}
		if from.IsCons() {
			from = c.Heap().Cons(from.Car(), from.Cdr())
			todo = append(todo, from.Cell())
		}
		return from
	}
	copied := part(tree)
	for steps := 1; len(todo) > 0; steps++ {
		cell := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if steps%shortTraversal == 0 {
			c.Spend(shortTraversal)
		}
		if steps == longTraversal && core.Walk(c.Settle(tree), func(*core.Cell) { c.Spend(1) }) {
			panic(c.Circular(tree))
		}
		if h, rest := c.Heap(), cell.Cdr; replace == nil && rest.IsCons() && h.Ready(1) { // the usual case of part, in line
			cell.Cdr = h.Take(rest.Car(), rest.Cdr())
			todo = append(todo, cell.Cdr.Cell())
		} else {
			cell.Cdr = part(rest)
		}
		if replace != nil || !cell.Car.IsSymbol() {
			cell.Car = part(cell.Car)
		}
	}
	return copied
}
