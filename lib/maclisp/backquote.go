// The backquote, which the reader turns into calls of LIST, LIST*, APPEND and NCONC.

package maclisp

import (
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
)

// template is what part of a backquoted list comes to.
type template struct {
	value
	isConstant bool   // it stands for itself, and is no form
	maker      string // the function that the form calls, if more arguments may be put in front
}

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

// comma returns which kind of comma x came after, or -1.
func (r *reader) comma(x value) int {
	if !x.IsCons() {
		return -1
	}
	return slices.Index(r.commas[:], x.Car())
}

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
		if comma := r.comma(cell.Car()); comma > 0 && isLast && r.comma(cell.Car().Cdr()) <= 0 {
			rest = template{value: cell.Car().Cdr()}
		} else if comma > 0 {
			rest = r.before(rest, []string{1: "APPEND", 2: "NCONC"}[comma], cell.Car().Cdr())
		} else if first := r.template(cell.Car(), at, depth+1); first.isConstant && rest.isConstant {
			rest.value = cell
		} else if isLast {
			rest = template{value: r.form("LIST", r.formOf(first)), maker: "LIST"}
		} else if rest.maker == "LIST" {
			rest = r.before(rest, "LIST", r.formOf(first))
		} else {
			rest = r.before(rest, "LIST*", r.formOf(first))
		}
	}
	return rest
}

// before returns a call of maker on first and rest.
func (r *reader) before(rest template, maker string, first value) template {
	if rest.maker == maker {
		rest.Cell().Cdr = r.heap.Cons(first, rest.Cdr())
		return rest
	}
	return template{value: r.form(maker, first, r.formOf(rest)), maker: maker}
}
