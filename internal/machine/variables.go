// Binding, reading and setting variables, and a-lists as environments.

package machine

import (
	"slices"
	"unsafe"

	"lisp15/envtree"
	"lisp15/internal/core"
	"lisp15/sexpr"
	"lisp15/vcell"
)

type variable = *vcell.Cell

// variable returns the value cell of an atom that is about to be bound or set, and so might hide an addition or a macro.
func (m *Machine) variable(name Value) variable {
	if !name.IsSymbol() { // NIL or a number, as in (PROG (NIL) ...): bound, but never looked up
		name = m.original(sexpr.Text(name)).Value()
	}
	if meaning := &name.Symbol().Meaning; !meaning.Bound {
		meaning.Bound = true
		if m.meaning(name.Symbol()); !meaning.Addition.IsNil() || !meaning.Macro.IsNil() {
			m.newEpoch()
		}
	}
	return vcell.Of(name)
}

// nameable is variable for a name that has to be a symbol, for the function who.
func (m *Machine) nameable(name Value, who string) variable {
	if !name.IsSymbol() {
		panic(Errorf("", "%s: %s cannot be a variable", who, Brief(name)))
	}
	return m.variable(name)
}

// variablesIn returns the variables in a list, which is part of form. They are good until it is next called.
func (m *Machine) variablesIn(list, form Value, shape string) []variable {
	var loop core.LoopCheck
	m.variables = m.variables[:0]
	for ; list.IsCons() && !list.Car().IsCons() && !loop.Again(list); list = list.Cdr() {
		m.variables = append(m.variables, m.variable(list.Car()))
	}
	if !list.IsNil() {
		panic(malformed(form, shape+", where each variable is an atomic symbol"))
	}
	return m.variables
}

func (m *Machine) bind(v variable, value Value) {
	m.env.MakeRoom(1)
	m.env.Bind(v, value)
	m.env.Bound(1)
	m.tell(Bound)
}

// bindArguments takes the arguments of the function fn off the stack, and binds its variables.
func (m *Machine) bindArguments(name *core.Symbol, fn Value, variables []variable) {
	args := m.top(len(variables))
	m.sp -= len(args)
	if m.options.Watch != nil {
		m.emitCall(Called, name, fn, Flow{Arguments: args})
		for i, v := range slices.Backward(variables) {
			m.bind(v, args[i])
		}
		return
	}
	m.env.MakeRoom(len(args))
	for i := len(args) - 1; i >= 0; i-- {
		m.env.Bind(variables[i], args[i])
	}
	m.env.Bound(len(args))
}

func (m *Machine) unbind(mark envtree.Mark) {
	for m.options.Watch != nil && m.env.Mark() > mark { // a link at a time, for the watcher
		m.env.Unbind(m.env.Mark() - 1)
		m.tell(Returned)
	}
	m.env.Unbind(mark)
}

// unbindNewest undoes one binding that has no frame of its own.
func (m *Machine) unbindNewest() {
	if mark := m.env.Mark(); mark > 0 {
		m.unbind(mark - 1)
		return
	}
	m.env.Return(m.env.NodeOf(m.env.Capture().Alist().Cdr())) // freezing has forgotten the way back
	m.tell(Returned)
}

// lookup returns the value of v, written at the given place, in the current environment. That may be UNBOUND.
func (m *Machine) lookup(v variable, at core.Pos) Value {
	place, pair, links := m.env.Assoc(v)
	m.workLeft -= links
	m.tellAccess(LookedUp, v, pair, *place, at)
	return *place
}

// valueOf evaluates a symbol. It returns UNBOUND if that has no value.
func (m *Machine) valueOf(name *core.Symbol, at core.Pos) Value {
	if apval := m.meaning(name).Apval; apval.IsCons() {
		if apval == m.oblist {
			m.rplaca(apval.Cell(), m.builtins.library.Oblist(m.call()))
		}
		return apval.Car()
	}
	v := m.lookup(vcell.Of(name.Value()), at)
	if v == core.Unbound() && m.rules.PrivateVariables {
		if cell, _ := m.declaration(name); cell.IsCons() {
			return cell.Car()
		} else if name.Name == "ALIST" {
			return m.alist()
		}
	}
	return v
}

