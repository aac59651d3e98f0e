// Package source reads a program an item at a time, telling doublets, forms and
// M-expressions apart as they come.
package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/sexpr"
	"lisp15/sexpr/mexpr"
)

// Syntax is a notation.
type Syntax uint8

// The notations. Auto tells them apart by content.
const (
	Auto Syntax = iota
	Doublets
	Forms
	Mexpr
)

func (s Syntax) String() string { return [...]string{"auto", "doublets", "forms", "mexpr"}[s] }

// Item is a form, a doublet, or a syntax error.
type Item struct {
	Syntax Syntax
	Form   core.Value // for a doublet, (fn . args)
	At     core.Pos
	Err    *text.Error

	reader     *Reader
	scanner    *text.Scanner
	start, end text.Place
	skipped    text.Place // in a dialect's notation, where the item before it ended
}

// Text returns the item as it was written.
func (i Item) Text() string {
	if i.scanner == nil {
		return ""
	}
	return strings.TrimSpace((&text.Scanner{Lines: i.scanner.Lines, Place: i.end}).Since(i.start))
}

// Lines returns those of the file that the item is in, as far as they are at hand.
func (i Item) Lines() []text.Line {
	if i.scanner == nil {
		return nil
	}
	return i.scanner.Lines
}

// Guessed reports whether the encoding of any of its lines was a guess.
func (i Item) Guessed() bool {
	if i.scanner == nil {
		return false
	}
	lines := i.scanner.Lines
	return slices.ContainsFunc(lines[min(i.start.Line, len(lines)):min(i.end.Line+1, len(lines))], func(l text.Line) bool { return l.Charset != text.Unicode })
}

// Names says what symbols mean at the time that an item is read.
type Names interface {
	IsFunction(*core.Symbol) bool
	HasValue(*core.Symbol) bool
	Meaning(*core.Symbol) *core.Meaning
}

// Reader reads items.
type Reader struct {
	Syntax  Syntax
	InDeck  bool   // a lone atom always starts a doublet
	Setting string // by which the user would choose the Syntax, if there is one
	// Notation returns the dialect's own, or nil. It is asked for each item, since the dialect may change.
	Notation func() Notation

	s     sexpr.Reader
	m     *mexpr.Reader
	names Names
	last  Syntax      // of the item before
	mixed bool        // some item was no M-expression
	err   *text.Error // in a comment

	ended text.Place // the item before, in a dialect's notation

	knowsFormat bool // of a saved file, or that this is none
	lettered    int  // how many lines have the raised dot as a letter
}

// NewReader returns a reader in Auto syntax.
func NewReader(s *text.Scanner, heap *core.Heap, names Names) *Reader {
	r := &Reader{s: sexpr.Reader{Scanner: s, Heap: heap}, names: names, m: mexpr.NewReader(s, heap, FunctionNames(heap, names))}
	r.Notation = func() Notation { return nil }
	r.m.Yields = func(name string) (ours, taken bool) {
		s := heap.Intern(name).Symbol()
		meaning := names.Meaning(s)
		return meaning.Definition.IsNil() && !meaning.Addition.IsNil(), meaning.Bound || names.HasValue(s)
	}
	return r
}

// Scanner returns what r reads.
func (r *Reader) Scanner() *text.Scanner { return r.s.Scanner }

// waits reports whether the next line would have to be typed.
func (r *Reader) waits() bool { return r.s.Interactive && r.s.Line+1 >= len(r.s.Lines) }

// FunctionNames returns the test for a function's name that M-expressions are read with, and so must be written with.
func FunctionNames(heap *core.Heap, names Names) func(name string) bool {
	return func(name string) bool {
		symbol := heap.Intern(name)
		return symbol.IsSymbol() && names.IsFunction(symbol.Symbol())
	}
}

// More skips blanks and comments, and reports whether an item follows.
func (r *Reader) More() bool {
	if own := r.Notation(); own != nil {
		return own.More(r.s.Scanner)
	}
	for r.err == nil && r.s.SkipSpace() != text.EOF {
		if rest := r.s.Rest(); strings.HasPrefix(rest, "#'") && !strings.ContainsAny(strings.TrimSpace(rest), " \t") || strings.HasPrefix(rest, "#'(") {
			return true // it is meant for a function, and deserves an answer
		}
		var skipped bool
		if skipped, r.err = r.m.SkipComment(); !skipped {
			return true
		}
	}
	return r.err != nil
}

