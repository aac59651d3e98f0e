// The reader's macro character #.

package maclisp

import (
	"regexp"
	"strconv"
	"strings"
	"sync"

	"lisp15/internal/core/text"
)

// characterNames has the names that may follow #\.
var characterNames = map[string]rune{
	"NUL": 0, "NULL": 0, "BELL": 7, "BS": 8, "BACKSPACE": 8, "TAB": 9, "LF": 10, "LINEFEED": 10, "LINE": 10, "VT": 11, "FF": 12, "FORM": 12, "FORMFEED": 12,
	"CR": 13, "RETURN": 13, "NEWLINE": 13, "ALT": 27, "ALTMODE": 27, "ESC": 27, "ESCAPE": 27, "SP": 32, "SPACE": 32, "RUBOUT": 127, "DELETE": 127, "HELP": 0o4110,
}

var (
	radixSyntax = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(\d\d?)[Rr]`) })
	hexSyntax   = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[Xx]([[:xdigit:]]+)\b`) })
	// nameSyntax matches after the # of names such as #BLOCK and #ON, which programs used before there were #B and #O.
	nameSyntax = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[[:alpha:]]{2}`) })
)

// sharp reads what follows a #. If the next characters have no special meaning, the # starts a name.
func (r *reader) sharp(at text.Place) {
	char := r.in.peek()
	rest := r.in.scanner.Rest()
	radix := radixSyntax().FindStringSubmatch(rest)
	hex := hexSyntax().FindStringSubmatch(rest)
	switch {
	case radix != nil:
		r.in.scanner.Accept(radix[0])
		base, _ := strconv.Atoi(radix[1])
		r.push(forKeeping, at).base = min(max(base, 2), 36)
		return
	case hex != nil:
		r.in.next()
		r.push(forKeeping, at).base = 16
		r.token("+", at) // after a sign, a number may start with a letter
		return
	case char == '(':
		r.fail(at, "R3", "this MACLISP has no vectors: write /# for the name #")
		return
	case nameSyntax().MatchString(rest) || !strings.ContainsRune(`'.,+-/^\|%MmQqNnOoXxBb`, char):
		r.token("#", at)
		return
	}
	r.in.next()
	char = standard(char).chtran // in capitals
	switch char {
	case '\'':
		r.push(forFunction, at)
	case '.', ',':
		r.push(forEval, at)
	case '+':
		r.push(forFeature, at)
	case '-':
		r.push(forAbsence, at)
	case 'M', '%': // #M marks code for MACLISP
		r.push(forKeeping, at)
	case 'Q', 'N': // #Q marks code for the Lisp Machine, and #N for the dialect NIL
		r.push(forSkipping, at).skipping = true
	case 'O', 'X', 'B':
		r.push(forKeeping, at).base = map[rune]int{'O': 8, 'X': 16, 'B': 2}[char]
	case '/':
		r.deliver(integer(int(r.in.next())), at)
	case '^': // #^A is the code of control-A
		r.deliver(integer(int(standard(r.in.next()).chtran^0o100)), at)
	case '|':
		closed := r.in.skipComment()
		if !closed {
			r.runOut(at, "this #| is never closed")
		}
	default:
		r.namedCharacter(at)
	}
}

// skipComment skips the rest of a comment that started with #|, and reports whether the comment was closed.
func (f *file) skipComment() (closed bool) {
	for last, char := rune(0), '|'; last != '|' || char != '#'; {
		last = char
		char = f.next()
		if char == text.EOF {
			return false
		}
	}
	return true
}

// namedCharacter reads what follows #\, which is one character or the name of one, and delivers its code.
func (r *reader) namedCharacter(at text.Place) {
	name := []rune{r.in.next()}
	for char := r.in.peek(); char != text.EOF && !r.table.of(char).is(terminator); char = r.in.peek() {
		name = append(name, r.in.next())
	}
	code, known := characterNames[strings.ToUpper(string(name))]
	if len(name) == 1 {
		code = name[0]
	} else if !known {
		r.fail(at, "R3", "no character has this name")
	}
	r.deliver(integer(int(code)), at)
}
