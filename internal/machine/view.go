// Looking at the tree without changing it.

package machine

import (
	"slices"

	"lisp15/envtree"
	"lisp15/internal/core"
	"lisp15/internal/picture"
	"lisp15/sexpr"
	"lisp15/vcell"
)

// closureSearch bounds how many cells are looked through for FUNARGs.
const closureSearch = 200_000

// DrawTree prints the tree, as SHOWTREE does.
func (m *Machine) DrawTree() Value {
	m.EndLine()
	view := m.View()
	m.write(view.Text())
	if m.ShowTree != nil {
		m.ShowTree(view)
	}
	return core.Nil
}

// View returns the part of the tree that processes and closures stand in.
func (m *Machine) View() *picture.Tree {
	v := viewer{m: m, nodes: map[*envtree.Node]*picture.Node{}, names: map[Value]bool{}, budget: closureSearch}
	v.tree.Top = v.node(m.env.Top())
	v.showPending()
	v.node(m.env.Root())
	for _, p := range append([]*process{m.main}, m.scheduler.Live()...) {
		if p != m.process && p.State.path.Here() != nil {
			v.node(p.State.path.Here()).Stand(p.String())
		}
	}
	for _, s := range m.Symbols() {
		if value, ok := vcell.Of(s.Value()).Get(); ok {
			v.variable(s.Value(), value)
		} else if apval := m.meaning(s).Apval; apval != m.oblist {
			v.values = append(v.values, held{s.Value(), apval})
		}
	}
	for len(v.values) > 0 {
		h := v.values[0]
		v.values = v.values[1:]
		v.findClosures(h)
	}
	for name := range v.names {
		value, _ := vcell.Of(name).Get()
		v.tree.Cells = append(v.tree.Cells, binding(name, value))
	}
	slices.SortFunc(v.tree.Cells, picture.Binding.Compare)
	return &v.tree
}

type viewer struct {
	m      *Machine
	tree   picture.Tree
	nodes  map[*envtree.Node]*picture.Node
	names  map[Value]bool
	values []held // still to be searched for closures
	budget int
}

type held struct{ name, value Value }

// Caption returns a value as pictures show it. A FUNARG is not spelled out, since its a-list is in the picture.
func Caption(v Value) string {
	switch {
	case v == core.Unbound():
		return "UNBOUND"
	case v.IsCons() && v.Car().Is("FUNARG") && v.Cdr().IsCons():
		return "#<closure>"
	}
	return sexpr.String(v, 24)
}

func binding(name, value Value) picture.Binding {
	return picture.Binding{Name: sexpr.Text(name), Value: Caption(value)}
}

func (v *viewer) variable(name, value Value) picture.Binding {
	v.names[name] = true
	if value.IsCons() {
		v.values = append(v.values, held{name, value})
	}
	return binding(name, value)
}

// node returns the picture of a, adding it and all that it extends.
func (v *viewer) node(a *envtree.Node) *picture.Node {
	older := func(n *envtree.Node) *envtree.Node { return v.m.env.NodeOf(n.Alist().Cdr()) }
	var added []*envtree.Node
	for n := a; v.nodes[n] == nil; n = older(n) {
		v.nodes[n], added = new(picture.Node), append(added, n)
		if n.Alist().IsNil() {
			break
		}
	}
	for _, n := range slices.Backward(added) {
		if !n.Alist().IsNil() {
			v.link(older(n), n)
		}
	}
	return v.nodes[a]
}

func (v *viewer) link(older, n *envtree.Node) {
	toward, pair := n.Toward()
	if toward != older {
		_, pair = older.Toward()
	}
	v.nodes[older].Add(v.nodes[n], v.variable(pair.Car(), pair.Cdr()), toward != older)
}

func (v *viewer) showPending() {
	base, links := v.m.env.Pending()
	here := v.node(base)
	for _, pair := range links {
		n := new(picture.Node)
		here.Add(n, v.variable(pair.Car(), pair.Cdr()), v.m.env.Carrying())
		here = n
	}
	here.Stand(v.m.process.String() + " (running)")
}

func (v *viewer) findClosures(h held) {
	for todo, steps := []Value{h.value}, 0; len(todo) > 0 && v.budget > 0 && steps < 2000; steps++ {
		x := todo[len(todo)-1]
		if todo, v.budget = todo[:len(todo)-1], v.budget-1; !x.IsCons() {
			continue
		}
		if x.Car() != v.m.funarg || !x.Cdr().IsCons() || !x.Cdr().Cdr().IsCons() {
			todo = append(todo, x.Cdr(), x.Car())
		} else if a := v.m.env.NodeOf(x.Cdr().Cdr().Car()); a != nil {
			v.node(a).Stand("closure in " + sexpr.Text(h.name))
		}
	}
}
