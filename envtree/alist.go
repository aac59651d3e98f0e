// Environments as the a-lists that programs read and change.

package envtree

import (
	"lisp15/internal/core"
	"lisp15/vcell"
)

// extend makes n the environment that is a with binding in front.
func (n *Node) extend(binding core.Value, a *Node) {
	binding.Cell().Marks |= core.Binding
	n.link.Marks |= core.Link
	n.link.Car, n.link.Cdr = binding, a.Alist()
	n.binding, n.parent = binding, a
}

// attach is extend for any element of an a-list. An element that is not a pair binds nothing.
func (n *Node) attach(element core.Value, a *Node) {
	if element.IsCons() {
		n.extend(element, a)
		return
	}
	n.extend(core.Cons(core.Nil, core.Nil), a)
	n.link.Car = element
}

// Alist returns the environment as a list of pairs, the newest first.
// The pairs are the bindings themselves, wherever the root is.
func (n *Node) Alist() core.Value {
	if n.link.Marks&core.Link == 0 { // Only the top level extends nothing.
		return core.Nil
	}
	return n.link.Value()
}

// assocEitherWay is assoc, but goes along the a-list of a as well, and takes whichever search ends first.
// A closure is often near its free variables and the top level, and far from where a recursion has taken the root.
func assocEitherWay(v *vcell.Cell, a *Node, limit int) (binding core.Value, links int) {
	older := a.Alist()
	for ; a.parent != nil; a = a.parent {
		links++
		switch {
		case name(a.binding) == v.Symbol().Value():
			return a.binding, links
		case older.IsNil():
			return v.Symbol().TopLevel().Value(), links
		case older.Car().IsCons() && name(older.Car()) == v.Symbol().Value():
			return older.Car(), links
		case links == limit:
			return core.Nil, links
		}
		older = older.Cdr()
	}
	return v.Pair, links
}

// NodeOf returns the environment whose Alist is alist, or nil if there is none.
func (t *Tree) NodeOf(alist core.Value) *Node {
	switch {
	case alist.IsNil():
		return t.top
	case alist.IsCons() && alist.Cell().Marks&core.Link != 0:
		return core.As[Node](alist)
	}
	return nil
}

// Adopt extends a with an element of the program's own, which is usually a pair.
func Adopt(pair core.Value, a *Node) *Node {
	n := new(Node)
	n.attach(pair, a)
	return n
}

// Edit moves the root to the top level and calls change, which may then rename a binding or Relink a node.
func (t *Tree) Edit(change func()) {
	t.Home()
	change()
	t.jump(t.base)
}

// Relink makes n the environment that is a with pair in front. Call it inside Edit.
// It refuses, and returns false, if a is n or extends it.
func (n *Node) Relink(pair core.Value, a *Node) bool {
	for older := a; older != nil; older = older.parent {
		if older == n {
			return false
		}
	}
	n.attach(pair, a)
	return true
}

// Toward returns the next node toward the root and the binding on that link, or nil at the root.
func (n *Node) Toward() (*Node, core.Value) { return n.parent, n.binding }

// Root returns the root of the nodes. While the root is carried, pending bindings may lie beyond it.
func (t *Tree) Root() *Node {
	root := t.base
	for root.parent != nil {
		root = root.parent
	}
	return root
}

// Reattach makes n a child of a again, after its a-list has been put back as it was. The root must be at the top level.
func (n *Node) Reattach(a *Node) { n.attach(n.link.Car, a) }

// Pending returns the current environment's bindings that have no node, the oldest first, and the node that they extend.
// Each is a (name . value). While the root is carried they are reversed links, which hold the values that were covered.
func (t *Tree) Pending() (base *Node, links []core.Value) {
	t.catchUp()
	for _, p := range t.active() {
		if p.value == core.Indirect() {
			p.value = p.cell.Pair.Cdr()
		}
		links = append(links, core.Cons(p.cell.Symbol().Value(), p.value))
	}
	return t.base, links
}
