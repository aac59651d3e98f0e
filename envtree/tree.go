// The current environment, and bindings that have no node yet.

package envtree

import (
	"slices"

	"lisp15/internal/core"
	"lisp15/vcell"
)

// Tree is an environment tree with a current environment: Baker's "you are here".
//
// Most bindings end with their call, and nothing ever refers to their environment. So a new binding is
// at first only pending: it is a step on a stack, and gets a node when something captures it. The stack's
// other steps are ways back. Each holds the node that the current environment was at before it moved on.
//
// Here a call has bound X and Y over the top level, and has then entered a closure's environment e,
// in which another call has bound Z:
//
//	              0     1        2        3
//	steps      [  X  ][  Y  ][ back to ][  Z  ]        top ◄── e
//	                         [   top   ]                       ▲
//	           └─ waiting ──┘           └ active ┘            base
//	           ▲                        ▲
//	           waiting[0]               floor
//
// The pending bindings between two ways back are a run. These rules hold between any two calls of methods:
//
//  1. The steps from floor on are all pending, and are the active run. The step before floor is a way back.
//     The current environment is base, extended by the active run.
//  2. Every other run is waiting for a closure to return, and waiting lists where each of them starts.
//     The step after a waiting run is the way back to the node that the run extends.
//  3. A run either holds its values in its own steps, or covers the value cells with them. The steps then hold
//     what the cells held before, as reversed links would. Covering never changes a cell's pair.
//     So whatever is covered, the nodes and the cells' pairs are by themselves a correct tree of Baker's.
//  4. At most one run covers the cells, and it extends the root of the nodes. It is the active run if carrying
//     is true. Otherwise it is the waiting run called behind, if there is one.
//  5. Continuous mode is always carrying, except just after Home. Only Auto mode leaves a run behind.
//     Casual and Deep modes cover nothing, and in Deep mode the root is the top level.
type Tree struct {
	steps    []step
	floor    int   // the index in steps at which the active run starts
	carrying bool  // the root is at the current environment, and goes along with each call and return
	base     *Node // the node that the active run extends
	waiting  []int // the index in steps at which each waiting run starts, the oldest first
	behind   run   // the waiting run that still covers the value cells, or else the zero run
	top      *Node

	mode    Mode
	stats   Stats
	rent    rent
	nodes   core.Slab[Node]
	storage *core.Storage
	watch   watcher
}

// step is a pending binding, or a way back.
type step struct {
	cell  *vcell.Cell // the variable that is bound; nil in a way back
	value core.Value  // see rule 3 of Tree; in a way back, the node
}

func backTo(a *Node) step { return step{value: a.link.Value()} }

func (s *step) isPending() bool { return s.cell != nil }

// node returns where a way back leads.
func (s *step) node() *Node { return core.As[Node](s.value) }

// exchange swaps a pending binding's value with what is in its variable's cell.
func (s *step) exchange() { s.value = s.cell.Cover(s.value) }

// run is the pending bindings steps[start:end].
type run struct{ start, end int }

func (r run) len() int { return r.end - r.start }

// Mark stands for an environment that the current one will return to. It is a height of the stack of steps.
type Mark int32

// Stats counts a tree's work. Carrying the root into a call and back counts as two reroots.
type Stats struct {
	Lookups, Searched, Reroots, Reversed int64
}

// New returns a tree that holds only the top-level environment.
func New(mode Mode) *Tree {
	top := new(Node)
	return &Tree{mode: mode, top: top, base: top, carrying: mode.carries(), storage: &core.Storage{Sparing: true}}
}

// AllocateIn makes the tree allocate its nodes in storage.
func (t *Tree) AllocateIn(storage *core.Storage) { t.storage = storage }

// Stats returns the work done so far.
func (t *Tree) Stats() Stats { return t.stats }

// Top returns the top-level environment.
func (t *Tree) Top() *Node { return t.top }

// AtTop reports whether the current environment is the top level, whose a-list is empty.
func (t *Tree) AtTop() bool { return t.base == t.top && !t.hasActive() }

// Mark returns a mark for the current environment.
func (t *Tree) Mark() Mark { return Mark(len(t.steps)) }

// active returns the pending bindings of the current environment.
func (t *Tree) active() []step { return t.steps[t.floor:] }

func (t *Tree) hasActive() bool { return t.floor < len(t.steps) }

// HasRoom reports whether Bind may be called n times.
func (t *Tree) HasRoom(n int) bool { return len(t.steps)+n <= cap(t.steps) }

// MakeRoom makes HasRoom(n) true.
func (t *Tree) MakeRoom(n int) {
	if !t.HasRoom(n) {
		t.steps = slices.Grow(t.steps, n+len(t.steps))
	}
}

// Bind extends the current environment with a pending binding of v. HasRoom(1) must be true.
func (t *Tree) Bind(v *vcell.Cell, value core.Value) {
	n := len(t.steps)
	t.steps = t.steps[:n+1]
	s := &t.steps[n]
	if !t.carrying {
		*s = step{v, value}
		return
	}
	covered := v.Current // Go checks its write barrier once for stores that have no load between them.
	s.cell = v
	s.value = covered
	v.Current = value
}

