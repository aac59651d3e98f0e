// Reading MACLISP roughly, in order to recognize it. The real reader needs a machine that is in the dialect already.

package maclisp

import (
	"iter"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
)

// roughForms yields the forms that end on the line from or later, and any form that is never closed. Every atom is read as a symbol.
func roughForms(lines []text.Line, from int) iter.Seq[value] {
	return func(yield func(value) bool) {
		r := roughReader{heap: core.NewHeap()}
		for word, line := range tokens(lines) {
			if form, whole := r.take(word); whole && line >= from && !yield(form) {
				return
			}
		}
		for len(r.open) > 0 {
			if form, whole := r.take(")"); whole {
				yield(form)
			}
		}
	}
}

type roughReader struct {
	heap *core.Heap
	open []roughList
}

// roughList is a list that is open, or a quote that waits for its object.
type roughList struct {
	core.Builder
	isQuote bool
}

// take reads one token. If the token completes a top-level form, take returns the form and true.
func (r *roughReader) take(word string) (form value, whole bool) {
	switch {
	case word == "(" || word == "'":
		r.open = append(r.open, roughList{isQuote: word == "'"})
		return core.Nil, false
	case word != ")":
		form = r.heap.Intern(word)
	case len(r.open) == 0:
		return core.Nil, false
	default:
		form = r.pop().End(core.Nil)
	}
	for len(r.open) > 0 && r.open[len(r.open)-1].isQuote {
		r.pop()
		form = r.heap.List(r.heap.Intern("QUOTE"), form)
	}
	if len(r.open) == 0 {
		return form, true
	}
	r.open[len(r.open)-1].Add(r.heap, form)
	return core.Nil, false
}

func (r *roughReader) pop() *roughList {
	last := &r.open[len(r.open)-1]
	r.open = r.open[:len(r.open)-1]
	return last
}
