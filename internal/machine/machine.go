// Package machine runs LISP 1.5 on an environment tree. Its caller supplies the built-in functions.
//
// Read the files in this order, and the others as you need them.
//
//	eval.go, apply.go, prog.go    the walker, which interprets S-expressions as the manual's Appendix B does
//	stack.go                      the machine's own stack, which Lisp calls use in place of Go's
//	variables.go, meaning.go      how a name is looked up, as a variable and as a function
//	builtin.go, call.go           what a built-in is, and what it may ask of the machine
//	cache.go, step.go, fast.go    when code is compiled, what each instruction does, and the inner loop
//	escape.go, continuation.go    leaving many calls at once, and returning to them later
//	run.go, processes.go          running a top-level item, and switching between processes
//
// Inside the package a Lisp error is a panic with an *Error. The function run recovers
// it and unwinds the Lisp stack, so no panic leaves the package.
package machine

import (
	"cmp"
	"context"
	"io"
	"time"

	"lisp15/envtree"
	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/machine/compile"
	"lisp15/procs"
)

// Value is an S-expression.
type Value = core.Value

// The limits that hold unless others are given.
const (
	DefaultMaxDepth  = 5_000_000
	DefaultMaxMemory = 1 << 30
)

// Options configures a Machine. The zero value is usable.
type Options struct {
	Mode     envtree.Mode
	Seed     uint64
	Pedantic bool
	Tier     Tier

	MaxDepth  int
	MaxMemory int64
	MaxSteps  int64         // for the machine's whole life, unless Allow gives more; zero means any number
	Timeout   time.Duration // for each top-level item
	Settings  Settings

	Output io.Writer      // of PRINT and its kin
	Warn   func(*Error)   // shows an error that ERRORSET caught and was asked to show
	Caught func()         // is told of each error that ERRORSET catches, shown or not
	Watch  func(Event)    // is told of every event; this is slow
	Poll   func()         // is called about once a millisecond while a program runs
	Tick   func(*Machine) // is called every few microseconds, at uneven times, for a profiler to look at the Calls
}

// Settings are the names by which the user would change each limit, for messages. Any may be empty.
type Settings struct{ Depth, Memory, Time, Steps string }

// Machine is an interpreter. One goroutine may use it at a time, but any may call Interrupt.
type Machine struct {
	*thread  // the state of the running process
	env      envtree.Tree
	heap     *core.Heap
	epoch    uint64 // counts the changes that could make compiled code or a Meaning wrong
	futures  bool   // a future has been made, so any value might be one
	captured bool   // a continuation has been made
	// hadPostlude says that an error has run a postlude, so that one may be in progress.
	hadPostlude bool
	schedule
	limits
	atoms
	cache   codeCache
	wasted  int64 // see world.Fuel
	folding bool  // the compiler is calling a built-in

	options  Options
	rules    compile.Rules
	builtins builtins
	specials *rebinding // the newest of those in force
	tracing  tracing
	debugger
	variables []variable // see variablesIn

	stdout, out *text.Output // out is where PRINT goes
	input       *text.Scanner
	// LastRead is what a built-in has read from most lately, if any has since this was cleared.
	LastRead *text.Scanner
}

// atoms are the symbols that the machine itself uses.
type atoms struct {
	t, lambda, label, funarg                                Value
	expr, fexpr, subr, fsubr, apval, macro, trace, traceset Value
	oblist                                                  Value // the cell that holds OBLIST's value
	noFluids                                                Value
}

// New returns an interpreter with nothing defined but the library.
func New(o Options, library *Library) *Machine {
	o.MaxDepth, o.MaxMemory = cmp.Or(max(o.MaxDepth, 0), DefaultMaxDepth), cmp.Or(max(o.MaxMemory, 0), DefaultMaxMemory)
	if o.Output == nil {
		o.Output = io.Discard
	}
	h := core.NewHeap()
	indicator := func(name string) Value {
		h.Intern(name).Symbol().Meaning.Indicator = true
		return h.Intern(name)
	}
	m := &Machine{options: o, heap: h, env: *envtree.New(o.Mode), epoch: 1, stdout: text.NewOutput(o.Output), input: text.NewScanner("input", nil)}
	m.atoms = atoms{
		t: h.Intern("*T*"), lambda: h.Intern("LAMBDA"), label: h.Intern("LABEL"), funarg: h.Intern("FUNARG"),
		expr: indicator("EXPR"), fexpr: indicator("FEXPR"), subr: indicator("SUBR"), fsubr: indicator("FSUBR"),
		apval: indicator("APVAL"), macro: indicator("MACRO"), trace: indicator("TRACE"), traceset: indicator("TRACESET"),
	}
	m.out, h.Trap = m.stdout, m.consTrap
	m.env.AllocateIn(&h.Storage)
	m.scheduler = procs.New[thread](o.Seed)
	m.main = newMain(m.env.Top(), nil)
	m.process, m.thread = m.main, &m.main.State
	m.startLimits()
	m.builtins.first, m.noFluids = library, core.List(core.Nil)
	m.install(library)
	return m
}

// Heap returns the storage that programs for m must be read into.
func (m *Machine) Heap() *core.Heap { return m.heap }

// Rules returns those of the dialect.
func (m *Machine) Rules() compile.Rules { return m.rules }

// Tree returns the environment tree.
func (m *Machine) Tree() *envtree.Tree { return &m.env }

// Output returns the standard output of programs.
func (m *Machine) Output() *text.Output { return m.stdout }

// Input returns where READ and its kin read.
func (m *Machine) Input() *text.Scanner { return m.input }

// SetInput says where READ and its kin read, and returns where they did.
func (m *Machine) SetInput(input *text.Scanner) (old *text.Scanner) {
	old, m.input = m.input, input
	return old
}

// Eval evaluates a form at top level. at is where it was written.
func (m *Machine) Eval(ctx context.Context, form Value, at core.Pos) (Value, *Error) {
	return m.run(ctx, at, func() { m.evaluate(form) })
}

// Apply applies fn to arguments at top level.
func (m *Machine) Apply(ctx context.Context, fn Value, args []Value) (Value, *Error) {
	return m.run(ctx, 0, func() { m.applyTo(fn, args...) })
}

// Evalquote evaluates a doublet. If echoed, the caller shows its function and arguments, so TRACE need not.
func (m *Machine) Evalquote(ctx context.Context, fn, args Value, at core.Pos, echoed bool) (Value, *Error) {
	return m.run(ctx, at, func() {
		m.tracing.skip = echoed && fn.IsSymbol() && m.meaning(fn.Symbol()).Traced
		m.evalquote(fn, args)
	})
}

// Truth returns what a predicate would.
func (m *Machine) Truth(b bool) Value {
	if b {
		return m.t
	}
	return core.Nil
}
