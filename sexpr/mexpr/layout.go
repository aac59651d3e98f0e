// Breaking an M-expression into indented lines.

package mexpr

import (
	"math"
	"strings"
	"unicode/utf8"

	"lisp15/internal/core"
	"lisp15/internal/core/shapes"
	"lisp15/sexpr"
)

// doc is a piece of text: parts between open and close, on one line if they fit and else one under another.
type doc struct {
	open, separator, close string
	parts                  []*doc
	datum                  *core.Value // an S-expression, in place of all else

	indent int  // if the parts do not fit, they start on the next line, this far in
	hang   int  // parts after the first go this much further in
	broken bool // never on one line
	glued  bool // no space or break between the parts
	label  bool
}

func word(text string) *doc { return &doc{open: text} }

func wrap(open string, d *doc, close string) *doc {
	return &doc{open: open, parts: []*doc{d}, close: close}
}

// flat returns d on one line. It may stop early once that is longer than limit.
func (d *doc) flat(limit int) string {
	if d.datum != nil {
		return sexpr.Pretty(*d.datum, 0, math.MaxInt32, sexpr.Spell, shapes.Standard())
	}
	var b strings.Builder
	b.WriteString(d.open)
	for i, part := range d.parts {
		if b.Len()/utf8.UTFMax > limit {
			break
		}
		if i > 0 && !d.glued {
			b.WriteString(d.separator + " ")
		}
		b.WriteString(part.flat(limit))
	}
	return b.String() + d.close
}

func (d *doc) mustBreak() bool {
	for _, part := range d.parts {
		if part.mustBreak() {
			return true
		}
	}
	return d.broken
}

// write writes d starting at column col, and returns the column where it ends.
func (d *doc) write(b *strings.Builder, col, width int) int {
	emit := func(s string) {
		b.WriteString(s)
		if line := strings.LastIndexByte(s, '\n'); line >= 0 {
			s, col = s[line+1:], 0
		}
		col += utf8.RuneCountInString(s)
	}
	if d.datum != nil {
		emit(sexpr.Pretty(*d.datum, col, width-2, sexpr.Spell, shapes.Standard()))
		return col
	}
	if text := d.flat(width); !d.mustBreak() && col+utf8.RuneCountInString(text) <= width-2 || len(d.parts) == 0 {
		emit(text)
		return col
	}
	if start := col; d.indent > 0 {
		emit(strings.TrimRight(d.open, " ") + "\n" + strings.Repeat(" ", start+d.indent))
	} else {
		emit(d.open)
	}
	margin := col + d.hang
	for i, part := range d.parts {
		if i > 0 && !d.glued {
			emit(d.separator + "\n" + strings.Repeat(" ", margin))
		}
		col = part.write(b, col, width)
	}
	emit(d.close)
	return col
}
