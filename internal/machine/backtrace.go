// Reading the stack: which functions are in progress, and how far each has got.

package machine

import (
	"cmp"
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
)

// activation is a function in progress, or else a form that is an item or was given to EVAL.
// It may span several frames, which are called its parts, since each PROG or CATCH in it has frames of its own.
type activation struct {
	function Value               // the LAMBDA expression, or NIL for a form
	name     *core.Symbol        // the function's name, or nil
	at       core.Pos            // how far it has got
	progs    []Value             // its PROGs and blocks in progress, the innermost first; the next activation reuses the slice
	within   *compile.Activation // the innermost unfolded call that it is, or that it has yet to yield
	frames   int                 // the depth of its outermost part
	caller                       // its innermost part
}

// activations yields what the program has in progress, the innermost first. It leaves out built-ins that are written in
// Lisp.
func (m *Machine) activations(yield func(*activation) bool) {
	var a activation
	begun := false // a has some of the program's own code in it
	// add takes in the next part outwards, after yielding a if that part belongs to a's caller.
	add := func(part caller) bool {
		if begun && pointOf(part.in) != afterCatch && !a.unfolded(part, yield) {
			return false
		}
		if begun && !continues(part) && m.isBlock(&a) {
			a.progs = append(a.progs, a.function)
			a.function = core.Nil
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
		if a.read(part) {
			begun = true
		}
		a.frames = part.depth
		return true
	}
	running := caller{in: m.in, values: m.stack[m.base():m.sp], depth: m.depth()}
	if !add(running) {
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

// unfolded yields the calls that were compiled in place within a, apart from those that the part next is also within.
// It reports false if yield did.
func (a *activation) unfolded(next caller, yield func(*activation) bool) bool {
	for a.within != nil && (a.within != next.in.Within || !continues(next)) {
		call := *a
		call.function = a.within.Function
		call.name = a.within.Name
		if !yield(&call) {
			return false
		}
		a.at = a.within.CalledAt
		a.progs = a.progs[:0]
		a.within = a.within.Caller
	}
	return true
}

// continues reports whether a frame was opened for a PROG or a CATCH, so that both sides of it are in one activation.
func continues(f caller) bool {
	p := pointOf(f.in)
	return f.in.Op == compile.Prog || f.in.Op == compile.Catch || p == afterProg || p == afterCatch || p == afterCaught
}

// read fills in a from one of its parts. It reports whether the part runs the program's own code.
func (a *activation) read(part caller) (isProgram bool) {
	in, values := part.in, part.values
	for pointOf(in).isWalkers() {
		record := lastRecord(values)
		if a.at == 0 {
			a.at = record[1].Cell().Pos
		}
		if p := pointOf(in); p == afterBody || p == afterBodyForm {
			a.function = record[1]
			a.name = record[2].Symbol()
		}
		in = wanting(record)
		values = values[:len(values)-len(record)]
		isProgram = true
	}
	if code := in.Code; code != nil && !code.Library {
		a.at = cmp.Or(a.at, in.Pos, in.LoadAt)
		a.within = in.Within
		isProgram = true
		if code.Arity >= 0 {
			a.function = code.Source
			a.name = code.Name
		}
	}
	return isProgram
}

// variables returns the variables that a has bound, with those of the function before those of its PROGs.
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

// here returns the innermost activation, or the zero activation if there is none.
func (m *Machine) here() activation {
	for a := range m.activations {
		return *a
	}
	return activation{}
}

// These bound the work and the size of a backtrace.
const (
	backtraceCalls     = 12         // how many different calls are shown
	backtraceFrames    = 20_000_000 // how many activations are searched for them
	caughtFrames       = 1000       // the same for a caught error, since a program may catch many deep in a recursion
	backtraceVariables = 1000       // how many of Error.Variables are enough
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
	var seen []place // seen[i] is the place of err.Backtrace[i]
	innermost := true
	budget := backtraceFrames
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
			pos = err.Pos
			a.at = 0 // so that no outer call is folded into this one
		}
		innermost = false
		if err.Pos.Line == 0 {
			err.Pos = pos
		}
		if len(err.Variables) < backtraceVariables {
			err.Variables = append(err.Variables, a.variables()...)
		}
		if !a.function.IsNil() {
			seen = append(seen, place{a.name, a.at})
			err.Backtrace = append(err.Backtrace, Frame{Function: nameOf(a.name), Pos: pos, Times: 1})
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
