// Package advice adds hints to an error message. A hint may suggest a name with a similar spelling,
// warn of a trap in LISP 1.5, or say how to write something that the user knows from a later Lisp.
package advice

import (
	"fmt"
	"slices"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
)

// Adviser gives advice on one machine's errors.
type Adviser struct {
	Machine *machine.Machine
	// Commands says that the user has the REPL's commands, so that they may be mentioned.
	Commands bool
	Dialect  dialect.Dialect

	// Lacking, if not empty, is why any name may be missing.
	Lacking string

	slips
}

// Explain adds advice to err, which came from item. That may be the zero Item.
func (a *Adviser) Explain(err *machine.Error, item source.Item) *machine.Error {
	if item.At != 0 && a.Commands && a.Machine.Input().Interactive {
		a.effort = 0
	}
	for _, v := range err.Variables {
		a.constant(err, v)
	}
	explained := err.Cause == nil && len(err.Backtrace) == 0 && (a.habit(err, item) || a.blame(err, item))
	if !explained && (err.Unknown != nil || err.Code == "A6") && !a.mistyped(err, item) && err.Unknown != nil {
		a.unknown(err, err.Unknown)
	}
	// A variable inside a function that runs is the program's own affair.
	if a.Lacking != "" && err.Unknown != nil && (err.Code != "A8" || len(err.Backtrace) == 0) {
		err.Hint(a.Lacking)
	}
	err.Variables, err.Unknown, err.Label = nil, nil, core.Nil // or the error would keep them in memory
	if item.Syntax == source.Doublets && item.Err == nil && err.Cause == nil && !explained {
		a.doublet(err, item.Form.Car(), item.Form.Cdr())
	}
	a.card(err)
	if item.Guessed() {
		err.Hint(text.GuessNote)
	}
	return err
}

func (a *Adviser) unknown(err *machine.Error, name *core.Symbol) {
	m := a.Machine
	switch variable := err.Code == "A8"; {
	case name.Name == "LAMBDA":
		err.Hint("a LAMBDA expression is not a form: write (FUNCTION (LAMBDA ...)) to pass it")
	case variable && m.IsFunction(name) && len(name.Name) > 1:
		err.Hint(fmt.Sprintf("%s is a function: write (FUNCTION %[1]s) to pass it, or (QUOTE %[1]s) for the atom", name.Name))
	case !variable && m.Meaning(name).Apval.IsCons() && m.Meaning(name).Apval.Car().IsCons():
		err.Hint(fmt.Sprintf("%s is a constant, which cannot stand first in a form: write (APPLY %[1]s (LIST ...) NIL) to call its value", name.Name))
	case a.foreign(name.Name, variable) != "" && a.Lacking == "":
		err.Hint(a.foreign(name.Name, variable))
	default:
		a.suggest(err, name, variable)
	}
}

// card names the card that the program was reading, unless the error is on it.
func (a *Adviser) card(err *machine.Error) {
	s := a.Machine.LastRead
	if s == nil || s.Interactive && s.Line+1 >= len(s.Lines) || len(s.Lines) == 0 || s.File == "" {
		return
	}
	last := s.Line
	if s.Offset == 0 {
		last = max(last-1, 0)
	}
	if at := s.Position(text.Place{Line: last}); at.File != err.Pos.File || at.Line != err.Pos.Line {
		what := "last that was read"
		if a.Dialect.HasCards() {
			what = "card last read"
		}
		err.Hint(fmt.Sprintf("the %s is line %d of %s: %.80s", what, at.Line, at.File, strings.TrimSpace(s.Lines[last].Text)))
	}
}

// constant points out a variable that can never be read.
func (a *Adviser) constant(err *machine.Error, variable core.Value) {
	if !variable.IsSymbol() {
		return
	}
	if apval := a.Machine.Meaning(variable.Symbol()).Apval; apval.IsCons() {
		err.Hint(fmt.Sprintf("%s is used as a variable, but it is a constant and evaluates to %s whatever it is bound to: rename it",
			variable.Symbol().Name, machine.Brief(apval.Car())))
	}
}

const quoteInDoublet = "the arguments of a doublet are not evaluated, so they need no QUOTE"

func (a *Adviser) doublet(err *machine.Error, fn, args core.Value) {
	switch {
	case a.quotesNeedlessly(fn, args):
		err.Hint(quoteInDoublet)
	case err.Code == "F2" && len(err.Backtrace) == 0 && fn.IsSymbol():
		err.Hint("a doublet lists its arguments, so one argument that is a list needs two parentheses: CAR ((A B))")
	}
}

func (a *Adviser) quotesNeedlessly(fn, args core.Value) bool {
	if fn.IsSymbol() && (a.Machine.IsSpecialForm(fn.Symbol()) || fn.Is("EVAL") || fn.Is("ERRORSET")) {
		return false
	}
	items, _ := core.Elements(args)
	return slices.ContainsFunc(append(items, args), func(v core.Value) bool { return v.IsCons() && v.Car().Is("QUOTE") })
}

// Traps returns advice on an item that ran without error, but may not mean what its writer thinks.
func (a *Adviser) Traps(item source.Item) []string {
	var advice machine.Error
	if item.Syntax == source.Doublets && a.quotesNeedlessly(item.Form.Car(), item.Form.Cdr()) {
		advice.Hint(quoteInDoublet)
	}
	if isDefinitionInCapitals(item) {
		advice.Hint(lowerCase)
	}
	core.Walk(item.Form, func(c *core.Cell) {
		for _, v := range a.Dialect.Shapes().Bound(c.Value()) {
			a.constant(&advice, v)
		}
	})
	return text.Texts(advice.Notes)
}
