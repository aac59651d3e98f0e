// LISP 1.5 as a dialect.

package lib

import (
	"lisp15/internal/core/shapes"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
	"lisp15/sexpr/deck"
)

// Dialect returns LISP 1.5 itself. It brings no built-ins, since every machine starts with them.
func Dialect() dialect.Dialect {
	return dialect.Dialect{
		Name: "lisp1.5", Title: "LISP 1.5", Shapes: shapes.Standard,
		Install: func(m *machine.Machine, _ dialect.Host) source.Notation {
			m.SetDialect(machine.Dialect{})
			return nil
		},
		Help:      func() dialect.Help { return nil },
		HelpOn:    func(name string, _ dialect.Help) (dialect.Entry, bool) { return HelpOnPath(name) },
		Input:     dialect.Input{HasDecks: true, Cards: func(lines []text.Line) []text.Line { return deck.Trim(lines, false) }},
		Abilities: dialect.Abilities{HasMexprs: true, HasLisp15Library: true, CanSave: true},
	}
}
