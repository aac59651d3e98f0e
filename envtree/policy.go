// When the root moves.

package envtree

import "math"

// Mode is a policy for moving the root. It changes speed, never an answer.
type Mode uint8

// The modes.
const (
	Auto       Mode = iota // Auto moves the root on Shallow, and when moving costs less than searching.
	Casual                 // Casual moves the root only on Shallow (Fig. 5).
	Continuous             // Continuous moves the root at every change of environment (Fig. 2).
	Deep                   // Deep never moves the root (Fig. 1).
)

func (m Mode) String() string { return [...]string{"auto", "casual", "continuous", "deep"}[m] }

// carries reports whether the root, once it is at the current environment, goes along with calls and returns.
func (m Mode) carries() bool { return m == Auto || m == Continuous }

// Auto mode follows a rule of renting or buying. Searching is the rent, and moving the root is the purchase.
// It moves the root once the searches since the last move have cost as much as the move would.
// These figures are in links searched.
const (
	movePrice = 3   // the cost of reversing one link
	overdue   = 256 // how much Nearby may search after the rule has fallen due
	visit     = 64  // how much searching is forgiven each time that control comes back to the root
)

// fewPending is the most pending bindings that Auto will carry the root over to enter or leave a closure.
const fewPending = 6

// rent is the state of Auto's rule. Both fields are readings of Stats.Searched.
type rent struct {
	since int64 // when the root last moved
	due   int64 // when to ask again whether the root should move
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
		cover(t.active())
		t.stats.Reversed += int64(len(t.active()))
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

// jump makes a the base, and decides whether the root is carried from there.
// The active run must be empty, or else already cover the cells with a as the root.
func (t *Tree) jump(a *Node) {
	if t.mode == Continuous {
		t.reroot(a)
	}
	wasCarrying := t.carrying
	t.base = a
	t.carrying = t.mode.carries() && a.parent == nil && t.behind.end == 0
	if t.carrying && !wasCarrying { // Many short visits to a closure are no reason to move the root there.
		forgiven := min(t.stats.Searched-t.rent.since, visit)
		t.rent.since += forgiven
		t.rent.due += forgiven
	}
}

// isFar reports whether Auto would rather search than carry the root over the active run.
func (t *Tree) isFar() bool { return t.mode == Auto && len(t.steps)-t.floor > fewPending }

// Return makes a the current environment, as the end of a call does. The active run must be empty.
func (t *Tree) Return(a *Node) {
	if t.carrying && a.parent == t.base {
		reroot(a, t.watch) // The root is carried one link back, which Bound has already counted.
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
	affordable := int(paid / movePrice)
	if t.distance(affordable) <= affordable {
		t.Shallow()
	} else {
		// Measuring the distance is a search too, so it is done ever more rarely.
		t.rent.due = t.stats.Searched + paid/2
	}
}

// reroot moves the root of the nodes to a, counts the move, and starts the rent afresh. The active run must not cover the cells.
func (t *Tree) reroot(a *Node) {
	t.catchUp()
	if a.parent != nil {
		t.stats.Reroots++
		t.stats.Reversed += int64(reroot(a, t.watch))
	}
	t.rent = rent{since: t.stats.Searched, due: t.stats.Searched + movePrice}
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
