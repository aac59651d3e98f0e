// Package sexpr reads and prints S-expressions.
//
// The syntax is the manual's. A comma counts as a blank, and $$/text/ is an atom with
// any name, where any character may take the place of the slashes. The reader also turns
// lower case into upper case, and accepts 'X, λ, the raised dot of McCarthy's 1960 paper,
// and comments that start with a semicolon.
//
// Neither the reader nor the printer recurses, so a deep list cannot overflow Go's stack.
package sexpr

import (
	"fmt"
	"strings"
	"unicode"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
)

const maxNesting = 1_000_000

// Reader reads S-expressions from a scanner into a heap.
type Reader struct {
	*text.Scanner
	Heap *core.Heap
	// Stops holds further characters that end an atom, for a notation that embeds S-expressions.
	Stops string
	// NoRaisedDot makes that dot a letter like any other.
	NoRaisedDot bool

	unclosed map[text.Place]bool // lists that are known to run to the end of the input
}

// open is a list, or a quotation, whose end has not been read.
type open struct {
	at         text.Place
	head, last core.Value
	quote      bool
	dotted     bool // the dot has been read
	complete   bool // and the element after it
}

// SkipSpace skips blanks, commas and comments, and returns the next character.
func (r *Reader) SkipSpace() rune {
	for {
		switch c := r.Peek(); {
		case c == ';':
			r.SkipLine()
		case c == ',' || unicode.IsSpace(c):
			r.Next()
		default:
			return c
		}
	}
}

// Read reads an S-expression. After an error it stands where reading can best go on.
func (r *Reader) Read() (core.Value, *text.Error) {
	var stack []open
	for {
		c := r.SkipSpace()
		at := r.Place
		if c == text.EOF || r.unclosed[at] {
			return core.Nil, r.unfinished(stack)
		}
		var v core.Value
		var err *text.Error
		if r.isRaisedDot(c) {
			c = '.'
		}
		switch c {
		case '(', '\'', '‘', '’':
			r.Next()
			if stack = append(stack, open{at: at, quote: c != '('}); len(stack) <= maxNesting {
				continue
			}
			err = r.Fail(at, "", fmt.Sprintf("lists are nested more than %d deep", maxNesting))
		case '.':
			r.Next()
			if n := len(stack) - 1; n >= 0 && !stack[n].head.IsNil() && !stack[n].dotted {
				stack[n].dotted = true
				continue
			}
			err = r.Fail(at, "R1", "a dot belongs before the last element of a list")
		case ')':
			v, at, stack, err = r.close(stack)
		default:
			v, err = r.Atom()
		}
		for ; err == nil && len(stack) > 0 && stack[len(stack)-1].quote; stack = stack[:len(stack)-1] {
			at = stack[len(stack)-1].at
			v = r.Cons(r.Heap.Intern("QUOTE"), core.List(v), at)
		}
		if err == nil && len(stack) == 0 {
			return v, nil
		}
		if err == nil {
			err = r.add(&stack[len(stack)-1], v, at)
		}
		if err != nil {
			return core.Nil, r.abandon(stack, err)
		}
	}
}

// Cons returns a cell that remembers the place at.
func (r *Reader) Cons(car, cdr core.Value, at text.Place) core.Value {
	v := r.Heap.Uncounted(car, cdr)
	v.Cell().Pos = r.Heap.Pack(r.Position(at))
	return v
}

func (r *Reader) close(stack []open) (v core.Value, opened text.Place, rest []open, err *text.Error) {
	at := r.Place
	if len(stack) == 0 {
		for r.Accept(")") || r.Accept(" ") { // one complaint for the whole run
		}
		return v, at, nil, r.Fail(at, "R1", "this ) closes nothing")
	}
	list := stack[len(stack)-1]
	switch {
	case list.quote:
		return v, at, stack, r.Fail(list.at, "R1", "nothing follows this quote")
	case list.dotted && !list.complete:
		return v, at, stack, r.Fail(at, "R2", "nothing follows the dot")
	}
	r.Next()
	return list.head, list.at, stack[:len(stack)-1], nil
}

func (r *Reader) add(list *open, v core.Value, at text.Place) *text.Error {
	switch {
	case list.complete:
		return r.Fail(at, "R2", "only one element may follow a dot")
	case list.dotted:
		list.last.Cell().Cdr, list.complete = v, true
	case list.head.IsNil():
		list.head = r.Cons(v, core.Nil, list.at)
		list.last = list.head
	default:
		list.last.Cell().Cdr = r.Cons(v, core.Nil, at)
		list.last = list.last.Cdr()
	}
	return nil
}

// Atom reads an atom.
func (r *Reader) Atom() (core.Value, *text.Error) {
	at := r.Place
	if r.Accept("$$") {
		return r.escapedAtom(at)
	}
	var spelling strings.Builder
	small := r.Peek() == 'λ'
	for c := r.Peek(); !r.ends(c) || c == '.' && r.isPoint(spelling.String()); c = r.Peek() {
		if bad := r.Place; illegal(c) {
			r.Next()
			return core.Nil, r.Fail(bad, "R3", fmt.Sprintf("illegal character %U", c))
		}
		spelling.WriteRune(unicode.ToUpper(r.Next()))
	}
	name := spelling.String()
	if name == "" {
		return core.Nil, r.Fail(at, "R3", fmt.Sprintf("%q is out of place here", r.Next()))
	}
	number, err := ParseNumber(strings.Replace(name, "−", "-", 1))
	switch {
	case err != nil:
		return core.Nil, r.Fail(at, "R6", err.Error())
	case !number.IsNil():
		return number, nil
	case name == "*TRUE*":
		name = "*T*"
	case name == "Λ" && small:
		name = "LAMBDA"
	}
	return r.Heap.Intern(name), nil
}

func (r *Reader) ends(c rune) bool {
	return endsAtom(c) || strings.ContainsRune(r.Stops, c) || r.isRaisedDot(c)
}

func (r *Reader) isRaisedDot(c rune) bool {
	return c >= '·' && !r.NoRaisedDot && strings.ContainsRune(text.RaisedDots, c)
}

// isPoint reports whether the dot that comes next, after the given start of an atom, is a decimal point.
func (r *Reader) isPoint(start string) bool {
	if n, _ := ParseNumber(start); !n.IsInteger() || n.Kind() == core.KindOctal {
		return false
	}
	defer func(at text.Place) { r.Place = at }(r.Place)
	r.Next()
	c := r.Next()
	if c == 'E' || c == 'e' {
		c = r.Next()
		return c == '+' || c == '-' || unicode.IsDigit(c)
	}
	return c != '(' && c != '.' && r.ends(c) || unicode.IsDigit(c)
}

func (r *Reader) escapedAtom(at text.Place) (core.Value, *text.Error) {
	var name strings.Builder
	for delimiter := rune(text.EOF); r.Peek() != '\n' && r.Peek() != text.EOF; {
		switch c := r.Next(); {
		case c == '\x1a': // see text.Lines
		case delimiter == text.EOF:
			delimiter = c
		case c == delimiter:
			return r.Heap.Intern(name.String()), nil
		default:
			name.WriteRune(c)
		}
	}
	const how = ": write $$, a delimiter, the name, and the delimiter again"
	if r.IsLastLine() {
		return core.Nil, r.Fail(at, "R4", "the input ends inside this $$ name"+how)
	}
	return core.Nil, r.Fail(at, "R3", "this $$ name does not end on its line"+how)
}
