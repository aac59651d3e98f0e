// Reading the stack: which functions are in progress, and how far each has got.

package machine

import (
	"cmp"
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
)

// activation is a function in progress, or else a form: an item, or one given to EVAL.
type activation struct {
	function Value        // its LAMBDA expression, or NIL
	name     *core.Symbol // may be nil
	at       core.Pos
	progs    []Value             // in progress within it, the innermost first; good until the next activation
	within   *compile.Activation // if it is an unfolded call, or has those yet to yield
	frames   int                 // how deep the stack is in its outermost part
	caller                       // its innermost part
}

// activations yields what the program has in progress, the innermost first. It leaves out the library's.
func (m *Machine) activations(yield func(*activation) bool) {
	var a activation
	begun := false
	add := func(part caller) bool {
		if begun && pointOf(part.in) != afterCatch && !a.unfolded(part, yield) {
			return false
		}
		if begun && !continues(part) && m.isBlock(&a) {
			a.progs, a.function = append(a.progs, a.function), core.Nil
		} else if begun && !continues(part) {
			if !yield(&a) {
				return false
			}
			begun = false
		}
		if !begun {
			a = activation{progs: a.progs[:0], caller: part}
		}
		if begun && !progOf(part).IsNil() {
			a.progs = append(a.progs, progOf(part))
		}
		begun, a.frames = a.read(part) || begun, part.depth
		return true
	}
	if !add(caller{in: m.in, values: m.stack[m.base():m.sp], depth: m.depth()}) {
		return
	}
	for f := range m.callers {
		if !add(f) {
			return
		}
	}
	if begun && a.unfolded(caller{in: tail}, yield) {
		yield(&a)
	}
}

// isBlock reports whether a is for a LAMBDA expression that a macro such as LET has made, and so is part of its caller.
func (m *Machine) isBlock(a *activation) bool {
	return m.rules.LetsAreBlocks && a.name == nil && a.function.IsCons() && a.function.Cell().Pos == 0
}

// unfolded yields the calls that were compiled in place within a, apart from those that the next part is within too.
func (a *activation) unfolded(next caller, yield func(*activation) bool) bool {
	for a.within != nil && (a.within != next.in.Within || !continues(next)) {
		call := *a
		call.function, call.name = a.within.Function, a.within.Name
		if !yield(&call) {
			return false
		}
		a.at, a.progs, a.within = a.within.CalledAt, a.progs[:0], a.within.Caller
	}
	return true
}

// continues reports whether a frame is only for a PROG or a CATCH, within the activation that pushed it.
func continues(f caller) bool {
	p := pointOf(f.in)
	return f.in.Op == compile.Prog || f.in.Op == compile.Catch || p == afterProg || p == afterCatch || p == afterCaught
}

// read learns what it can from one frame, and reports whether that is the program's.
func (a *activation) read(part caller) (programs bool) {
	in, values := part.in, part.values
	for pointOf(in).isWalkers() {
		record := lastRecord(values)
		if a.at == 0 {
			a.at = record[1].Cell().Pos
		}
		if p := pointOf(in); p == afterBody || p == afterBodyForm {
			a.function, a.name = record[1], record[2].Symbol()
		}
		in, values, programs = wanting(record), values[:len(values)-len(record)], true
	}
	if code := in.Code; code != nil && !code.Library {
		a.at, a.within, programs = cmp.Or(a.at, in.Pos, in.LoadAt), in.Within, true
		if code.Arity >= 0 {
			a.function, a.name = code.Source, code.Name
		}
	}
	return programs
}

// variables returns those that a has bound, the oldest first.
func (a *activation) variables() (names []Value) {
	for _, binder := range append(slices.Clip(a.progs), a.function) {
		if binder.IsCons() && binder.Cdr().IsCons() {
			list, _ := core.Elements(binder.Cdr().Car())
			names = append(list, names...)
		}
	}
	return slices.DeleteFunc(names, func(name Value) bool { return !name.IsSymbol() })
}

// Calls yields the name, which may be nil, and the LAMBDA expression of each function in progress, the innermost first.
func (m *Machine) Calls(yield func(*core.Symbol, Value) bool) {
	if !m.Running() {
		return
	}
	for a := range m.activations {
		if !a.function.IsNil() && !yield(a.name, a.function) {
			return
		}
	}
}

// here returns the innermost activation, which may be the zero one.
func (m *Machine) here() activation {
	for a := range m.activations {
		return *a
	}
	return activation{}
}

// A backtrace shows this many different calls, and looks this far down the stack for them.
const (
	backtraceCalls  = 12
	backtraceFrames = 20_000_000
	caughtFrames    = 1000 // a program may catch many errors deep in a recursion
)

// locate gives err its position and backtrace, unless it has them.
func (m *Machine) locate(err *Error, caught bool) {
	if err.located {
		return
	}
	err.located = true
	m.respell(err)
	type place struct {
		name *core.Symbol
		at   core.Pos
	}
	var seen []place
	budget, innermost := backtraceFrames, true
	if caught {
		budget = caughtFrames
	}
	for a := range m.activations {
		budget--
		if budget < 0 || len(seen) == backtraceCalls {
			break
		}
		if i := slices.Index(seen, place{a.name, a.at}); i >= 0 && !a.function.IsNil() {
			err.Backtrace[i].Times++
			continue
		}
		pos := m.heap.Unpack(a.at)
		if innermost && err.alone {
			pos, a.at = err.Pos, 0
		}
		innermost = false
		if err.Pos.Line == 0 {
			err.Pos = pos
		}
		if len(err.Variables) < 1000 {
			err.Variables = append(err.Variables, a.variables()...)
		}
		if !a.function.IsNil() {
			seen, err.Backtrace = append(seen, place{a.name, a.at}), append(err.Backtrace, Frame{nameOf(a.name), pos, 1})
		}
	}
	if err.Pos.Line == 0 {
		err.Pos = m.heap.Unpack(cmp.Or(m.origin, m.item))
	}
	if m.KeepScenes && !caught && !err.noScene && m.depth() <= sceneDepth {
		err.Scene = m.scene()
		err.Scene.Calls[0].Pos = err.Pos
	}
}
