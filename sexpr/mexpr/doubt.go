// Telling what a parenthesis or a bracket starts, where print allows it to start two things.

package mexpr

import (
	"regexp"
	"strings"
	"sync"
	"unicode"

	"lisp15/internal/core/text"
)

// lookout is how many bytes are looked through to settle a doubt.
const lookout = 2000

// arithmetic matches numbers with operators between them.
var arithmetic = sync.OnceValue(func() *regexp.Regexp {
	const term = `[\s(]*[-−]?\d+(\.\d*)?([EeQq][-+]?\d*)?[\s)]*`
	return regexp.MustCompile(`^` + term + `([-−–—‐‑‒+*×∗⨯✕/÷∕⁄·⋅]` + term + `)*$`)
})

// numbers matches a list that has only numbers in it, such as (1 -2), or pairs of them.
var numbers = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^([\s()` + text.RaisedDots + `]+[-−+]?\d+(\.\d*)?([EeQq][-+]?\d*)?)*[\s)]*$`)
})

// groups reports whether the parenthesis that comes next groups an expression, and does not start a list.
func (r *Reader) groups(least int) bool {
	ahead := r.Ahead(lookout)
	end := closing(ahead)
	inside := strings.TrimSuffix(ahead[1:end], ")")
	if word := strings.TrimSpace(inside); isIdentifier(word) && r.bound(strings.ToUpper(word)) {
		return true
	}
	if arithmetic().MatchString(inside) {
		next, spelling := operatorAt(strings.TrimLeft(ahead[end:], " "))
		amongSums := least > sum || spelling != "" && next.precedence >= sum
		wholeArgument := r.Place == r.argument && spelling == ""
		return amongSums || !wholeArgument && !numbers().MatchString(ahead[:end])
	}
	if strings.Contains(inside, "$$") || !strings.ContainsFunc(inside, func(c rune) bool { return unicode.IsLower(c) && c != 'λ' }) {
		return false
	}
	for rest := inside; rest != ""; rest = rest[1:] {
		if word := hyphenatedAt(rest); len(wordAt(rest)) > 1 && !r.bound(strings.ToUpper(wordAt(rest))) {
			rest = rest[len(word)-1:]
		} else if _, op := operatorAt(rest); op != "" || rest[0] == '[' {
			return true
		}
	}
	return false
}

// startsArguments reports whether a bracket comes next that is no conditional, and if so skips to it.
// On the next line it might start a statement or a clause instead, unless what came before is surely a function.
func (r *Reader) startsArguments(surely bool) bool {
	if r.Peek() == '[' {
		return true
	}
	r.skip(false)
	before := r.Place
	if r.Peek() == '\n' && (surely || !r.loose) && (len(r.open) > 0 || r.nextLineIsIndented()) {
		r.skip(true)
	}
	if r.Peek() == '[' && !startsWithTest(r.Ahead(lookout)[1:]) {
		return true
	}
	r.Place = before
	return false
}

// nextLineIsIndented reports whether the next line is at hand, and starts further in than the item.
func (r *Reader) nextLineIsIndented() bool {
	if r.Line+1 >= len(r.Lines) {
		return false
	}
	line := r.Lines[r.Line+1].Text
	next := strings.TrimLeft(line, " \t")
	return next != "" && !IsComment(next) && len(line)-len(next) > r.start.Offset
}

// startsWithTest reports whether an arrow comes in s before the bracket around it closes.
func startsWithTest(s string) bool {
	depth := 0
	for i, c := range s {
		switch {
		case c == '[' || c == '(':
			depth++
		case c == ']' || c == ')':
			depth--
			if depth < 0 {
				return false
			}
		case depth > 0:
		case c == ';' || c == ',':
			return false
		case arrowAt(s[i:]) != "":
			return true
		}
	}
	return false
}
