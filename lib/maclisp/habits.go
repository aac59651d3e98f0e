// Rough tests of a file's words, which need no reader.

package maclisp

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"lisp15/internal/core/text"
)

// tokens returns the words, parentheses and quotes outside comments, in capitals.
func tokens(lines []text.Line) (all []string) {
	spaced := strings.NewReplacer("(", " ( ", ")", " ) ", "'", " ' ", "[", " [ ", "]", " ] ", ",", " ")
	for _, line := range lines {
		code, _, _ := strings.Cut(passedOver().ReplaceAllString(line.Text, "#"), ";")
		all = append(all, strings.Fields(spaced.Replace(strings.ToUpper(code)))...)
	}
	return all
}

// passedOver matches what is quoted in MACLISP, and the comments that LISP 1.5 allows between items.
var passedOver = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(^|\s)(#[\s(]|//\s).*|^\s*//.*|/[();'|"]|\|[^|]*\||"[^"]*"`)
})

// mentions is a quick test, since every file of LISP 1.5 is asked.
func mentions(lines []text.Line, words ...string) bool {
	return slices.ContainsFunc(lines, func(l text.Line) bool {
		upper := strings.ToUpper(l.Text)
		return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(upper, word) })
	})
}

func isOneOf(word, words string) bool {
	return word != "" && strings.Contains(words, word) && slices.Contains(strings.Fields(words), word)
}

// habits are names that MACLISP's programs call and LISP 1.5's do not.
const habits = "DECLARE STATUS SSTATUS EVAL-WHEN SETSYNTAX ERRSET MEMQ ASSQ DELQ NCONS NREVERSE EXPLODE EXPLODEC EXPLODEN READLIST IMPLODE MAKNAM " +
	"TYO TYI PRINC READCH MAPC MAPCAN *CATCH *THROW DEFMACRO FASLOAD UREAD ASCII FLATC FLATSIZE GETL SYMEVAL DO 1+ 1- +$ *$ //"

func habitsIn(words []string) map[string]bool {
	found := map[string]bool{}
	for i := 1; i < len(words); i++ {
		if words[i-1] == "(" && isOneOf(words[i], habits) {
			found[words[i]] = true
		}
	}
	return found
}

// resembles reports whether lines have more than one of those habits, or one and a definition of the same period.
func resembles(lines []text.Line) bool {
	words := tokens(lines)
	found := habitsIn(words)
	return len(found) > 1 || len(found) == 1 && slices.ContainsFunc(words, func(word string) bool { return isOneOf(word, "DEFUN DEFPROP DEFMACRO") })
}

// loads counts the files whose first names it mentions, if it loads any file.
func loads(lines []text.Line, names []string) (n int) {
	if !mentions(lines, "LOAD", "UREAD", "INCLUDE") {
		return 0
	}
	words := map[string]bool{}
	for _, line := range lines {
		code, _, _ := strings.Cut(strings.ToUpper(line.Text), ";")
		for word := range strings.FieldsFuncSeq(code, func(char rune) bool { return standard(char).is(terminator) }) {
			words[word] = true
		}
	}
	for _, name := range names {
		if words[nameOfPath(name).first] {
			n++
		}
	}
	return n
}
