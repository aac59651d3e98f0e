// What a debugger is shown of a process.

package machine

import (
	"cmp"

	"lisp15/envtree"
	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
)

// Scene is a process at one moment, as a debugger shows it.
type Scene struct {
	Process string
	IsMain  bool         // the process is the one that runs the top-level item
	Calls   []Activation // the innermost first; there is at least one
	Omitted bool         // there were more calls than Calls has
	Form    Value        // the form that is about to be evaluated, when stepping
	Stepped Value        // a list of the value of the form that was stepped over or out of, or NIL
	Leaving int          // the index in Calls of the call that a StepOut is to leave; the debugger sets it
}

// Activation is a call in progress.
type Activation struct {
	Function  string // empty for a form at top level, or one given to EVAL
	Pos       core.Position
	Env       *envtree.Node
	Variables []Value // the names that the call has bound in Env
	Private   []Value // a (name . value) pair for each variable that compiled code hides; each is a copy

	frames int // the depth of the call's outermost frame
}

const (
	// sceneDepth is the deepest stack for which an error keeps a scene, since a scene gives each binding a node.
	sceneDepth = 200_000
	// sceneCalls is the most calls that a scene shows.
	sceneCalls = 10_000
)

// scene describes the running process. It freezes the stack, which gives each frame a node for its environment.
func (m *Machine) scene() *Scene {
	m.freeze()
	m.tellFrozen()
	here := m.environment(m.alist())
	s := &Scene{Process: m.process.String(), IsMain: m.process.ID() == 0}
	for a := range m.activations {
		s.Omitted = len(s.Calls) == sceneCalls
		if s.Omitted {
			break
		}
		call := Activation{Pos: m.heap.Unpack(a.at), Env: cmp.Or(a.env, here), Variables: a.variables(), frames: a.frames}
		if !a.function.IsNil() {
			call.Function = nameOf(a.name)
		}
		if a.in.Code != nil && a.in.Code.Private {
			call.Variables, call.Private = a.private()
		} else if a.within != nil && !a.function.IsNil() {
			call.Variables, call.Env = m.unfoldedVariables(a.within, call.Env)
		}
		s.Calls = append(s.Calls, call)
	}
	if len(s.Calls) == 0 {
		s.Calls = []Activation{{Pos: m.heap.Unpack(m.item), Env: here}}
	}
	return s
}

// unfoldedVariables returns the variables that an unfolded call never bound, with an environment that binds them for a
// debugger to look at.
func (m *Machine) unfoldedVariables(call *compile.Activation, caller *envtree.Node) (names []Value, _ *envtree.Node) {
	alist := caller.Alist()
	for _, pair := range call.Variables {
		value := pair.Cdr()
		if value == core.Indirect() {
			value = caller.Alist()
		}
		names = append(names, pair.Car())
		alist = core.Cons(core.Cons(pair.Car(), value), alist)
	}
	return names, m.environment(alist)
}

// private returns the variables of private code: the names of the COMMON ones, and a pair for each one on the stack.
func (a *activation) private() (common, pairs []Value) {
	for l := a.in.Scope; l != nil; l = l.Outer {
		if l.Common != nil {
			common = append(common, l.Name)
		} else if l.OnStack() && l.Slot < len(a.values) {
			pairs = append(pairs, core.Cons(l.Name, a.values[l.Slot]))
		}
	}
	return common, pairs
}
