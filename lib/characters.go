// Characters and print names (the manual's Appendix F).

package lib

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/machine"
	"lisp15/sexpr"
)

const (
	cardColumns = 72
	boffoSize   = 120
)

// scribe is the state of the character functions.
type scribe struct {
	buffer  []rune // BOFFO
	gensyms int
	named   int // the batch that names has
	names   string

	input  *text.Scanner // that card came from
	card   []rune        // the one being read, if any
	column int           // of CURCHAR, from 1; past the end after $EOR$
	marked map[int]bool
}

// Save implements core.Saver.
func (s *scribe) Save() (restore func()) {
	saved := *s
	saved.buffer, saved.marked = slices.Clone(s.buffer), maps.Clone(s.marked)
	return func() { *s = saved }
}

func characters(s *scribe) chapter {
	class := func(name string, holds func(rune) bool) *builtin {
		return machine.Predicate(name, func(_ *call, x value) bool {
			char, ok := CharacterOf(x)
			return ok && holds(char)
		})
	}
	return chapter{name: "characters",
		manual: []*builtin{
			class("LITER", unicode.IsLetter),
			class("DIGIT", func(c rune) bool { return '0' <= c && c <= '9' }),
			class("OPCHAR", func(c rune) bool { return strings.ContainsRune("+-/*=", c) }),
			class("DASH", func(c rune) bool { return c == '-' }),
			machine.Unary("PACK", s.pack),
			machine.Nullary("CLEARBUFF", func(*call) value {
				s.takeBuffer()
				return core.Nil
			}),
			machine.Nullary("MKNAM", func(*call) value { return core.PrintName(s.takeBuffer()) }),
			machine.Nullary("NUMOB", func(c *call) value { return NumberSpelled(c, s.takeBuffer()) }),
			machine.Unary("UNPACK", func(c *call, word value) value { return unpack(c, fullWord(c, word), character) }),
			machine.Unary("INTERN", intern),
			machine.Unary("REMOB", func(c *call, x value) value {
				c.Heap().Remob(c.Symbol(x))
				return core.Nil
			}),
			machine.Nullary("GENSYM", s.gensym),
			machine.Nullary("STARTREAD", s.startread),
			machine.Nullary("ADVANCE", s.advance),
			machine.Nullary("ENDREAD", s.endread),
			machine.Nullary("ERROR1", s.error1),
		},
		additions: []*builtin{machine.Unary("EXPLODE", func(c *call, x value) value { return Explode(c, x, character) })},
	}
}

// character returns a character object. A digit is the number itself.
func character(c *call, char rune) value {
	if '0' <= char && char <= '9' {
		return core.Integer(int64(char - '0'))
	}
	return c.Heap().Intern(string(char))
}

// CharacterOf returns the character that x is, if it is a digit or a symbol with a name of one.
func CharacterOf(x core.Value) (rune, bool) {
	if n, ok := x.Int64(); ok {
		return '0' + rune(n), 0 <= n && n <= 9
	}
	if !x.IsSymbol() {
		return 0, false
	}
	char, size := utf8.DecodeRuneInString(x.Symbol().Name)
	return char, size > 0 && size == len(x.Symbol().Name)
}

// Explode returns the characters that x prints as, each made by character.
func Explode(c *machine.Call, x core.Value, character func(*machine.Call, rune) core.Value) core.Value {
	if !x.IsCons() {
		return unpack(c, c.Text(x), character)
	}
	var name strings.Builder
	sexpr.Printer{Atom: c.Text, Emit: func(s string) bool {
		c.Heap().Allocated += int64(len(s))
		c.Spend(1 + len(s))
		name.WriteString(s)
		return true
	}}.Print(c.Settle(x))
	return unpack(c, name.String(), character)
}

func unpack(c *call, name string, character func(*call, rune) value) value {
	var chars core.Builder
	for _, char := range name {
		c.Spend(4)
		chars.Add(c.Heap(), character(c, char))
	}
	return chars.End(core.Nil)
}

func (s *scribe) gensym(c *call) value {
	s.gensyms++
	c.Spend(8)
	if s.names == "" || s.named != s.gensyms/batch {
		s.named = s.gensyms / batch
		s.names = gensymNames(s.named)
	}
	size := len(s.names) / batch
	name := s.names[s.gensyms%batch*size:][:size]
	if c.Heap().Sparing {
		name = strings.Clone(name)
	}
	return c.Heap().NewSymbol(name).Value()
}

