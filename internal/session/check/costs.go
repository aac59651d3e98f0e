// What edits, faults and poor indentation cost a reading. The cheapest reading is believed.

package check

// What an edit costs. Only faults that cost more than this together can be blamed on a parenthesis.
const (
	firstEdit  = 100
	repeated   = 45 // the same again, in the same place
	cancelling = 45 // the opposite of the one before, on the same line
	distant    = 70 // or on another
)

// What faults cost, and oddities, which a correct program may have.
const (
	malformed = 240
	mistaken  = 120

	odd     = 90
	unusual = 45
	slight  = 25

	codeInData = 10
	outdented  = 8
	misaligned = 4
)

// price returns what e would cost p, and the balance that a later edit could then cancel.
func (p *parser) price(e edit) (cost, owed int) {
	cost, owed = firstEdit, e.balance()
	switch {
	case p.last == nil:
	case e.repeats(p.last.edit):
		cost = repeated + either(e.add == '(', misaligned, 0) // decks often end an item with more ) than it needs
	case p.owed == -owed:
		cost, owed = either(p.place(e).Line == p.place(p.last.edit).Line, cancelling, distant), 0
	}
	// A ) is most easily miscounted among others, and of a run the last is blamed.
	amongOthers, after := p.at(e.at-1).mark == ')', p.at(e.next())
	switch {
	case e.add != 0 && e.dropped != 0:
		cost += either(amongOthers || after.mark == ')' && p.at(e.at).leads, -outdented, slight)
	case e.add == ')' && p.n == 0:
		cost += unusual
	case e.add == ')' && !amongOthers, e.dropped == ')' && (!amongOthers || p.at(e.at).leads):
		cost += outdented
	case e.dropped == ')' && after.mark == ')' && !after.leads:
		cost++
	}
	return cost, owed
}

// outlook returns the cost of p, with that of the edits that it must still make to balance at an anchor.
// It supposes that p has come to token i, with more lists open, and owes a balance.
func (p *parser) outlook(i, more, owed int) int {
	open, t := p.depth+more, p.at(i)
	toEntry := t.entry
	if !t.anchor {
		open, toEntry = open+int(t.ahead), t.toEntry
	}
	if toEntry {
		open = either(p.base > 0, open-p.base, 0)
	}
	if open == 0 {
		return p.cost
	}
	return p.cost + either(owed*open > 0, distant, firstEdit) + repeated*(max(open, -open)-1)
}
