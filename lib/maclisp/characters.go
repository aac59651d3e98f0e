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
				i--
				if i == 0 {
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
		subr("SYMBOLCONC", 0, many, func(c *call, args []value) value {
			name := builder{c: c}
			for _, x := range args {
				name.add(s.text(x, s.plain))
			}
			return s.heap.Intern(name.String())
		}),
		machine.Binary("PNGET", s.pnget), machine.Binary("PNPUT", s.pnput),
		machine.Predicate("STRINGP", func(_ *call, x value) bool { return s.isString(x) }),
	)
}

// character returns the character whose code is x, or the first character of the name of x.
func character(c *call, x value) rune {
	if symbol := c.Heap().SymbolOf(x); symbol != nil && symbol.Name != "" {
		char, _ := utf8.DecodeRuneInString(symbol.Name)
		return char
	}
	return rune(within(c, x, 0, utf8.MaxRune, "a character"))
}

// nameFrom returns the text that a list of characters spells.
func nameFrom(c *call, chars value) string {
	name := builder{c: c}
	end := chars
	for cell := range c.Cells(chars) {
		name.add(string(character(c, c.Force(cell.Car))))
		end = cell.Cdr
	}
	if !c.Force(end).IsNil() {
		panic(machine.Errorf("", "the argument of %s must be a list, not %s", c.Name(), machine.Brief(chars)))
	}
	return name.String()
}

func (s *system) newString(text string) value {
	symbol := s.heap.NewSymbol(text)
	symbol.TopLevel().Cdr = symbol.Value()
	symbol.Cdr = s.heap.List(s.stringMarker.Value(), s.m.Truth(true))
	return symbol.Value()
}

func (s *system) isString(x value) bool {
	return x.IsSymbol() && x.Symbol().TopLevel().Cdr == x && !get(s.c, x, s.stringMarker.Value()).IsNil()
}

// pnget packs a name into words. A word holds five characters of seven bits, or six characters of six bits.
func (s *system) pnget(c *call, x, width value) value {
	bits := within(c, width, 6, 7, "6 or 7")
	c.Reserve((4 + core.CellBytes/5) * int64(len(c.Symbol(x).Name))) // for the runes, and a cell for every five
	var words core.Builder
	for chars := range slices.Chunk([]rune(c.Symbol(x).Name), wordBits/bits) {
		c.Spend(len(chars))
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

// pnput returns the symbol whose name is packed in words, in characters of seven bits.
func (s *system) pnput(c *call, words, intern value) value {
	name := builder{c: c}
	for cell := range c.Cells(words) {
		for shift := wordBits - 7; shift > 0; shift -= 7 {
			name.add(string(rune(bitsOf(c, cell.Car) >> shift & 0o177)))
		}
	}
	symbol := s.heap.NewSymbol(strings.TrimRight(name.String(), "\x00"))
	if intern.IsNil() {
		return symbol.Value()
	}
	return s.heap.Enter(symbol)
}
