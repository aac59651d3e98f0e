// The records on the stack, which say how to go on when a value arrives.

package machine

import (
	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
)

// point is a place in the machine's own work where it wants a value.
type point int32

const (
	// These have one value saved, at the bottom of a frame: see then.
	afterFunctionForm point = iota + 1
	afterTraced
	afterErrorset
	afterFluids
	afterCatch
	afterProtected
	afterPostlude
	afterFork // has nothing saved, and a list of the form for its value

	// These are the walker's, and have a record: see eval.go.
	afterArgument
	afterCall
	afterPart
	afterMacro
	afterExpandedStatement
	afterConsequent
	afterKey
	afterCase
	afterMatch
	afterTag
	afterCaught
	afterSetq
	afterLabel
	afterProg
	afterStatement
	afterStepped
	afterSteppedStatement
	afterBodyForm
	afterBody
	afterTest
	afterIfTest
	afterConjunct
	afterDisjunct
)

func (p point) isWalkers() bool { return p >= afterArgument }

func (p point) isTest() bool { return p >= afterTest }

// tail stands in for the call in hand once a frame has been opened for it: its value is returned.
var tail = &compile.Instr{CodeHeader: core.NewCodeHeader(0), Next: &compile.Instr{Op: compile.Return, Fast: compile.Return}}

// points[p] stands in for the call in hand, to pass its value to Machine.resume.
var points = func() (instrs [afterDisjunct + 1]*compile.Instr) {
	for p := range instrs {
		instrs[p] = &compile.Instr{CodeHeader: core.NewCodeHeader(0), N: int32(p), Next: &compile.Instr{Op: compile.Resume, N: int32(p)}}
	}
	instrs[afterBody].Next = tail.Next
	for _, p := range []point{afterStatement, afterSteppedStatement, afterExpandedStatement} {
		instrs[p].Statement = true
	}
	return instrs
}()

// pointOf returns the point that in stands for, or 0.
func pointOf(in *compile.Instr) point {
	if in.Code != nil || in.Op != compile.Slow {
		return 0
	}
	return point(in.N)
}

// begin starts a record for form, which will go on from p.
func (m *Machine) begin(form Value, p point) {
	t := m.thread
	t.reserve(2)
	record := t.stack[t.sp:][:2]
	record[0], record[1] = t.in.AsValue(), form
	t.sp, t.in = t.sp+2, points[p]
}

// endWith ends a record of two, whose form has the value of the CAR of last.
func (m *Machine) endWith(last *core.Cell) (next *core.Cell) {
	m.in = wanting(m.top(2))
	m.sp -= 2
	if m.in.Code != nil {
		m.prepare(m.in.Code)
	}
	return last
}

// end ends a record of two, whose form has the value v.
func (m *Machine) end(v Value) (next *core.Cell) {
	m.endWith(nil)
	m.deliver(v)
	return nil
}

// lastRecord returns the record at the end of values.
func lastRecord(values []Value) []Value {
	start := len(values) - 2
	for !values[start].IsCode() {
		start--
	}
	return values[start:]
}

// wanting returns the instruction that wants the value of a record.
func wanting(record []Value) *compile.Instr { return core.As[compile.Instr](record[0]) }

// then arranges for the value of the call about to be made, of the n arguments on
// the stack, to go to Machine.after together with saved.
func (m *Machine) then(p point, saved Value, n int) {
	m.open(n)
	m.pushUnder(n, saved)
	m.in = points[p]
}

// after is resume for the points that are not the walker's.
func (m *Machine) after(p point, saved, v Value) {
	m.in = tail
	switch p {
	case afterFunctionForm:
		n, _ := saved.Int64()
		m.pushFrame(int(n))
		m.pushUnder(int(n), v)
		m.callBuiltin(funcall, int(n)+1)
		return
	case afterPostlude:
		m.unwind(*saved.Host().(*escape))
		return
	case afterTraced:
		m.traceValue(saved, v)
	case afterErrorset:
		v = m.heap.Uncounted(v, core.Nil)
	}
	m.undo(p, saved)
	m.deliver(v)
}
