// Package vcell is Baker's value cell. Each variable has one, which can be read
// without a search. It holds the variable's binding in whichever environment is
// the root of the tree.
//
// A binding is a pair, (name . value), and there is only one copy of it. A cell
// starts out with its variable's top-level pair, whose value is UNBOUND until it is
// set. A new binding does not need a pair until something captures its environment.
// Until then the cell holds just the value, which hides the pair that was there.
package vcell

import "lisp15/internal/core"

// Cell is the value cell of a variable. Its Pair is the binding. Its Current is the
// bare value that covers the pair, or core.Indirect if nothing does.
type Cell core.Symbol

// Of returns the value cell of the symbol name: Baker's vcell[name].
func Of(name core.Value) *Cell { return (*Cell)(name.Symbol()) }

// Symbol returns the variable.
func (c *Cell) Symbol() *core.Symbol { return (*core.Symbol)(c) }

// Get returns the value in the cell. It is false if that is UNBOUND.
func (c *Cell) Get() (core.Value, bool) {
	if bare := c.Current; bare != core.Indirect() {
		return bare, true
	}
	v := c.Pair.Cdr()
	return v, v != core.Unbound()
}

// Place returns where the value in the cell is stored.
func (c *Cell) Place() *core.Value {
	if c.Current != core.Indirect() {
		return &c.Current
	}
	return &c.Pair.Cell().Cdr
}

// Holder returns the pair that Place is in, or NIL if the value is bare.
func (c *Cell) Holder() core.Value {
	if c.Current != core.Indirect() {
		return core.Nil
	}
	return c.Pair
}

// Exchange puts a binding in the cell and returns the one that was there: Baker's :=:.
func (c *Cell) Exchange(binding core.Value) core.Value {
	binding, c.Pair = c.Pair, binding
	return binding
}

// Cover puts a bare value over whatever the cell holds, and returns what a second Cover needs to undo that.
func (c *Cell) Cover(v core.Value) core.Value {
	v, c.Current = c.Current, v
	return v
}
