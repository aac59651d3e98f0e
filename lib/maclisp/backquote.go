// The backquote, which the reader turns into calls of LIST, LIST*, APPEND and NCONC.

package maclisp

import (
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
)

// The reader reads ,x as the pair (marker . x). These are the indexes of the markers in system.commas.
const (
	plainComma     = iota // ,x
	appendingComma        // ,@x
	nconcingComma         // ,.x
)

// template is the translation of a part of a backquoted list.
type template struct {
	value
	isConstant bool   // value is the part itself, which has no comma in it, and not a form that builds the part
	maker      string // the function that the form calls, if the reader made the call and so may add arguments in front
}

// backquote returns the form for `x. For example, `(A ,B ,@C D) gives (LIST* 'A B (APPEND C '(D))).
func (r *reader) backquote(x value, at text.Place) value {
	t := r.template(x, at, 0)
	if t.maker != "" {
		r.placed(t.value, at)
	}
	return r.formOf(t)
}

func (r *reader) formOf(t template) value {
	if t.isConstant && !t.IsNil() && !t.IsNumber() {
		return r.quote(t.value)
	}
	return t.value
}

// comma returns the kind of comma that x is marked with, or -1 if x has no marker.
func (r *reader) comma(x value) int {
	if !x.IsCons() {
		return -1
	}
	return slices.Index(r.commas[:], x.Car())
}

// template translates x. It goes through a list from the end, so that a tail with no comma in it stays one constant.
func (r *reader) template(x value, at text.Place, depth int) template {
	var cells []value
	var loop core.LoopCheck
	for ; x.IsCons() && r.comma(x) < 0; x = x.Cdr() {
		if depth > maxNesting || loop.Again(x) {
			r.fail(at, "", "this backquoted list is nested too deeply")
			break
		}
		r.c.Spend(1)
		cells = append(cells, x)
	}
	rest := template{value: x, isConstant: true}
	if r.comma(x) >= 0 {
		rest = template{value: x.Cdr()}
	}
	for _, cell := range slices.Backward(cells) {
		isLast := rest.isConstant && rest.IsNil()
		if comma := r.comma(cell.Car()); comma > plainComma {
			spliced := cell.Car().Cdr()
			// The last list can be the tail as it is, unless an outer backquote will splice in several forms, as for ,@,@x.
			if isLast && r.comma(spliced) <= plainComma {
				rest = template{value: spliced}
			} else {
				rest = r.before(rest, []string{appendingComma: "APPEND", nconcingComma: "NCONC"}[comma], spliced)
			}
			continue
		}
		first := r.template(cell.Car(), at, depth+1)
		switch {
		case first.isConstant && rest.isConstant:
			rest.value = cell
		case isLast:
			rest = template{value: r.form("LIST", r.formOf(first)), maker: "LIST"}
		case rest.maker == "LIST":
			rest = r.before(rest, "LIST", r.formOf(first))
		default:
			rest = r.before(rest, "LIST*", r.formOf(first))
		}
	}
	return rest
}

// before returns a call of maker on first and rest. If rest is such a call already, first is added to its arguments.
func (r *reader) before(rest template, maker string, first value) template {
	if rest.maker == maker {
		rest.Cell().Cdr = r.heap.Cons(first, rest.Cdr())
		return rest
	}
	return template{value: r.form(maker, first, r.formOf(rest)), maker: maker}
}
