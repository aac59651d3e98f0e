// Functions that call functions. They are in Lisp, so that processes and continuations work inside them.

package lib

import (
	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/internal/machine/compile"
)

func functionals() chapter {
	// calling marks the arguments that are only called, so that FUNCTION need not capture anything for them.
	calling := func(name string, args ...int) *builtin {
		b := &builtin{Name: name, File: inLisp}
		for _, i := range args {
			b.Calls |= 1 << i
		}
		return b
	}
	return chapter{name: "functionals",
		manual: []*builtin{
			calling("MAPLIST", 1).Folds(compile.Maplist), calling("MAPCON", 1).Folds(compile.Mapcon),
			calling("MAP", 1).Folds(compile.Map), calling("SEARCH", 1, 2, 3),
			calling("SASSOC", 2), calling("PROP", 2), calling("EVLIS").Folds(compile.Evlis),
		},
		additions: []*builtin{calling("MAPCAR", 1).Folds(compile.Mapcar)},
		private: []*builtin{
			machine.Binary("SWAPPED", func(c *call, list, fn value) value { return c.Truth(swapped(c, list, fn)) }).Storing(0, 1),
			machine.Binary("ASSQ", func(c *call, x, a value) value { return assoc(c, x, a, eq) }),
			machine.Unary("CONCATENATE", func(c *call, lists value) value { return conc(c, c.Elements(lists, "")) }),
			machine.Binary("FIND", func(c *call, x, y value) value {
				if x.IsSymbol() {
					c.Heap().Properties(x.Symbol())
				}
				if cell := find(c, x, y); cell != nil {
					return cell.Value()
				}
				return core.Nil
			}),
		},
	}
}

// swapped reports whether what should be a list and a function can only be a function and a list.
func swapped(c *call, list, fn value) bool {
	switch {
	case !fn.IsCons() && !fn.IsNil(), c.IsFunction(fn), !list.IsSymbol() && !c.IsFunction(list):
		return false
	case list.IsCons() && !list.Car().Is("FUNARG") && fn.IsCons(): // a LAMBDA expression may be data, and a form may give a function
		return !c.IsFunction(fn.Car())
	}
	return true
}
