// The current environment, and bindings that have no node yet.

package envtree

import (
	"math"
	"slices"

	"lisp15/internal/core"
	"lisp15/vcell"
)

// Tree is an environment tree with a current environment: Baker's "you are here".
//
// Without FUNARGs the tree would be one path, the same as a stack. So the newest
// bindings wait on a stack, pending, and get nodes only when they are captured.
// The current environment is base extended by pending.
type Tree struct {
	pending  []pending
	carrying bool    // the root is at the current environment, and goes along with it
	behind   []*Node // behind[m] is the environment that mark m stands for
	base     *Node
	top      *Node

	mode  Mode
	stats Stats
	rent  rent
}

// pending is a link without a node. It holds the new value, or, while the root
// is carried, the value that the new one covers: it is then a reversed link.
type pending struct {
	cell  *vcell.Cell
	value core.Value
}

// Mark stands for an environment that the current one will return to.
type Mark int32

// Stats counts a tree's work. Carrying the root into a call and back counts as two reroots.
type Stats struct {
	Lookups, Searched, Reroots, Reversed int64
}

// New returns a tree that holds only the top-level environment.
func New(mode Mode) *Tree {
	top := new(Node)
	return &Tree{mode: mode, top: top, base: top, carrying: mode.carries()}
}

// Stats returns the work done so far.
func (t *Tree) Stats() Stats { return t.stats }

// Top returns the top-level environment.
func (t *Tree) Top() *Node { return t.top }

// Mark returns a mark for the current environment.
func (t *Tree) Mark() Mark { return Mark(len(t.behind) + len(t.pending)) }

// HasRoom reports whether Bind may be called n times.
func (t *Tree) HasRoom(n int) bool { return len(t.pending)+n <= cap(t.pending) }

// MakeRoom makes HasRoom(n) true.
func (t *Tree) MakeRoom(n int) {
	if !t.HasRoom(n) {
		t.pending = slices.Grow(t.pending, n+len(t.pending)+64)
	}
}

// Bind extends the current environment with a binding of v. There must be room.
func (t *Tree) Bind(v *vcell.Cell, value core.Value) {
	if t.carrying {
		value = v.Cover(value)
	}
	n := len(t.pending)
	t.pending = t.pending[:n+1]
	t.pending[n] = pending{v, value}
}

// Bound tells the statistics that a call has made n bindings.
func (t *Tree) Bound(n int) {
	if t.carrying && n > 0 {
		t.stats.Reroots += 2
		t.stats.Reversed += 2 * int64(n)
	}
}

// Uncaptured reports whether Drop can return to mark.
func (t *Tree) Uncaptured(mark Mark) bool { return int(mark) >= len(t.behind) }

// Drop is Unbind where Uncaptured holds.
func (t *Tree) Drop(mark Mark) {
	keep := int(mark) - len(t.behind)
	if t.carrying {
		for i := len(t.pending) - 1; i >= keep; i-- {
			t.pending[i].cell.Cover(t.pending[i].value)
		}
	}
	t.pending = t.pending[:keep]
}

// Unbind returns to the environment that mark stands for.
func (t *Tree) Unbind(mark Mark) {
	t.Drop(max(mark, Mark(len(t.behind))))
	for last := len(t.behind) - 1; last >= int(mark); last-- {
		a := t.behind[last]
		t.behind[last], t.behind = nil, t.behind[:last]
		t.Return(a)
	}
}

// Capture returns the current environment as a node, which stays valid for good.
func (t *Tree) Capture() *Node {
	if len(t.pending) == 0 {
		return t.base
	}
	if t.carrying {
		for i := len(t.pending) - 1; i >= 0; i-- {
			t.pending[i].exchange()
		}
	}
	for _, p := range t.pending {
		t.behind = append(t.behind, t.base)
		t.base = pairlis(p.cell, p.value, t.base)
	}
	t.pending = t.pending[:0]
	if t.carrying {
		reroot(t.base)
	}
	return t.base
}

func (p *pending) exchange() { p.value = p.cell.Cover(p.value) }

// Enter makes a the current environment, as a FUNARG does. Unbind comes back.
func (t *Tree) Enter(a *Node) {
	if a != t.base || len(t.pending) > 0 {
		t.behind = append(t.behind, t.Capture())
		t.jump(a)
	}
}

// Path is a process's place in the tree: its environment, and those that its marks stand for.
type Path struct {
	behind []*Node
	here   *Node
}

// PathAt returns a path with no marks that stands at a.
func PathAt(a *Node) Path { return Path{here: a} }

// At returns the environment that mark stands for.
func (p Path) At(mark Mark) *Node {
	if int(mark) < len(p.behind) {
		return p.behind[mark]
	}
	return p.here
}

// Here returns the environment where p stands.
func (p Path) Here() *Node { return p.here }

// Switch makes p the current path, and returns the one that was.
func (t *Tree) Switch(p Path) Path {
	here := t.Capture()
	old := Path{t.behind, here}
	t.behind = p.behind
	t.jump(p.here)
	return old
}

// nearby is how many links Nearby searches before it leaves the job to Assoc.
const nearby = 32

// Nearby is a quicker Assoc for when the root is not carried. It returns nil if the search
// is long, or if the root is overdue to move. It neither moves the root nor counts the look-up.
func (t *Tree) Nearby(v *vcell.Cell) *core.Value {
	if t.mode == Auto && t.stats.Searched > t.rent.due+overdue {
		return nil
	}
	place, links := t.search(v, nearby)
	if place != nil {
		t.stats.Searched += int64(links)
	}
	return place
}

// search looks through the pending bindings and then the tree, giving up after limit links.
func (t *Tree) search(v *vcell.Cell, limit int) (place *core.Value, links int) {
	for i := len(t.pending) - 1; i >= 0; i-- {
		if links++; t.pending[i].cell == v {
			return &t.pending[i].value, links
		} else if links == limit {
			return nil, links
		}
	}
	binding, more := assoc(v, t.base, limit-links)
	if binding.IsNil() {
		return nil, limit
	}
	return &binding.Cell().Cdr, links + more
}

// Carrying reports whether the root is at the current environment, so that the value cells have all the answers.
func (t *Tree) Carrying() bool { return t.carrying }

// Peeked tells the statistics of n look-ups made without Assoc.
func (t *Tree) Peeked(n int) { t.stats.Lookups += int64(n) }

// Assoc returns where the value of v in the current environment is stored, and how many links it searched.
// The place is good until the tree is next used.
func (t *Tree) Assoc(v *vcell.Cell) (place *core.Value, links int) {
	t.stats.Lookups++
	if t.Balance(); t.carrying {
		return v.Place(), 0
	}
	if place, links = t.search(v, math.MaxInt); place == &v.Pair.Cell().Cdr {
		t.rent.due = t.rent.since + movePrice*int64(links) - 1 // the search went all the way, so the price is known
	}
	t.stats.Searched += int64(links)
	return place, links
}

// AtTop reports whether the a-list is empty.
func (t *Tree) AtTop() bool { return t.base == t.top && len(t.pending) == 0 }

// Tidy forgets what returned calls left on the stack, so that it can be collected.
func (t *Tree) Tidy() {
	if cap(t.pending) > 4*len(t.pending)+1024 {
		t.pending = slices.Clone(t.pending)
	}
	clear(t.pending[len(t.pending):cap(t.pending)])
}
