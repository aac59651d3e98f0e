// The printer.

package maclisp

import (
	"strings"

	"lisp15/internal/core"
	"lisp15/sexpr"
)

// plain returns an atom as PRINC shows it.
func (s *system) plain(atom value) string {
	switch a := arrayIn(atom); {
	case atom.IsInteger():
		return s.fixedText(atom)
	case atom.IsNumber():
		return floatText(atom.Float64())
	case a != nil:
		return a.String()
	}
	return sexpr.Text(atom)
}

// spell returns an atom as PRIN1 shows it, so that it reads back.
func (s *system) spell(atom value) string {
	if !atom.IsSymbol() {
		return s.plain(atom)
	}
	if s.isString(atom) {
		return between('"', atom.Symbol().Name)
	}
	return spellName(atom.Symbol().Name, s.table())
}

// spellName puts in the slashes or the bars that a name needs in order to read back.
func spellName(name string, table *readtable) string {
	var slashed strings.Builder
	awkwardness := 0  // bars are used in place of slashes if this is more than 1
	isNumeric := true // the characters so far could be part of a number
	numericLength := 0
	for i, char := range name {
		syntax := table.of(char)
		needsSlash := i == 0 && syntax.is(slashedFirst) || i > 0 && syntax.is(slashedInside)
		if needsSlash {
			slashed.WriteByte('/')
		}
		slashed.WriteRune(char)
		switch {
		case needsSlash && syntax.is(blank|opening|dot|closing|rubout):
			awkwardness += 2
		case needsSlash && (i == 0 || !syntax.is(slash) && char != '|'): // a slash or a bar needs its slash even between bars
			awkwardness++
		}
		isNumeric = isNumeric && (syntax.is(digit) || i == 0 && syntax.is(sign) || i > 0 && syntax.is(scaling))
		if isNumeric {
			numericLength++
		}
	}
	if awkwardness > 1 || name == "" {
		return between('|', name)
	}
	looksLikeNumber := isNumeric && (len(name) > 1 || !table.of(rune(name[0])).is(sign))
	if looksLikeNumber || numericLength > 7 {
		return "/" + slashed.String()
	}
	return slashed.String()
}

// between returns name between two bars or two double quotes, with the slashes that it needs there.
func between(quote rune, name string) string {
	var b strings.Builder
	for _, char := range name {
		if char == quote || char == '/' || quote == '|' && (char == '\r' || char == '\n') {
			b.WriteByte('/')
		}
		b.WriteRune(char)
	}
	return string(quote) + b.String() + string(quote)
}

// print gives emit the text of x, a piece at a time.
func (s *system) print(x value, atom func(value) string, emit func(string)) {
	sexpr.Printer{Atom: atom, Emit: func(piece string) bool {
		s.c.Spend(1 + len(piece)/8)
		emit(piece)
		return true
	}}.Print(s.c.Settle(x))
}

// text returns what print would emit.
func (s *system) text(x value, atom func(value) string) string {
	if !x.IsCons() {
		text := atom(x)
		s.c.Spend(len(text) / 8)
		return text
	}
	b := builder{c: s.c}
	s.print(x, atom, b.add)
	return b.String()
}

// abbreviated returns x without what PRINLEVEL and PRINLENGTH say to leave out.
func (s *system) abbreviated(x value) value {
	if !x.IsCons() {
		return x
	}
	level, hasLevel := s.valueOf(s.prinlevel).Int64()
	longest, hasLength := s.valueOf(s.prinlength).Int64()
	if !hasLevel && !hasLength {
		return x
	}
	if !hasLevel || level > maxNesting {
		level = maxNesting
	}
	var cut func(x value, level int64) value
	cut = func(x value, level int64) value {
		if x.IsCons() && level <= 0 {
			return core.Constant(ellipsis("#"))
		}
		var kept core.Builder
		var loop core.LoopCheck
		for n := int64(0); x.IsCons(); x, n = x.Cdr(), n+1 {
			s.c.Spend(1)
			if hasLength && n >= longest || loop.Again(x) {
				return kept.End(core.List(core.Constant(ellipsis("..."))))
			}
			kept.Add(s.heap, cut(x.Car(), level-1))
		}
		return kept.End(x)
	}
	return cut(x, level)
}

// ellipsis is an atom that is printed in place of what has been left out.
type ellipsis string

func (e ellipsis) String() string { return string(e) }
