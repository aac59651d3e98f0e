// The environment tree, to look at, and what it has cost.

package eval

import (
	"time"

	"lisp15/envtree"
	"lisp15/vcell"
)

// Stats counts an interpreter's work since [New].
type Stats struct {
	Lookups       int64 // of variables, and assignments
	LinksSearched int64
	Reroots       int64 // carrying the root into a call and back counts as two
	LinksReversed int64
	Conses        int64 // as the cons counter counts them
	Steps         int64 // as Options.MaxSteps counts them
	Time          time.Duration
}

// Stats returns the counts so far.
func (in *Interpreter) Stats() Stats {
	s := in.s.Machine.Tree().Stats()
	return Stats{s.Lookups, s.Searched, s.Reroots, s.Reversed, in.s.Machine.Heap().Conses(), in.s.Machine.Steps(), in.s.Machine.Elapsed()}
}

// Env is an environment: a node of the tree. Two are equal if they are the same node. Looking at one changes no answer.
// Between calls the root is at the top level, so a [Func] is where to see it elsewhere.
type Env struct {
	in   *Interpreter
	node *envtree.Node
}

// Env returns the current environment: that of the caller in a [Func], and else the top level.
func (in *Interpreter) Env() Env { return Env{in, in.s.Machine.Tree().Capture()} }

// EnvOf returns the environment of a closure that FUNCTION has made.
func (in *Interpreter) EnvOf(closure Value) (Env, bool) {
	parts, _ := closure.List()
	if len(parts) != 3 || parts[0] != in.Symbol("FUNARG") || in.s.Machine.Tree().NodeOf(parts[2].v) == nil {
		return Env{}, false
	}
	return Env{in, in.s.Machine.Tree().NodeOf(parts[2].v)}, true
}

// IsRoot reports whether the bindings of e are the ones in the value cells.
func (e Env) IsRoot() bool {
	_, _, ok := e.Parent()
	return !ok && e.in != nil
}

// Parent returns the next environment toward the root, and the name of the variable in which the two differ.
// At the root there is none.
func (e Env) Parent() (parent Env, variable Value, ok bool) {
	if e.in == nil {
		return Env{}, Value{}, false
	}
	e.in.s.Machine.Tree().Capture() // bindings that have no node yet may have the root
	node, binding := e.node.Toward()
	if node == nil {
		return Env{}, Value{}, false
	}
	return Env{e.in, node}, Value{binding.Car()}, true
}

// Assoc is Baker's assoc: it searches toward the root for the variable name, which is folded, and ends at its value cell.
func (e Env) Assoc(name string) (Value, bool) {
	if e.in == nil {
		return Value{}, false
	}
	v, ok := e.in.s.Machine.Tree().Peek(vcell.Of(e.in.symbol(name).Value()), e.node)
	return Value{v}, ok
}