// batch is how many names of gensyms are made at once, since spelling a number costs more than the symbol does.
const batch = 100

// gensymNames returns those of the nth batch, end to end.
func gensymNames(n int) string {
	prefix := fmt.Sprintf("G%03d", n)
	size := len(prefix) + 2
	names := bytes.Repeat([]byte(prefix+"00"), batch)
	for i := range batch {
		names[(i+1)*size-2], names[(i+1)*size-1] = '0'+byte(i/10), '0'+byte(i%10)
	}
	return string(names)
}

func (s *scribe) pack(_ *call, x value) value {
	char, ok := CharacterOf(x)
	if !ok {
		panic(machine.Errorf("", "PACK: %s is not a character", machine.Brief(x)))
	}
	if len(s.buffer) == boffoSize {
		s.takeBuffer()
		panic(machine.Errorf("CH1", "PACK: a print name may have only %d characters", boffoSize))
	}
	s.buffer = append(s.buffer, char)
	return core.Nil
}

func (s *scribe) takeBuffer() string {
	name := string(s.buffer)
	s.buffer = s.buffer[:0]
	return name
}

// NumberSpelled returns the number that has the given spelling.
func NumberSpelled(c *machine.Call, spelling string) core.Value {
	n, err := sexpr.ParseNumber(spelling)
	if err != nil {
		panic(machine.Errorf("CH2", "%s: %v", c.Name(), err))
	}
	if n.IsNil() {
		panic(machine.Errorf("", "%s: %q is not a number", c.Name(), spelling))
	}
	return n
}

func fullWord(c *call, x value) string {
	word, ok := c.Force(x).Host().(core.FullWord)
	if !ok {
		panic(machine.Errorf("", "%s: %s is not a word of a print name", c.Name(), machine.Brief(x)))
	}
	return string(word)
}

func intern(c *call, words value) value {
	if words.IsSymbol() {
		return c.Heap().Intern(words.Symbol().Name)
	}
	var name strings.Builder
	for _, word := range c.Elements(words, "a print name") {
		name.WriteString(fullWord(c, word))
	}
	return c.Heap().Intern(name.String())
}

// follow forgets the card in hand if it came from other input.
func (s *scribe) follow(c *call) {
	if s.input != c.Input() {
		s.input, s.card, s.column, s.marked = c.Input(), nil, 0, nil
	}
}

func (s *scribe) startread(c *call) value {
	s.input = nil
	s.follow(c)
	if s.input.Offset > 0 {
		s.input.SkipLine()
	}
	var first rune
	c.Reading(s.input, func() { first = s.input.Peek() })
	if first == text.EOF {
		return s.setCurchar(c, c.Heap().Intern("$EOF$"))
	}
	s.card = []rune(fmt.Sprintf("%-*s", cardColumns, strings.ToUpper(s.input.Rest())))
	s.input.SkipLine()
	return s.advance(c)
}

func (s *scribe) advance(c *call) value {
	switch s.follow(c); {
	case s.card == nil || s.column > len(s.card):
		return s.startread(c)
	case s.column == len(s.card):
		return s.endread(c)
	}
	s.column++
	return s.setCurchar(c, character(c, s.card[s.column-1]))
}

func (s *scribe) endread(c *call) value {
	s.follow(c)
	s.column = len(s.card) + 1
	if len(s.marked) > 0 {
		above, below := slices.Repeat([]rune{' '}, len(s.card)), slices.Repeat([]rune{' '}, len(s.card))
		for column, odd := range s.marked {
			above[column-1] = 'V'
			if odd {
				below[column-1] = 'A'
			}
		}
		c.Output().EndLine()
		for _, line := range [][]rune{above, s.card, below} {
			c.Output().Print(strings.TrimRight(string(line), " ") + "\n")
		}
	}
	return s.setCurchar(c, c.Heap().Intern("$EOR$"))
}

func (s *scribe) error1(c *call) value {
	s.follow(c)
	if s.column > 0 && s.column <= len(s.card) {
		if s.marked == nil {
			s.marked = map[int]bool{}
		}
		s.marked[s.column] = !s.marked[s.column]
	}
	return core.Nil
}

func (s *scribe) setCurchar(c *call, char value) value {
	setConstant(c, c.Heap().Intern("CURCHAR").Symbol(), char)
	setConstant(c, c.Heap().Intern("CHARCOUNT").Symbol(), core.Integer(int64(s.column)))
	return char
}
