// Finding the functions that an item defines, without running it.

package source

import (
	"slices"

	"lisp15/internal/core"
)

// Definition is an item that defines one function. It has no Text if it is only a part of what was written.
type Definition struct {
	Item
	Name *core.Symbol
}

// Definitions returns an item for each function or macro that i plainly defines.
func (i Item) Definitions() []Definition {
	parts, _ := core.Elements(i.Form)
	if i.Err != nil || len(parts) < 2 {
		return nil
	}
	last := parts[len(parts)-1]
	isFunctions := func(indicator core.Value) bool {
		return slices.ContainsFunc([]string{"EXPR", "FEXPR", "MACRO"}, indicator.Is)
	}
	switch head := parts[0]; {
	case head.Is("DEFINE"), head.Is("MACRO"), head.Is("DEFLIST") && isFunctions(i.constant(last)):
		return i.eachPair(parts)
	case !parts[1].IsSymbol():
	case slices.ContainsFunc([]string{"DE", "DF", "DEFUN", "DEFMACRO"}, head.Is), head.Is("DEFPROP") && isFunctions(last):
		return []Definition{{i, parts[1].Symbol()}}
	}
	return nil
}

// constant returns the value of an argument of i, or NIL if that would take evaluating.
func (i Item) constant(argument core.Value) core.Value {
	if i.Syntax == Doublets {
		return argument
	}
	if parts, _ := core.Elements(argument); len(parts) == 2 && parts[0].Is("QUOTE") {
		return parts[1]
	}
	return core.Nil
}

// eachPair takes apart a DEFINE, a MACRO or a DEFLIST.
func (i Item) eachPair(parts []core.Value) (all []Definition) {
	pairs, _ := core.Elements(i.constant(parts[1]))
	for _, pair := range pairs {
		if !pair.IsCons() || !pair.Car().IsSymbol() {
			continue
		}
		one := i
		if len(pairs) > 1 {
			argument := core.List(pair)
			if i.Syntax != Doublets {
				argument = core.List(parts[1].Car(), argument)
			}
			one = Item{Syntax: i.Syntax, Form: core.Cons(parts[0], core.Cons(argument, i.Form.Cdr().Cdr())), At: pair.Cell().Pos}
		}
		all = append(all, Definition{one, pair.Car().Symbol()})
	}
	return all
}
