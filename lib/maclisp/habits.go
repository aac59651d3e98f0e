// Rough tests of the words in a file, which need no reader.

package maclisp

import (
	"iter"
	"regexp"
	"slices"
	"strings"
	"sync"

	"lisp15/internal/core/text"
)

// tokens yields the words, parentheses and quotes outside comments, in capitals, each with the number of its line.
func tokens(lines []text.Line) iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		spaced := strings.NewReplacer("(", " ( ", ")", " ) ", "'", " ' ", "[", " [ ", "]", " ] ", ",", " ")
		for _, line := range lines {
			code := line.Text
			if strings.ContainsAny(code, `#/|"`) {
				code = passedOver().ReplaceAllString(code, "#")
			}
			code, _, _ = strings.Cut(code, ";")
			for word := range strings.FieldsSeq(spaced.Replace(strings.ToUpper(code))) {
				if !yield(word, line.Number) {
					return
				}
			}
		}
	}
}

// passedOver matches what is quoted in MACLISP, and the comments that LISP 1.5 allows between items.
var passedOver = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(^|\s)(#[\s(]|//\s).*|^\s*//.*|/[();'|"]|\|[^|]*\||"[^"]*"`)
})

// mentions reports whether any of the words is in lines, in any case. It has to be quick, because every file of LISP 1.5 is tested.
func mentions(lines []text.Line, words ...string) bool {
	return slices.ContainsFunc(lines, func(l text.Line) bool {
		upper := strings.ToUpper(l.Text)
		return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(upper, word) })
	})
}

// habits are names that MACLISP's programs call and LISP 1.5's do not.
const habits = "DECLARE STATUS SSTATUS EVAL-WHEN SETSYNTAX ERRSET MEMQ ASSQ DELQ NCONS NREVERSE EXPLODE EXPLODEC EXPLODEN READLIST IMPLODE MAKNAM " +
	"TYO TYI PRINC READCH MAPC MAPCAN *CATCH *THROW DEFMACRO FASLOAD UREAD ASCII FLATC FLATSIZE GETL SYMEVAL DO 1+ 1- +$ *$ //"

// habitsIn counts the different habits in lines, and stops at two. It also reports whether it has seen DEFUN, DEFPROP or DEFMACRO.
func habitsIn(lines []text.Line) (n int, defines bool) {
	found := map[string]bool{}
	before := ""
	for word := range tokens(lines) {
		if before == "(" && isOneOf(word, habits) {
			found[word] = true
		}
		if len(found) > 1 {
			break
		}
		defines = defines || isOneOf(word, "DEFUN DEFPROP DEFMACRO")
		before = word
	}
	return len(found), defines
}

// resembledIn is how many bytes from the start of a file resembles looks at, so that advice takes little time.
const resembledIn = 1 << 18

// resembles reports whether lines have two different habits, or one habit and a definition in MACLISP's style.
func resembles(lines []text.Line) bool {
	n, defines := habitsIn(text.Head(lines, resembledIn))
	return n > 1 || n == 1 && defines
}

// loads counts the files among names whose first names are mentioned in lines. It returns 0 if lines have no word for loading a file.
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
