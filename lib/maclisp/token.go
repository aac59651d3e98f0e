// How the reader collects the characters of a name, a number or a string.

package maclisp

import (
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
)

// token reads a name or a number, and delivers it. start stands for any characters of it that have been read already.
func (r *reader) token(start string, at text.Place) {
	name := []rune(start)
	slashed := false // a token with a slash in it is never a number
	for char := r.in.peek(); char != text.EOF; char = r.in.peek() {
		s := r.table.of(char)
		if s.is(terminator) && !s.is(slash) {
			isDecimalPoint := s.is(point) && !slashed && takesPoint(name)
			if !isDecimalPoint {
				break
			}
		}
		r.in.next()
		meant := s.chtran
		if s.is(slash) {
			slashed = true
			meant = r.in.next()
			if meant == text.EOF {
				break
			}
		}
		name = append(name, meant)
		r.heap.Allocated += 4
	}
	spelling := string(name)
	if !slashed {
		number, err := numeral(spelling, r.top().base)
		if err != nil {
			r.fail(at, "R6", err.Error())
		}
		if !number.IsNil() {
			if number.Kind() == core.KindBignum { // a few characters can spell a large number
				r.heap.Allocated += int64(number.Big().BitLen() / 8)
			}
			r.deliver(number, at)
			return
		}
	}
	r.deliver(r.heap.Intern(spelling), at)
}

// takesPoint reports whether a point after these characters is part of a number.
func takesPoint(name []rune) bool {
	if len(name) > maxDigits {
		return false
	}
	rest := strings.TrimRight(string(name), "0123456789")
	return rest == "" || rest == "+" || rest == "-" || scaledSyntax().MatchString(string(name))
}

// quoted reads the text up to the closing | or ", which is given as end.
// Between bars, a line end is no part of the text unless it has a slash in front.
func (r *reader) quoted(end rune, at text.Place) string {
	var b strings.Builder
	for {
		char := r.in.next()
		switch {
		case char == text.EOF:
			r.runOut(at, "this "+string(end)+" is never closed")
			return b.String()
		case char == end:
			return b.String()
		case r.table.of(char).is(slash):
			char = r.in.next()
		case end == '|' && (char == '\r' || char == '\n'):
			continue
		}
		b.WriteRune(char)
	}
}
