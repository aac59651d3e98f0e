// Finding the parentheses to add and to drop that give the cheapest reading.
//
// The text is read as it stands, a definition at a time. Where that has faults, the definition is read
// again in many ways at once: before each token, each reading may add parentheses, and it may drop
// the token if that is one. Only the cheapest few readings go on, so the time is linear, and there may be
// any number of slips. Once the cheapest comes to the start of a definition or an item, it is believed.

package check

import (
	"cmp"
	"hash/maphash"
	"slices"

	"lisp15/internal/core/shapes"
)

const (
	// A reading is given up if its outlook is worse than the best by fullMargin, or if there are fullWidth better ones.
	fullMargin, fullWidth = 280, 48
	// After so many readings, as in a file that is no program, the search is a hasty one.
	patience = 3_000_000
)

// breadth returns the margin and the width of the search.
func (c *checker) breadth() (margin, width int) {
	if c.readings < patience {
		return fullMargin, fullWidth
	}
	return firstEdit, 2
}

// mend finds the edits of u.
func (c *checker) mend(u *unit) {
	u.edits = nil
	p := c.newParser(u, nil)
	for i := 0; i < len(u.tokens); {
		p.cost, p.faulty, p.last, p.owed = 0, false, nil, 0
		plain, end := p, i
		for end < len(u.tokens) && !plain.isDoubtful() && (end == i || !plain.rests(end)) {
			c.Spend(1)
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

// search returns the cheapest reading from token i on to a place of rest, which is at least as far as least.
func (c *checker) search(p parser, i, least int) (best parser, end int) {
	beam, next := []parser{p}, []parser(nil)
	for ; i < len(p.tokens); i++ {
		margin, _ := c.breadth()
		limit := beam[0].outlook(i, 0, beam[0].owed) + margin
		// Where a ) would be added makes no difference within a run of them, so it goes at the end.
		t := &p.tokens[i]
		if t.mark != ')' || t.leads {
			beam = add(beam, edit{at: i, add: ')'}, limit)
		}
		if t.mark != ')' {
			beam = add(beam, edit{at: i, add: '('}, limit)
		}
		next = next[:0]
		for j := range beam {
			next = append(next, beam[j])
			next[len(next)-1].take(i)
			if t.balance() != 0 || misread[t.text] != 0 {
				next = try(next, &beam[j], edit{i, misread[t.text], rune(t.text[0])}, limit)
			}
		}
		if beam = c.cheapest(next, beam[:0], i); i+1 >= least && beam[0].rests(i+1) && i+1 < len(p.tokens) {
			return beam[0], i + 1
		}
	}
	beam = beam[:min(len(beam), 1+patience/fullWidth/(beam[0].depth+1))]
	for j := range beam {
		beam[j].finish()
	}
	return c.cheapest(beam, nil, i)[0], i
}

// add appends the readings that come of making e once or more.
func add(beam []parser, e edit, limit int) []parser {
	for j := 0; j < len(beam); j++ {
		beam = try(beam, &beam[j], e, limit)
	}
	return beam
}

// try appends the reading that p becomes by e, unless its outlook is over the limit.
func try(beam []parser, p *parser, e edit, limit int) []parser {
	cost, owed := p.price(e)
	if p.outlook(e.next(), opens(e.add), owed)+cost > limit || e.add == ')' && p.depth == 0 {
		return beam
	}
	beam = append(beam, *p)
	beam[len(beam)-1].make(e)
	return beam
}

// finish closes the lists that are open at the end of the text.
func (p *parser) finish() {
	for p.depth > 0 {
		p.make(edit{at: len(p.tokens), add: ')'})
	}
	for p.brief {
		p.pop(len(p.tokens) - 1)
	}
}

// cheapest appends to kept the readings that are worth going on with, the best first.
func (c *checker) cheapest(readings, kept []parser, i int) []parser {
	c.readings += len(readings)
	c.Spend(len(readings))
	type ranked struct{ outlook, index int }
	order := make([]ranked, len(readings))
	for j := range readings {
		order[j] = ranked{readings[j].outlook(i+1, 0, readings[j].owed), j}
	}
	slices.SortFunc(order, func(a, b ranked) int { return cmp.Or(a.outlook-b.outlook, a.index-b.index) })
	margin, width := c.breadth()
	keys := make([]uint64, 0, fullWidth)
	for _, r := range order {
		if len(kept) >= width || r.outlook > order[0].outlook+margin {
			break
		}
		key := readings[r.index].key()
		if last := readings[r.index].last; last != nil && last.next() > i { // it can drop more of a run cheaply
			key++
		}
		if !slices.Contains(keys, key) {
			keys, kept = append(keys, key), append(kept, readings[r.index])
		}
	}
	return kept
}

var seed = maphash.MakeSeed()

// key is the same for two stacks from which the rest of the text would be read alike.
func (f *frame) key() uint64 {
	type likeness struct {
		below uint64
		shape *shapes.Shape
		n     int
	}
	l := likeness{below: f.below, shape: f.shape}
	if f.shape != nil {
		l.n = min(f.n, max(len(f.shape.Slots), f.shape.Max+1))
	}
	return maphash.Comparable(seed, l)
}
