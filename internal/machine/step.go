// What each instruction does. The table in compile/op.go has a picture of each operation.

package machine

import (
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
)

// proceed does instructions until the turn's steps are used up, or something else needs attention.
func (m *Machine) proceed() {
	m.attention = false
	for m.mayGoOn() {
		switch {
		case m.options.Watch != nil: // the inner loop reports no events
			m.step()
		case m.env.Carrying():
			fast[atRoot](m)
		default:
			fast[awayFromRoot](m)
		}
	}
}

func (m *Machine) mayGoOn() bool { return !m.attention && m.turn.steps > 0 && m.workLeft >= 0 }

// step does the instruction in hand. It is the definition of what an instruction does, which fast must agree with.
func (m *Machine) step() {
	in := m.in
	if in.Load != nil {
		m.acc = m.evalAtom(in.Load.Symbol().Value(), in.LoadAt, false)
	} else if in.Slot != 0 {
		m.acc = m.stack[m.sp-int(in.Slot)]
	}
	switch in.Operand {
	case compile.InVar:
		m.perform(m.evalAtom(in.Var.Symbol().Value(), in.VarAt, false))
	case compile.InSlot:
		m.perform(m.stack[m.sp-int(in.VarSlot)])
	case compile.OnStack:
		second := m.acc
		m.acc = m.pop()
		m.perform(second)
	default:
		m.perform(in.Value)
	}
}

// perform is the rest of step, once the variables have been read. If the instruction has
// an Operand, then the first argument is in the accumulator, and second is the other.
func (m *Machine) perform(second Value) {
	m.workLeft--
	in := m.in
	n := int(in.N)
	switch in.Op {
	case compile.Resume:
		m.walk(m.resume(point(n), m.acc))
	case compile.Eval:
		m.walk(in.Value.Cell())
	case compile.Statements:
		m.in = tail
		m.begin(in.Value, afterStatement)
		m.walk(m.statements(in.Value))

	case compile.Move:
		m.deliver(m.acc)
	case compile.Quote:
		m.deliver(in.Value)
	case compile.Constant:
		m.deliver(m.evalAtom(in.Name.Value(), in.Pos, false))
	case compile.Setq:
		m.setq(in.Var, m.acc, in.Statement)
		m.deliver(m.acc)
	case compile.Test: // touch waits if the value is a future, and then deliver chooses the branch
		m.push(m.acc)
		m.callBuiltin(touch, 1)
	case compile.Jump:
		m.turn.steps--
		m.deliver(m.acc)
	case compile.Drop:
		m.sp -= n
		m.deliver(m.acc)
	case compile.Tally:
		for range n {
			m.heap.Cons(core.Nil, core.Nil)
		}
		m.deliver(m.acc)
	case compile.Return:
		m.ret(m.acc)
	case compile.Call, compile.Evaluate:
		m.turn.steps--
		m.pushArguments(second)
		m.callNamed(in)
	case compile.Apply:
		m.turn.steps--
		m.pushArguments(second)
		m.walk(m.apply(m.popUnder(n), n))
	case compile.Head:
		fn, _, how := m.head(in.Var.Symbol().Value(), in.Pos)
		if how == byValue && fn != core.Unbound() {
			m.deliver(fn)
		} else {
			m.in = in.Else
		}
	case compile.Function:
		m.deliver(m.closeOver(in.Value))
	case compile.Prog:
		m.pushFrame(0)
		for _, v := range slices.Backward(in.Body.Params) {
			m.bind(v, core.Nil)
		}
		m.in = in.Else
	case compile.Catch:
		m.catch(m.acc)
		m.in = in.Else
		m.reserve(in.Code.Stack + 1)
	case compile.Go:
		m.turn.steps--
		m.goTo(in.Value)
	case compile.Leave:
		m.leave(m.acc)
	case compile.NoClause:
		panic(noClause(in.Value))

	case compile.SetLocal, compile.Callee, compile.Close, compile.Fetch, compile.Store, compile.Bind, compile.Unbind, compile.Alist:
		m.deliver(m.private(in))
	default: // an inLine operation is done by calling its built-in
		m.pushArguments(second)
		m.callNamed(in)
	}
}

// evalFexpr walks the CAR of cell, but takes a short cut if the form calls a FEXPR that is compiled.
func (m *Machine) evalFexpr(cell Value) {
	if form := cell.Car(); form.IsCons() && form.Car().IsSymbol() {
		name := form.Car().Symbol()
		meaning := &name.Meaning
		def := meaning.Definition
		if meaning.Epoch == m.epoch && meaning.Special && !meaning.Break && def.IsCons() {
			if code := m.ready(def, name); code != nil {
				m.turn.steps--
				m.enter(code, m.pushFexprArguments(def, form))
				return
			}
		}
	}
	m.walk(cell.Cell())
}

