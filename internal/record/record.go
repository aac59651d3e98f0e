// Package record describes a run as the events that matter to binding. The
// events are the same in every mode: they say nothing of where the root is.
package record

import "lisp15/internal/core"

// Kind is a kind of event.
type Kind uint8

// The kinds. Env is the current environment afterwards, unless noted.
const (
	Call    Kind = iota // the function Name is about to bind its variables
	Bind                // Env is new: it is Parent with Pair in front
	Adopt               // likewise, for a pair of the program's own, but Env does not become current
	Return              // a call has ended, or an escape has left it
	Enter               // a FUNARG, EVAL or APPLY has gone to another environment
	Switch              // another process runs, or a continuation has been called
	Lookup              // the variable Name was found in Pair, or at top level if that is NIL
	Set                 // likewise, and now has the given Value
	Replace             // RPLACD has given the binding Pair a new Value; Env is unchanged
	Capture             // Env, which need not be current, may now be entered at any time
	Release             // nothing can reach Env, which is not current, any more
	Shallow             // the program called SHALLOW
	Home                // a top-level item has ended
	Reshape             // the program changed the structure of an a-list, which no replay can follow
)

// Event is one step of a run. Environments are numbered; 0 is the top level.
type Event struct {
	Kind        Kind
	Env, Parent int
	Process     int
	Name        core.Value
	Pair        core.Value // identifies a binding
	Value       core.Value
	At          core.Position // of the form being evaluated
}
