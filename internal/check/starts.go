// Telling where definitions, items and labels start, without counting parentheses.

package check

import "lisp15/internal/source"

// findStarts marks the tokens that seem to start a definition or an item.
func (c *checker) findStarts(u *unit) {
	after := &token{anchor: true}
	for i := len(u.tokens) - 1; i >= 0; i-- {
		t, next := &u.tokens[i], u.at(i+1)
		t.entry = t.mark == '(' && next.symbol != "" && u.at(i+2).mark == '(' && c.operator(u.at(i+3).word).isFunction()
		if t.entry {
			s := c.operator(next.word)
			t.entry = s == nil || next.definitions != nil || !s.special
		}
		t.anchor = t.entry && (next.definitions != nil && next.first == next || next.shape == nil && t.leads && !next.isVariable()) ||
			t.leads && t.mark == '(' && next.shape != nil && (next.shape.has(name) || next.shape.has(fexpr) || next.shape.has("entries")) ||
			u.looksLikeDoublet(i) && u.at(i-1).mark != '(' && (t.shape.defines || t.item == source.Doublets)
		if t.ahead, t.toEntry = t.balance(), after.entry; !after.anchor {
			t.ahead, t.toEntry = t.ahead+after.ahead, after.toEntry
		}
		after = t
	}
}

// rests reports whether token i seems to start a definition or an item, and p expects one.
func (p *parser) rests(i int) bool {
	if p.outer != nil {
		return p.at(i).entry && p.listsDefinitions()
	}
	return i == len(p.tokens) || p.at(i).anchor && !p.at(i).entry
}

// nearsLambda reports whether a definition starts at token i, perhaps with a parenthesis lost or added.
func (p *parser) nearsLambda(i int) bool {
	for j := i + 2; j <= i+4; j++ {
		if p.operator(p.at(j).word).isFunction() {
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
	t, next := u.at(i), u.at(i+1)
	return t.leads && t.shape != nil && !t.local && !t.goneTo && !next.leads && (next.mark == '(' || next.text == "NIL")
}
