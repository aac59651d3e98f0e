// Printing with indentation.

package sexpr

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"lisp15/internal/core"
	"lisp15/internal/core/shapes"
)

// Pretty returns v, which must not be circular, indented to fit in width columns if it starts at column col.
// Atoms are spelled by atom, or as PRINT does if that is nil. Special forms are laid out by their shapes in forms.
func Pretty(v core.Value, col, width int, atom func(core.Value) string, forms shapes.Table) string {
	l := layout{col: col, width: width, atom: atom, forms: forms}
	l.form(v, 0)
	return l.String()
}

// Lists nested deeper than this go on one line, since a browser has little stack.
const maxIndented = 100

type layout struct {
	strings.Builder
	col, width int
	depth      int
	named      int // one more than the column of the definition whose function comes next, if any
	atom       func(core.Value) string
	forms      shapes.Table
}

func (l *layout) write(s string) {
	l.WriteString(s)
	l.col += utf8.RuneCountInString(s)
}

func (l *layout) fits(v core.Value, col int) bool {
	_, whole := flat(v, l.width-col, l.atom)
	return whole
}

// form lays out v, leaving room for the closers parentheses that follow it.
func (l *layout) form(v core.Value, closers int) {
	items, proper := core.Elements(v)
	if !proper || len(items) == 0 || l.col > l.width-6 || l.depth >= maxIndented || l.fits(v, l.col+closers) {
		text, _ := flat(v, math.MaxInt, l.atom)
		l.write(text)
		return
	}
	l.depth++
	defer func() { l.depth-- }()
	head, shape, start := items[0], l.forms.Of(v), l.col
	indent, beside := start+1, false
	switch {
	case l.isDefinition(head) && start < 20:
		indent = 2
	case l.isDefinition(v):
		beside = true
	case shape.IsFunction() && l.named > 0:
		indent, beside = l.named+1, true
	case shape.IsFunction(), shape.DefinesFunction(), shape.Heading:
		indent, beside = start+2, true
	case shape.IsProg():
		indent, beside = start+4, true
	case head.IsSymbol() && len(head.Symbol().Name) <= 8 && slices.ContainsFunc(items, core.Value.IsCons):
		indent, beside = start+2+len(head.Symbol().Name), true
	case !head.IsCons() && len(items) > 1 && items[1].IsCons():
		indent = start + 2
	}
	l.write("(")
	l.named = 0
	if l.isDefinition(v) {
		l.named = start + 1
	} else if l.isDefinition(head) && start < 20 {
		l.newline(indent)
	}
	for i, item := range items {
		label := shape.IsProg() && i > 1 && !item.IsCons()
		switch {
		case i == 0:
		case label:
			l.newline(start + 1)
		case i == 1 && beside, shape.Heading && i < headingLength(shape, items), !item.IsCons() && !items[i-1].IsCons() && l.fits(item, l.col+2):
			l.write(" ")
		default:
			l.newline(indent)
		}
		if i < len(items)-1 {
			l.form(item, 0)
		} else {
			l.form(item, closers+1)
		}
	}
	l.write(")")
	l.named = 0
}

// headingLength returns how many of the items of a definition go on its first line: those up to its variables.
func headingLength(shape *shapes.Shape, items []core.Value) int {
	const usual = 3
	if len(items) > usual && slices.ContainsFunc(shape.Keywords, items[2].Is) {
		return usual + 1
	}
	return usual
}

// isDefinition reports whether v is (name fn), or (FUNCTION fn), whose fn is indented from the start of v.
func (l *layout) isDefinition(v core.Value) bool {
	return v.IsCons() && v.Car().IsSymbol() && v.Cdr().IsCons() && v.Cdr().Cdr().IsNil() && l.forms.Of(v.Cdr().Car()).IsFunction()
}

func (l *layout) newline(indent int) {
	l.WriteString("\n" + strings.Repeat(" ", indent))
	l.col = indent
}