// Next reads an item. More must have reported one.
func (r *Reader) Next() Item {
	start := r.s.Place
	r.s.NoRaisedDot = start.Line < r.lettered
	item := Item{Syntax: r.Syntax, At: r.s.Heap.Pack(r.s.Position(start)), reader: r, scanner: r.s.Scanner, start: start}
	if own := r.Notation(); own != nil {
		item.Syntax, item.skipped = Forms, r.ended
		item.Form, item.Err = own.Read(r.s.Scanner)
		item.end, r.ended = r.s.Place, r.s.Place
		item.noteSkipped()
		return item
	}
	if r.err != nil {
		item.Err, r.err = r.err, nil
	} else if r.Syntax == Mexpr || r.Syntax == Auto && r.startsMexpr() {
		item.Syntax, r.m.Mixed = Mexpr, r.Syntax == Auto
		item.Form, item.Err = r.m.Read()
	} else if item.Form, item.Err = r.s.Read(); item.Err == nil {
		if r.Syntax == Auto {
			item.Syntax, item.Err = r.classify(item.Form, start)
		}
		if item.Syntax == Doublets {
			item.Form, item.Err = r.doublet(item.Form, start)
		}
	}
	if r.findsFormat1(item) {
		r.s = sexpr.Reader{Scanner: r.s.Scanner, Heap: r.s.Heap} // without what it concluded from any error
		r.s.Place = start
		return r.Next()
	}
	if item.Err == nil {
		r.last, r.mixed = item.Syntax, r.mixed || item.Syntax != Mexpr
	}
	item.end = r.s.Place
	item.noteSkipped()
	return item
}

// noteSkipped adds to a syntax error which of the lines after it were passed over, in looking for the next item.
func (i Item) noteSkipped() {
	if i.Err == nil {
		return
	}
	first, last := 0, 0
	for n := i.start.Line; n < len(i.scanner.Lines) && n <= i.end.Line; n++ {
		line := i.scanner.Lines[n]
		if n == i.end.Line {
			line.Text = line.Text[:i.end.Offset]
		}
		if line.Number > i.Err.Pos.Line && !line.IsBlank() {
			first, last = cmp.Or(first, line.Number), line.Number
		}
	}
	if first > 0 {
		i.Err.Hint(text.Range(first, last) + " skipped, as part of this item")
	}
}

func (r *Reader) startsMexpr() bool {
	rest := r.s.Rest()
	rest = rest[:min(len(rest), 400)]
	if mexpr.Starts(rest) {
		return true
	}
	// Among M-expressions alone, a lone atom is a constant and x+1 is a sum.
	if r.last != Mexpr || r.mixed || r.waits() || strings.Contains(rest, "(") {
		return false
	}
	s := r.s.Heap.Find(strings.TrimSpace(rest))
	return s == nil || !r.names.IsFunction(s) && !r.names.HasValue(s)
}

func (r *Reader) doublet(fn core.Value, start text.Place) (core.Value, *text.Error) {
	if c := r.s.SkipSpace(); c == text.EOF {
		return core.Nil, r.s.RunOut(start, "this doublet has a function but no list of arguments")
	}
	at := r.s.Place
	args, err := r.s.Read()
	if err == nil && !args.IsNil() && !args.IsCons() {
		if r.s.Leads(at) {
			r.s.Place = at // it is probably the function of the next doublet
		} else {
			r.s.SkipLine()
		}
		err = r.s.Fail(start, "", fmt.Sprintf("this doublet needs a list of arguments, but %s follows it", sexpr.String(args, 40)))
	}
	return core.Cons(fn, args), err
}

// classify decides whether first, which has just been read, is a form or the function of a doublet.
func (r *Reader) classify(first core.Value, start text.Place) (Syntax, *text.Error) {
	rest := strings.TrimLeft(r.s.Rest(), " \t,")
	listBeside := startsList(rest)
	if first.IsCons() {
		head := first.Car()
		if head.Is("LAMBDA") || head.Is("LABEL") || head.Is("FUNARG") || r.InDeck && r.last != Forms && listBeside {
			return Doublets, nil
		}
		return Forms, nil
	}
	if !first.IsSymbol() {
		return either(listBeside && first.IsNil()), nil
	}
	function, variable := r.names.IsFunction(first.Symbol()), r.names.HasValue(first.Symbol())
	if meaning := r.names.Meaning(first.Symbol()); variable && meaning.Definition.IsNil() && meaning.Macro.IsNil() && !listBeside {
		function = false // ours yields
	}
	switch {
	case function && !variable, listBeside && (r.last != Forms || !variable):
		return Doublets, nil
	case variable && !function, r.waits(), r.last == Mexpr:
		return Forms, nil
	case r.InDeck:
		return Doublets, nil
	case r.last == Forms || r.s.SkipSpace() == text.EOF || !startsList(r.s.Rest()):
		return Forms, nil
	case r.last == Doublets:
		return Doublets, nil
	}
	err := r.s.Fail(start, "", sexpr.Text(first)+" could be a variable, or the function of a doublet with the list that follows")
	if r.Setting != "" {
		err.Hint(fmt.Sprintf("say which with %s forms or %[1]s doublets", r.Setting))
	} else {
		err.Hint("for a doublet, start the list on the same line")
	}
	return Forms, err
}

func either(doublet bool) Syntax {
	if doublet {
		return Doublets
	}
	return Forms
}

func startsList(s string) bool {
	return strings.HasPrefix(s, "(") || strings.HasPrefix(s, "'(") ||
		len(s) >= 3 && strings.EqualFold(s[:3], "NIL") && (len(s) == 3 || strings.ContainsRune(" \t;", rune(s[3])))
}
