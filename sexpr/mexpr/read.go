// Package mexpr reads and prints M-expressions, the notation in which the manual writes its programs.
//
// The reader gives the S-expression that an M-expression stands for, so car[x] is read as (CAR X).
// The printer goes the other way. Some S-expressions have no M-expression, and those are written
// in braces: {X} is the S-expression X, taken as it is.
package mexpr

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/sexpr"
)

const maxNesting = 2000

// Reader reads M-expressions. Inside it a syntax error is a panic with a *text.Error, which Read returns.
type Reader struct {
	sexpr.Reader
	names
	// Mixed says that the text may have doublets and forms among its M-expressions.
	Mixed bool

	loose     bool         // separators may be left out in the innermost brackets
	argument  text.Place   // where the latest argument of a call starts
	open      []text.Place // the brackets not yet closed
	start     text.Place
	separated bool // a ; or , followed the last element in brackets
	nesting   int
	unclosed  map[text.Place]bool // brackets that an earlier item has searched in vain for the end of
}

// NewReader returns a reader. isFunction says whether an upper-case name is a function already.
func NewReader(s *text.Scanner, heap *core.Heap, isFunction func(name string) bool) *Reader {
	return &Reader{Reader: sexpr.Reader{Scanner: s, Heap: heap, Stops: "[]{}"}, names: newNames(isFunction)}
}

// Read reads a definition or an expression, and returns a form.
// After an error it stands at the next line that looks like the start of an item.
func (r *Reader) Read() (form core.Value, err *text.Error) {
	r.lookAhead()
	return r.read()
}

func (r *Reader) read() (form core.Value, err *text.Error) {
	r.start, r.open, r.scope, r.nesting, r.loose = r.Place, nil, nil, 0, true
	defer func() {
		if trouble := recover(); trouble != nil {
			if err, _ = trouble.(*text.Error); err == nil {
				panic(trouble)
			}
			r.skipItem()
		}
	}()
	r.skip(true)
	r.start = r.Place
	if definition, ok := r.definition(); ok {
		form = r.define(r.start, definition)
	} else {
		form = r.expression(assignment)
	}
	if !r.take("; .") && r.Peek() != '\n' && r.Peek() != text.EOF {
		r.unexpected("the end of the item")
	}
	return form, nil
}

// list returns a list that remembers the place at.
func (r *Reader) list(at text.Place, items ...core.Value) (list core.Value) {
	for _, item := range slices.Backward(items) {
		list = r.Cons(item, list, at)
	}
	return list
}

func (r *Reader) call(at text.Place, function string, args ...core.Value) core.Value {
	return r.Cons(r.Heap.Intern(function), r.list(at, args...), at)
}

// bracketed calls each for every element between brackets. Only if loose may the separators be left out.
func (r *Reader) bracketed(loose bool, each func()) {
	r.skip(true)
	if r.unclosed[r.Place] {
		panic(r.Fail(r.Place, "R4", "this [ is never closed"))
	}
	r.open = append(r.open, r.Place)
	if !r.Accept("[") {
		r.open = r.open[:len(r.open)-1]
		r.unexpected("[")
	}
	defer func(outer bool) { r.loose = outer }(r.loose)
	for r.loose = loose; r.skip(true) != ']'; {
		each()
		if r.separated = r.take("; ,"); !r.separated && !loose && r.Peek() != ']' {
			r.unexpected("; or ]")
		}
	}
	r.Next()
	r.open = r.open[:len(r.open)-1]
}

// expression reads operands joined by operators of at least the given precedence.
func (r *Reader) expression(least int) core.Value {
	r.skip(true)
	at := r.Place
	r.nesting++
	if r.nesting > maxNesting {
		r.noteUnclosed()
		r.fail(at, fmt.Sprintf("expressions are nested more than %d deep", maxNesting))
	}
	if r.nesting%50 == 0 {
		runtime.Gosched() // in WebAssembly this empties the browser's stack, which is small and does not grow
	}
	defer func() { r.nesting-- }()
	left, chain := r.prefixed(least), ""
	for last := core.Nil; ; {
		r.continueLine()
		op, spelling := operatorAt(r.Rest())
		if spelling == "" || op.precedence < least {
			return left
		}
		r.Accept(spelling)
		right := r.list(at, r.expression(op.precedence+1))
		if chain == op.function && op.associative() {
			last.Cell().Cdr = right
		} else if left = r.Cons(r.Heap.Intern(op.function), r.Cons(left, right, at), at); op.negated {
			left = r.call(at, "NOT", left)
		}
		chain, last = op.function, right
	}
}

// continueLine skips to what follows an operand. Outside brackets that is on the next line only
// if that line is at hand, is indented, and starts with an operator.
func (r *Reader) continueLine() {
	if r.skip(len(r.open) > 0) == '\n' && r.Line+1 < len(r.Lines) {
		if _, op := operatorAt(strings.TrimLeft(r.Lines[r.Line+1].Text, " \t")); op == "=" || op != "" && r.nextLineIsIndented() {
			r.skip(true)
		}
	}
}

