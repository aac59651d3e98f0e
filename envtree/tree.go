// The current environment, and bindings that have no node yet.

package envtree

import (
	"slices"

	"lisp15/internal/core"
	"lisp15/vcell"
)

// Tree is an environment tree with a current environment: Baker's "you are here".
//
// Without FUNARGs the tree would be one path, the same as a stack. So the newest
// bindings wait on a stack, pending, and get nodes only when they are captured.
// The current environment is base extended by the steps from floor on.
type Tree struct {
	steps    []step // the way from the top level to here, to be gone back along
	floor    int
	carrying bool // the root is at the current environment, and goes along with it
	base     *Node
	waiting  []int // the floors of the runs of pending bindings whose calls are in closures
	behind   run   // the one of those, if any, that still covers the value cells: see Enter
	top      *Node

	mode    Mode
	stats   Stats
	rent    rent
	nodes   core.Slab[Node]
	storage *core.Storage
}

// step is a pending binding: a link without a node. It holds the new value, or, while the root
// is carried, the value that the new one covers: it is then a reversed link.
// A step with no cell holds instead the node that the current environment came from.
type step struct {
	cell  *vcell.Cell
	value core.Value
}

// run is a stretch of pending bindings among the steps.
type run struct{ start, end int }

func (r run) len() int { return r.end - r.start }

func from(a *Node) step { return step{value: a.link.Value()} }

func (s *step) node() *Node { return core.As[Node](s.value) }

// Mark stands for an environment that the current one will return to.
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

// AllocateIn makes the tree take its nodes as storage says.
func (t *Tree) AllocateIn(storage *core.Storage) { t.storage = storage }

// Stats returns the work done so far.
func (t *Tree) Stats() Stats { return t.stats }

// Top returns the top-level environment.
func (t *Tree) Top() *Node { return t.top }

// Mark returns a mark for the current environment.
func (t *Tree) Mark() Mark { return Mark(len(t.steps)) }

// active returns the pending bindings of the current environment.
func (t *Tree) active() []step { return t.steps[t.floor:] }

// HasRoom reports whether Bind may be called n times.
func (t *Tree) HasRoom(n int) bool { return len(t.steps)+n <= cap(t.steps) }

// MakeRoom makes HasRoom(n) true.
func (t *Tree) MakeRoom(n int) {
	if !t.HasRoom(n) {
		t.steps = slices.Grow(t.steps, n+len(t.steps))
	}
}

// Bind extends the current environment with a binding of v. There must be room.
func (t *Tree) Bind(v *vcell.Cell, value core.Value) {
	n := len(t.steps)
	t.steps = t.steps[:n+1]
	s := &t.steps[n]
	if !t.carrying {
		*s = step{v, value}
		return
	}
	s.cell, s.value, v.Current = v, v.Current, value // together, so that Go checks its write barrier once
}

// Bound tells the statistics that a call has made n bindings.
func (t *Tree) Bound(n int) {
	if t.carrying && n > 0 {
		t.stats.Reroots += 2
		t.stats.Reversed += 2 * int64(n)
	}
}

// Uncaptured reports whether Drop can return to mark.
func (t *Tree) Uncaptured(mark Mark) bool { return int(mark) >= t.floor }

// Drop is Unbind where Uncaptured holds.
func (t *Tree) Drop(mark Mark) {
	if steps := t.steps; t.carrying {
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
		last := t.floor - 1
		a := t.steps[last].node()
		t.steps, t.floor = t.steps[:last], last
		if a != t.base {
			t.Return(a)
		}
		if last > 0 && t.steps[last-1].cell != nil {
			t.resume()
		}
	}
	t.Drop(mark)
}

// resume takes up the pending bindings that Enter left waiting.
func (t *Tree) resume() {
	last := len(t.waiting) - 1
	t.floor, t.waiting = t.waiting[last], t.waiting[:last]
	switch {
	case t.behind.end == len(t.steps):
		t.behind = run{}
		t.jump(t.base)
	case t.carrying && t.isFar():
		t.carrying = false
	case t.carrying:
		t.Bound(t.moveIn())
	}
}

// moveIn carries the root from base over the pending bindings, and returns how many there are.
func (t *Tree) moveIn() int {
	active := t.active()
	for i := range active {
		active[i].exchange()
	}
	return len(active)
}

// moveOut carries the root back to base, if it is being carried.
func (t *Tree) moveOut() {
	if t.carrying {
		uncover(t.active())
	}
}

// catchUp takes out of the value cells what Enter left behind in them.
func (t *Tree) catchUp() {
	uncover(t.steps[t.behind.start:t.behind.end])
	t.stats.Reversed += int64(t.behind.len())
	t.behind = run{}
}

func uncover(steps []step) {
	for i := len(steps) - 1; i >= 0; i-- {
		steps[i].exchange()
	}
}

func (s *step) exchange() { s.value = s.cell.Cover(s.value) }

// Capture returns the current environment as a node, which stays valid for good.
func (t *Tree) Capture() *Node {
	if t.floor == len(t.steps) {
		return t.base
	}
	t.moveOut()
	t.base, t.floor = t.giveNodes(t.active(), t.base), len(t.steps)
	if t.carrying {
		reroot(t.base)
	}
	return t.base
}

// giveNodes returns a extended by a run of pending bindings.
func (t *Tree) giveNodes(steps []step, a *Node) *Node {
	for i, s := range steps {
		steps[i] = from(a)
		a = pairlis(t.nodes.New(t.storage), s.cell, s.value, a)
	}
	return a
}

// Enter makes a the current environment, as a FUNARG does. Unbind comes back.
//
// In Auto mode that costs the same however many bindings are pending, because they may stay in the value cells.
// They are bare values over the cells' pairs, and a search from a reads only the pairs.
func (t *Tree) Enter(a *Node) {
	if t.floor < len(t.steps) {
		t.waiting = append(t.waiting, t.floor)
		if t.carrying && t.mode == Auto && (a != t.base || t.isFar()) {
			t.behind = run{t.floor, len(t.steps)}
		} else {
			t.moveOut()
		}
	} else if a == t.base {
		return
	}
	t.steps = append(t.steps, from(t.base))
	t.floor = len(t.steps)
	t.jump(a)
}

// AtTop reports whether the a-list is empty.
func (t *Tree) AtTop() bool { return t.base == t.top && t.floor == len(t.steps) }

// Tidy forgets what returned calls left on the stack, so that it can be collected.
func (t *Tree) Tidy() {
	if cap(t.steps) > 4*len(t.steps)+1024 {
		t.steps = slices.Clone(t.steps)
	}
	clear(t.steps[len(t.steps):cap(t.steps)])
	t.nodes.Drop()
}