// Bound tells the statistics that a call has made n bindings. It counts their return too.
func (t *Tree) Bound(n int) {
	if t.carrying && n > 0 {
		t.stats.Reroots += 2
		t.stats.Reversed += 2 * int64(n)
	}
}

// Uncaptured reports whether only pending bindings lie between mark and the current environment.
func (t *Tree) Uncaptured(mark Mark) bool { return int(mark) >= t.floor }

// Drop is a quicker Unbind, for when Uncaptured(mark) is true.
func (t *Tree) Drop(mark Mark) {
	steps := t.steps // Go would load the field again after each store.
	if t.carrying {
		for i := len(steps) - 1; i >= int(mark); i-- {
			steps[i].cell.Cover(steps[i].value)
		}
	}
	t.steps = t.steps[:mark]
}

// Unbind returns to the environment that mark stands for.
func (t *Tree) Unbind(mark Mark) {
	for !t.Uncaptured(mark) {
		t.Drop(Mark(t.floor))
		back := t.floor - 1
		a := t.steps[back].node()
		t.steps = t.steps[:back]
		t.floor = back
		if a != t.base {
			t.Return(a)
		}
		if back > 0 && t.steps[back-1].isPending() {
			t.resume()
		}
	}
	t.Drop(mark)
}

// Enter makes a the current environment, as calling a FUNARG does. Unbind comes back.
//
// The caller's pending bindings become a waiting run. If that run covers the value cells, the closure must not see it.
// One way is to uncover the cells, which takes a step for each binding. Continuous mode must do that, and Auto mode does it
// if the run is short and extends a. Otherwise Auto leaves the run behind in the cells, and stops carrying the root.
// The closure then finds its variables by searching, which reads only nodes and the cells' pairs. By rule 3 of Tree
// those are right, whatever covers them. So in Auto mode a closure costs the same from any depth of recursion.
func (t *Tree) Enter(a *Node) {
	if a == t.base && !t.hasActive() {
		return
	}
	if t.hasActive() {
		t.waiting = append(t.waiting, t.floor)
		switch {
		case !t.carrying: // The run holds its own values, which no search from a will read.
		case t.mode == Continuous, a == t.base && !t.isFar(): // The root must go to a, or a is only a few steps back.
			uncover(t.active())
		default:
			t.behind = run{t.floor, len(t.steps)}
		}
	}
	t.steps = append(t.steps, backTo(t.base))
	t.floor = len(t.steps)
	t.jump(a)
}

// resume makes the newest waiting run active again. Unbind has already come back to the node that it extends.
func (t *Tree) resume() {
	newest := len(t.waiting) - 1
	t.floor = t.waiting[newest]
	t.waiting = t.waiting[:newest]
	switch {
	case t.behind.end == len(t.steps): // The run is still in the cells, so the root is here again at no cost.
		t.behind = run{}
		t.jump(t.base)
	case t.carrying && t.isFar(): // The root stays at base.
		t.carrying = false
	case t.carrying:
		cover(t.active())
		t.Bound(len(t.active()))
	}
}

// catchUp takes the run that Enter left behind out of the value cells. That must be done before the root of the nodes moves.
func (t *Tree) catchUp() {
	uncover(t.steps[t.behind.start:t.behind.end])
	t.stats.Reversed += int64(t.behind.len())
	t.behind = run{}
}

// cover puts the values of a run in the cells. The newest goes in last, since a run may bind a variable twice.
func cover(steps []step) {
	for i := range steps {
		steps[i].exchange()
	}
}

// uncover undoes cover.
func uncover(steps []step) {
	for i := len(steps) - 1; i >= 0; i-- {
		steps[i].exchange()
	}
}

// Capture returns the current environment as a node, which stays valid for good.
func (t *Tree) Capture() *Node {
	if !t.hasActive() {
		return t.base
	}
	if t.carrying {
		uncover(t.active())
	}
	t.base = t.giveNodes(t.active(), t.base)
	t.floor = len(t.steps)
	if t.carrying {
		reroot(t.base, t.watch)
	}
	return t.base
}

// giveNodes returns a extended by a node for each binding of a run, which must not be covering the cells.
// Each step becomes the way back over its own binding, so every Mark keeps its meaning.
func (t *Tree) giveNodes(steps []step, a *Node) *Node {
	for i, s := range steps {
		steps[i] = backTo(a)
		a = pairlis(t.nodes.New(t.storage), s.cell, s.value, a)
	}
	return a
}

// Tidy forgets what returned calls left on the stack, so that it can be collected.
func (t *Tree) Tidy() {
	mostlyEmpty := cap(t.steps) > 4*len(t.steps)+1024
	if mostlyEmpty {
		t.steps = slices.Clone(t.steps)
	}
	clear(t.steps[len(t.steps):cap(t.steps)])
	t.nodes.Drop()
}
