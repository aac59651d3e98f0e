// Print names and characters. A string is a symbol that is on no obarray and is its own value.

package maclisp

import (
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lisp15/internal/core"
	"lisp15/internal/machine"
)

func (s *system) characters() []*builtin {
	object := func(char rune) value {
		s.c.Impure() // REMOB can change what a name stands for
		return s.heap.Intern(string(char))
	}
	code := func(char rune) value { return integer(int(char)) }
	exploding := func(name string, atom func(value) string, each func(rune) value) *builtin {
		return machine.Unary(name, func(c *call, x value) value {
			var chars core.Builder
			for _, char := range s.text(x, atom) {
				c.Spend(1)
				chars.Add(s.heap, each(char))
			}
			return chars.End(core.Nil)
		})
	}
	measuring := func(name string, atom func(value) string) *builtin {
		return machine.Unary(name, func(_ *call, x value) value {
			n := 0
			s.print(x, atom, func(piece string) { n += utf8.RuneCountInString(piece) })
			return integer(n)
		})
	}
	picking := func(name string, each func(rune) value, none value) *builtin {
		return machine.Binary(name, func(c *call, x, index value) value {
			i := within(c, index, math.MinInt32, math.MaxInt32, "an index")
			c.Spend(min(max(i, 0), len(c.Symbol(x).Name)) / 8)
			for _, char := range c.Symbol(x).Name {
				if i--; i == 0 {
					return each(char)
				} else if i < 0 {
					break
				}
			}
			return none
		})
	}
	comparing := func(name string, order int) *builtin {
		return machine.Binary(name, func(c *call, x, y value) value {
			c.Spend(min(len(c.Symbol(x).Name), len(c.Symbol(y).Name)) / 64)
			return c.Truth(strings.Compare(c.Symbol(x).Name, c.Symbol(y).Name) == order)
		})
	}
	return append(pure(
		picking("GETCHAR", object, core.Nil), picking("GETCHARN", code, integer(0)), comparing("SAMEPNAMEP", 0), comparing("ALPHALESSP", -1),
		machine.Unary("ASCII", func(c *call, x value) value { return object(character(c, x)) }),
	),
		exploding("EXPLODE", s.spell, object), exploding("EXPLODEC", s.plain, object), exploding("EXPLODEN", s.plain, code),
		measuring("FLATSIZE", s.spell), measuring("FLATC", s.plain),
		machine.Unary("MAKNAM", func(c *call, chars value) value { return s.heap.NewSymbol(nameFrom(c, chars)).Value() }),
		machine.Unary("IMPLODE", func(c *call, chars value) value { return s.heap.Intern(nameFrom(c, chars)) }),
		subr("SYMBOLCONC", 0, many, func(_ *call, args []value) value {
			var name strings.Builder
			for _, x := range args {
				name.WriteString(s.text(x, s.plain))
			}
			return s.heap.Intern(name.String())
		}),
		machine.Binary("PNGET", s.pnget), machine.Binary("PNPUT", s.pnput),
		machine.Predicate("STRINGP", func(_ *call, x value) bool { return s.isString(x) }),
	)
}

// character returns the one that x is the code of, or that its name starts with.
func character(c *call, x value) rune {
	if symbol := c.Heap().SymbolOf(x); symbol != nil && symbol.Name != "" {
		char, _ := utf8.DecodeRuneInString(symbol.Name)
		return char
	}
	return rune(within(c, x, 0, utf8.MaxRune, "a character"))
}

func nameFrom(c *call, chars value) string {
	var b strings.Builder
	for _, x := range c.Elements(chars, "the argument of "+c.Name()) {
		b.WriteRune(character(c, c.Force(x)))
	}
	return b.String()
}

func (s *system) newString(text string) value {
	symbol := s.heap.NewSymbol(text)
	symbol.TopLevel().Cdr, symbol.Cdr = symbol.Value(), s.heap.List(s.stringMarker.Value(), s.Truth(true))
	return symbol.Value()
}

func (s *system) isString(x value) bool {
	return x.IsSymbol() && x.Symbol().TopLevel().Cdr == x && !get(s.c, x, s.stringMarker.Value()).IsNil()
}

// pnget packs a name into words: five characters of seven bits, or six of six.
func (s *system) pnget(c *call, x, width value) value {
	bits := within(c, width, 6, 7, "6 or 7")
	c.Spend(len(c.Symbol(x).Name))
	var words core.Builder
	for chars := range slices.Chunk([]rune(c.Symbol(x).Name), wordBits/bits) {
		var packed int64
		for i, char := range chars {
			if bits == 6 {
				char = unicode.ToUpper(char) - ' '
			}
			packed |= int64(char) & (1<<bits - 1) << (wordBits - bits*(i+1))
		}
		words.Add(s.heap, core.Integer(word(packed)))
	}
	return words.End(core.Nil)
}

func (s *system) pnput(c *call, words, intern value) value {
	var name []rune
	for cell := range c.Cells(words) {
		for shift := wordBits - 7; shift > 0; shift -= 7 {
			name = append(name, rune(bitsOf(c, cell.Car)>>shift&0o177))
		}
	}
	symbol := s.heap.NewSymbol(strings.TrimRight(string(name), "\x00"))
	if intern.IsNil() {
		return symbol.Value()
	}
	return s.heap.Enter(symbol)
}
