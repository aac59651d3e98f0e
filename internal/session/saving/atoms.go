// Atoms that would not read back, and the markers that stand for them.

package saving

import (
	"math/big"
	"slices"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect/source"
	"lisp15/sexpr"
)

// mostBits keeps an integer under the million digits that can be read.
const mostBits = 3_300_000

// isSpellable reports whether an atom, written in a file, reads back.
func (s *saver) isSpellable(v core.Value) bool {
	if v.Kind() == core.KindBignum {
		return v.Big().BitLen() <= mostBits
	}
	if !v.IsSymbol() || strings.Trim(v.Symbol().Name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-") == "" {
		return true
	}
	if _, tried := s.spellable[v]; !tried {
		s.spellable[v] = readsBack(v)
	}
	return s.spellable[v]
}

func readsBack(v core.Value) bool {
	lines, err := text.Decode([]byte("( "+sexpr.Spell(v)+")"), 1)
	if err != nil || len(lines) != 1 || lines[0].Doubts != 0 {
		return false
	}
	r := sexpr.Reader{Scanner: text.NewScanner("", lines), Heap: core.NewHeap()}
	list, failure := r.Read()
	return failure == nil && list.IsCons() && list.Car().Is(v.Symbol().Name)
}

// isLong reports whether an atom is worth writing only once.
func isLong(v core.Value) bool {
	const bytes = 256
	return v.IsSymbol() && len(v.Symbol().Name) > bytes || v.Kind() == core.KindBignum && v.Big().BitLen() > 8*bytes
}

// atom returns v, or the marker that the restorer needs in its place.
func (s *saver) atom(v core.Value) core.Value {
	marker := func(kind string, rest core.Value) core.Value { return s.marker(core.Cons(s.Heap().Intern(kind), rest)) }
	switch b, plain := builtinOf(v), s.isSpellable(v) && !v.Is(source.Restorer); {
	case b != nil:
		return marker("SUBR", s.Heap().Intern(b.Name))
	case s.isGensym(v) && plain:
		return marker("GENSYM", v)
	case s.isGensym(v):
		return marker("GENSYM", bytesOf(v.Symbol().Name))
	case plain:
		return v
	case v.IsSymbol():
		return marker("INTERN", bytesOf(v.Symbol().Name))
	}
	return marker("NUMOB", digitsOf(v.Big()))
}

func bytesOf(name string) core.Value {
	var bytes []core.Value
	for _, b := range []byte(name) {
		bytes = append(bytes, core.Integer(int64(b)))
	}
	return core.List(bytes...)
}

func digitsOf(n *big.Int) core.Value {
	var digits []core.Value
	count := (n.BitLen()-1)/(8*source.DigitBytes) + 1
	for bytes := range slices.Chunk(n.FillBytes(make([]byte, count*source.DigitBytes)), source.DigitBytes) {
		digit := new(big.Int).SetBytes(bytes)
		if n.Sign() < 0 {
			digit.Neg(digit)
		}
		digits = append(digits, core.Bignum(digit))
	}
	return core.List(digits...)
}
