// Advice that goes with a diagnostic: near spellings, and the traps of the period.

package machine

import (
	"fmt"
	"slices"

	"lisp15/internal/compile"
	"lisp15/internal/core"
)

// maxCompared ends the suggestions in a run, so that many errors among many names do not take quadratic time.
const maxCompared = 5_000_000

// explain adds advice to an error that someone is about to see.
func (m *Machine) explain(err *Error) *Error {
	name := err.unknown
	if name == nil {
		return err
	}
	err.unknown = nil
	switch variable := err.Code == "A8"; {
	case name.Value() == m.lambda:
		return err.hint("a LAMBDA expression is not a form: write (FUNCTION (LAMBDA ...)) to pass it")
	case variable && m.IsFunction(name) && len(name.Name) > 1:
		return err.hint(fmt.Sprintf("%s is a function: write (FUNCTION %[1]s) to pass it, or (QUOTE %[1]s) for the atom", name.Name))
	case variable:
		m.suggest(err, name.Name, func(s *core.Symbol) bool { return s.Meaning.Bound || m.HasValue(s) })
	default:
		m.suggest(err, name.Name, m.IsFunction)
	}
	return err
}

func (m *Machine) suggest(err *Error, name string, eligible func(*core.Symbol) bool) {
	if len(name) < 2 || len(name) > 60 || m.compared > maxCompared {
		return
	}
	best, least := "", min(1+len(name)/5, 3)
	for s := range m.heap.Symbols() {
		m.compared++
		if gap := len(s.Name) - len(name); s.Name == name || max(gap, -gap) > least || len(s.Name) < 2 || !eligible(s) {
			continue
		}
		if d := editDistance(name, s.Name); d < least || d == least && (best == "" || s.Name < best) {
			best, least = s.Name, d
		}
	}
	if best != "" {
		err.advise("did you mean " + best + "?")
	}
}

// editDistance counts insertions, deletions, substitutions and swaps of neighbours.
func editDistance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			if i == 0 || j == 0 {
				d[i][j] = i + j
				continue
			}
			d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
			if a[i-1] == b[j-1] {
				d[i][j] = min(d[i][j], d[i-1][j-1])
			} else if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				d[i][j] = min(d[i][j], d[i-2][j-2]+1)
			}
		}
	}
	return d[len(a)][len(b)]
}

// explainConstants points out the variables of code that can never be read.
func (m *Machine) explainConstants(err *Error, code *compile.Code) {
	for _, in := range code.Instrs {
		if in.Op == compile.Prog {
			m.explainConstants(err, in.Body)
		}
	}
	for _, v := range code.Params {
		m.explainConstant(err, v.Symbol().Value())
	}
}

func (m *Machine) explainConstant(err *Error, variable Value) {
	if !variable.IsSymbol() {
		return
	}
	if apval := m.meaning(variable.Symbol()).Apval; apval.IsCons() {
		err.advise(fmt.Sprintf("%s is used as a variable, but it is a constant and evaluates to %s whatever it is bound to: rename it",
			variable.Symbol().Name, brief(apval.Car())))
	}
}

const quoteInDoublet = "the arguments of a doublet are not evaluated, so they need no QUOTE"

func (m *Machine) explainDoublet(err *Error, fn, args Value) {
	switch {
	case err.fatal:
	case m.quotesNeedlessly(fn, args):
		err.advise(quoteInDoublet)
	case err.Code == "F2" && len(err.Backtrace) == 0 && fn.IsSymbol():
		err.advise("a doublet lists its arguments, so one argument that is a list needs two parentheses: CAR ((A B))")
	}
}

func (m *Machine) quotesNeedlessly(fn, args Value) bool {
	if fn.IsSymbol() && (m.IsSpecialForm(fn.Symbol()) || fn.Is("EVAL") || fn.Is("ERRORSET")) {
		return false
	}
	items, _ := core.Elements(args)
	return slices.ContainsFunc(append(items, args), func(v Value) bool { return v.IsCons() && v.Car().Is("QUOTE") })
}

// Traps returns advice on an item that ran without error, but may not mean what its writer thinks.
func (m *Machine) Traps(item Value, doublet bool) []string {
	var advice Error
	if doublet && m.quotesNeedlessly(item.Car(), item.Cdr()) {
		advice.advise(quoteInDoublet)
	}
	core.Walk(item, func(c *core.Cell) {
		list := c.Cdr
		if (c.Car.Is("DE") || c.Car.Is("DF")) && list.IsCons() {
			list = list.Cdr()
		} else if c.Car != m.lambda && !c.Car.Is("PROG") {
			return
		}
		if list.IsCons() {
			variables, _ := core.Elements(list.Car())
			for _, v := range variables {
				m.explainConstant(&advice, v)
			}
		}
	})
	return advice.Notes
}
