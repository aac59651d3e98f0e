// Reading an item's text again, for the checker.

package source

import (
	"cmp"
	"iter"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/sexpr"
)

// Heap returns the heap that the item was read into, which has its positions.
func (i Item) Heap() *core.Heap { return i.reader.s.Heap }

// Tokens yields the tokens of an item that is no M-expression, even if it could not be read. Its atoms go into heap.
func (i Item) Tokens(heap *core.Heap) iter.Seq2[sexpr.Token, core.Position] {
	return func(yield func(sexpr.Token, core.Position) bool) {
		r := sexpr.Reader{Scanner: &text.Scanner{File: i.scanner.File, Lines: i.scanner.Lines, Place: i.start}, Heap: heap}
		r.NoRaisedDot = i.reader.s.NoRaisedDot
		next := r.Token
		if own := i.reader.Notation(); own != nil {
			r.Place, next = i.skipped, func() sexpr.Token { return own.Token(r.Scanner, heap) }
		}
		for t := next(); t.Mark != text.EOF && t.At.Before(i.end); t = next() {
			if !yield(t, r.Position(t.At)) {
				return
			}
		}
	}
}

// Line returns the line of the item's text that pos is on, or "".
func (i Item) Line(pos core.Position) string {
	var pieces []text.Line
	for _, line := range i.scanner.Lines {
		if line.Number == pos.Line && cmp.Or(line.File, i.scanner.File) == pos.File {
			pieces = append(pieces, line)
			if !line.Unended {
				break
			}
		}
	}
	return strings.TrimSuffix(text.Join(pieces), "\n")
}

// Through returns the text from i to the end of a later item as one item, with the first error of the two.
func (i Item) Through(later Item) Item {
	i.end, i.Err = later.end, cmp.Or(i.Err, later.Err)
	return i
}

// Span is a stretch of some text. The zero Span is in none.
type Span struct {
	scanner    *text.Scanner
	start, end text.Place
}

// Has reports whether item is in s.
func (s Span) Has(item Item) bool {
	return s.scanner == item.scanner && !item.start.Before(s.start) && !s.end.Before(item.end)
}

// Around reads the text around an item again, into a heap of its own: all that is at hand and comes after done.
// If that is over limit bytes, or is being typed, it reads only the item. If the item is over the limit too, nothing.
func (i Item) Around(done Span, limit int) (items []Item, read Span) {
	if i.scanner == nil || i.reader.Notation() != nil { // to read that again might run some of the program
		return nil, done
	}
	read = Span{scanner: i.scanner, end: text.Place{Line: len(i.scanner.Lines)}}
	if done.scanner == i.scanner && !i.start.Before(done.end) {
		read.start = done.end
	}
	if i.scanner.Interactive || read.isOver(limit) {
		if read = (Span{i.scanner, i.start, i.end}); read.isOver(limit) {
			return nil, read
		}
	}
	lines := i.scanner.Lines[:min(read.end.Line+1, len(i.scanner.Lines))]
	r := NewReader(&text.Scanner{File: i.scanner.File, Lines: lines[read.start.Line:]}, core.NewHeap(), i.reader.names)
	r.Syntax, r.InDeck, r.s.Offset, r.s.Col = i.reader.Syntax, i.reader.InDeck, read.start.Offset, read.start.Col
	for r.More() {
		if i.scanner.More != nil && strings.HasPrefix(r.s.Rest(), ":") { // a command for the REPL
			r.s.SkipLine()
		} else {
			items = append(items, r.Next())
		}
	}
	return items, read
}

func (s Span) isOver(limit int) bool {
	for _, line := range s.scanner.Lines[s.start.Line:min(s.end.Line+1, len(s.scanner.Lines))] {
		if limit -= len(line.Text) + 1; limit < 0 {
			return true
		}
	}
	return false
}
