// Package envtree is the environment tree of Henry Baker's "Shallow Binding in
// Lisp 1.5" (CACM 21:7, 1978).
//
// Each node is an environment, which differs from its parent by one binding. The
// root's bindings are in the value cells. So to find a variable, assoc searches
// toward the root, and reads the variable's cell if it gets there. Rerooting turns
// the links on a path around and moves the bindings along it, in such a way that
// every variable keeps its value in every environment. Only the lengths of the
// searches change.
//
// Read the files in this order. baker.go follows the paper's figures. tree.go adds the
// current environment, lookup.go finds variables in it, and path.go changes it for another
// process's. policy.go decides when the root moves. alist.go shows environments to programs,
// and watch.go shows the steps of a reroot to an observer.
package envtree

import (
	"lisp15/internal/core"
	"lisp15/vcell"
)

// Node is an environment.
type Node struct {
	// A program sees the environment as an a-list, which is made of these two cells. Rerooting never touches them.
	link core.Cell // (pair . older a-list); it comes first, so that its address is the node's
	pair core.Cell // (variable . value), unless the program supplied a pair of its own

	binding core.Value // how this environment differs from its parent; NIL at the root
	parent  *Node      // the next node toward the root; nil at the root
}

// name is the variable of a binding.
func name(binding core.Value) core.Value { return binding.Car() }

// assoc returns the binding of v in a (Fig. 1), and how many links it searched.
// It returns NIL rather than search more than limit.
func assoc(v *vcell.Cell, a *Node, limit int) (binding core.Value, links int) {
	for ; a.parent != nil; a = a.parent {
		links++
		if name(a.binding) == v.Symbol().Value() {
			return a.binding, links
		}
		if links == limit {
			return core.Nil, links
		}
	}
	return v.Pair, links
}

// pairlis makes the new node n extend a with a binding of v to value (Fig. 2, for one variable).
func pairlis(n *Node, v *vcell.Cell, value core.Value, a *Node) *Node {
	n.pair.Car, n.pair.Cdr = v.Symbol().Value(), value
	n.extend(n.pair.Value(), a)
	return n
}

// reroot makes a the root, with no stack and no allocation (Fig. 4). It returns how many links it reversed.
//
// It makes two passes. The first climbs to the old root and turns each link, so that the links themselves remember
// the way back, as in the marking algorithm of Deutsch, Schorr and Waite. The second comes down that way, and exchanges
// each binding with its value cell. Between the passes assoc gives wrong answers, so nothing else may run.
func reroot(a *Node, watch watcher) (links int) {
	for p := nreverse(a, watch); p.parent != nil; p = p.parent {
		p.binding = p.parent.binding
		if v := name(p.binding); v.IsSymbol() { // A program may put anything on an a-list.
			p.binding = vcell.Of(v).Exchange(p.binding)
		}
		watch.saw(p, p.binding)
		links++
	}
	a.binding = core.Nil
	return links
}

// nreverse turns around the links from a to the root, and returns the old root.
func nreverse(a *Node, watch watcher) *Node {
	var reversed *Node
	for a != nil {
		next := a.parent
		a.parent = reversed
		watch.saw(a, core.Nil)
		reversed = a
		a = next
	}
	return reversed
}
