// Finding a variable in the current environment.

package envtree

import (
	"math"

	"lisp15/internal/core"
	"lisp15/vcell"
)

// nearby is how many links Nearby searches before it leaves the job to Assoc.
const nearby = 32

// Nearby is a quicker Assoc for when the root is not carried. It returns nil if the search
// is long, or if the root is overdue to move. It neither moves the root nor counts the look-up.
func (t *Tree) Nearby(v *vcell.Cell) (place *core.Value, pair core.Value) {
	if t.mode == Auto && t.stats.Searched > t.rent.due+overdue {
		return nil, core.Nil
	}
	place, pair, links := t.search(v, nearby)
	if place != nil {
		t.stats.Searched += int64(links)
	}
	return place, pair
}

// search looks through the active run and then the nodes. The place is nil if that takes more than limit links.
// The root must not be carried, or the run's steps would hold the covered values.
func (t *Tree) search(v *vcell.Cell, limit int) (place *core.Value, pair core.Value, links int) {
	for i := len(t.steps) - 1; i >= t.floor; i-- {
		links++
		if t.steps[i].cell == v {
			return &t.steps[i].value, core.Nil, links
		}
		if links == limit {
			return nil, core.Nil, links
		}
	}
	var binding core.Value
	var more int
	if t.mode == Auto {
		binding, more = assocEitherWay(v, t.base, limit-links)
	} else {
		binding, more = assoc(v, t.base, limit-links)
	}
	if binding.IsNil() {
		return nil, core.Nil, limit
	}
	return &binding.Cell().Cdr, binding, links + more
}

// Carrying reports whether the root is at the current environment, so that the value cells have all the answers.
func (t *Tree) Carrying() bool { return t.carrying }

// Peeked tells the statistics of n look-ups made without Assoc.
func (t *Tree) Peeked(n int) { t.stats.Lookups += int64(n) }

// Assoc returns where the value of v in the current environment is stored, and how many links it searched.
// The place is good until the tree is next used. The pair is the binding that holds the place, or NIL if the binding is pending.
func (t *Tree) Assoc(v *vcell.Cell) (place *core.Value, pair core.Value, links int) {
	t.stats.Lookups++
	t.Balance()
	if t.carrying {
		return v.Place(), v.Holder(), 0
	}
	place, pair, links = t.search(v, math.MaxInt)
	if pair == v.Pair {
		// The root is at least as far away as this search went, so no move can pay before that distance does.
		t.rent.due = t.rent.since + movePrice*int64(links+t.behind.len()) - 1
	}
	t.stats.Searched += int64(links)
	return place, pair, links
}

// Glance returns the value that Assoc would find, but neither moves the root nor counts the look-up.
func (t *Tree) Glance(v *vcell.Cell) (value core.Value, links int) {
	if t.carrying {
		return *v.Place(), 0
	}
	place, _, links := t.search(v, math.MaxInt)
	return *place, links
}

// Peek returns the value of v in a, which need not be current. It neither moves the root nor counts the look-up.
func (t *Tree) Peek(v *vcell.Cell, a *Node) (core.Value, bool) {
	t.Capture()
	binding, _ := assoc(v, a, math.MaxInt)
	if binding.Cdr() == core.Unbound() {
		return core.Nil, false
	}
	return binding.Cdr(), true
}
