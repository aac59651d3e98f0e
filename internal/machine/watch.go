// Telling a watcher what happens to bindings and calls. While there is a watcher, the inner loop is not used, and every
// binding gets its node at once.
//
// Each method named tell... tests whether there is a watcher, and those on busy paths are small enough to be inlined.
// Each method named emit... may be called only if there is a watcher.

package machine

import (
	"cmp"

	"lisp15/envtree"
	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
)

// EventKind is a kind of event.
type EventKind uint8

// These are the kinds of event. Env is the current environment after the event, unless the kind says otherwise.
const (
	Called    EventKind = iota // the function Value, called Name, is about to bind its variables
	Bound                      // a variable has been bound, and Env is the new node
	Adopted                    // Env is a new node for a pair of the program's own, and does not become current
	Returned                   // a call has ended, or an escape has left it
	Entered                    // a FUNARG, EVAL or APPLY has gone to another environment
	Switched                   // another process runs, or a continuation has been called
	LookedUp                   // the variable Name was found in Pair, or at top level if that is NIL
	Assigned                   // the variable Name, in Pair or at top level, has been set to Value
	Replaced                   // RPLACD has given the binding Pair a new Value
	Captured                   // Env, which need not be current, may now be entered at any time
	Shallowed                  // the program called SHALLOW
	WentHome                   // a top-level item has ended
	Reshaped                   // the program changed the structure of an a-list, and no more events will come

	// The rest tell of calls, values and errors, and change no environment.
	Applied  // the FUNARG Value, or else code whose variables are private, is about to be called
	Closed   // FUNCTION has made the FUNARG Value
	Expanded // the macro Name has given the expansion Value for the form in Pair, perhaps to the compiler; nothing else is set
	Binding  // a built-in is about to bind variables, and then to call the function Value
	Gave     // the innermost frame is about to return Value
	Unwound  // an escape has removed a frame
	Raised   // Err is about to unwind the process
	Saved    // a CATCH or CALLCC has made Continuation
	Resumed  // Continuation is about to be given Value
	Exited   // the process has ended, with Value or Err
)

// IsBinding reports whether events of this kind are among those that strategies of binding are compared on.
func (k EventKind) IsBinding() bool { return k < Applied || k > Exited }

// Event is something that has happened in a run. Events are the same in every mode: they say nothing of where the root is.
type Event struct {
	Kind              EventKind
	Env               *envtree.Node
	Process           int
	Name, Pair, Value Value
	At                core.Position // the position of the form being evaluated
	Flow
}

// Flow is what an Event says about the flow of control.
type Flow struct {
	Depth        int     // how many frames the process has
	Arguments    []Value // the arguments of a call, which are valid only during the event
	Library      bool    // the function is a built-in that is written in Lisp
	Err          *Error
	Caught       bool // an ERRORSET is going to catch Err
	Continuation *Continuation
}

// StopWatching lets the rest of the run go at full speed.
func (m *Machine) StopWatching() { m.options.Watch = nil }

// emit fills in the rest of e, and gives it to the watcher. If at is 0, the position is read from the stack.
func (m *Machine) emit(e Event, at core.Pos) {
	if e.Env == nil {
		e.Env = m.env.Capture()
	}
	switch e.Kind {
	case Returned, Gave, Unwound, Saved, Exited: // No form is in hand.
	case Switched, WentHome:
		at = cmp.Or(m.origin, m.item)
	default:
		if at == 0 {
			at = m.here().at
		}
		if at == 0 && m.depth() <= 1 { // A doublet has no form to take a position from.
			at = cmp.Or(m.origin, m.item)
		}
	}
	e.Process = m.process.ID()
	e.At = m.heap.Unpack(at)
	e.Depth = m.depth()
	if e.Process == 0 { // A nested item counts as a call from the items that wait for it.
		for _, p := range m.suspended {
			e.Depth += p.State.depth() + 1
		}
	}
	const eventWork = 64
	m.workLeft -= eventWork
	m.options.Watch(e)
}

func (m *Machine) tell(kind EventKind) { m.tellNode(kind, nil) }

func (m *Machine) tellNode(kind EventKind, a *envtree.Node) {
	if m.options.Watch != nil {
		m.emitNode(kind, a)
	}
}

func (m *Machine) emitNode(kind EventKind, a *envtree.Node) { m.emit(Event{Kind: kind, Env: a}, 0) }

func (m *Machine) tellValue(kind EventKind, v Value) {
	if m.options.Watch != nil {
		m.emitValue(kind, v)
	}
}

func (m *Machine) emitValue(kind EventKind, v Value) { m.emit(Event{Kind: kind, Value: v}, 0) }

func (m *Machine) tellExpanded(form, expansion Value) {
	if m.options.Watch != nil {
		m.options.Watch(Event{Kind: Expanded, Env: m.env.Top(), Name: form.Car(), Pair: form, Value: expansion})
	}
}

func (m *Machine) tellFlow(kind EventKind, v Value, flow Flow) {
	if m.options.Watch != nil {
		m.emit(Event{Kind: kind, Value: v, Flow: flow}, 0)
	}
}

func (m *Machine) emitPrivateCall(code *compile.Code, args []Value) {
	if code.Lexpr {
		args, _ = core.Elements(args[0])
	}
	m.emitCall(Applied, code.Name, core.Nil, Flow{Arguments: args, Library: code.Library})
}

// emitCall tells of the call that the innermost frame has been opened for.
func (m *Machine) emitCall(kind EventKind, name *core.Symbol, fn Value, flow Flow) {
	e := Event{Kind: kind, Name: m.lambda, Value: fn, Flow: flow}
	n := len(m.frames)
	if name != nil {
		e.Name = name.Value()
	} else if n > 0 && m.frames[n-1].call == points[afterMacro] {
		macroCall := m.stack[m.frames[n-1].sp-1] // the form in the record of afterMacro
		e.Name = macroCall.Car()
	}
	m.emit(e, 0)
}

func (m *Machine) tellAccess(kind EventKind, v variable, pair, value Value, at core.Pos) {
	if m.options.Watch == nil {
		return
	}
	if pair == v.Symbol().TopLevel().Value() {
		pair = core.Nil
	}
	m.emit(Event{Kind: kind, Name: v.Symbol().Value(), Pair: pair, Value: value}, at)
}

// tellFrozen says that the environment of each frozen frame is captured.
func (m *Machine) tellFrozen() {
	for f := m.frozen; m.options.Watch != nil && f != nil && !f.told; f = f.below {
		f.told = true
		m.tellNode(Captured, f.env)
	}
}
