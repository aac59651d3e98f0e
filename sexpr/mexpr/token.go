// Words, operators and comments, in all their spellings.

package mexpr

import (
	"regexp"
	"strings"
	"sync"
	"unicode"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/sexpr"
)

// The precedences, from the loosest.
const (
	assignment = iota
	disjunction
	conjunction
	negation
	comparison
	sum
	product
	operand
)

// The signs that can stand before an operand, each with those that look like it in print.
const (
	notSigns   = "¬ ~ ∼ ˜ ～ ￢ ⌐"
	minusSigns = "- − – — ‐ ‑ ‒"
)

type operator struct {
	spellings  string // the first is the one printed
	precedence int
	function   string
	negated    bool
}

// operators are in an order in which no spelling hides a longer one.
var operators = []operator{
	{`∨ || | \/ ⋁ ˅ ∣`, disjunction, "OR", false},
	{`∧ && & /\ ^ ⋀ ˄ ˆ`, conjunction, "AND", false},
	{"≠ != /= <> ~= ¬= ∼= =\u0338", comparison, "EQUAL", true},
	{"≤ <= =< ⩽ ≦", comparison, "GREATERP", true},
	{"≥ >= ⩾ ≧", comparison, "LESSP", true},
	{"= ==", comparison, "EQUAL", false},
	{"<", comparison, "LESSP", false},
	{">", comparison, "GREATERP", false},
	{"+", sum, "PLUS", false},
	{minusSigns, sum, "DIFFERENCE", false},
	{"* × ∗ ⨯ ✕ · ⋅ ∙ •", product, "TIMES", false},
	{"/ ÷ ∕ ⁄", product, "QUOTIENT", false},
}

// associative reports whether a chain of the operator is one call.
func (op operator) associative() bool {
	return op.function == "OR" || op.function == "AND" || op.function == "PLUS" || op.function == "TIMES"
}

// longestAt returns the longest of the spellings that s starts with.
func longestAt(s, spellings string) (found string) {
	for spelling := range strings.FieldsSeq(spellings) {
		if len(spelling) > len(found) && strings.HasPrefix(s, spelling) {
			found = spelling
		}
	}
	return found
}

func arrowAt(s string) string {
	return longestAt(s, "-> → ⟶ --> => ⇒ ⟹ ➔ ➝ ⭢ −> –> —>")
}

// IsComment reports whether a comment starts at the start of s.
func IsComment(s string) bool { return longestAt(s, "# // ;;") != "" }

// operatorAt returns the infix operator that s starts with, and its spelling or "".
func operatorAt(s string) (operator, string) {
	if arrowAt(s) == "" && !IsComment(s) {
		for _, op := range operators {
			if spelling := longestAt(s, op.spellings); spelling != "" {
				return op, spelling
			}
		}
	}
	return operator{}, ""
}

func inWord(c rune) bool { return unicode.IsLetter(c) && c != 'λ' || unicode.IsDigit(c) || c == '_' }

// wordAt returns the letters and digits that s starts with.
func wordAt(s string) string {
	return s[:len(s)-len(strings.TrimLeftFunc(s, inWord))]
}

// hyphenatedAt is wordAt, but goes on over each hyphen that has a letter after it.
func hyphenatedAt(s string) string {
	n := len(wordAt(s))
	for n > 0 && strings.HasPrefix(s[n:], "-") {
		next := wordAt(s[n+1:])
		if next == "" || unicode.IsDigit(rune(next[0])) {
			break
		}
		n += 1 + len(next)
	}
	return s[:n]
}

func isIdentifier(word string) bool {
	return word != "" && (word[0] < '0' || word[0] > '9') && strings.ContainsFunc(word, unicode.IsLower)
}

