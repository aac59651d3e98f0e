// Package record turns what a machine tells its watcher into events that the film and the comparison can use.
//
// It gives each environment a number, and it works out when nothing can reach an environment any more.
// The events are the same in every mode, because they say nothing about where the root is.
package record

import (
	"lisp15/envtree"
	"lisp15/internal/core"
	"lisp15/internal/machine"
)

// Kind is a kind of event.
type Kind = machine.EventKind

// The kinds are the machine's, and one that is worked out here.
const (
	Call    = machine.Called
	Bind    = machine.Bound
	Adopt   = machine.Adopted
	Return  = machine.Returned
	Enter   = machine.Entered
	Switch  = machine.Switched
	Lookup  = machine.LookedUp
	Set     = machine.Assigned
	Replace = machine.Replaced
	Capture = machine.Captured
	Shallow = machine.Shallowed
	Home    = machine.WentHome
	Reshape = machine.Reshaped
	Apply   = machine.Applied
	Close   = machine.Closed
	Expand  = machine.Expanded
	Rebind  = machine.Binding
	Give    = machine.Gave
	Unwind  = machine.Unwound
	Raise   = machine.Raised
	Save    = machine.Saved
	Resume  = machine.Resumed
	Exit    = machine.Exited
	Release = Exit + 1 // nothing can reach Env, which is not current, any more
)

// Event is one step of a run. Environments are numbered; 0 is the top level.
type Event struct {
	Kind        Kind
	Env, Parent int // for Bind and Adopt, Env is Parent with Pair in front
	Process     int
	Name        core.Value
	Pair        core.Value // identifies a binding
	Value       core.Value
	Alist       core.Value    // of Env, for Bind and Adopt
	At          core.Position // of the form being evaluated
	machine.Flow
}

type recorder struct {
	emit    func(Event)
	nodes   map[core.Value]*node // by a-list
	current *node
	made    int
}

type node struct {
	env      *envtree.Node
	id       int
	older    *node
	captured bool
}

// To returns a machine's Watch that passes each event of the run to emit.
func To(emit func(Event)) func(machine.Event) {
	top := &node{captured: true}
	return (&recorder{emit: emit, nodes: map[core.Value]*node{core.Nil: top}, current: top}).watch
}

func (r *recorder) watch(from machine.Event) {
	e := Event{Kind: from.Kind, Env: r.current.id, Process: from.Process, Name: from.Name, Pair: from.Pair, Value: from.Value, At: from.At, Flow: from.Flow}
	switch alist := from.Env.Alist(); e.Kind {
	case Bind:
		r.current = r.add(e, from.Env)
	case Adopt:
		r.add(e, from.Env).keep()
	case Capture:
		if !alist.IsNil() {
			r.nodes[alist].keep()
			e.Env = r.nodes[alist].id
			r.emit(e)
		}
	case Return, Enter, Switch, Shallow, Home:
		r.move(e, r.nodes[alist])
	default:
		r.emit(e)
	}
}

func (r *recorder) add(e Event, env *envtree.Node) *node {
	r.made++
	alist := env.Alist()
	n := &node{env: env, id: r.made, older: r.nodes[alist.Cdr()]}
	r.nodes[alist], e.Env, e.Parent = n, n.id, n.older.id
	e.Alist, e.Pair = alist, alist.Car()
	if !e.Pair.IsCons() { // it binds nothing
		e.Pair = core.Cons(core.Nil, e.Pair)
	}
	e.Name, e.Value = e.Pair.Car(), e.Pair.Cdr()
	r.emit(e)
	return n
}

// keep notes that n, and so all it extends, may be wanted after its call has returned.
func (n *node) keep() {
	for ; !n.captured; n = n.older {
		n.captured = true
	}
}

func (r *recorder) move(e Event, to *node) {
	left := r.current
	r.current, e.Env = to, to.id
	if left != to || e.Kind != Return && e.Kind != Enter {
		r.emit(e)
	}
	for ; e.Kind == Return && left != to && !left.captured; left = left.older {
		delete(r.nodes, left.env.Alist())
		r.emit(Event{Kind: Release, Env: left.id, Process: e.Process})
	}
}
