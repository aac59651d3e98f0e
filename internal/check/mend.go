// Finding the parentheses to add and to drop that give the cheapest reading.
//
// The text is read as it stands, a definition at a time. Where that has faults, the definition is read
// again in many ways at once: before each token, each reading may add parentheses, and it may drop
// the token if that is one. Only the cheapest few readings go on, so the time is linear, and there may be
// any number of slips. Once the cheapest comes to the start of a definition or an item, it is believed.

package check

import (
	"cmp"
	"slices"

	"lisp15/internal/source"
)

// edit adds a parenthesis before a token, or drops a token that is one.
type edit struct {
	at   int
	mark rune
	drop bool
}

// balance returns how many more lists are open for it.
func (e edit) balance() int { return either((e.mark == '(') != e.drop, 1, -1) }

// repeats reports whether e is the same edit as the one before, in the same run of parentheses.
func (e edit) repeats(before edit) bool {
	return e.mark == before.mark && e.drop == before.drop && e.at == before.at+either(e.drop, 1, 0)
}

// trail is the edits of a reading, the latest first.
type trail struct {
	edit
	before *trail
	owed   int // the balance of those that have not been cancelled
}

const (
	// A reading is given up if it costs margin more than the best, or if there are width better ones.
	margin, width = 280, 48
	// After patience readings, as in a file that is no program, only narrow go on.
	patience, narrow = 4_000_000, 3
)

// mend finds the edits of u.
func (c *checker) mend(u *unit) {
	u.edits = nil
	p := c.newParser(u, nil)
	for i := 0; i < len(u.tokens); {
		p.cost, p.faulty, p.last = 0, false, nil
		plain, end := p, i
		for end < len(u.tokens) && !plain.isDoubtful() && (end == i || !plain.rests(end)) {
			plain.take(end)
			end++
		}
		if !plain.isDoubtful() && plain.rests(end) {
			p, i = plain, end
			continue
		}
		p, i = c.search(p, i, end)
		first := len(u.edits)
		for t := p.last; t != nil; t = t.before {
			u.edits = append(u.edits, t.edit)
		}
		slices.Reverse(u.edits[first:])
	}
}

// isDoubtful reports whether a pair of edits could give a cheaper reading than p, and have a reason to.
func (p *parser) isDoubtful() bool { return p.faulty && p.cost > firstEdit+cancelling }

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

// outlook returns the cost of p, with that of the edits that it must still make to balance at the next anchor after token i.
func (p *parser) outlook(i int) int {
	open, t := p.depth, p.at(i+1)
	toEntry := t.entry
	if !t.anchor {
		open, toEntry = open+t.ahead, t.toEntry
	}
	if toEntry {
		open = either(p.base > 0, open-p.base, 0)
	}
	if open == 0 {
		return p.cost
	}
	first := firstEdit
	if p.last != nil && p.last.owed*open > 0 {
		first = distant
	}
	return p.cost + first + repeated*(max(open, -open)-1)
}

// search returns the cheapest reading from token i on to a place of rest, which is at least as far as least.
func (c *checker) search(p parser, i, least int) (best parser, end int) {
	beam, next := []parser{p}, []parser(nil)
	for ; i < len(p.tokens); i++ {
		limit := beam[0].outlook(i-1) + margin
		// Where a ) would be added makes no difference within a run of them, so it goes at the end.
		t := &p.tokens[i]
		if t.mark != ')' || t.leads {
			beam = add(beam, edit{at: i, mark: ')'}, limit)
		}
		if t.mark != ')' {
			beam = add(beam, edit{at: i, mark: '('}, limit)
		}
		next = next[:0]
		for _, p := range beam {
			next = append(next, p)
			next[len(next)-1].take(i)
			if t.balance() != 0 {
				if p.charge(edit{i, t.mark, true}); p.cost <= limit {
					next = append(next, p)
				}
			}
		}
		if beam = c.cheapest(next, beam[:0], i); i+1 >= least && beam[0].rests(i+1) && i+1 < len(p.tokens) {
			return beam[0], i + 1
		}
	}
	for j := range beam {
		beam[j].finish()
	}
	return c.cheapest(beam, nil, i)[0], i
}

