// Records, which say how the machine goes on when a value arrives.
//
// Where a recursive interpreter would call itself, this one pushes what it will need afterwards, and makes points[p]
// the instruction in hand. The value is delivered to that instruction, which passes it to Machine.resume. So a record
// does not hold its own point. The point of the newest record is the instruction in hand, and the point of an older one
// is in the first value of the next record, or in the next frame.
//
// For example, after (DE NEXT (N) (CONS N (ADD1 N))), the walker evaluates the item (NEXT 7). This is the stack while
// ADD1 runs, the oldest value first. stack_test.go checks the picture.
//
//	frame      tail                           The item's frame. Its return ends the process.
//	  0        tail                           The record of (NEXT 7). The frame returns its value.
//	  1        (NEXT 7)
//	  2        NEXT                           Its argument 7 was popped when N was bound.
//	frame      afterCall                      NEXT's frame, which returns to the record of (NEXT 7).
//	  3        tail                           The record of NEXT's body.
//	  4        (LAMBDA (N) (CONS N (ADD1 N)))
//	  5        NEXT
//	  6        afterBody                      The record of the CONS, whose value the body wants.
//	  7        (CONS N (ADD1 N))
//	  8        CONS
//	  9        7                              The value of the first argument.
//	 10        NIL                            No arguments are left after the one being evaluated.
//	 11        afterArgument                  The record of the ADD1, whose value the CONS wants.
//	 12        (ADD1 N)
//	 13        ADD1
//	 14        7                              ADD1's argument. A built-in in Go gets no frame.
//	in hand    afterCall                      The value 8 will go to the record of the ADD1.

package machine

import (
	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
)

// point is a place in the machine's own work where it waits for a value.
type point int32

// Beside each point is the layout of its record while the value is awaited, the oldest value first.
const (
	// Machine.then makes these records, each in a frame of its own, and Machine.after goes on from them.
	afterFunctionForm point = iota + 1 // argument..., the number of arguments
	afterTraced                        // the function's name
	afterErrorset                      // the Guard
	afterFluids                        // the fluids to go back to
	afterCatch                         // the Continuation of the CATCH
	afterProtected                     // the postlude
	afterPostlude                      // the escape that is waiting to go on

	// A new process starts at afterFork, with no record. The value that arrives is a list of its form.
	afterFork

	// These are the walker's records. Each starts with the instruction that wants its value, written "wanting",
	// and its form. The stack holds no other instructions, which is how lastRecord finds the start.
	afterArgument          // wanting, call, function, value of an argument..., arguments left
	afterCall              // wanting, call, function
	afterPart              // wanting, form that has the value of its part
	afterMacro             // wanting, call of the macro
	afterExpandedStatement // wanting, call of the macro, which is a statement of a PROG
	afterConsequent        // wanting, COND or CATCH, forms left
	afterKey               // wanting, SELECT, clauses
	afterCase              // wanting, SELECT, key, clauses left, CDR of this clause; awaits the clause's key
	afterMatch             // wanting, SELECT, key, clauses left, CDR of this clause; awaits EQUAL of the keys
	afterTag               // wanting, CATCH, forms of its body
	afterCaught            // wanting, CATCH; the body runs in frames above
	afterSetq              // wanting, SETQ, pairs left, variable
	afterLabel             // wanting, GO whose label is computed
	afterProg              // wanting, PROG; the statements run in the frame above
	afterStatement         // tail, PROG or the rest of one, cell that holds this statement
	afterStepped           // wanting, form that the debugger is stepping through
	afterSteppedStatement  // wanting, statement that the debugger is stepping through
	afterBodyForm          // tail, LAMBDA expression, its name or NIL, forms left
	afterBody              // tail, LAMBDA expression, its name or NIL

	// The walker's records that await a test come last, for isTest.
	afterTest     // wanting, COND, clauses left, consequents of this clause
	afterIfTest   // wanting, IF
	afterConjunct // wanting, AND, arguments left
	afterDisjunct // wanting, OR, arguments left

	pointCount
)

// isWalkers reports whether the record of p is one of the walker's, and so starts with an instruction and a form.
func (p point) isWalkers() bool { return p >= afterArgument }

// isTest reports whether the value awaited at p decides a branch, so that a future will not do.
func (p point) isTest() bool { return p >= afterTest }

// tail is the instruction in hand once a frame has been opened for a call. The frame returns the value that tail is
// given.
var tail = &compile.Instr{CodeHeader: core.NewCodeHeader(0), Next: &compile.Instr{Op: compile.Return, Fast: compile.Return}}

// points[p] is the instruction in hand while a value is awaited at p. It passes that value to Machine.resume.
var points = func() (instrs [pointCount]*compile.Instr) {
	for p := range instrs {
		instrs[p] = &compile.Instr{CodeHeader: core.NewCodeHeader(0), N: int32(p), Next: &compile.Instr{Op: compile.Resume, N: int32(p)}}
	}
	instrs[afterBody].Next = tail.Next // Popping the frame drops the record, so there is nothing to resume.
	for _, p := range []point{afterStatement, afterSteppedStatement, afterExpandedStatement} {
		instrs[p].Statement = true
	}
	return instrs
}()

// pointOf returns the point that an instruction stands for, or 0 for tail and for compiled code.
func pointOf(in *compile.Instr) point {
	if in.Code != nil || in.Op != compile.Slow {
		return 0
	}
	return point(in.N)
}

// begin starts a record of the walker's for form, which will go on from p.
func (m *Machine) begin(form Value, p point) {
	t := m.thread
	t.reserve(2)
	record := t.stack[t.sp:][:2]
	record[0] = t.in.AsValue()
	record[1] = form
	t.sp += 2
	t.in = points[p]
}

// endWith drops the newest record, which must be down to its first two values. The form in the CAR of last is to be
// evaluated in place of the record's form.
func (m *Machine) endWith(last *core.Cell) (next *core.Cell) {
	m.in = wanting(m.top(2))
	m.sp -= 2
	if m.in.Code != nil {
		m.prepare(m.in.Code)
	}
	return last
}

// end drops the newest record, which must be down to its first two values, and delivers v as the value of its form.
func (m *Machine) end(v Value) (next *core.Cell) {
	m.endWith(nil)
	m.deliver(v)
	return nil
}

// lastRecord returns the walker's record at the end of values.
func lastRecord(values []Value) []Value {
	start := len(values) - 2
	for !values[start].IsCode() {
		start--
	}
	return values[start:]
}

// wanting returns the instruction that wants the value of a record.
func wanting(record []Value) *compile.Instr { return core.As[compile.Instr](record[0]) }

// then makes a record that holds saved, under the n arguments of a call that is about to be made. The value of the call
// will go to Machine.after, together with p and saved.
func (m *Machine) then(p point, saved Value, n int) {
	m.open(n)
	m.pushUnder(n, saved)
	m.in = points[p]
}

// after goes on from a record that Machine.then made, now that the call has the value v.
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
