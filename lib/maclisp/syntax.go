// The readtable, which says what each character means to the reader.

package maclisp

import (
	"unicode"

	"lisp15/internal/core"
	"lisp15/internal/machine"
)

// The bits of a character's syntax, as the manual numbers them.
const (
	alphabetic    = 0o1
	extended      = 0o2
	digit         = 0o4
	sign          = 0o10
	scaling       = 0o20
	alternate     = 0o40 // minus, for a sign; splicing, for a macro
	slashedInside = 0o100
	point         = 0o200
	slashedFirst  = 0o400
	rubout        = 0o1000
	slash         = 0o2000
	macroChar     = 0o4000
	closing       = 0o10000
	dot           = 0o20000
	opening       = 0o40000
	blank         = 0o100000
	single        = 0o200000
	terminator    = 0o400000

	delimiter = terminator | slashedFirst | slashedInside
)

// syntax is what one character means.
type syntax struct {
	bits   int
	chtran rune  // what it stands for in a name; for a standard macro, which one it is
	macro  value // a function of the program's, or NIL
}

func (s syntax) is(bits int) bool { return s.bits&bits != 0 }

const (
	ascii      = 128
	tableBytes = 24 * ascii
)

// readtable has the characters of ASCII. Any others are letters or blanks.
type readtable [ascii]syntax

func (*readtable) String() string { return "#READTABLE" }

// Hold implements core.Holder.
func (t *readtable) Hold(tracer *core.Tracer) {
	for _, s := range t {
		tracer.Add(s.macro)
	}
	tracer.Bytes += tableBytes
}

func (t *readtable) of(char rune) syntax {
	if char < ascii {
		return t[char]
	}
	return standard(char)
}

func standard(char rune) syntax {
	s := syntax{bits: extended, chtran: char}
	switch char {
	case ' ', '\t', '\r':
		s.bits = delimiter | blank
	case '\b', '\x1b':
	case '"', '\'', ',', '`', '|':
		s.bits = delimiter | macroChar
	case ';':
		s.bits = delimiter | macroChar | alternate
	case '#': // it does not end a name, since programs that are older than this macro have it in theirs
		s.bits = delimiter&^terminator | macroChar | alternate
	case '(':
		s.bits = delimiter | opening
	case ')':
		s.bits = delimiter | closing
	case '.':
		s.bits = delimiter | dot | point
	case '/':
		s.bits = delimiter | slash
	case '+':
		s.bits = sign
	case '-':
		s.bits = sign | alternate
	case '^':
		s.bits = extended | scaling
	case '_':
		s.bits = extended | scaling | alternate
	case '\x7f':
		s.bits = delimiter | rubout
	default:
		switch upper := unicode.ToUpper(char); {
		case unicode.IsControl(char) || unicode.IsSpace(char):
			s.bits = delimiter
		case '0' <= char && char <= '9':
			s.bits = digit
		case upper != char:
			s.bits, s.chtran = alphabetic|slashedFirst|slashedInside, upper
		case unicode.IsLetter(char):
			s.bits = alphabetic
		}
	}
	return s
}

func standardTable() *readtable {
	t := new(readtable)
	for char := range rune(ascii) {
		t[char] = standard(char)
	}
	return t
}

// table returns the value of READTABLE. The standard one stands in for anything else, so that the mistake can be mended.
func (s *system) table() *readtable {
	if t, ok := s.valueOf(s.readtable).Host().(*readtable); ok {
		return t
	}
	return standardTable()
}

func (s *system) syntax() []*builtin {
	return []*builtin{subr("SETSYNTAX", 3, 3, func(c *call, args []value) value {
		char := asciiCharacter(c, args[0])
		table := s.table()
		table[char] = changed(c, table[char], char, args[1], args[2])
		s.tableFor(s.source())[char] = table[char]
		return c.Truth(true)
	})}
}

func asciiCharacter(c *call, x value) rune {
	char := character(c, x)
	if char >= ascii {
		panic(wrong(c, x, "a character of ASCII"))
	}
	return char
}

// changed returns the syntax of char after (SETSYNTAX char how x).
func changed(c *call, old syntax, char rune, how, x value) syntax {
	now := old
	if old.is(macroChar) {
		if now = standard(char); now.is(macroChar) {
			now.bits = extended | slashedFirst | slashedInside
		}
	}
	isSplicing := how.IsSymbol() && len(how.Symbol().Name) > 1 && how.Symbol().Name[:2] == "SP"
	switch {
	case (how.Is("MACRO") || isSplicing) && x.IsNil():
		return now
	case how.Is("MACRO"), isSplicing:
		now = syntax{bits: delimiter | macroChar, chtran: char, macro: x}
		for _, own := range `"',;#|` + "`" {
			if x.Is(macroName(own)) {
				return standard(own)
			}
		}
		if isSplicing {
			now.bits |= alternate
		}
		return now
	case how.Is("SINGLE"):
		now.bits = delimiter | single
	case how.IsInteger():
		now.bits = within(c, how, 0, 1<<30, "a syntax code") &^ macroChar
	case how.IsSymbol() && len(how.Symbol().Name) == 1:
		like := standard(character(c, how))
		if now.bits = like.bits; like.is(macroChar) {
			return like
		}
	case !how.IsNil():
		panic(machine.Errorf("", "SETSYNTAX: %s is not MACRO, SPLICING, SINGLE, a character or a syntax code", machine.Brief(how)))
	}
	if !x.IsNil() {
		now.chtran = character(c, x)
	}
	return now
}

// macroName stands for the function of one of the reader's own macro characters, which a program may save and put back.
func macroName(char rune) string { return "+INTERNAL-" + string(char) + "-MACRO" }

// macroStatus is (STATUS MACRO char).
func (s *system) macroStatus(of syntax) value {
	fn, kind := of.macro, core.Nil
	if !of.is(macroChar) {
		return core.Nil
	} else if fn.IsNil() {
		fn = s.heap.Intern(macroName(of.chtran))
	}
	if of.is(alternate) {
		kind = s.heap.Intern("SPLICING")
	}
	return s.heap.List(fn, kind)
}

// tableFor returns the readtable by which in is read.
func (s *system) tableFor(in *file) *readtable {
	table := s.table()
	if in.table != nil && (in.replaced == nil || in.replaced == table) {
		return in.table
	}
	return table
}

func (t *readtable) startsObject(char rune) bool {
	s := t.of(char)
	return !s.is(terminator) || s.is(opening|slash|macroChar|single|point)
}
