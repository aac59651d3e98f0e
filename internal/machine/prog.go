// The walker's program feature. A PROG has a frame, whose record or instruction has its form.

package machine

import (
	"cmp"
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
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
			m.unwind(escape{depth: f.depth + 1, prog: progOf(f), label: cell, unbound: m.unboundIn(f)})
			return
		}
	}
	err := Errorf("A6", "GO refers to a point not labelled: no PROG in progress has the label %s", Brief(label))
	err.Label = label
	panic(err)
}

// unboundIn returns the variables that a PROG has done without because it is part of an unfolded FEXPR, the oldest first.
func (m *Machine) unboundIn(prog caller) (pairs Value) {
	if prog.in.Within == nil {
		return core.Nil
	}
	var unbound *compile.Unbound
	inner := caller{in: m.in, values: m.stack[m.base():m.sp]}
	for f := range m.callers {
		unbound = cmp.Or(inner.instruction().Unbound(prog.in), unbound)
		if f.depth == prog.depth {
			break
		} else if inner = f; f.in == prog.in { // that was for another call of the same code
			unbound = nil
		}
	}
	if unbound == nil {
		return core.Nil
	}
	for _, v := range slices.Backward(unbound.Variables) {
		if v.Slot > 0 {
			v.Value = inner.values[v.Slot-1]
		}
		pairs = core.Cons(core.Cons(v.Name, v.Value), pairs)
	}
	return pairs
}

// bindUnbound binds the pairs from unboundIn.
func (m *Machine) bindUnbound(pairs Value) {
	for callers := m.alist(); pairs.IsCons(); pairs = pairs.Cdr() {
		name, value := pairs.Car().Car(), pairs.Car().Cdr()
		if value == core.Indirect() {
			value = callers
		}
		m.bind(m.variable(name), value)
	}
}

// instruction returns the one that the walker's records in a frame, if there are any, are working for.
func (f caller) instruction() *compile.Instr {
	in, values := f.in, f.values
	for pointOf(in).isWalkers() {
		record := lastRecord(values)
		in, values = wanting(record), values[:len(values)-len(record)]
	}
	return in
}

// arrive goes on from a label of the innermost PROG. A loop is what makes a PROG that has run only once worth compiling.
func (m *Machine) arrive(prog, label, unbound Value) {
	m.in, m.sp = tail, m.base()
	if unbound.IsCons() {
		m.bindUnbound(unbound)
	}
	if code := m.hot(prog, nil); code != nil && code.Label(label.Car()) != nil {
		m.in = code.Label(label.Car())
		m.prepare(code)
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
