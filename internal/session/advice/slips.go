// Tracing an error to a slip of typing, with the checker's help.

package advice

import (
	"fmt"
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/core/shapes"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
	"lisp15/internal/session/check"
)

const (
	// maxText is how many bytes around an error are checked.
	maxText = 1 << 20
	// maxEffort ends the checking in a run, or in an item that a person has typed, so that many errors
	// among many names do not take quadratic time.
	maxEffort = 10_000_000
	// maxBytes is how much memory one check may take.
	maxBytes = 16 << 20
)

// slips is what an Adviser keeps of its checking.
type slips struct {
	checked  source.Span
	findings []check.Finding // in that
	blamed   core.Position   // the latest slip that an error has been moved to
	effort   int
}

// Checker returns a checker for the machine as it is now.
func (a *Adviser) Checker() check.Checker {
	return check.Checker{Machine: a.Machine, Shapes: a.Dialect.Shapes(), RedefinesBuiltins: a.Dialect.RedefinesBuiltins, Instead: a.foreign}
}

// tooCostly is the panic that gives up a check.
type tooCostly struct{}

// check calls use with a checker, unless that has cost too much already. It gives up once it does.
func (a *Adviser) check(use func(check.Checker)) {
	if a.effort > maxEffort {
		return
	}
	defer func() {
		if trouble := recover(); trouble != nil && trouble != (tooCostly{}) {
			panic(trouble)
		}
	}()
	k := a.Checker()
	k.Spend = func(work int) {
		a.effort += work
		if a.effort > maxEffort {
			panic(tooCostly{})
		}
	}
	k.Reserve = func(bytes int64) {
		if bytes > maxBytes || bytes > maxBytes/16 && !a.Machine.Fits(bytes) {
			a.effort += maxEffort / 4 // it would most likely go the same way again
			panic(tooCostly{})
		}
	}
	use(k)
}

// around returns the findings in the text that item is part of.
func (a *Adviser) around(item source.Item) []check.Finding {
	if a.effort += len(a.findings); a.effort > maxEffort || item.At == 0 {
		return nil
	}
	if !a.checked.Has(item) {
		var items []source.Item
		items, a.checked = item.Around(a.checked, maxText)
		a.findings = nil
		if items != nil {
			a.check(func(k check.Checker) { a.findings = k.Program([][]source.Item{items}) })
		}
	}
	return a.findings
}

// repairs returns the parentheses that were lost or added in item, or in the one that it was meant to be part of.
func (a *Adviser) repairs(item source.Item) (repairs []check.Finding) {
	at := a.Machine.Heap().Unpack(item.At)
	for _, f := range a.around(item) {
		if f.Misreads(at) {
			repairs = append(repairs, f)
		}
	}
	return repairs
}

// blame moves an error to the parenthesis that caused it, and reports whether one did.
func (a *Adviser) blame(err *machine.Error, item source.Item) bool {
	repairs := a.repairs(item)
	if len(repairs) == 0 {
		return false
	}
	switch f := repairs[0]; {
	case f.Pos == a.blamed:
		err.Hint(fmt.Sprintf("this follows from the slip on line %d", f.Pos.Line))
		return true
	case f.Pos.Line != err.Pos.Line:
		consequence := fmt.Sprintf("so on line %d: %s", err.Pos.Line, err.Message)
		err.Pos = f.Pos
		err.Message = f.Message()
		err.Notes = text.Point([]rune(item.Line(f.Pos)), f.Pos.Col)
		err.Hint(consequence)
	case f.Pos != err.Pos || item.Err == nil:
		err.Hint(beside(f))
	}
	if a.blamed = repairs[0].Pos; len(repairs) > 1 {
		err.Hint(fmt.Sprintf("there is another slip on line %d: lisp15 --check lists them all", repairs[1].Pos.Line))
	}
	return true
}

// mistyped explains a missing label, variable or function by what the checker finds there, and reports whether it could.
func (a *Adviser) mistyped(err *machine.Error, item source.Item) bool {
	findings := a.around(item)
	if i := slices.IndexFunc(err.Backtrace, func(f machine.Frame) bool { return a.own(f.Function) != nil }); i >= 0 {
		a.check(func(k check.Checker) {
			findings = slices.Concat(findings, k.Definitions([]*core.Symbol{a.own(err.Backtrace[i].Function)}))
		})
	}
	var repair *check.Finding
	for _, f := range findings {
		switch {
		case f.Pos.File != err.Pos.File || f.Pos.Line != err.Pos.Line:
		case f.Name != "" && f.Name == a.missing(err) && f.Mending != "":
			err.Hint(f.Mending)
			return true
		case f.Misreads(err.Pos) && (repair == nil || f.Pos.Col <= err.Pos.Col+1):
			repair = &f
		}
	}
	if repair != nil {
		err.Hint(beside(*repair))
	}
	return repair != nil
}

// missing returns the name or the label that err is about, as the checker gives it.
func (a *Adviser) missing(err *machine.Error) string {
	if err.Unknown != nil {
		return err.Unknown.Name
	}
	return a.Machine.Spell(err.Label)
}

// beside returns advice from a finding on the line of the error.
func beside(f check.Finding) string {
	if f.IsRewriting {
		return f.Mending
	}
	return fmt.Sprintf("at column %d, %s", f.Pos.Col, f.Message())
}

// own returns the symbol with the given name, if that is a function.
func (a *Adviser) own(name string) *core.Symbol {
	if s := a.Machine.Heap().Find(name); s != nil && a.Machine.IsFunction(s) {
		return s
	}
	return nil
}

func (a *Adviser) suggest(err *machine.Error, name *core.Symbol, variable bool) {
	a.check(func(k check.Checker) {
		if meant := k.Meant(name, variable); meant != "" {
			err.Hint("did you mean " + meant + "?")
		}
	})
}

// Swallowed returns the slips by which one definition in item, which has run, took in others.
func (a *Adviser) Swallowed(item source.Item) []check.Finding {
	if !item.Form.IsCons() || !item.Form.Cdr().IsCons() {
		return nil
	}
	if role := a.Dialect.Shapes().Of(item.Form).Slot(0).Role; role != shapes.Entries && role != shapes.Pairs {
		return nil
	}
	list := item.Form.Cdr().Car()
	if item.Syntax != source.Doublets && list.IsCons() && list.Cdr().IsCons() {
		list = list.Cdr().Car() // it is quoted
	}
	if entries, _ := core.Elements(list); !slices.ContainsFunc(entries, endsInDefinition) {
		return nil
	}
	return a.repairs(item)
}

// endsInDefinition reports whether (NAME (LAMBDA ...)) is in any of the lists that end where v does.
// It is quick, since every DEFINE is looked at.
func endsInDefinition(v core.Value) bool {
	for steps := 0; v.IsCons() && steps < maxText; steps++ { // which ends a list that the program has made circular
		part := v.Car()
		if part.IsCons() && part.Car().IsSymbol() && !part.Car().Is("FUNCTION") && !part.Car().Is("QUOTE") &&
			part.Cdr().IsCons() && part.Cdr().Car().IsCons() && part.Cdr().Car().Car().Is("LAMBDA") {
			return true
		}
		if v = v.Cdr(); v.IsNil() {
			v = part
		}
	}
	return false
}
