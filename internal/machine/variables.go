// Binding, reading and setting variables, and a-lists as environments.

package machine

import (
	"slices"

	"lisp15/envtree"
	"lisp15/internal/core"
	"lisp15/internal/record"
	"lisp15/vcell"
)

// variable returns the value cell of name, which the function who is about to bind or set.
func (m *Machine) variable(name Value, who string) *vcell.Cell {
	if !name.IsSymbol() {
		panic(errorf("", "%s: %s cannot be a variable", who, brief(name)))
	}
	m.Binds(name.Symbol())
	return vcell.Of(name)
}

func (m *Machine) bind(v *vcell.Cell, value Value) {
	m.env.MakeRoom(1)
	m.env.Bind(v, value)
	m.env.Bound(1)
	m.recorder.bound(m)
}

func (m *Machine) place(v *vcell.Cell) *Value {
	place, links := m.env.Assoc(v)
	m.patience -= links
	return place
}

// lookup returns the value of v in the current environment, or UNBOUND.
func (m *Machine) lookup(v *vcell.Cell) Value {
	place := m.place(v)
	m.recorder.accessed(m, record.Lookup, v, place)
	return *place
}

// valueOf evaluates a symbol that was written at the given place.
func (m *Machine) valueOf(name *core.Symbol, at core.Pos) Value {
	if apval := m.meaning(name).Apval; apval.IsCons() {
		if apval == m.oblist {
			return m.objectList()
		}
		return apval.Car()
	}
	v := m.lookup(vcell.Of(name.Value()))
	if v == core.Unbound() {
		panic(m.unbound(name, at))
	}
	return v
}

// set is SETQ or SET, whose diagnostic is code.
func (m *Machine) set(v *vcell.Cell, value Value, code string) {
	place := m.place(v)
	if *place == core.Unbound() && !m.env.AtTop() {
		name := v.Symbol().Name
		panic(errorf(code, "%s given on nonexistent program variable %s", map[string]string{"A4": "SETQ", "A5": "SET"}[code], name).
			hint("declare " + name + " in a PROG, or first set it at top level, or use CSETQ"))
	}
	*place = value
	m.recorder.accessed(m, record.Set, v, place)
}

// environment returns the node for an a-list. Pairs that the program made get new nodes.
func (m *Machine) environment(alist Value) *envtree.Node {
	var pairs []Value
	var loop core.LoopCheck
	rest := m.force(alist)
	for ; m.env.NodeOf(rest) == nil; rest = m.force(rest.Cdr()) {
		if !rest.IsCons() || loop.Again(rest) {
			panic(errorf("", "%s is not an a-list: it does not end in NIL", brief(alist)))
		}
		// SASSOC would never match anything but a pair with a symbol in front.
		if pair := m.force(rest.Car()); pair.IsCons() && pair.Car().IsSymbol() {
			pairs = append(pairs, pair)
		}
	}
	a := m.env.NodeOf(rest)
	m.patience -= len(pairs)
	for _, pair := range slices.Backward(pairs) {
		m.Binds(pair.Car().Symbol())
		a = envtree.Adopt(pair, a)
		m.recorder.adopted(m, a)
	}
	return a
}

// enterEnvironment makes a current until the innermost frame returns.
func (m *Machine) enterEnvironment(a *envtree.Node) {
	m.env.Enter(a)
	m.recorder.moved(m, record.Enter)
}

// rename is RPLACA of a pair that is a binding.
func (m *Machine) rename(pair *core.Cell, name Value) {
	m.variable(name, "RPLACA of a binding")
	m.recorder.reshaped(m)
	m.env.Edit(func() { pair.Car = name })
}

// relink is RPLACA or RPLACD of a link of an environment.
func (m *Machine) relink(link, pair, rest Value) {
	if !pair.IsCons() {
		panic(errorf("", "%s cannot go on an a-list: it is not a pair", brief(pair)))
	}
	m.variable(pair.Car(), "RPLACA of an a-list")
	older, ok := m.environment(rest), false
	m.recorder.reshaped(m)
	if m.env.Edit(func() { ok = m.env.NodeOf(link).Relink(pair, older) }); !ok {
		panic(errorf("", "an environment cannot be made circular"))
	}
}
