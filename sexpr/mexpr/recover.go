// Reporting a syntax error, and going on after it.

package mexpr

import (
	"fmt"
	"strings"

	"lisp15/internal/core/text"
)

func (r *Reader) skipItem() {
	r.Place = r.start
	for r.SkipLine(); r.Line < len(r.Lines); r.SkipLine() {
		rest := strings.TrimLeft(r.Rest(), " \t")
		if word := wordAt(rest); len(r.Rest())-len(rest) <= r.start.Offset && (isIdentifier(word) || strings.IndexAny(rest, "λ(") == 0) {
			return
		}
	}
}

func (r *Reader) noteUnclosed() {
	r.unclosed = map[text.Place]bool{}
	for _, at := range r.open {
		r.unclosed[at] = true
	}
}

func (r *Reader) unexpected(wanted string) {
	c := r.skip(true)
	if len(r.open) > 0 && (c == text.EOF || r.Col <= r.start.Col) {
		r.noteUnclosed()
		outer, inner := r.open[0], r.open[len(r.open)-1]
		err := r.Fail(outer, "R4", fmt.Sprintf("this %c is never closed", r.Lines[outer.Line].Text[outer.Offset]))
		err.Unfinished = c == text.EOF
		if at := r.Position(inner); inner != outer {
			err.Hint(fmt.Sprintf("nor is the one at line %d, column %d:", at.Line, at.Col))
			err.Notes = append(err.Notes, r.Show(inner)...)
		}
		panic(err)
	}
	if c == text.EOF {
		panic(r.RunOut(r.start, "the input ends inside this item, where "+wanted+" should be"))
	}
	r.fail(r.Place, fmt.Sprintf("expected %s, not %q", wanted, c))
}
