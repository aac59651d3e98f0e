// The arguments of a lexpr, a function that takes any number of them.

package maclisp

import (
	"slices"
	"weak"

	"lisp15/internal/core"
	"lisp15/internal/machine"
)

// fewArguments is how many arguments are found by going down their list. Later ones are found by an argumentIndex.
const fewArguments = 32

// argumentIndex has the cells of a long list of arguments, so that a loop over ARG does not take quadratic time.
// Only the CARs of such a list can change.
type argumentIndex struct{ cells []*core.Cell }

// arguments returns the list of the arguments of the innermost lexpr.
func arguments(c *call) value {
	list, ok := c.Arguments()
	if !ok {
		panic(machine.Errorf("", "%s: no lexpr is in progress", c.Name()))
	}
	return list
}

// argumentCells returns the cells of the list of the innermost lexpr's arguments.
func (s *system) argumentCells() []*core.Cell {
	list := arguments(s.c)
	if index := s.indexed.Value(); index != nil && index.cells[0].Value() == list {
		return index.cells
	}
	cells := make([]*core.Cell, 0, length(list))
	for ; list.IsCons(); list = list.Cdr() {
		cells = append(cells, list.Cell())
	}
	if len(cells) > fewArguments {
		s.indexed = weak.Make(&argumentIndex{cells}) // a strong pointer would keep the arguments alive after the call
	}
	return cells
}

// argument returns the cell of argument i, counting from 1.
func (s *system) argument(i value) *core.Cell {
	n, _ := i.Int64()
	if n > fewArguments {
		if cells := s.argumentCells(); n <= int64(len(cells)) {
			return cells[n-1]
		}
	} else if rest := after(arguments(s.c), int(n)-1); n > 0 && rest.IsCons() {
		return rest.Cell()
	}
	panic(wrong(s.c, i, "the number of an argument"))
}

func (s *system) lexprs() []*builtin {
	return []*builtin{
		machine.Unary("ARG", func(_ *call, i value) value {
			if i.IsNil() {
				return integer(len(s.argumentCells()))
			}
			return s.argument(i).Car
		}),
		machine.Binary("SETARG", func(c *call, i, v value) value {
			c.Rplaca(s.argument(i), v)
			return v
		}),
		machine.Unary("LISTIFY", s.listify),
	}
}

// listify returns a list of the first count arguments, or of the last ones if count is negative.
func (s *system) listify(c *call, count value) (list value) {
	all := s.argumentCells()
	if n := within(c, count, -len(all), len(all), "a number of arguments that there are"); n < 0 {
		all = all[len(all)+n:]
	} else {
		all = all[:n]
	}
	c.Reserve(core.CellBytes * int64(len(all)))
	c.Spend(len(all) / 8)
	for _, cell := range slices.Backward(all) {
		list = c.Heap().Cons(cell.Car, list)
	}
	return list
}
