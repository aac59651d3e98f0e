// Package source reads a program an item at a time, telling doublets, forms and
// M-expressions apart as they come.
package source

import (
	"fmt"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/text"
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
}

// Names says what symbols mean at the time that an item is read.
type Names interface {
	IsFunction(*core.Symbol) bool
	HasValue(*core.Symbol) bool
}

// Reader reads items.
type Reader struct {
	Syntax      Syntax
	InDeck      bool // a lone atom always starts a doublet
	Interactive bool // it must not wait for a line that may never be typed

	s     sexpr.Reader
	m     *mexpr.Reader
	names Names
	last  Syntax // of the item before
	mixed bool   // some item was no M-expression
}

// NewReader returns a reader in Auto syntax.
func NewReader(s *text.Scanner, heap *core.Heap, names Names) *Reader {
	return &Reader{s: sexpr.Reader{Scanner: s, Heap: heap}, names: names, m: mexpr.NewReader(s, heap, FunctionNames(heap, names))}
}

// FunctionNames returns the test for a function's name that M-expressions are read with, and so must be written with.
func FunctionNames(heap *core.Heap, names Names) func(name string) bool {
	return func(name string) bool {
		symbol := heap.Intern(name)
		return symbol.IsSymbol() && names.IsFunction(symbol.Symbol())
	}
}

// More skips blanks and comments, and reports whether an item follows.
func (r *Reader) More() bool {
	for r.s.SkipSpace() != text.EOF {
		if !mexpr.IsComment(r.s.Rest()) {
			return true
		}
		r.s.SkipLine()
	}
	return false
}

// Next reads an item. More must have reported one.
func (r *Reader) Next() Item {
	start := r.s.Place
	item := Item{Syntax: r.Syntax, At: r.s.Heap.Pack(r.s.Position(start))}
	if r.Syntax == Mexpr || r.Syntax == Auto && r.startsMexpr() {
		item.Syntax = Mexpr
		item.Form, item.Err = r.m.Read()
	} else if item.Form, item.Err = r.s.Read(); item.Err == nil {
		if r.Syntax == Auto {
			item.Syntax, item.Err = r.classify(item.Form, start)
		}
		if item.Syntax == Doublets {
			item.Form, item.Err = r.doublet(item.Form, start)
		}
	}
	if item.Err == nil {
		r.last, r.mixed = item.Syntax, r.mixed || item.Syntax != Mexpr
	}
	return item
}

func (r *Reader) startsMexpr() bool {
	rest := r.s.Rest()
	rest = rest[:min(len(rest), 400)]
	if mexpr.Starts(rest) {
		return true
	}
	// Among M-expressions alone, a lone atom is a constant and x+1 is a sum.
	if r.last != Mexpr || r.mixed || r.Interactive || strings.Contains(rest, "(") {
		return false
	}
	s := r.s.Heap.Find(strings.TrimSpace(rest))
	return s == nil || !r.names.IsFunction(s) && !r.names.HasValue(s)
}

func (r *Reader) doublet(fn core.Value, start text.Place) (core.Value, *text.Error) {
	if c := r.s.SkipSpace(); c == text.EOF {
		return core.Nil, r.s.Fail(start, "R4", "this doublet has a function but no list of arguments")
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
	switch {
	case function && !variable, listBeside && (r.last != Forms || !variable):
		return Doublets, nil
	case variable && !function, r.Interactive, r.last == Mexpr:
		return Forms, nil
	case r.InDeck:
		return Doublets, nil
	case r.last == Forms || r.s.SkipSpace() == text.EOF || !startsList(r.s.Rest()):
		return Forms, nil
	case r.last == Doublets:
		return Doublets, nil
	}
	err := r.s.Fail(start, "", sexpr.Text(first)+" could be a variable, or the function of a doublet with the list that follows")
	err.Notes = append(err.Notes, "say which with --syntax forms or --syntax doublets")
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
