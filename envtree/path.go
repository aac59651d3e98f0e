// Changing from one process's place in the tree to another's.

package envtree

import (
	"slices"

	"lisp15/internal/core"
)

// Path is a process's place in the tree: its environment, and those that its marks stand for.
type Path struct {
	steps []step // all are ways back
	here  *Node
}

// PathAt returns a path with no marks that stands at a.
func PathAt(a *Node) Path { return Path{here: a} }

// At returns the environment that mark stands for.
func (p Path) At(mark Mark) *Node {
	if int(mark) < len(p.steps) {
		return p.steps[mark].node()
	}
	return p.here
}

// Here returns the environment where p stands.
func (p Path) Here() *Node { return p.here }

// Clone returns a path that stays as p is now.
func (p Path) Clone() Path { return Path{slices.Clone(p.steps), p.here} }

// Hold implements core.Holder.
func (p Path) Hold(t *core.Tracer) {
	for _, s := range p.steps {
		t.Add(s.value)
	}
	if p.here != nil {
		t.Add(p.here.Alist())
	}
}

// Hold implements core.Holder.
func (t *Tree) Hold(tracer *core.Tracer) {
	tracer.Bytes += 8 * int64(len(t.steps))
	Path{t.steps, t.base}.Hold(tracer)
}

// Switch makes p the current path, and returns the one that was.
func (t *Tree) Switch(p Path) Path {
	here := t.Capture()
	t.captureWaiting()
	old := Path{t.steps, here}
	t.steps = p.steps
	t.floor = len(p.steps)
	t.jump(p.here)
	return old
}

// captureWaiting gives nodes to all the waiting runs, since a Path can hold no pending binding.
func (t *Tree) captureWaiting() {
	t.catchUp()
	for _, start := range t.waiting {
		end := start
		for t.steps[end].isPending() {
			end++
		}
		extended := t.steps[end].node()
		t.steps[end] = backTo(t.giveNodes(t.steps[start:end], extended))
	}
	t.waiting = t.waiting[:0]
}
