// List handling and table functions.

package lib

import (
	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/internal/machine/compile"
)

func lists() chapter {
	return chapter{name: "lists",
		manual: []*builtin{
			machine.Binary("APPEND", appendLists).Storing(1),
			machine.Unary("CP1", func(c *call, x value) value { return appendLists(c, x, core.Nil) }),
			machine.Unary("REVERSE", reverse),
			machine.Unary("LENGTH", length),
			machine.Binary("MEMBER", member),
			machine.Binary("PAIR", func(c *call, x, y value) value { return pairlis(c, x, y, core.Nil) }),
			machine.Binary("NCONC", Nconc).Storing(1).Folds(compile.Destructive),
			{Name: "CONC", Max: machine.Many, Fsubr: true, Inline: compile.Inline{Folding: compile.Destructive}, Fn: conc},
			machine.Binary("EFFACE", efface),
		},
		additions: []*builtin{
			machine.Binary("ASSOC", func(c *call, x, a value) value { return assoc(c, x, a, equal) }),
			{Name: "PAIRLIS", Min: 3, Max: 3, Fn: func(c *call, args []value) value { return pairlis(c, args[0], args[1], args[2]) }},
			machine.Unary("LAST", func(c *call, x value) value {
				for cell := range c.Cells(x) {
					x = cell.Value()
				}
				return x
			}),
		},
	}
}

func eq(c *call, x, y value) bool { return core.Eq(c.Force(x), c.Force(y)) }

func appendLists(c *call, x, y value) value {
	var copied core.Builder
	for cell := range c.Cells(x) {
		copied.Add(c.Heap(), cell.Car)
	}
	return copied.End(y)
}

func reverse(c *call, x value) (reversed value) {
	for cell := range c.Cells(x) {
		if h := c.Heap(); h.Ready(1) {
			reversed = h.Take(cell.Car, reversed)
		} else {
			reversed = h.Cons(cell.Car, reversed)
		}
	}
	return reversed
}

func length(c *call, x value) value {
	var n int64
	for range c.Cells(x) {
		n++
	}
	return core.Integer(n)
}

func member(c *call, x, list value) value {
	for cell := range c.Cells(list) {
		if equal(c, x, cell.Car) {
			return c.Truth(true)
		}
	}
	return core.Nil
}

// lastCell returns the last cell of a list or of a symbol's property list, or nil for NIL.
func lastCell(c *call, x value) (last *core.Cell) {
	if x.IsNil() {
		return nil
	}
	last = cellOf(c, x)
	for cell := range c.Cells(last.Cdr) {
		last = cell
	}
	return last
}

// Nconc is NCONC.
func Nconc(c *machine.Call, x, y core.Value) core.Value {
	last := lastCell(c, x)
	if last == nil {
		return y
	}
	c.Rplacd(last, y)
	return x
}

func conc(c *call, lists []value) (joined value) {
	if len(lists) == 0 {
		return core.Nil
	}
	// All the ends are found first, so that waiting for a future leaves nothing half done.
	ends := make([]*core.Cell, len(lists)-1)
	for i := range ends {
		lists[i] = c.Force(lists[i])
		ends[i] = lastCell(c, lists[i])
	}
	joined = lists[len(ends)]
	for i := len(ends) - 1; i >= 0; i-- {
		if ends[i] != nil {
			c.Rplacd(ends[i], joined)
			joined = lists[i]
		}
	}
	return joined
}

func efface(c *call, x, list value) value {
	var before *core.Cell
	for cell := range c.Cells(list) {
		if equal(c, x, cell.Car) {
			if before == nil {
				return cell.Cdr
			}
			c.Rplacd(before, cell.Cdr)
			break
		}
		before = cell
	}
	return list
}

func pairlis(c *call, x, y, a value) value {
	var pairs core.Builder
	values := y
	for cell := range c.Cells(x) {
		if !values.IsCons() {
			panic(machine.Errorf("F3", "%s: the second list, %s, is shorter than the first, %s", c.Name(), machine.Brief(y), machine.Brief(x)))
		}
		pairs.Add(c.Heap(), c.Heap().Cons(cell.Car, values.Car()))
		values = c.Force(values.Cdr())
	}
	if values.IsCons() {
		panic(machine.Errorf("F2", "%s: the first list, %s, is shorter than the second, %s", c.Name(), machine.Brief(x), machine.Brief(y)))
	}
	return pairs.End(a)
}

func assoc(c *call, x, a value, same func(c *call, x, y value) bool) value {
	onlyItself := x.IsSymbol() && !c.HasFutures()
	for cell := range c.Cells(a) {
		if pair := c.Force(cell.Car); pair.IsCons() && (pair.Car() == x || !onlyItself && same(c, x, pair.Car())) {
			return pair
		}
	}
	return core.Nil
}
