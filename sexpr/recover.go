// Going on after a syntax error, and guessing where a parenthesis is missing.

package sexpr

import (
	"fmt"
	"regexp"
	"slices"
	"sync"

	"lisp15/internal/core/text"
)

// abandon skips to the end of the lists on stack, in which err was found, and returns the error to report.
func (r *Reader) abandon(stack []open, err *text.Error) *text.Error {
	line := r.Line
	stack = slices.DeleteFunc(stack, func(o open) bool { return o.quote })
	for depth := len(stack); depth > 0; {
		switch t := r.Token(); {
		case t.Mark == text.EOF || r.unclosed[t.At]:
			r.Place = stack[0].at
			if unclosed := r.unfinished(nil); r.Line <= line {
				return unclosed // err is in a later item, and will be met again
			}
			return err
		case t.Mark == '(':
			depth++
		case t.Mark == ')':
			depth--
		}
	}
	return err
}

// unfinished reports a list that is never closed: the outermost on stack, or else the one that starts here.
// It moves to the first line that looks like the start of another item.
func (r *Reader) unfinished(stack []open) *text.Error {
	if i := slices.IndexFunc(stack, func(o open) bool { return !o.quote }); i >= 0 {
		r.Place = stack[i].at
	} else if r.Peek() == text.EOF {
		at := r.Place
		if len(stack) > 0 {
			at = stack[0].at
		}
		return r.RunOut(at, "the input ends where an S-expression should be")
	}
	start := r.Place
	if !r.unclosed[start] {
		r.findUnclosed()
		r.Place = start
	}
	err := r.RunOut(start, "this ( is never closed")
	if culprit := r.skipItem(); culprit != start {
		at := r.Position(culprit)
		err.Hint(fmt.Sprintf("by its indentation, the list at line %d, column %d lacks a ):", at.Line, at.Col))
		err.Notes = append(err.Notes, r.Show(culprit)...)
	}
	return err
}

// findUnclosed notes every list from here on that is never closed, so that the input is searched only once.
func (r *Reader) findUnclosed() {
	var opened []text.Place
	for t := r.Token(); t.Mark != text.EOF; t = r.Token() {
		if t.Mark == '(' {
			opened = append(opened, t.At)
		} else if t.Mark == ')' && len(opened) > 0 {
			opened = opened[:len(opened)-1]
		}
	}
	r.unclosed = make(map[text.Place]bool, len(opened))
	for _, at := range opened {
		r.unclosed[at] = true
	}
}

// innerLine matches a line that belongs inside a DEFINE however far left it starts.
var innerLine = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^(\)|\(\(|\(\s*[^\s()]+[\s,]*\(\s*(LAMBDA|LABEL)\b)`)
})

// skipItem skips the unclosed list that starts here. It returns the first list inside it
// that holds a line indented no further than itself, or else the list's own place.
func (r *Reader) skipItem() (culprit text.Place) {
	start := r.Token().At
	opened, culprit := []text.Place{start}, start
	line := text.NewScanner("", r.Lines[start.Line:start.Line+1])
	(&Reader{Scanner: line}).SkipSpace()
	for {
		c, at := r.SkipSpace(), r.Place
		if c == text.EOF || len(opened) == 0 {
			return culprit
		}
		if inner := opened[len(opened)-1]; r.Leads(at) {
			if r.unclosed[inner] && at.Col <= line.Col && !innerLine().MatchString(r.Rest()) {
				return culprit
			}
			if c == '(' && culprit == start && at.Col <= inner.Col && r.Leads(inner) {
				culprit = inner
			}
		}
		r.Token()
		if c == '(' {
			opened = append(opened, at)
		} else if c == ')' {
			opened = opened[:len(opened)-1]
		}
	}
}