// callFunarg does the Apply in hand, but takes a short cut if fn is a closure of a LAMBDA expression that is compiled.
func (m *Machine) callFunarg(fn Value) {
	t := m.thread
	n := int(t.in.N)
	rest := fn.Cdr() // this should be (function a-list)
	if !rest.IsCons() || !rest.Car().IsCons() || !rest.Cdr().IsCons() {
		m.perform(core.Nil)
		return
	}
	code := m.ready(rest.Car(), nil)
	a := m.env.NodeOf(rest.Cdr().Car())
	if code == nil || code.Arity != n || a == nil {
		m.perform(core.Nil)
		return
	}
	if len(t.frames) >= t.room || t.sp+code.Stack >= len(t.stack) || !m.env.HasRoom(n+1) { // some stack is full
		m.perform(core.Nil)
		return
	}
	m.turn.steps--
	t.stack[t.sp] = t.acc
	t.sp -= max(n, 1) // fn is now at t.sp, and the arguments are just above it
	t.frames = append(t.frames, frame{t.in, int32(t.sp), m.env.Mark()})
	m.env.Enter(a)
	for i := n - 1; i >= 0; i-- {
		m.env.Bind(code.Params[i], t.stack[t.sp+1+i])
	}
	m.env.Bound(n)
	t.in = code.Entry
}

// pushArguments pushes the arguments that are not yet on the stack: the accumulator, and second if the instruction has an Operand.
func (m *Machine) pushArguments(second Value) {
	if m.in.N > 0 {
		m.push(m.acc)
	}
	if m.in.Operand != compile.NoOperand {
		m.push(second)
	}
}

// callNamed does a Call, or an in-line built-in as a Call. The arguments are on the stack.
func (m *Machine) callNamed(in *compile.Instr) {
	n := int(in.N)
	if b, linked := in.Builtin.(*Builtin); linked && (b.Fn != nil || !in.Op.Branches()) {
		pending := &m.pending
		pending.builtin = b
		pending.n = n
		m.callPending()
		return
	}
	// A predicate that comes this far has been redefined, or is being watched. Its value will come back by a Return, and
	// the inner loop's Return cannot branch. So a plain Call stands in for the predicate, with a Test after it if need be.
	switch {
	case in.Op == compile.Call && in.Body == nil:
		m.linkCode(in)
	case in.Valued: // the value is wanted as it is, so the Call bypasses the Quotes
		m.in = &compile.Instr{CodeHeader: in.CodeHeader, Op: compile.Call, Next: in.Next.Next, Push: in.Next.Push, Code: in.Code, Within: in.Within}
	case in.Op.Branches():
		test := &compile.Instr{CodeHeader: in.CodeHeader, Op: compile.Test, Next: in.Next, Else: in.Else, Code: in.Code, Within: in.Within}
		m.in = &compile.Instr{CodeHeader: in.CodeHeader, Op: compile.Call, Next: test, Code: in.Code, Within: in.Within}
	}
	switch {
	case in.Body != nil:
		m.enter(in.Body, n)
	case in.Name != nil:
		m.walk(m.apply(in.Name.Value(), n))
	default:
		m.walk(m.apply(in.Value, n))
	}
}

// private does one of the operations for private variables, and returns its result.
func (m *Machine) private(in *compile.Instr) Value {
	n := int(in.N)
	switch {
	case in.Op == compile.SetLocal:
		m.stack[m.sp-n] = m.acc
	case in.Op == compile.Callee && !m.meaning(in.Name).Definition.IsNil():
		return in.Name.Value()
	case in.Op == compile.Close:
		m.sp -= n
		return m.heap.Object(&closure{in.Body, slices.Clone(m.stack[m.sp : m.sp+n])})
	case in.Op == compile.Fetch:
		return in.Value.Car()
	case in.Op == compile.Store:
		m.rplaca(in.Value.Cell(), m.acc)
	case in.Op == compile.Bind && in.Value.IsNil():
		m.bind(in.Var, m.acc)
	case in.Op == compile.Bind:
		m.rebind(in.Value, m.acc)
	case in.Op == compile.Unbind && in.Value.IsNil():
		m.unbindNewest()
	case in.Op == compile.Unbind:
		m.unbindSpecial()
	case in.Op == compile.Alist:
		return m.alist()
	}
	return m.acc
}
