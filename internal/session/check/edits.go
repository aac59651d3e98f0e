// Edits, which add and drop parentheses, and reading a unit with its edits made.

package check

import "lisp15/internal/core"

// edit adds a parenthesis before a token, or drops the token. An edit that does both takes a misread atom for a parenthesis.
type edit struct {
	at      int  // the index of the token
	add     rune // the parenthesis to add, or zero
	dropped rune // the first character of the token if that is dropped, or zero
}

// misreadAs gives the parenthesis that a scanner or a typist may have turned into each of these atoms.
var misreadAs = map[string]rune{"1": ')', "I": ')', "J": ')', "0": ')', "]": ')', "}": ')', "9": '(', "[": '(', "{": '('}

// balance returns how many more lists are open because of e, which is 1 or -1.
func (e edit) balance() int { return opens(e.add) - opens(e.dropped) }

// next returns the first token that e leaves as it is.
func (e edit) next() int { return e.at + either(e.dropped != 0, 1, 0) }

// repeats reports whether e is the same edit as the one before, in the same run of parentheses.
func (e edit) repeats(before edit) bool {
	return e.add == before.add && e.dropped == before.dropped && e.at == before.next()
}

// trail is the edits of a reading, the latest first. Readings share their trails, so a trail is never changed.
type trail struct {
	edit
	before *trail
}

// apply makes an edit, and pays its price. If e drops a token, the caller must not also take that token.
func (p *parser) apply(e edit) {
	cost, owed := p.price(e)
	p.cost += cost
	p.owed = owed
	p.last = &trail{e, p.last}
	switch e.add {
	case '(':
		p.open(e.at)
	case ')':
		p.close(e.next() - 1)
	}
}

// place returns where an edit is. A ) is added just after the token before.
func (u *unit) place(e edit) core.Position {
	if e.add == ')' && e.dropped == 0 {
		return u.at(e.at - 1).end()
	}
	return u.at(e.at).pos()
}

// replay reads u with the edits that mend chose, and tells the observer what it meets.
func (c *checker) replay(u *unit, o observer) {
	p := c.newParser(u, o)
	edits := u.edits
	for i := range len(u.tokens) + 1 {
		c.Spend(1)
		dropped := false
		for ; len(edits) > 0 && edits[0].at == i; edits = edits[1:] {
			o.edited(&p, edits[0])
			p.apply(edits[0])
			dropped = edits[0].dropped != 0
		}
		if !dropped && i < len(u.tokens) {
			p.take(i)
		}
	}
	for p.brief {
		p.pop(len(u.tokens) - 1)
	}
}
