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

// spellName puts in the slashes or the bars that a name needs.
func spellName(name string, table *readtable) string {
	var slashed strings.Builder
	odd, isNumeric, digits := 0, true, 0
	for i, char := range name {
		syntax := table.of(char)
		isOdd := i == 0 && syntax.is(slashedFirst) || i > 0 && syntax.is(slashedInside)
		if isOdd {
			slashed.WriteByte('/')
		}
		slashed.WriteRune(char)
		switch {
		case isOdd && syntax.is(blank|opening|dot|closing|rubout):
			odd += 2
		case isOdd && (i == 0 || !syntax.is(slash) && char != '|'): // bars would not spare those two their slashes
			odd++
		}
		if isNumeric = isNumeric && (syntax.is(digit) || i == 0 && syntax.is(sign) || i > 0 && syntax.is(scaling)); isNumeric {
			digits++
		}
	}
	switch {
	case odd > 1 || name == "":
		return between('|', name)
	case isNumeric && (len(name) > 1 || !table.of(rune(name[0])).is(sign)), digits > 7:
		return "/" + slashed.String()
	}
	return slashed.String()
}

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
	level, deep := s.valueOf(s.prinlevel).Int64()
	length, long := s.valueOf(s.prinlength).Int64()
	if !deep && !long {
		return x
	} else if !deep || level > maxNesting {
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
			if s.c.Spend(1); long && n >= length || loop.Again(x) {
				return kept.End(core.List(core.Constant(ellipsis("..."))))
			}
			kept.Add(s.heap, cut(x.Car(), level-1))
		}
		return kept.End(x)
	}
	return cut(x, level)
}

type ellipsis string

func (e ellipsis) String() string { return string(e) }
