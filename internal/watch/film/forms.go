// Naming the calls that macros such as LET turn into. The machine calls only a LAMBDA expression, which has no name.

package film

import (
	"lisp15/internal/core"
	"lisp15/internal/watch/record"
)

// expand gives the name of a macro to each LAMBDA expression that it has made, if its shape says that it is a block.
func (f *Film) expand(e record.Event) {
	table := f.Shapes()
	if !table.Of(e.Pair).Block {
		return
	}
	written := map[*core.Cell]bool{}
	core.Walk(e.Pair, func(cell *core.Cell) { written[cell] = true })
	core.Walk(e.Value, func(cell *core.Cell) {
		if !written[cell] && table.Named(cell.Car).IsFunction() {
			f.blocks[cell.Value()] = e.Name.Symbol().Name
		}
	})
}
