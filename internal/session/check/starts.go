// Telling where definitions, items and labels start, without trusting the parentheses before them.
//
// A token that seems to start a definition or an item is an anchor. The search aims to balance the parentheses at each anchor,
// and a reading pays if it has an anchor in the wrong place.

package check

import (
	"lisp15/internal/core/shapes"
	"lisp15/internal/dialect/source"
)

// findStarts sets the entry, anchor, ahead and toEntry of each token. It goes backwards, since they depend on what follows.
func (c *checker) findStarts(u *unit) {
	after := &token{anchor: true} // the token after t; the end of the unit counts as an anchor
	strays := 0                   // how many ) nothing opens, from t up to the next anchor
	for i := len(u.tokens) - 1; i >= 0; i-- {
		t := &u.tokens[i]
		strays = max(strays-t.balance(), 0)
		t.entry = c.startsEntry(u, i)
		// If stray ) follow what the reader took for an item, it is more likely the rest of an item that ended too soon.
		startsItem := !t.entry && t.leads && t.item != source.Auto && strays == 0
		t.anchor = u.startsDefinition(i) || startsItem
		if t.anchor {
			strays = 0
		}
		t.ahead = int32(t.balance())
		t.toEntry = after.entry
		if !after.anchor {
			t.ahead += after.ahead
			t.toEntry = after.toEntry
		}
		after = t
	}
}

// startsEntry reports whether token i starts (NAME (LAMBDA, where the name is not FUNCTION or the like.
func (c *checker) startsEntry(u *unit, i int) bool {
	next := u.at(i + 1)
	if u.at(i).mark != '(' || next.symbol == "" || u.at(i+2).mark != '(' || !c.operator(u.at(i+3).word).IsFunction() {
		return false
	}
	s := c.operator(next.word)
	return s == nil || next.definitions != nil || !s.Special
}

// startsDefinition reports whether token i seems to start a definition, or an item that makes some.
func (u *unit) startsDefinition(i int) bool {
	switch t, next := u.at(i), u.at(i+1); {
	case t.entry:
		isFirstDefinition := next.definitions != nil && next.first == next
		mayBeDefined := next.shape == nil && !next.isVariable() || next.definitions != nil && !next.shape.Special
		return isFirstDefinition || t.leads && !t.tabled && mayBeDefined
	case t.mark == '(':
		return t.leads && next.shape != nil && (next.shape.Has(shapes.Name) || next.shape.Has(shapes.Fexpr))
	default:
		return u.looksLikeDoublet(i) && u.at(i-1).mark != '(' && (t.shape.Defines || t.item == source.Doublets)
	}
}

// isTabled reports whether the innermost list is data that stands among others like it, and so was not taken in by a slip.
func (p *parser) isTabled() bool {
	if p.outer == nil || p.outer.defines || !p.in("data") {
		return false
	}
	first := p.at(p.outer.start + 1)
	return first.entry || first.mark == '(' && first.leads && first.col() == p.at(p.start).col()
}

// rests reports whether token i seems to start a definition or an item, and p expects one. A search may end at such a place.
func (p *parser) rests(i int) bool {
	if p.outer != nil {
		return p.at(i).entry && p.listsDefinitions()
	}
	return i == len(p.tokens) || p.at(i).anchor && !p.at(i).entry
}

// nearsLambda reports whether a definition starts at token i, perhaps with a parenthesis lost or added.
func (p *parser) nearsLambda(i int) bool {
	for j := i + 2; j <= i+4; j++ {
		if p.operator(p.at(j).word).IsFunction() {
			return true
		}
	}
	return false
}

// looksLikeLabel reports whether a line starts at token i with an atom that is gone to, and a list.
func (u *unit) looksLikeLabel(i int) bool {
	t := u.at(i)
	return t.leads && t.goneTo && !t.local && u.at(i+1).mark == '('
}

// looksLikeDoublet reports whether a line starts at token i with a function and a list.
func (u *unit) looksLikeDoublet(i int) bool {
	t := u.at(i)
	next := u.at(i + 1)
	return t.leads && t.shape != nil && !t.local && !t.goneTo && !next.leads && (next.mark == '(' || next.text == "NIL")
}
