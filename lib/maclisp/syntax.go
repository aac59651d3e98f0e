// The readtable, which says what each character means to the reader.

package maclisp

import (
	"unicode"

	"lisp15/internal/core"
	"lisp15/internal/machine"
)

// These are the bits of a character's syntax. Programs use the numbers, which are the manual's.
const (
	alphabetic    = 0o1
	extended      = 0o2 // part of a name, though not a letter
	digit         = 0o4
	sign          = 0o10
	scaling       = 0o20  // the ^ or _ in a number such as 1_22
	alternate     = 0o40  // makes a sign a minus, a macro splicing, and a closing parenthesis close every list
	slashedInside = 0o100 // printed with a slash, when it is not first in a name
	point         = 0o200 // a decimal point
	slashedFirst  = 0o400 // printed with a slash, when it is first in a name
	rubout        = 0o1000
	slash         = 0o2000 // quotes the next character
	macroChar     = 0o4000
	closing       = 0o10000
	dot           = 0o20000 // the dot of a dotted pair
	opening       = 0o40000
	blank         = 0o100000
	single        = 0o200000 // a symbol all by itself
	terminator    = 0o400000 // ends a name

	delimiter = terminator | slashedFirst | slashedInside
)

// syntax is what one character means.
type syntax struct {
	bits   int
	chtran rune  // what the character stands for in a name; for a standard macro character, which macro it is
	macro  value // the function that the program has given to a macro character, or NIL
}

// is reports whether s has any of the bits.
func (s syntax) is(bits int) bool { return s.bits&bits != 0 }

const (
	ascii      = 128        // the number of characters in ASCII
	tableBytes = 24 * ascii // the memory that a readtable takes
)

// readtable holds the syntax of each character of ASCII. Other characters always have their standard syntax.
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

// standard returns the syntax that char has until a program changes it.
func standard(char rune) syntax {
	s := syntax{bits: extended, chtran: char}
	switch char {
	case ' ', '\t', '\r':
		s.bits = delimiter | blank
	case '\b', '\x1b': // backspace and altmode may be in names, unlike other control characters
	case '"', '\'', ',', '`', '|':
		s.bits = delimiter | macroChar
	case ';':
		s.bits = delimiter | macroChar | alternate
	case '#': // # does not end a name, because programs that are older than this macro use it in names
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
			s.bits = alphabetic | slashedFirst | slashedInside
			s.chtran = upper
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

// table returns the value of READTABLE. If that is not a readtable, table returns the standard one, so that the user can mend the mistake.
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
		s.tableFor(s.source())[char] = table[char] // the file that is being read may have a table of its own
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

// changed returns the syntax that (SETSYNTAX char how x) gives to char. x is the function of a macro, or else the new chtran.
func changed(c *call, old syntax, char rune, how, x value) syntax {
	now := old
	if old.is(macroChar) { // the character first stops being a macro
		now = standard(char)
		if now.is(macroChar) {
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
		if like.is(macroChar) {
			return like
		}
		now.bits = like.bits
	case !how.IsNil():
		panic(machine.Errorf("", "SETSYNTAX: %s is not MACRO, SPLICING, SINGLE, a character or a syntax code", machine.Brief(how)))
	}
	if !x.IsNil() {
		now.chtran = character(c, x)
	}
	return now
}

// macroName returns the name that stands for the function of a standard macro character. A program may save the name and put it back.
func macroName(char rune) string { return "+INTERNAL-" + string(char) + "-MACRO" }

// macroStatus returns the value of (STATUS MACRO char), given the syntax of char.
func (s *system) macroStatus(of syntax) value {
	if !of.is(macroChar) {
		return core.Nil
	}
	fn := of.macro
	if fn.IsNil() {
		fn = s.heap.Intern(macroName(of.chtran))
	}
	kind := core.Nil
	if of.is(alternate) {
		kind = s.heap.Intern("SPLICING")
	}
	return s.heap.List(fn, kind)
}

// tableFor returns the readtable by which the file in is read.
func (s *system) tableFor(in *file) *readtable {
	table := s.table()
	if in.table != nil && (in.replaced == nil || in.replaced == table) {
		return in.table
	}
	return table
}

// startsObject reports whether char may be the first character of an object.
func (t *readtable) startsObject(char rune) bool {
	s := t.of(char)
	return !s.is(terminator) || s.is(opening|slash|macroChar|single|point)
}
