// The walker's program feature. A PROG has a frame, whose record or instruction has its form.

package machine

import (
	"slices"

	"lisp15/internal/compile"
	"lisp15/internal/core"
)

func (m *Machine) prog(form Value) (next *core.Cell) {
	m.begin(form, afterProg)
	variables := m.variablesIn(form.Cdr().Car(), form, "(PROG (variable ...) statement ...)")
	m.pushFrame(0)
	for _, v := range slices.Backward(variables) {
		m.bind(v, core.Nil)
	}
	m.begin(form, afterStatement)
	return m.statements(form.Cdr())
}

// statements evaluates the statement after the cell done, passing over labels.
func (m *Machine) statements(done Value) (next *core.Cell) {
	var loop core.LoopCheck
	for rest := done.Cdr(); rest.IsCons(); rest = rest.Cdr() {
		if rest.Car().IsCons() || loop.Again(rest) {
			m.push(rest)
			return rest.Cell()
		}
	}
	return m.end(core.Nil)
}

// progOf returns the PROG form that a frame is for, or NIL.
func progOf(f caller) Value {
	switch {
	case f.in == points[afterProg]:
		return f.values[len(f.values)-1]
	case f.in.Op == compile.Prog:
		return f.in.Value
	}
	return core.Nil
}

// labelled returns the cell of prog that holds label, or NIL. The last of equal labels wins, as in the manual's go list.
func labelled(prog, label Value) (cell Value) {
	if !prog.IsCons() || !prog.Cdr().IsCons() || label.IsCons() {
		return core.Nil
	}
	var loop core.LoopCheck
	for rest := prog.Cdr().Cdr(); rest.IsCons() && !loop.Again(rest); rest = rest.Cdr() {
		if core.Eq(rest.Car(), label) {
			cell = rest
		}
	}
	return cell
}

// goTo goes to label in the innermost PROG in progress that has it.
func (m *Machine) goTo(label Value) {
	for f := range m.callers {
		m.workLeft--
		if cell := labelled(progOf(f), label); !cell.IsNil() {
			m.unwind(escape{depth: f.depth + 1, prog: progOf(f), label: cell, code: f.in.Body})
			return
		}
	}
	panic(Errorf("A6", "GO refers to a point not labelled: no PROG in progress has the label %s", Brief(label)))
}

// arrive goes on from a label of the innermost PROG. A loop is what makes a PROG that has run only once worth compiling.
// What a FEXPR has left of a PROG cannot be walked, and so has its labels in own.
func (m *Machine) arrive(prog, label Value, own *compile.Code) {
	m.in, m.sp = tail, m.base()
	entry := own.Label(label.Car())
	if entry == nil {
		entry = m.hot(prog, nil).Label(label.Car())
	}
	if entry != nil {
		m.in = entry
		m.prepare(entry.Code)
		return
	}
	m.begin(prog, afterStatement)
	m.push(label)
	m.deliver(core.Nil)
}

// leave is RETURN from the innermost PROG in progress.
func (m *Machine) leave(v Value) {
	for f := range m.callers {
		m.workLeft--
		if !progOf(f).IsNil() {
			m.unwind(escape{depth: f.depth, value: v})
			return
		}
	}
	panic(Errorf("", "RETURN is not inside a PROG"))
}
