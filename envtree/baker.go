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
// baker.go follows the paper's figures. tree.go adds the current environment, and
// policy.go decides when the root moves.
package envtree

import (
	"lisp15/internal/core"
	"lisp15/vcell"
)

// Node is an environment.
type Node struct {
	// The environment as a program sees it, an a-list, which rerooting never touches.
	link core.Cell // (pair . older a-list); first, so that NodeOf can find the node from it
	pair core.Cell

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
		} else if links == limit {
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

// reroot makes a the root, with no stack and no allocation (Fig. 4).
// It returns how many links it reversed.
func reroot(a *Node) (links int) {
	for p := nreverse(a); p.parent != nil; p = p.parent {
		p.binding = p.parent.binding
		if v := name(p.binding); v.IsSymbol() { // a program may put anything on an a-list
			p.binding = vcell.Of(v).Exchange(p.binding)
		}
		links++
	}
	a.binding = core.Nil
	return links
}

// nreverse turns around the links from a to the root, and returns the old root.
func nreverse(a *Node) *Node {
	var reversed *Node
	for a != nil {
		a.parent, reversed, a = reversed, a, a.parent
	}
	return reversed
}
