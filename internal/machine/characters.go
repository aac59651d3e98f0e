// Characters and print names (the manual's Appendix F).

package machine

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"lisp15/internal/core"
	"lisp15/internal/text"
	"lisp15/sexpr"
)

const (
	cardColumns = 72
	boffoSize   = 120
)

// cards is the state of the character functions.
type cards struct {
	input  *text.Scanner
	card   []rune // the one being read, if any
	column int    // of CURCHAR, from 1; past the end after $EOR$
	marked map[int]bool
	buffer []rune // BOFFO
}

func characters() chapter {
	class := func(name string, holds func(rune) bool) subr {
		return predicate(name, func(_ *Machine, x Value) bool {
			c, ok := characterOf(x)
			return ok && holds(c)
		})
	}
	return chapter{
		manual: []subr{
			class("LITER", unicode.IsLetter),
			class("DIGIT", func(c rune) bool { return '0' <= c && c <= '9' }),
			class("OPCHAR", func(c rune) bool { return strings.ContainsRune("+-/*=", c) }),
			class("DASH", func(c rune) bool { return c == '-' }),
			unary("PACK", (*Machine).pack),
			nullary("CLEARBUFF", func(m *Machine) Value {
				m.takeBuffer()
				return core.Nil
			}),
			nullary("MKNAM", func(m *Machine) Value { return core.PrintName(m.takeBuffer()) }),
			nullary("NUMOB", (*Machine).numob),
			unary("UNPACK", func(m *Machine, word Value) Value { return m.explode(m.fullWord(word)) }),
			unary("INTERN", (*Machine).intern),
			unary("REMOB", func(m *Machine, x Value) Value {
				m.heap.Remob(m.symbol(x))
				return core.Nil
			}),
			nullary("GENSYM", func(m *Machine) Value {
				m.gensyms++
				m.spend(16)
				return m.heap.NewSymbol(fmt.Sprintf("G%05d", m.gensyms)).Value()
			}),
			nullary("STARTREAD", (*Machine).startread),
			nullary("ADVANCE", (*Machine).advance),
			nullary("ENDREAD", (*Machine).endread),
			nullary("ERROR1", (*Machine).error1),
		},
		additions: []subr{unary("EXPLODE", func(m *Machine, x Value) Value {
			var name strings.Builder
			sexpr.Printer{Atom: m.atomText, Emit: func(s string) bool {
				m.spend(1 + len(s))
				name.WriteString(s)
				return true
			}}.Print(m.settle(x))
			return m.explode(name.String())
		})},
	}
}

// character returns a character object. A digit is the number itself.
func (m *Machine) character(c rune) Value {
	if '0' <= c && c <= '9' {
		return core.Integer(int64(c - '0'))
	}
	return m.heap.Intern(string(c))
}

func characterOf(x Value) (rune, bool) {
	if n, ok := x.Int64(); ok {
		return '0' + rune(n), 0 <= n && n <= 9
	}
	if !x.IsSymbol() {
		return 0, false
	}
	c, size := utf8.DecodeRuneInString(x.Symbol().Name)
	return c, size > 0 && size == len(x.Symbol().Name)
}

func (m *Machine) explode(name string) Value {
	var chars builder
	for _, c := range name {
		m.spend(4)
		chars.add(m, m.character(c))
	}
	return chars.head
}

func (m *Machine) pack(x Value) Value {
	c, ok := characterOf(x)
	if !ok {
		panic(errorf("", "PACK: %s is not a character", brief(x)))
	}
	if len(m.cards.buffer) == boffoSize {
		m.takeBuffer()
		panic(errorf("CH1", "PACK: a print name may have only %d characters", boffoSize))
	}
	m.cards.buffer = append(m.cards.buffer, c)
	return core.Nil
}

func (m *Machine) takeBuffer() string {
	name := string(m.cards.buffer)
	m.cards.buffer = m.cards.buffer[:0]
	return name
}

func (m *Machine) numob() Value {
	spelling := m.takeBuffer()
	n, err := sexpr.ParseNumber(spelling)
	if err != nil {
		panic(errorf("CH2", "NUMOB: %v", err))
	}
	if n.IsNil() {
		panic(errorf("", "NUMOB: %q is not a number", spelling))
	}
	return n
}

func (m *Machine) fullWord(x Value) string {
	word, ok := m.force(x).Host().(core.FullWord)
	if !ok {
		panic(errorf("", "%s: %s is not a word of a print name", m.caller(), brief(x)))
	}
	return string(word)
}

func (m *Machine) intern(words Value) Value {
	if words.IsSymbol() {
		return m.heap.Intern(words.Symbol().Name)
	}
	var name strings.Builder
	for _, word := range m.elements(words, "a print name") {
		name.WriteString(m.fullWord(word))
	}
	return m.heap.Intern(name.String())
}

func (m *Machine) startread() Value {
	m.Flush()
	in, k := m.cards.input, &m.cards
	if in.Offset > 0 {
		in.SkipLine()
	}
	k.card, k.column, k.marked = nil, 0, nil
	end := in.Peek() == text.EOF
	if m.poll(); end {
		return m.setCurchar(m.heap.Intern("$EOF$"))
	}
	k.card = []rune(fmt.Sprintf("%-*s", cardColumns, strings.ToUpper(in.Rest())))
	in.SkipLine()
	return m.advance()
}

func (m *Machine) advance() Value {
	switch k := &m.cards; {
	case k.card == nil || k.column > len(k.card):
		return m.startread()
	case k.column == len(k.card):
		return m.endread()
	default:
		k.column++
		return m.setCurchar(m.character(k.card[k.column-1]))
	}
}

func (m *Machine) endread() Value {
	k := &m.cards
	if k.column = len(k.card) + 1; len(k.marked) > 0 {
		above, below := []rune(strings.Repeat(" ", len(k.card))), []rune(strings.Repeat(" ", len(k.card)))
		for column, odd := range k.marked {
			if above[column-1] = 'V'; odd {
				below[column-1] = 'A'
			}
		}
		m.EndLine()
		for _, line := range [][]rune{above, k.card, below} {
			m.write(strings.TrimRight(string(line), " ") + "\n")
		}
	}
	return m.setCurchar(m.heap.Intern("$EOR$"))
}

func (m *Machine) error1() Value {
	if k := &m.cards; k.column > 0 && k.column <= len(k.card) {
		if k.marked == nil {
			k.marked = map[int]bool{}
		}
		k.marked[k.column] = !k.marked[k.column]
	}
	return core.Nil
}

func (m *Machine) setCurchar(c Value) Value {
	m.setConstant(m.heap.Intern("CURCHAR").Symbol(), c)
	m.setConstant(m.heap.Intern("CHARCOUNT").Symbol(), core.Integer(int64(m.cards.column)))
	return c
}
