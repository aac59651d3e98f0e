// The simple directives of FORMAT.

package maclisp

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"lisp15/internal/core"
	"lisp15/internal/machine"
)

// directive matches a tilde, a width, flags and a letter. In place of the letter there may be a line end, with the blanks after it.
var directive = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?s)~(\d{0,4})([:@]*)(\r\n[ \t]*|.?)`) })

// format is (FORMAT where control argument ...). If where is NIL, it returns the text as a string.
func (s *system) format(c *call, args []value) value {
	where := args[0]
	control := c.Symbol(args[1]).Name
	rest := args[2:]
	next := func() (x value) {
		if len(rest) == 0 {
			panic(machine.Errorf("", "FORMAT: there are too few arguments for %s", machine.Brief(args[1])))
		}
		x, rest = rest[0], rest[1:]
		return x
	}
	b := builder{c: c}
	column := func() int {
		line := b.String()[strings.LastIndexByte(b.String(), '\n')+1:]
		c.Spend(len(line) / 64)
		if len(line) == len(b.String()) && s.fileIn(where) != nil {
			return s.outputFile(where).output.Column() + utf8.RuneCountInString(line)
		}
		return utf8.RuneCountInString(line)
	}
	blanks := func(n int) string { return strings.Repeat(" ", max(n, 0)) }
	for at := directive().FindStringSubmatchIndex(control); at != nil; at = directive().FindStringSubmatchIndex(control) {
		b.add(control[:at[0]])
		n, _ := strconv.Atoi(control[at[2]:at[3]])
		written := control[at[0]:at[1]]
		flags := control[at[4]:at[5]]
		letter := strings.ToUpper(strings.TrimSpace(control[at[6]:at[7]]))
		control = control[at[1]:]
		text := ""
		toRight := strings.Contains(flags, "@")
		switch letter {
		case "A":
			text = s.text(next(), s.plain)
		case "S":
			text = s.text(next(), s.spell)
		case "D", "O", "F":
			x := next()
			toRight = true
			if x.IsInteger() {
				text = s.digits(x, map[string]int{"D": 10, "O": 8, "F": 10}[letter])
			} else {
				text = s.text(x, s.plain)
			}
		case "C":
			text = string(character(c, next()))
		case "P":
			if strings.Contains(flags, ":") && len(rest) < len(args)-2 { // ~:P uses the previous argument again
				rest = args[len(args)-len(rest)-1:]
			}
			if !core.Eq(next(), integer(1)) {
				text = "s"
			}
		case "%", "~", "X":
			text = strings.Repeat(map[string]string{"%": "\r\n", "~": "~", "X": " "}[letter], max(n, 1))
		case "&":
			text = strings.Repeat("\r\n", min(column(), 1))
			n = 0 // no padding
		case "T":
			text = blanks(max(n-column(), 1))
			n = 0 // n was a column, and not a width
		case "": // a tilde before a line end only continues the control string
		default:
			panic(leftOut("FORMAT's "+written, "only ~A ~S ~D ~O ~F ~C ~P ~T ~X ~% ~& and ~~ are here, with at most a width"))
		}
		if padding := blanks(n - utf8.RuneCountInString(text)); toRight {
			b.add(padding)
			b.add(text)
		} else {
			b.add(text)
			b.add(padding)
		}
	}
	b.add(control)
	if where.IsNil() {
		return s.newString(b.String())
	} else if where == c.Truth(true) {
		where = core.Nil
	}
	s.to(where)(b.String())
	return core.Nil
}