func (r *Reader) prefixed(least int) core.Value {
	at := r.Place
	switch {
	case r.take(notSigns + " !"):
		return r.call(at, "NOT", r.expression(max(least, negation)))
	case arrowAt(r.Rest()) == "" && r.take(minusSigns):
		if c := r.Peek(); '0' <= c && c <= '9' {
			return r.number(true)
		}
		return r.call(at, "MINUS", r.expression(operand))
	case r.take("+"):
		return r.expression(operand)
	}
	return r.applied(least)
}

// applied reads an operand and any argument lists after it.
func (r *Reader) applied(least int) core.Value {
	at := r.Place
	var v core.Value
	switch c := r.Peek(); {
	case '0' <= c && c <= '9':
		return r.number(false)
	case c == '\'':
		return r.datum()
	case c == '$' || c == '*':
		return r.constant(at, r.datum())
	case c == '(':
		if !r.groups(least) {
			return r.constant(at, r.datum())
		}
		v = r.enclosed(")", func() core.Value { return r.expression(assignment) })
	case c == '[':
		v = r.conditional()
	case c == '{':
		if v = r.enclosed("}", r.datum); r.Peek() != '[' && r.take(":= ≔") {
			return r.call(at, "SETQ", v, r.expression(assignment))
		}
	case r.startsFunction():
		v = r.function()
		if !r.startsArguments(false) { // which skips any blanks
			return r.call(at, "FUNCTION", v)
		}
	case inWord(c):
		lower := isIdentifier(wordAt(r.Rest()))
		v = r.named()
		if !lower || !v.IsCons() || v.Car().Is("SETQ") {
			return v
		}
	default:
		r.unexpected("an expression")
	}
	for r.Peek() == '[' {
		v = r.Cons(v, r.arguments(), at)
	}
	return v
}

func (r *Reader) enclosed(closer string, read func() core.Value) core.Value {
	r.open = append(r.open, r.Place)
	r.Next()
	v := read()
	if !r.take(closer) {
		r.unexpected(closer)
	}
	r.open = r.open[:len(r.open)-1]
	return v
}

func (r *Reader) constant(at text.Place, v core.Value) core.Value {
	if v.IsNil() || v.IsNumber() || v.Is("T") || v.Is("F") || v.Is("*T*") {
		return v
	}
	return r.call(at, "QUOTE", v)
}

func (r *Reader) arguments() core.Value {
	var args []core.Value
	var places []text.Place
	r.bracketed(false, func() {
		places, r.argument = append(places, r.Place), r.Place
		args = append(args, r.expression(assignment))
	})
	list := core.Nil
	for i, arg := range slices.Backward(args) {
		list = r.Cons(arg, list, places[i])
	}
	return list
}

// conditional reads [p → e; ...], or [e], which only groups.
func (r *Reader) conditional() core.Value {
	at := r.Place
	var clauses []core.Value
	grouped := false
	r.bracketed(true, func() {
		clauseAt := r.Place
		if len(clauses) > 0 && !r.separated && (!r.Leads(clauseAt) || clauseAt.Col <= r.start.Col) {
			r.unexpected("; or ]") // print often leaves it out at the end of a line, but nowhere else
		}
		test := r.expression(assignment)
		if r.skip(true) == ']' && len(clauses) == 0 {
			clauses, grouped = append(clauses, test), true
		} else if r.takeArrow() {
			clauses = append(clauses, r.list(clauseAt, test, r.expression(assignment)))
		} else {
			r.unexpected("→")
		}
	})
	if grouped {
		return clauses[0]
	}
	return r.call(at, "COND", clauses...)
}

// named reads whatever starts with a name.
func (r *Reader) named() core.Value {
	at := r.Place
	word := r.word(false)
	name := strings.ToUpper(word)
	adjacent, after := r.Peek() == '[', r.Place
	assigned := r.take(":= ≔")
	if !assigned {
		r.Place = after
	}
	switch {
	case assigned:
		r.variables[name] = true
		return r.call(at, "SETQ", r.Heap.Intern(r.spelling(name, false)), r.expression(assignment))
	case word == "select" && adjacent:
		return r.selection(at)
	case !isIdentifier(word) && (!adjacent || startsWithTest(r.Ahead(lookout)[1:])):
		return r.constant(at, r.Heap.Intern(name))
	case r.startsArguments(!r.bound(name) && r.namesFunction(name)):
		if form, ok := r.specialForm(at, name); ok {
			return form
		}
		return r.Cons(r.Heap.Intern(r.spelling(name, true)), r.arguments(), at)
	case r.namesFunction(name):
		return r.call(at, "FUNCTION", r.Heap.Intern(name))
	}
	return r.Heap.Intern(r.spelling(name, false))
}
