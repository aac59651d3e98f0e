// Calls whose arguments are not simply one for each variable.

package machine

import (
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
)

// pushFexprArguments pushes the list of form's unevaluated arguments, and the a-list if def takes one. It returns how
// many values it pushed.
func (m *Machine) pushFexprArguments(def, form Value) int {
	m.push(form.Cdr())
	if m.rules.FreeArguments && !m.takesAlist(def) {
		return 1
	}
	m.push(m.alist())
	return 2
}

// callFexpr applies the FEXPR name to the n arguments on the stack, by making a form to evaluate. A single argument
// becomes the CDR of the form. Any other number of arguments become the elements of that CDR.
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

// takesAlist reports whether the definition of a FEXPR has a second variable, for the a-list.
func (m *Machine) takesAlist(def Value) bool {
	if def.IsSymbol() {
		def = m.meaning(def.Symbol()).Definition
	}
	if b := builtinOf(def); b != nil {
		return b.Max == 2
	}
	return !compile.HasOneVariable(def)
}

// adapt makes the n arguments on the stack into those that code takes, or fails. It returns their new number.
func (m *Machine) adapt(code *compile.Code, n int) int {
	switch {
	case code.Lexpr && code.Private:
		m.push(m.gather(n))
		return 1
	case code.Lexpr:
		return m.countAndGather(n)
	case m.rules.UncheckedCalls && code.Private && (!code.Library || m.inCompiledCode()):
		return m.fit(n, code.Arity)
	}
	panic(WrongCount(nameOf(code.Name), code.Arity, code.Arity, n))
}

// fit pads the n arguments on the stack with NIL, or drops the last ones, to leave the number wanted. It returns
// wanted.
func (m *Machine) fit(n, wanted int) int {
	for ; n < wanted; n++ {
		m.push(core.Nil)
	}
	m.sp -= n - wanted
	return wanted
}

// inCompiledCode reports whether the instruction in hand belongs to private code that the program made with COMPILE.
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

// Arguments returns the list of the arguments of the innermost lexpr in progress, if there is one.
func (c *Call) Arguments() (Value, bool) { return c.Value(c.m().original(compile.Arguments)) }
