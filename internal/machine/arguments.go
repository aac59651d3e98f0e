// Calls whose arguments are not simply one for each variable.

package machine

import (
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
)

// pushFexprArguments pushes the arguments of form as they are, and the a-list if def takes that. It returns how many it pushed.
func (m *Machine) pushFexprArguments(def, form Value) int {
	m.push(form.Cdr())
	if m.rules.FreeArguments && !m.takesAlist(def) {
		return 1
	}
	m.push(m.alist())
	return 2
}

// callFexpr evaluates a form that starts with name. One argument on the stack is its rest, and any other number are its elements.
func (m *Machine) callFexpr(name Value, n int) (next *core.Cell) {
	m.open(n)
	rest := m.gather(n)
	if n == 1 {
		rest = rest.Car()
	}
	return m.heap.Uncounted(core.Cons(name, rest), core.Nil).Cell()
}

// IsFexpr reports whether fn is the name of a FEXPR, or of a special form that is built in.
func (c *Call) IsFexpr(fn Value) bool { return fn.IsSymbol() && c.m().isFexpr(fn.Symbol()) }

func (m *Machine) takesAlist(def Value) bool {
	if def.IsSymbol() {
		def = m.meaning(def.Symbol()).Definition
	}
	if b := builtinOf(def); b != nil {
		return b.Max == 2
	}
	return !compile.HasOneVariable(def)
}

// adapt makes the n arguments on the stack into what code wants, and returns how many that is.
func (m *Machine) adapt(code *compile.Code, n int) int {
	switch {
	case code.Lexpr && code.Private:
		m.push(m.gather(n))
		return 1
	case code.Lexpr:
		return m.countAndGather(n)
	case !m.rules.UncheckedCalls || !code.Private || code.Library && !m.inCompiledCode():
		panic(WrongCount(nameOf(code.Name), code.Arity, code.Arity, n))
	}
	return m.fit(n, code.Arity)
}

// fit makes the n arguments on the stack as many as are wanted, and returns how many that is.
func (m *Machine) fit(n, wanted int) int {
	for ; n < wanted; n++ {
		m.push(core.Nil)
	}
	m.sp -= n - wanted
	return wanted
}

func (m *Machine) inCompiledCode() bool {
	return m.in.Code != nil && m.in.Code.Private && !m.in.Code.Library
}

// gather takes n arguments off the stack, and returns a list of them.
func (m *Machine) gather(n int) (list Value) {
	m.call().Reserve(core.CellBytes * int64(n))
	for _, v := range slices.Backward(m.top(n)) {
		list = m.heap.Uncounted(v, list)
	}
	m.sp -= n
	return list
}

// countAndGather replaces the n arguments of a lexpr by the two values that it binds: their number, and a list of them.
func (m *Machine) countAndGather(n int) int {
	list := m.gather(n)
	m.push(core.Integer(int64(n)))
	m.push(list)
	return 2
}

// Arguments returns those of the innermost lexpr in progress, if there is one.
func (c *Call) Arguments() (Value, bool) { return c.Value(c.m().original(compile.Arguments)) }