var numberAt = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(\d+[Qq]\d*|\d+(\.\d+)?([Ee][-+]?\d+)?)`)
})

// Starts reports whether an item that begins a line with s is an M-expression and not a doublet or form.
func Starts(s string) bool {
	if longestAt(s, "[ λ { "+notSigns) != "" {
		return true
	}
	end := strings.IndexAny(s+" ", " \t(,;")
	if strings.HasPrefix(s, "(") {
		end = closing(s)
	} else if first := s[:end]; !strings.HasPrefix(s, "$$") && !strings.HasPrefix(s, "'") {
		number, _ := sexpr.ParseNumber(strings.ToUpper(first))
		digits := numberAt().FindString(first)
		if _, op := operatorAt(first[len(digits):]); strings.Contains(first, "[") || strings.Contains(first, ":=") ||
			number.IsNil() && digits != "" && op != "" && len(digits+op) < len(first) {
			return true
		}
	}
	rest := strings.TrimLeft(s[end:], " \t")
	_, op := operatorAt(rest)
	return strings.HasPrefix(rest, "[") || strings.HasPrefix(rest, ":=") || op != "" && strings.HasPrefix(rest[len(op):], " ")
}

// closing returns the offset after the parenthesis that closes the one at the start of s, or len(s).
func closing(s string) int {
	depth := 0
	for i, c := range s {
		switch c {
		case '(':
			depth++
		case ')':
			depth--
			if depth == 0 {
				return i + 1
			}
		}
	}
	return len(s)
}

// skip skips blanks and comments, and line ends too if lines is set. It returns the next character.
func (r *Reader) skip(lines bool) rune {
	for {
		switch c := r.Peek(); {
		case c == '\n' && !lines:
			return c
		case unicode.IsSpace(c):
			r.Next()
		case c != '#' && c != '/' && c != ';':
			return c
		default:
			if skipped, err := r.SkipComment(); err != nil {
				panic(err)
			} else if !skipped {
				return c
			}
		}
	}
}

// SkipComment skips a comment if one comes next: the rest of the line, or from #| to |#.
func (r *Reader) SkipComment() (skipped bool, err *text.Error) {
	start := r.Place
	if !r.Accept("#|") {
		return IsComment(r.Rest()) && r.Accept(r.Rest()), nil
	}
	for depth := 1; depth > 0; {
		switch {
		case r.Peek() == text.EOF:
			r.Place = start
			r.SkipLine()
			return true, r.RunOut(start, "this #| comment is never closed by |#")
		case r.Accept("|#"):
			depth--
		case r.Accept("#|"):
			depth++
		default:
			r.Next()
		}
	}
	return true, nil
}

// take consumes one of the spellings if it comes next. Outside brackets it looks only on this line.
func (r *Reader) take(spellings string) bool {
	r.skip(len(r.open) > 0)
	found := longestAt(r.Rest(), spellings)
	return found != "" && r.Accept(found)
}

func (r *Reader) takeArrow() bool {
	r.skip(true)
	return r.take(arrowAt(r.Rest()))
}

// word consumes a name. A hyphen after a variable is a minus sign, unless the whole is a known name.
func (r *Reader) word(binding bool) string {
	r.skip(true)
	word := hyphenatedAt(r.Rest())
	first := wordAt(word)
	whole := strings.ToUpper(word)
	if !binding && isIdentifier(first) && !r.bound(whole) && !r.namesFunction(whole) && !r.variables[whole] &&
		(len(first) == 1 || r.bound(strings.ToUpper(first))) {
		word = first
	}
	r.Accept(word)
	return word
}

// datum reads an S-expression.
func (r *Reader) datum() core.Value {
	v, err := r.Reader.Read()
	if err != nil {
		panic(err)
	}
	return v
}

func (r *Reader) number(negative bool) core.Value {
	at, spelling := r.Place, numberAt().FindString(r.Rest())
	r.Accept(spelling)
	if wordAt(r.Rest()) != "" {
		r.fail(at, "a name cannot start with a digit")
	}
	if len(r.open) > 0 && strings.Trim(spelling, "0123456789") == "" && r.Accept(".") { // outside brackets it ends the item
		spelling += "."
	}
	if negative {
		spelling = "-" + spelling
	}
	n, err := sexpr.ParseNumber(strings.ToUpper(spelling))
	if err != nil {
		panic(r.Fail(at, "R6", err.Error()))
	}
	return n
}

func (r *Reader) fail(at text.Place, message string) { panic(r.Fail(at, "", message)) }
