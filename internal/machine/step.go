// What each instruction means.

package machine

import (
	"slices"

	"lisp15/internal/compile"
	"lisp15/internal/core"
)

// step does the instruction in hand.
func (m *Machine) step() {
	in := m.in
	if in.Load != nil {
		m.acc = m.valueOf(in.Load.Symbol(), in.LoadAt)
	}
	n := int(in.N)
	switch in.Op {
	case compile.Move:
		m.deliver(m.acc)
	case compile.Quote:
		m.deliver(in.Value)
	case compile.Constant:
		m.deliver(m.valueOf(in.Name, in.At))
	case compile.Setq:
		m.set(in.Var, m.acc, "A4")
		m.traceSetq(in)
		m.deliver(m.acc)
	case compile.Test:
		m.push(m.acc)
		m.callSubr(m.library.touch, 1)
	case compile.Jump:
		m.strides--
		m.sp -= n
		m.deliver(m.acc)
	case compile.Return:
		m.ret(m.acc)
	case compile.Call:
		m.strides--
		m.pushLast(n)
		m.apply(in.Name.Value(), n)
	case compile.Prog:
		m.pushFrame(0)
		for _, v := range slices.Backward(in.Body.Params) {
			m.bind(v, core.Nil)
		}
		m.in = in.Else
	case compile.Head:
		m.head(in)
	case compile.Apply:
		m.strides--
		m.pushLast(n)
		m.apply(m.popUnder(n), n)
	case compile.Eval:
		m.strides--
		m.eval(in.Value)
	case compile.Function:
		m.deliver(m.heap.List(m.funarg, in.Value, m.alist()))
	case compile.Go:
		m.goTo(in.Value)
	case compile.Leave:
		m.leave(m.acc)
	case compile.Fail:
		failure := in.Value.Car().Host().(compile.Failure)
		panic(errorf(failure.Code, "%s, in %s", failure.Message, brief(in.Value.Cdr())))
	case compile.Local:
		m.deliver(m.stack[m.sp-n])
	case compile.SetLocal:
		m.stack[m.sp-n] = m.acc
		m.deliver(m.acc)
	case compile.Close:
		m.deliver(core.Object(&closure{in.Body, slices.Clone(m.top(n))}))
	case compile.Resume:
		m.after(in.N, m.pop(), m.acc)
	default:
		m.primitive(in)
	}
}

// pushLast puts the last of n arguments with the others.
func (m *Machine) pushLast(n int) {
	if n > 0 {
		m.push(m.acc)
	}
}

// primitive does an in-line built-in as an ordinary call.
func (m *Machine) primitive(in *compile.Instr) {
	m.push(m.acc)
	switch in.Operand {
	case compile.InValue:
		m.push(in.Value)
	case compile.InVar:
		m.push(m.valueOf(in.Var.Symbol(), in.VarAt))
	}
	if branches(in.Op) && !m.original(in) {
		// The program's own function will return a value, and a return cannot branch.
		test := &compile.Instr{Op: compile.Test, Next: in.Next, Else: in.Else, Code: in.Code, At: in.At}
		m.in = &compile.Instr{Op: compile.Call, Next: test, Code: in.Code, At: in.At}
	}
	m.apply(in.Name.Value(), int(in.N))
}

// ret returns v from the innermost frame. A process that has none is finished.
func (m *Machine) ret(v Value) {
	if m.depth() == 0 {
		m.exit(v, nil)
		return
	}
	m.popFrame()
	m.deliver(v)
}