// add appends the readings that come of making e once or more.
func add(beam []parser, e edit, limit int) []parser {
	for j := 0; j < len(beam); j++ {
		if beam[j].cost+min(repeated, cancelling) > limit || e.mark == ')' && beam[j].outer == nil {
			continue
		}
		beam = append(beam, beam[j])
		p := &beam[len(beam)-1]
		if p.charge(e); p.cost <= limit {
			p.apply(e)
		}
		if p.cost > limit || p.outlook(e.at-1) > limit {
			beam = beam[:len(beam)-1]
		}
	}
	return beam
}

// finish closes the lists that are open at the end of the text.
func (p *parser) finish() {
	for e := (edit{at: len(p.tokens), mark: ')'}); p.isOpen(); p.apply(e) {
		p.charge(e)
	}
	for p.brief {
		p.pop(len(p.tokens) - 1)
	}
}

// isOpen reports whether there is a list for a ) to close.
func (p *parser) isOpen() bool {
	f := &p.frame
	for f.brief {
		f = f.outer
	}
	return f.outer != nil
}

// charge adds e to the edits of p, at its cost.
func (p *parser) charge(e edit) {
	t, cost := &trail{edit: e, before: p.last, owed: e.balance()}, firstEdit
	switch last := p.last; {
	case last == nil:
	case e.repeats(last.edit):
		cost = repeated
	case last.owed == -e.balance():
		cost, t.owed = either(p.place(e).Line == p.place(last.edit).Line, cancelling, distant), 0
	}
	// A parenthesis is most easily miscounted among others. Of a run of ), the last is blamed.
	switch here, before := p.at(e.at), p.at(e.at-1); {
	case e.mark == ')' && (before.mark != ')' || e.drop && here.leads):
		cost += outdented
	case e.mark == ')' && e.drop && p.at(e.at+1).mark == ')' && !p.at(e.at+1).leads:
		cost++
	}
	p.cost, p.last = p.cost+cost, t
}

func (p *parser) apply(e edit) {
	if e.mark == '(' {
		p.open(e.at)
	} else {
		p.close(e.at - 1)
	}
}

// cheapest appends to kept the readings that are worth going on with, the best first.
func (c *checker) cheapest(readings, kept []parser, i int) []parser {
	c.readings += len(readings)
	c.Spend(len(readings))
	type ranked struct{ outlook, index int }
	order := make([]ranked, len(readings))
	for j := range readings {
		order[j] = ranked{readings[j].outlook(i), j}
	}
	slices.SortFunc(order, func(a, b ranked) int { return cmp.Or(a.outlook-b.outlook, a.index-b.index) })
	keys := make([]uint64, 0, width)
	for _, r := range order {
		if len(kept) == either(c.readings < patience, width, narrow) || r.outlook > order[0].outlook+margin {
			break
		}
		if key := readings[r.index].key(); !slices.Contains(keys, key) {
			keys, kept = append(keys, key), append(kept, readings[r.index])
		}
	}
	return kept
}

// replay reads u with its edits, for an observer.
func (c *checker) replay(u *unit, o observer) {
	p, edits := c.newParser(u, o), u.edits
	for i := range len(u.tokens) + 1 {
		c.Spend(1)
		dropped := false
		for ; len(edits) > 0 && edits[0].at == i; edits = edits[1:] {
			o.edited(&p, edits[0])
			if dropped = edits[0].drop; !dropped {
				p.apply(edits[0])
			}
		}
		if !dropped && i < len(u.tokens) {
			p.take(i)
		}
	}
	for p.brief {
		p.pop(len(u.tokens) - 1)
	}
}
