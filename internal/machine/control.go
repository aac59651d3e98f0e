// How a built-in's Control may end: by going on to some Lisp, by leaving, or by waiting.
// Each of these takes the arguments off the stack. The value that they lead to is the built-in's.

package machine

import (
	"lisp15/envtree"
	"lisp15/internal/core"
)

// Here is the a-list that stands for the current environment, at no cost.
func Here() Value { return core.Indirect() }

// Give ends with a value, as an Fn does.
func (c *Call) Give(v Value) {
	c.m().accept()
	c.deliver(v)
}

// acceptIn accepts the pending call and gives it a frame, in the environment of alist.
func (m *Machine) acceptIn(alist Value) {
	a := m.elsewhere(alist)
	m.accept()
	m.pushFrame(0)
	m.enterEnvironment(a)
}

// elsewhere is environment, but returns nil for Here.
func (m *Machine) elsewhere(alist Value) *envtree.Node {
	if alist == Here() {
		return nil
	}
	return m.environment(alist)
}

// Eval is EVAL.
func (c *Call) Eval(form, alist Value) {
	if !form.IsCons() && !form.IsSymbol() && c.env.NodeOf(alist) != nil {
		c.Give(form)
		return
	}
	c.m().settleCode(form)
	a := c.m().elsewhere(alist)
	c.m().accept()
	c.m().evalIn(form, a)
}

// evalIn gives form a frame, and starts on it in a, or here if that is nil.
func (m *Machine) evalIn(form Value, a *envtree.Node) {
	m.pushFrame(0)
	m.enterEnvironment(a)
	m.evaluate(form)
}

// Apply is APPLY.
func (c *Call) Apply(fn, arguments, alist Value) {
	var few [8]Value
	args := c.appendElements(few[:0], arguments, "the second argument of APPLY")
	c.m().settleCode(fn)
	c.m().acceptIn(alist)
	c.m().applyTo(fn, args...)
}

// Evalquote evaluates a doublet, with an empty a-list.
func (c *Call) Evalquote(fn, args Value) {
	c.m().acceptIn(core.Nil)
	c.m().evalquote(fn, args)
}

// Funcall applies the first of the built-in's arguments to the others.
func (c *Call) Funcall(args []Value) {
	c.pending = pendingCall{}
	c.m().walk(c.m().apply(c.popUnder(len(args)-1), len(args)-1))
}

// Original returns a symbol that no program can name or redefine, which stands for the built-in of that name.
func (c *Call) Original(name string) Value { return c.m().original(name).Value() }

// Return is RETURN.
func (c *Call) Return(v Value) {
	c.m().accept()
	c.m().leave(v)
}

// Signal is ERROR. It does without Go's panic, and spells the message only if someone is to see it.
func (c *Call) Signal(v Value) { c.m().raise(&Error{Code: "A1", Value: v, Signalled: true}) }

// IsGuarded reports whether an ERRORSET is in progress.
func (c *Call) IsGuarded() bool {
	guard, _ := c.innermostGuard()
	return guard != nil
}

// Errorset evaluates form under guard, and gives a list of its value.
func (c *Call) Errorset(form, alist Value, guard *Guard) {
	m := c.m()
	m.settleCode(form)
	a := m.elsewhere(alist)
	m.accept()
	m.pauseCounter()
	guard.counter = m.counter
	guard.lastRead = m.LastRead
	m.then(afterErrorset, m.heap.Object(guard), 0)
	m.pushFrame(0)
	m.setCounter(counter{on: true, errorset: true, limit: guard.Conses})
	m.enterEnvironment(a)
	m.evaluate(form)
}

// Alist returns the current a-list.
func (c *Call) Alist() Value { return c.m().alist() }

// Fluids returns the state that follows control rather than FUNARGs. Its CAR is the Continuation
// of the innermost CATCH, or NIL. Its CDR belongs to the built-ins.
func (c *Call) Fluids() Value { return c.fluids }

// Under calls thunk with other Fluids.
func (c *Call) Under(fluids, thunk Value) {
	m := c.m()
	m.accept()
	m.then(afterFluids, m.fluids, 0)
	m.pushFrame(0)
	m.fluids = fluids
	m.applyTo(thunk)
}

// Binding calls thunk with the variables in names bound to values.
func (c *Call) Binding(names, values []Value, thunk Value) {
	m := c.m()
	var variables []variable
	for _, name := range names {
		variables = append(variables, m.nameable(name, c.Name()))
	}
	m.acceptIn(Here())
	m.tellValue(Binding, thunk)
	for i, v := range variables {
		m.bind(v, values[i])
	}
	m.applyTo(thunk)
}

// Throw returns from the innermost CATCH for whose tag there is a value, running postludes on the way. It reports false if there is none.
func (c *Call) Throw(valueFor func(tag Value) (Value, bool)) bool {
	for f := range c.callers {
		if c.workLeft--; f.in != points[afterCatch] {
			continue
		}
		if v, ok := valueFor(f.values[len(f.values)-1].Host().(*Continuation).Tag); ok {
			c.m().accept()
			c.m().unwind(escape{depth: f.depth - 1, value: v})
			return true
		}
	}
	return false
}

// Protect calls thunk, and postlude if an error, GO or RETURN leaves that.
func (c *Call) Protect(thunk, postlude Value) {
	c.m().accept()
	c.m().then(afterProtected, postlude, 0)
	c.m().applyTo(thunk)
}

// Capture calls fn on a Continuation.
func (c *Call) Capture(fn Value) {
	m := c.m()
	m.accept()
	if !m.captured {
		m.captured = true
		m.newEpoch()
	}
	k := m.continuation()
	m.freeze()
	m.tellFrozen()
	k.frozen = m.frozen
	m.applyTo(fn, m.heap.Object(k))
}

// Owns reports whether the running process made k.
func (c *Call) Owns(k *Continuation) bool { return k.owner == c.process }

// Reinstate gives v to k, which the running process must own.
func (c *Call) Reinstate(k *Continuation, v Value) {
	c.m().accept()
	c.m().reinstate(k, v)
}

// End ends the run, without complaint and without postludes. The cause is ErrEnded, ErrQuit or ErrAbandoned.
func (c *Call) End(cause error) {
	panic(stopAll{&Error{Message: cause.Error(), Cause: cause, fatal: true, abrupt: true}})
}
