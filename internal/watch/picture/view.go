// Looking at a machine's tree without changing it.

package picture

import (
	"slices"

	"lisp15/envtree"
	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/sexpr"
	"lisp15/vcell"
)

// closureSearch bounds how many cells are looked through for FUNARGs.
const closureSearch = 200_000

// Subject is a machine, or a built-in's view of one.
type Subject interface {
	Heap() *core.Heap
	Tree() *envtree.Tree
	Standings() []machine.Standing
	Meaning(*core.Symbol) *core.Meaning
	Text(atom core.Value) string
}

// Of returns the part of the tree that processes, closures and any others stand in.
func Of(subject Subject, others ...machine.Standing) *Tree {
	v := viewer{subject: subject, nodes: map[*envtree.Node]*Node{}, names: map[core.Value]bool{}, budget: closureSearch}
	standings := append(subject.Standings(), others...)
	v.tree.Top = v.node(subject.Tree().Top())
	v.showPending(standings[0].Who)
	v.node(subject.Tree().Root())
	for _, s := range standings[1:] {
		v.node(s.Env).Stand(s.Who)
	}
	for _, s := range subject.Heap().SortedSymbols() {
		if value, ok := vcell.Of(s.Value()).Get(); ok && !s.Meaning.Preset {
			v.variable(s.Value(), value)
		} else if s.Name != "OBLIST" {
			v.values = append(v.values, held{s.Value(), subject.Meaning(s).Apval})
		}
	}
	for len(v.values) > 0 {
		h := v.values[0]
		v.values = v.values[1:]
		v.findClosures(h)
	}
	for name := range v.names {
		value, _ := vcell.Of(name).Get()
		v.tree.Cells = append(v.tree.Cells, v.binding(name, value))
	}
	slices.SortFunc(v.tree.Cells, Binding.Compare)
	return &v.tree
}

type viewer struct {
	subject Subject
	tree    Tree
	nodes   map[*envtree.Node]*Node
	names   map[core.Value]bool
	values  []held // still to be searched for closures
	budget  int
}

type held struct{ name, value core.Value }

// caption returns a value as pictures show it. A FUNARG is not spelled out, since its a-list is in the picture.
func (v *viewer) caption(x core.Value) string {
	switch {
	case x == core.Unbound():
		return "UNBOUND"
	case x.IsCons() && x.Car().Is("FUNARG") && x.Cdr().IsCons():
		return "#<closure>"
	}
	return sexpr.Abridged(x, 24, v.subject.Text)
}

func (v *viewer) binding(name, value core.Value) Binding {
	return Binding{Name: sexpr.String(name, 1<<10), Value: v.caption(value)}
}

func (v *viewer) variable(name, value core.Value) Binding {
	if name.IsSymbol() {
		v.names[name] = true
	}
	if value.IsCons() {
		v.values = append(v.values, held{name, value})
	}
	return v.binding(name, value)
}

// node returns the picture of a, adding it and all that it extends.
func (v *viewer) node(a *envtree.Node) *Node {
	older := func(n *envtree.Node) *envtree.Node { return v.subject.Tree().NodeOf(n.Alist().Cdr()) }
	var added []*envtree.Node
	for n := a; v.nodes[n] == nil; n = older(n) {
		v.nodes[n], added = new(Node), append(added, n)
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

func (v *viewer) showPending(who string) {
	base, links := v.subject.Tree().Pending()
	here := v.node(base)
	for _, pair := range links {
		n := new(Node)
		here.Add(n, v.variable(pair.Car(), pair.Cdr()), v.subject.Tree().Carrying())
		here = n
	}
	here.Stand(who)
}

func (v *viewer) findClosures(h held) {
	for todo, steps := []core.Value{h.value}, 0; len(todo) > 0 && v.budget > 0 && steps < 2000; steps++ {
		x := todo[len(todo)-1]
		todo, v.budget = todo[:len(todo)-1], v.budget-1
		if !x.IsCons() {
			continue
		}
		if !x.Car().Is("FUNARG") || !x.Cdr().IsCons() || !x.Cdr().Cdr().IsCons() {
			todo = append(todo, x.Cdr(), x.Car())
		} else if a := v.subject.Tree().NodeOf(x.Cdr().Cdr().Car()); a != nil {
			v.node(a).Stand("closure in " + sexpr.String(h.name, 1<<10))
		}
	}
}