func (m *Machine) setq(v variable, value Value, statement bool) {
	m.set(v, value, "A4", "SETQ")
	if statement && m.tracing.setq {
		m.traceSetq(v, value)
	}
}

// set is SETQ or SET, whose diagnostic is code.
func (m *Machine) set(v variable, value Value, code, who string) {
	place, pair, links := m.env.Assoc(v)
	m.workLeft -= links
	if *place == core.Unbound() {
		if cell, _ := m.declaration(v.Symbol()); cell.IsCons() {
			m.rplaca(cell.Cell(), value)
			return
		}
		if !m.env.AtTop() && !m.rules.FreeSetq {
			panic(Errorf(code, "%s given on nonexistent program variable %s", who, v.Name).
				Hint("declare " + v.Name + " in a PROG, or first set it at top level, or use CSETQ"))
		}
	}
	if pair.IsCons() {
		m.heap.Changing(pair)
	}
	*place = value
	m.tellAccess(Assigned, v, pair, value, 0)
}

// TopLevel returns the value of s in the empty a-list, if it has one.
func (m *Machine) TopLevel(s *core.Symbol) (Value, bool) {
	switch cell, _ := m.declaration(s); {
	case m.meaning(s).Apval.IsCons():
		return s.Meaning.Apval.Car(), true
	case s.TopLevel().Cdr != core.Unbound():
		return s.TopLevel().Cdr, true
	case cell.IsCons():
		return cell.Car(), true
	}
	return core.Nil, false
}

// SetTopLevel gives the variable s a value in the empty a-list.
func (m *Machine) SetTopLevel(s *core.Symbol, value Value) {
	if cell, _ := m.declaration(s); cell.IsCons() && s.TopLevel().Cdr == core.Unbound() {
		m.rplaca(cell.Cell(), value)
		return
	}
	m.variable(s.Value())
	m.heap.Changing(s.TopLevel().Value())
	s.TopLevel().Cdr = value
}

// alist captures the current environment, and returns it as a list.
func (m *Machine) alist() Value {
	a := m.env.Capture()
	m.tellNode(Captured, a)
	return a.Alist()
}

// adoptedBytes is what environment takes for each link that the program made.
const adoptedBytes = int64(unsafe.Sizeof(envtree.Node{})) + 16

// environment returns the node for an a-list. Links that the program made get new nodes.
func (m *Machine) environment(alist Value) *envtree.Node {
	if a := m.env.NodeOf(alist); a != nil {
		return a
	}
	var few [8]Value
	var loop core.LoopCheck
	elements, rest := few[:0], m.force(alist)
	for ; m.env.NodeOf(rest) == nil; rest = m.force(rest.Cdr()) {
		if !rest.IsCons() || loop.Again(rest) {
			panic(Errorf("", "%s is not an a-list: it does not end in NIL", Brief(alist)))
		}
		if len(elements) == cap(elements) {
			m.call().Reserve(adoptedBytes * int64(len(elements)))
		}
		elements = append(elements, m.force(rest.Car()))
	}
	a := m.env.NodeOf(rest)
	m.workLeft -= 2 * len(elements)
	for _, element := range slices.Backward(elements) {
		m.mayBind(element)
		a = envtree.Adopt(element, a)
		m.tellNode(Adopted, a)
	}
	return a
}

// mayBind notes the variable, if any, that an element of an a-list binds.
func (m *Machine) mayBind(element Value) {
	if element.IsCons() && element.Car().IsSymbol() {
		m.variable(element.Car())
	}
}

// enterEnvironment makes a current until the innermost frame returns, unless it is nil.
func (m *Machine) enterEnvironment(a *envtree.Node) {
	if a != nil {
		m.env.Enter(a)
		m.tell(Entered)
	}
}
