// Searching for the parentheses to add and to drop that give the cheapest reading.
//
// # What is searched
//
// mend reads the text as it stands, one definition or item at a time. Most need nothing more. If one is doubtful, or is still open
// when the text ends, search reads it again in many ways at once. This is a beam search, and the beam is a list of readings that
// have all come to the same token. At each token:
//
//  1. Each reading may add any number of ) before the token, and then any number of (.
//  2. Each reading takes the token. It may also drop the token if that is a parenthesis, or take an atom such as 1 for one.
//  3. cheapest ranks the results by their outlook, and keeps the best few.
//
// The search ends when the best reading comes to rest, at the start of a definition or an item. Its edits are then final.
// Since the beam is bounded, the time is linear in the text, however many slips there are. The price is that the cheapest
// repair can be missed, if it looks bad for a while.
//
// # Trials
//
// A trial of an edit is a copy of a reading with that edit made: see try. The tokens are never changed and nothing is undone.
// A trial that turns out badly just falls out of the beam. (brackets.go has trials of another kind, on the text of an M-expression.)
//
// Take the example in costs.go, (DE G (X Y) (CONS (CAR X Y)), where the beam has come to the last Y. Two of its readings are:
//
//	                       before Y         after Y          after ))
//	                       cost  outlook    cost  outlook    cost  outlook
//	with no edit              0      100     120      220     240      340
//	with a ) before Y       108      108     108      108     108      108
//
// The first reading leads until Y gives CAR a second argument. Its outlook includes the ) that it has yet to add.
// At the last token it falls out of the beam, since a cheaper reading has the same lists open.
//
// # What is remembered
//
// There is no table of parses. Work is shared or saved in these ways:
//
//   - Readings share the frames of their outer lists and the trail of their earlier edits, so a trial copies only the parser itself.
//   - Of the readings with the same key at a token, only the best goes on. Each frame keeps the key of the frames outside it.
//   - Each token has the count of parentheses up to the next anchor, for outlook. Each word keeps the guess at what it was meant for.
//     Both depend on what the program defines, so know discards them.

package check

import (
	"cmp"
	"hash/maphash"
	"slices"

	"lisp15/internal/core/shapes"
)

// The bounds of the search. Like the costs they are a judgement, and larger ones take more time.
const (
	// fullMargin is how much worse than the best a reading's outlook may be. It is above malformed, so that a reading
	// outlives one fault that the best has not met yet.
	fullMargin = 280
	// fullWidth is how many readings go on from one token to the next.
	fullWidth = 48
	// patience is how many readings a pass may rank before it turns hasty, as it does on a file that is no program.
	patience = 3_000_000

	hastyMargin = firstEdit
	hastyWidth  = 2
)

// breadth returns the margin and the width that the search may use now.
func (c *checker) breadth() (margin, width int) {
	if c.readings < patience {
		return fullMargin, fullWidth
	}
	return hastyMargin, hastyWidth
}

// mend sets u.edits to the edits of the cheapest reading that it can find.
func (c *checker) mend(u *unit) {
	u.edits = nil
	p := c.newParser(u, nil)
	for i := 0; i < len(u.tokens); {
		// Each stretch between two places of rest is judged by itself.
		p.cost = 0
		p.faulty = false
		p.last = nil
		p.owed = 0

		plain := p // the reading with no edits
		end := i
		for end < len(u.tokens) && !plain.isDoubtful() && (end == i || !plain.rests(end)) {
			c.Spend(1)
			plain.take(end)
			end++
		}
		if !plain.isDoubtful() && plain.rests(end) {
			p = plain
			i = end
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

// isDoubtful reports whether a search is worth while: p is faulty, and costs more than a pair of edits would.
func (p *parser) isDoubtful() bool { return p.faulty && p.cost > cheapestPair }

// search continues p from token i, and returns the best reading and the token at which it came to rest.
// No reading may rest before the token least, which is how far the reading with no edits went.
func (c *checker) search(p parser, i, least int) (best parser, end int) {
	beam := []parser{p} // the best first
	var next []parser   // what the beam becomes by token i
	for ; i < len(p.tokens); i++ {
		margin, _ := c.breadth()
		limit := beam[0].outlook(i, 0, beam[0].owed) + margin
		// Where a ) is added makes no difference within a run of them, so it is tried only at the end of the run or of a line.
		t := &p.tokens[i]
		if t.mark != ')' || t.leads {
			beam = tryRepeatedly(beam, edit{at: i, add: ')'}, limit)
		}
		if t.mark != ')' {
			beam = tryRepeatedly(beam, edit{at: i, add: '('}, limit)
		}
		next = next[:0]
		for j := range beam {
			next = append(next, beam[j])
			next[len(next)-1].take(i)
			if t.balance() != 0 || misreadAs[t.text] != 0 {
				next = try(next, &beam[j], edit{at: i, add: misreadAs[t.text], dropped: rune(t.text[0])}, limit)
			}
		}
		beam = c.cheapest(next, beam[:0], i)
		if i+1 >= least && beam[0].rests(i+1) && i+1 < len(p.tokens) {
			return beam[0], i + 1
		}
	}
	// The text has ended. Finishing takes an edit for each open list, so fewer readings are finished if the nesting is very deep.
	affordable := 1 + patience/fullWidth/(beam[0].depth+1)
	beam = beam[:min(len(beam), affordable)]
	for j := range beam {
		beam[j].finish()
	}
	return c.cheapest(beam, nil, i)[0], i
}

// tryRepeatedly appends the trials of e on each reading in the beam. The loop reaches those trials too,
// so e is made again and again until the limit stops it.
func tryRepeatedly(beam []parser, e edit, limit int) []parser {
	for j := 0; j < len(beam); j++ {
		beam = try(beam, &beam[j], e, limit)
	}
	return beam
}

// try appends a copy of p with the edit e made, unless the copy's outlook would be over the limit or e adds a ) that closes nothing.
func try(beam []parser, p *parser, e edit, limit int) []parser {
	cost, owed := p.price(e)
	if p.outlook(e.next(), opens(e.add), owed)+cost > limit || e.add == ')' && p.depth == 0 {
		return beam
	}
	beam = append(beam, *p)
	beam[len(beam)-1].apply(e)
	return beam
}

// finish closes the lists that are open at the end of the text, and pays for each ) that it adds.
func (p *parser) finish() {
	for p.depth > 0 {
		p.apply(edit{at: len(p.tokens), add: ')'})
	}
	for p.brief {
		p.pop(len(p.tokens) - 1)
	}
}

// cheapest appends to kept the readings that are worth going on with after token i, the best first.
// Of two with the same outlook, the earlier in readings wins.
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
		p := &readings[r.index]
		key := p.key()
		// A reading that has just dropped token i can drop the next one cheaply, so it is kept apart from those that have not.
		if p.last != nil && p.last.next() > i {
			key++
		}
		if !slices.Contains(keys, key) {
			keys = append(keys, key)
			kept = append(kept, *p)
		}
	}
	return kept
}

var keySeed = maphash.MakeSeed()

// key returns a hash of the shape of each open list, and of its number of parts as far as the shape tells those apart.
// Two readings with the same key are taken to have the same future. That is only nearly true, since the key leaves out
// such things as columns and what is owed. A finer key would fill the beam with readings that hardly differ.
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
	return maphash.Comparable(keySeed, l)
}
