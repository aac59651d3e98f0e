// Finding the functions that an item defines, without running it.

package source

import (
	"lisp15/internal/core"
	"lisp15/internal/core/shapes"
)

// Definition is an item that defines one function. It has no Text if it is only a part of what was written.
type Definition struct {
	Item
	Name *core.Symbol
}

// Definitions returns an item for each function or macro that i plainly defines.
func (i Item) Definitions(table shapes.Table) (all []Definition) {
	shape := table.Of(i.Form)
	// A call such as PUTPROP's is a step of a program, and is not to be run again alone. Nor is an ARRAY, which would lose its elements.
	if i.Err != nil || shape.Arrays || shape.Slot(0).Quoted && !shape.ListsEntries() {
		return nil
	}
	defined := table.Defines(i.Form, i.Syntax == Doublets)
	for _, d := range defined {
		switch {
		case d.As == shapes.Variable:
		case len(defined) == 1:
			all = append(all, Definition{i, d.Name})
		default:
			all = append(all, Definition{i.only(d.Entry), d.Name})
		}
	}
	return all
}

// only returns an item like i, which is a DEFINE or the like, that has just one of its entries.
func (i Item) only(entry core.Value) Item {
	head, rest := i.Form.Car(), i.Form.Cdr()
	list := core.List(entry)
	if i.Syntax != Doublets {
		quote := rest.Car().Car()
		list = core.List(quote, list)
	}
	return Item{Syntax: i.Syntax, Form: core.Cons(head, core.Cons(list, rest.Cdr())), At: entry.Cell().Pos}
}
