// The walker's PROG, and GO and RETURN.
//
// Each PROG in progress has a frame, whether it is walked or compiled. GO and RETURN search the frames, so they also
// work from inside a function that the PROG has called.

package machine

import (
	"cmp"
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
)

// prog binds the variables of a PROG in a new frame, and starts on its statements.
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

// statements starts on the first statement after the cell done, passing over labels.
func (m *Machine) statements(done Value) (next *core.Cell) {
	var loop core.LoopCheck
	for rest := done.Cdr(); rest.IsCons(); rest = rest.Cdr() {
		// In a circular list of nothing but labels, one is taken for a statement, so that the search ends.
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

// unboundIn returns a list of (variable . value) pairs, the oldest first, for a GO to a PROG that is part of an
// unfolded FEXPR. The compiled code never bound those variables, but the walker will need them at the label.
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
		}
		inner = f
		if f.in == prog.in { // What was found so far belongs to an inner call of the same code.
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
	callerAlist := m.alist()
	for ; pairs.IsCons(); pairs = pairs.Cdr() {
		name, value := pairs.Car().Car(), pairs.Car().Cdr()
		if value == core.Indirect() {
			value = callerAlist
		}
		m.bind(m.variable(name), value)
	}
}

// instruction returns the instruction that the caller is working for, looking past any records of the walker's.
func (f caller) instruction() *compile.Instr {
	in, values := f.in, f.values
	for pointOf(in).isWalkers() {
		record := lastRecord(values)
		in = wanting(record)
		values = values[:len(values)-len(record)]
	}
	return in
}

// arrive goes on from the cell label of prog, whose frame is the innermost. Each arrival counts as a run of prog, so
// that a PROG which is entered once is still compiled if it loops.
func (m *Machine) arrive(prog, label, unbound Value) {
	t := m.thread
	t.in = tail
	t.sp = t.base()
	if unbound.IsCons() {
		m.bindUnbound(unbound)
	}
	code := m.hot(prog, nil)
	if code != nil && code.Label(label.Car()) != nil {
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
