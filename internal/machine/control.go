// How a built-in's Control may end: by giving a value, by going on to some Lisp, or by leaving. Join, Yield and P, in
// processes.go, end one by waiting.
//
// Each ending takes the built-in's arguments off the stack, and the value that it leads to is the built-in's. An ending
// only sets the machine up, and the Lisp runs after the Control has returned.

package machine

import (
	"lisp15/envtree"
	"lisp15/internal/core"
)

// Here returns an a-list that stands for the current environment, without the cost of capturing that environment.
func Here() Value { return core.Indirect() }

// Give ends a Control with a value, as if an Fn had returned it.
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

// elsewhere returns the node for an a-list, or nil if the a-list is Here.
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

// evalIn gives form a frame, and starts on it in the environment a. Nil means the current environment.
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
	c.pending = pendingCall{} // The arguments stay on the stack, for the function.
	n := len(args) - 1
	fn := c.popUnder(n)
	c.m().walk(c.m().apply(fn, n))
}

// Original returns a symbol that no program can name or redefine, which stands for the built-in of that name.
func (c *Call) Original(name string) Value { return c.m().original(name).Value() }

// Return is RETURN.
func (c *Call) Return(v Value) {
	c.m().accept()
	c.m().leave(v)
}

// Signal is ERROR. For speed it does not panic, and the message is spelled only if someone is to see it.
func (c *Call) Signal(v Value) { c.m().raise(&Error{Code: "A1", Value: v, Signalled: true}) }

// EndLoop is MACLISP's ERR. It is like Signal, but is no sign that anything has gone wrong.
func (c *Call) EndLoop(v Value) {
	c.m().raise(&Error{Code: "A1", Value: v, Signalled: true, EndsLoop: true})
}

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
	m.beginStretch(&guard.Stretch)
	m.then(afterErrorset, m.heap.Object(guard), 0)
	m.pushFrame(0)
	m.setCounter(counter{on: true, errorset: true, limit: guard.Conses})
	m.enterEnvironment(a)
	m.evaluate(form)
}

// Fluids returns the state that a call inherits from its caller, even if the function is a FUNARG. The CAR is the
// Continuation of the innermost CATCH, or NIL. The CDR belongs to the built-ins.
func (c *Call) Fluids() Value { return c.fluids }

// Under calls thunk with fluids as its Fluids.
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

// Throw returns from the innermost CATCH whose tag valueFor accepts, with the value that valueFor gives, and runs
// postludes on the way. If there is no such CATCH, Throw reports false and has not ended the Control.
func (c *Call) Throw(valueFor func(tag Value) (Value, bool)) bool {
	for f := range c.callers {
		c.workLeft--
		if f.in != points[afterCatch] {
			continue
		}
		catcher := f.values[len(f.values)-1].Host().(*Continuation)
		if v, ok := valueFor(catcher.Tag); ok {
			c.m().accept()
			c.m().unwind(escape{depth: f.depth - 1, value: v, left: &catcher.stretch})
			return true
		}
	}
	return false
}

// Protect calls thunk. If an error, GO, RETURN or Throw leaves that call, postlude is called on the way. The postlude
// is not called if thunk returns, or if it calls a continuation.
func (c *Call) Protect(thunk, postlude Value) {
	c.m().accept()
	c.m().then(afterProtected, postlude, 0)
	c.m().applyTo(thunk)
}

// Capture calls fn on the Continuation of the built-in's call.
func (c *Call) Capture(fn Value) {
	m := c.m()
	m.accept()
	if !m.captured { // Code compiled so far may assume that there are no continuations.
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
