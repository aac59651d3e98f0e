// Package statespace is shallow binding as in Figure 4 of Haynes and Salter,
// "Maintaining Dynamic State: Deep, Shallow, and Parallel". No program runs on it:
// it is one of the strategies whose costs --compare counts.
//
// The value cells hold the bindings of one node, which is called the focus. Links
// never turn around. Instead, the focus and its ancestors are marked as "in", and
// all other nodes as "out". The focus moves only when a variable is used or bound.
package statespace

import "slices"

// Node is an environment.
type Node[Name comparable, Value any] struct {
	in     bool
	name   Name
	value  Value // the one that it hides while it is in, else its own
	parent *Node[Name, Value]
}

// In reports whether n is the focus or one of its ancestors.
func (n *Node[Name, Value]) In() bool { return n.in }

// Space is a tree of environments, and the values of the variables at its focus.
type Space[Name comparable, Value any] struct {
	Top   *Node[Name, Value] // where every variable has the zero Value
	Moved int64              // how many nodes have been entered or left

	focus  *Node[Name, Value]
	values map[Name]Value
}

// New returns a space that holds only the top level.
func New[Name comparable, Value any]() *Space[Name, Value] {
	top := &Node[Name, Value]{in: true}
	return &Space[Name, Value]{Top: top, focus: top, values: map[Name]Value{}}
}

// Lookup returns the value of x at l.
func (s *Space[Name, Value]) Lookup(x Name, l *Node[Name, Value]) Value {
	s.refocus(l)
	return s.values[x]
}

// Update returns l extended with a binding of x to v.
func (s *Space[Name, Value]) Update(x Name, v Value, l *Node[Name, Value]) *Node[Name, Value] {
	n := &Node[Name, Value]{name: x, value: v, parent: l}
	s.refocus(n)
	return n
}

func (s *Space[Name, Value]) refocus(l *Node[Name, Value]) {
	var entering []*Node[Name, Value]
	for ; !l.in; l = l.parent {
		entering = append(entering, l)
	}
	for ; s.focus != l; s.focus = s.focus.parent {
		s.cross(s.focus)
	}
	for _, s.focus = range slices.Backward(entering) {
		s.cross(s.focus)
	}
}

// cross enters or leaves n.
func (s *Space[Name, Value]) cross(n *Node[Name, Value]) {
	n.in = !n.in
	n.value, s.values[n.name] = s.values[n.name], n.value
	s.Moved++
}
