// Printing with indentation.

package sexpr

import (
	"math"
	"strings"
	"unicode/utf8"

	"lisp15/internal/core"
)

// Pretty returns v, which must not be circular, indented to fit in width columns
// if it starts at column col. Atoms are spelled by atom, or as PRINT does if that is nil.
func Pretty(v core.Value, col, width int, atom func(core.Value) string) string {
	l := layout{col: col, width: width, atom: atom}
	l.form(v, 0)
	return l.String()
}

type layout struct {
	strings.Builder
	col, width int
	atom       func(core.Value) string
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
	if !proper || len(items) == 0 || l.col > l.width-10 || l.fits(v, l.col+closers) {
		text, _ := flat(v, math.MaxInt, l.atom)
		l.write(text)
		return
	}
	head, start := items[0], l.col
	indent, beside := start+1, false
	switch {
	case head.Is("LAMBDA") || head.Is("LABEL"):
		indent, beside = start+2, true
	case head.Is("PROG"):
		indent, beside = start+4, true
	case head.IsSymbol() && len(head.Symbol().Name) <= 8 && len(items) > 1 && items[1].IsCons() && !isFunction(items[1]):
		indent, beside = start+2+len(head.Symbol().Name), true
	case !head.IsCons() && len(items) > 1 && items[1].IsCons():
		indent = start + 2
	}
	l.write("(")
	for i, item := range items {
		label := head.Is("PROG") && i > 1 && !item.IsCons()
		switch {
		case i == 0:
		case label:
			l.newline(start + 1)
		case i == 1 && beside, !item.IsCons() && !items[i-1].IsCons() && l.fits(item, l.col+2):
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
}

func isFunction(list core.Value) bool { return list.Car().Is("LAMBDA") || list.Car().Is("LABEL") }

func (l *layout) newline(indent int) {
	l.WriteString("\n" + strings.Repeat(" ", indent))
	l.col = indent
}
