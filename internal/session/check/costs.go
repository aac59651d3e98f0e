// The costs by which rival readings of a program are compared. The cheapest reading is believed.
//
// # The unit
//
// A cost is a number of penalty points, on a scale where one lost or added parenthesis is 100. The less plausible a thing is in a
// typed program, the more it costs. A reading's cost is the sum for its edits, its faults, its oddities and its layout.
// Points are not probabilities, and mean something only in comparison with one another.
//
// # Where the figures come from
//
// No derivation of the figures is recorded, and no tuning against real slips, so take them as a judgement. The twelve numbers in the
// first two tables below were all in the checker's first commit, and later work changed only which case pays which figure.
// The comments on the figures therefore say what each one does in relation to the others, and cannot say why 45 is better than 50.
//
// # An example
//
// This definition lacks a ), and here are two of the places where one could go:
//
//	(DE G (X Y) (CONS (CAR X Y))
//
//	(DE G (X Y) (CONS (CAR X Y)))    firstEdit   100  for the ) at the end
//	                                 mistaken    120  since CAR has an argument too many
//	                                 mistaken    120  since CONS has one too few
//	                                             340
//
//	(DE G (X Y) (CONS (CAR X) Y))    firstEdit   100  for the ) after X
//	                                 loneClose     8  since that ) does not follow another
//	                                             108
//
// The second reading wins, and the finding is that a ) is missing after X. TestRivalRepairs checks both sums.
//
// # Changing a figure
//
//  1. Add the program that is misjudged to testdata, with the finding that it should have.
//  2. Find the sums of the right reading and the wrong one, as TestRivalRepairs does. If the right one is already the cheaper,
//     then the search has lost it or never began: see isDoubtful and cheapest in mend.go.
//  3. Prefer to make the one case pay another figure, in faults.go, layout.go or price. Most figures serve many cases.
//  4. If a figure must move, keep the relations that the comments below state.
//  5. Run this package's tests with -v. TestFindings has the known cases, TestCorrectProgramsHaveNoFindings catches false alarms,
//     and TestASpoiltDeck logs how many random slips were found, which should not fall. Then run ./tests for the advice after errors.
//
// Those three tests hold the figures only loosely. When each of the twelve was moved up and down by about a quarter, 14 of the 24
// changes passed all three, and the slips found in the spoilt deck changed by one at most. So also compare what --check prints
// for some real programs, before the change and after.

package check

// What an edit costs. One slip often takes several edits to repair, so an edit that goes with the one before is cheaper than the first.
const (
	firstEdit  = 100 // an edit that is unrelated to the one before
	repeated   = 45  // the same edit again in the same place, as when ))) was typed for )
	cancelling = 45  // the opposite of the edit before, on the same line, as when a parenthesis was moved or a pair was lost
	distant    = 70  // the opposite of the edit before, on another line, which is less likely to be the same slip
)

// What faults, oddities and poor layout cost. A correct program has no faults, but it may have the rest.
//
// Text whose parentheses balance can be repaired only by two edits or more, which cost about cheapestPair at the least.
// That sum and firstEdit are the thresholds that the figures lie between.
const (
	cheapestPair = firstEdit + cancelling

	// malformed is for a fault that a parenthesis usually causes, such as an atom in place of a COND clause.
	// It is above firstEdit+distant, so one such fault pays for a pair of edits, even on different lines.
	malformed = 240
	// mistaken is for a fault that needs no parenthesis to explain it, such as a missing argument. It is between firstEdit and
	// cheapestPair, so one such fault alone is reported as it stands, but two pay for moving a parenthesis.
	// It is also the least charge that marks a reading as faulty: see suspect.
	mistaken = 120

	// The oddities are below mistaken, so that no number of them starts a search. They only choose among repairs.
	odd     = 90 // what is legal but rare, such as a computed function: nearly as bad as another edit
	unusual = 45 // what some programs do, such as a clause after the one for T
	slight  = 25 // what often has another cause, such as an unknown name

	// The last three are small enough to do little more than break ties, since many decks have no indentation. They do add up.
	codeInData = 10 // a list of data that starts with the name of a function
	outdented  = 8  // a part that starts a line, and is no further right than its list's parenthesis
	misaligned = 4  // a part that starts a line, and is not under the part before
)

// What is added to the cost of an edit for where it is. These borrow their sizes from the table above, and so change with it.
const (
	// repeatedOpen settles a tie between adding several ( and dropping several ), since decks often end an item with spare ones.
	repeatedOpen = misaligned
	// A ) is most easily miscounted or misread among others.
	loneClose    = outdented  // adding or dropping a ) that does not follow another, or dropping one that starts a line
	misreadInRun = -outdented // taking an atom such as 1 for a parenthesis, beside a )
	misreadAlone = slight     // taking such an atom for a parenthesis anywhere else
	emptiedList  = unusual    // adding a ) to a list that has no parts yet
	notLastOfRun = 1          // dropping a ) that another follows, so that the last of a run is the one blamed
)

// price returns what the edit e would cost the reading p, and what p.owed would then be.
func (p *parser) price(e edit) (cost, owed int) {
	cost = firstEdit
	owed = e.balance()
	switch {
	case p.last == nil:
	case e.repeats(p.last.edit):
		cost = repeated + either(e.add == '(', repeatedOpen, 0)
	case p.owed == -owed:
		cost = either(p.place(e).Line == p.place(p.last.edit).Line, cancelling, distant)
		owed = 0
	}
	followsClose := p.at(e.at-1).mark == ')'
	after := p.at(e.next())
	switch {
	case e.add != 0 && e.dropped != 0:
		isInRun := followsClose || after.mark == ')' && p.at(e.at).leads
		cost += either(isInRun, misreadInRun, misreadAlone)
	case e.add == ')' && p.n == 0:
		cost += emptiedList
	case e.add == ')' && !followsClose, e.dropped == ')' && (!followsClose || p.at(e.at).leads):
		cost += loneClose
	case e.dropped == ')' && after.mark == ')' && !after.leads:
		cost += notLastOfRun
	}
	return cost, owed
}

// outlook returns p's cost so far, plus an estimate for the edits that p must still make to balance at the next anchor.
// The search ranks readings by outlook. By cost alone, a reading that puts off a needed edit would look better than one that has made it.
//
// The estimate supposes that p has come to token i, has opened more lists than it really has, and has owed in place of p.owed.
// That lets try judge an edit before making it.
func (p *parser) outlook(i, more, owed int) int {
	t := p.at(i)
	surplus := p.depth + more // how many lists too many will be open at the anchor; negative for too few
	toEntry := t.entry
	if !t.anchor {
		surplus += int(t.ahead)
		toEntry = t.toEntry
	}
	if toEntry { // an entry belongs inside the list of definitions, if p has met one
		surplus = either(p.base > 0, surplus-p.base, 0)
	}
	if surplus == 0 {
		return p.cost
	}
	return p.cost + either(owed*surplus > 0, distant, firstEdit) + repeated*(max(surplus, -surplus)-1)
}
