// When the root moves.

package envtree

import "math"

// Mode is a policy for moving the root. It changes speed, never an answer.
type Mode uint8

// The modes.
const (
	Auto       Mode = iota // on Shallow, and when moving costs less than searching
	Casual                 // on Shallow (Fig. 5)
	Continuous             // at every change of environment (Fig. 2)
	Deep                   // never (Fig. 1)
)

func (m Mode) String() string { return [...]string{"auto", "casual", "continuous", "deep"}[m] }

func (m Mode) carries() bool { return m == Auto || m == Continuous }

// Auto's costs, in links searched.
const (
	movePrice = 3   // of reversing a link
	overdue   = 256 // how far short searches may run past the rule before it is applied
	visit     = 64  // what may be searched for nothing, on a visit that ends back at the root
	// fewPending is how many pending bindings are cheaper to carry the root over than to search past.
	fewPending = 6
)

// rent is the state of Auto's rent-or-buy rule, as readings of Stats.Searched.
type rent struct {
	since int64 // when the root last moved
	due   int64 // when to ask again whether it should
}

// Mode returns the policy in force.
func (t *Tree) Mode() Mode { return t.mode }

// SetMode changes the policy.
func (t *Tree) SetMode(mode Mode) {
	t.Home()
	t.mode = mode
	t.jump(t.base)
}

// Shallow is Baker's shallow[]: it moves the root to the current environment.
func (t *Tree) Shallow() {
	switch {
	case t.mode == Deep || t.carrying:
	case t.mode == Casual:
		t.reroot(t.Capture())
	default:
		t.reroot(t.base)
		t.stats.Reversed += int64(t.moveIn())
		t.carrying = true
	}
}

// Home moves the root to the top level, where every link points as its a-list does.
// In Continuous mode the caller must follow it with Shallow or a change of environment.
func (t *Tree) Home() {
	t.Capture()
	t.reroot(t.top)
	t.carrying = t.mode.carries() && t.base == t.top
}

// jump makes a the current environment. Nothing may be pending.
func (t *Tree) jump(a *Node) {
	if t.mode == Continuous {
		t.reroot(a)
	}
	carried := t.carrying
	t.base, t.carrying = a, t.mode.carries() && a.parent == nil && t.behind.end == 0
	if t.carrying && !carried { // many short visits to a closure are no reason to move the root there
		forgiven := min(t.stats.Searched-t.rent.since, visit)
		t.rent.since, t.rent.due = t.rent.since+forgiven, t.rent.due+forgiven
	}
}

// isFar reports whether Auto would rather search than carry the root over the pending bindings.
func (t *Tree) isFar() bool { return t.mode == Auto && len(t.steps)-t.floor > fewPending }

// Return makes a the current environment, as the end of a call does. Nothing may be pending.
func (t *Tree) Return(a *Node) {
	if t.carrying && a.parent == t.base {
		reroot(a) // Bound has counted this step.
	}
	t.jump(a)
}

// Balance moves the root in Auto mode once searching has cost as much as the move would.
func (t *Tree) Balance() {
	if !t.carrying && t.mode == Auto && t.stats.Searched > t.rent.due {
		t.rentOrBuy()
	}
}

func (t *Tree) rentOrBuy() {
	paid := t.stats.Searched - t.rent.since
	if affordable := int(paid / movePrice); t.distance(affordable) <= affordable {
		t.Shallow()
	} else {
		// Measuring the distance is a search too, so it is done ever more rarely.
		t.rent.due = t.stats.Searched + paid/2
	}
}

func (t *Tree) reroot(a *Node) {
	t.catchUp()
	if a.parent != nil {
		t.stats.Reroots++
		t.stats.Reversed += int64(reroot(a))
	}
	t.rent = rent{t.stats.Searched, t.stats.Searched + movePrice}
}

// Distance returns the number of links from the current environment to the root.
func (t *Tree) Distance() int { return t.distance(math.MaxInt) }

// distance is Distance, but stops counting once it is past limit.
func (t *Tree) distance(limit int) int {
	if t.carrying {
		return 0
	}
	links := len(t.active()) + t.behind.len()
	for a := t.base; a.parent != nil && links <= limit; a = a.parent {
		links++
	}
	return links
}
