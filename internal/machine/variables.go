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

// variable is the value cell of a symbol, by which the tree knows that symbol.
type variable = *vcell.Cell

// variable returns the value cell of an atom that is about to be bound or set. Every binding must get its cell here,
// because a name's first use as a variable may hide an addition or a macro that compiled code relies on.
func (m *Machine) variable(name Value) variable {
	if !name.IsSymbol() { // NIL or a number, as in (PROG (NIL) ...), is bound but never looked up.
		name = m.original(sexpr.Text(name)).Value()
	}
	if meaning := &name.Symbol().Meaning; !meaning.Bound {
		meaning.Bound = true
		m.meaning(name.Symbol()) // brings meaning up to date
		if !meaning.Addition.IsNil() || !meaning.Macro.IsNil() {
			m.newEpoch()
		}
	}
	return vcell.Of(name)
}

// nameable returns the value cell of name as Machine.variable does, but fails unless name is a symbol. The message
// blames the function who.
func (m *Machine) nameable(name Value, who string) variable {
	if !name.IsSymbol() {
		panic(Errorf("", "%s: %s cannot be a variable", who, Brief(name)))
	}
	return m.variable(name)
}

// variablesIn returns the variables in a list that is part of form. The next call overwrites the result.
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

// bindArguments takes the arguments of the function fn off the stack, and binds its variables. The last is bound first,
// so that the a-list has them in the order that they were written.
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

// unbind goes back to the environment that mark stands for.
func (m *Machine) unbind(mark envtree.Mark) {
	for m.options.Watch != nil && m.env.Mark() > mark { // A watcher is told of one link at a time.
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
	// Freezing the stack has dropped the marks, so the way back is found from the a-list.
	older := m.env.NodeOf(m.env.Capture().Alist().Cdr())
	m.env.Return(older)
	m.tell(Returned)
}

// lookup returns the value of v in the current environment, or UNBOUND. A watcher is told that v was written at the
// given place.
func (m *Machine) lookup(v variable, at core.Pos) Value {
	place, pair, links := m.env.Assoc(v)
	m.workLeft -= links
	m.tellAccess(LookedUp, v, pair, *place, at)
	return *place
}

// valueOf evaluates a symbol, whose APVAL comes before any binding. It returns UNBOUND if the symbol has no value.
func (m *Machine) valueOf(name *core.Symbol, at core.Pos) Value {
	if apval := m.meaning(name).Apval; apval.IsCons() {
		if apval == m.oblist { // The list of all symbols is made only when the program asks for it.
			m.rplaca(apval.Cell(), m.builtins.library.Oblist(m.call()))
		}
		return apval.Car()
	}
	v := m.lookup(vcell.Of(name.Value()), at)
	if v == core.Unbound() && m.rules.PrivateVariables {
		if cell, _ := m.declaration(name); cell.IsCons() {
			return cell.Car()
		}
		if name.Name == "ALIST" {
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

// set does the work of SETQ and SET. If v has no binding and may not be given one, set fails with the given code, and
// blames the function who.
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
	cell, _ := m.declaration(s)
	switch {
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
	m.variable(s.Value()) // notes that s is now a variable
	m.heap.Changing(s.TopLevel().Value())
	s.TopLevel().Cdr = value
}

// alist captures the current environment, and returns it as a list.
func (m *Machine) alist() Value {
	a := m.env.Capture()
	m.tellNode(Captured, a)
	return a.Alist()
}

// adoptedBytes is about how much memory Machine.environment takes for each link that the program made.
const adoptedBytes = int64(unsafe.Sizeof(envtree.Node{})) + 16

// environment returns the node for an a-list. Links that the program made get new nodes.
func (m *Machine) environment(alist Value) *envtree.Node {
	if a := m.env.NodeOf(alist); a != nil {
		return a
	}
	var few [8]Value
	var loop core.LoopCheck
	elements := few[:0]
	rest := m.force(alist)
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

// enterEnvironment makes a the current environment until the innermost frame returns. If a is nil, nothing changes.
func (m *Machine) enterEnvironment(a *envtree.Node) {
	if a != nil {
		m.env.Enter(a)
		m.tell(Entered)
	}
}
