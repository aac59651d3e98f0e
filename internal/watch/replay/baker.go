// The four modes of envtree, on a tree and value cells of their own.

package replay

import (
	"lisp15/envtree"
	"lisp15/internal/core"
	"lisp15/internal/watch/record"
	"lisp15/vcell"
)

// Baker is an environment tree in one mode. The value of each of its bindings is the recorded binding.
type Baker struct {
	tree      *envtree.Tree
	heap      *core.Heap
	variables map[core.Value]*vcell.Cell
	environments[*envtree.Node]
}

// NewBaker returns a strategy that has seen no events.
func NewBaker(mode envtree.Mode) *Baker {
	b := &Baker{tree: envtree.New(mode), heap: core.NewHeap(), variables: map[core.Value]*vcell.Cell{}}
	b.live = map[int]*envtree.Node{0: b.tree.Top()}
	return b
}

func (b *Baker) variable(name core.Value) *vcell.Cell {
	if b.variables[name] == nil {
		v := vcell.Of(b.heap.NewSymbol("").Value())
		*v.Place(), b.variables[name] = core.Nil, v
	}
	return b.variables[name]
}

// onWayToRoot reports whether the link to a node that nothing else can reach is reversed.
func onWayToRoot(dead [2]*envtree.Node) bool {
	toward, _ := dead[1].Toward()
	return toward == dead[0]
}

// Play implements Strategy.
func (b *Baker) Play(e record.Event) core.Value {
	switch e.Kind {
	case record.Bind, record.Adopt:
		n := envtree.Adopt(core.Cons(b.variable(e.Name).Symbol().Value(), e.Pair), b.live[e.Parent])
		b.add(e.Env, n, onWayToRoot)
		if e.Kind == record.Bind {
			b.tree.Return(n) // carries the root over one link, in either direction
			b.tree.Bound(1)
		}
	case record.Return:
		b.tree.Return(b.live[e.Env])
	case record.Enter, record.Switch:
		b.tree.Switch(envtree.PathAt(b.live[e.Env]))
	case record.Home:
		b.tree.Switch(envtree.PathAt(b.tree.Top()))
		b.tree.Home()
	case record.Shallow:
		b.tree.Shallow()
	case record.Release:
		b.release(e.Env, b.tree.NodeOf(b.live[e.Env].Alist().Cdr()), onWayToRoot)
	case record.Lookup, record.Set:
		place, _, _ := b.tree.Assoc(b.variable(e.Name))
		return *place
	}
	return core.Nil
}

// Cost implements Strategy.
func (b *Baker) Cost() Cost {
	stats := b.tree.Stats()
	return Cost{b.tree.Mode().String(), stats.Searched, stats.Reversed, b.peak}
}
