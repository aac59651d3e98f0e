// Package machine runs LISP 1.5 on an environment tree. Its caller supplies the built-in functions.
//
// Read these files first, in this order.
//
//	machine.go                    the Machine, its Options, and the ways to start an item
//	stack.go, records.go          the stack that Lisp calls use in place of Go's, with a worked example
//	eval.go, apply.go, prog.go    the walker, which interprets S-expressions as the manual's Appendix B does
//	variables.go, meaning.go      how a name is looked up, as a variable and as a function
//	builtin.go                    what a built-in is, and how it is called
//	call.go, control.go           what a built-in may ask of the machine
//	run.go                        the outer loop, which runs an item and gives each process its turns
//	errors.go, escape.go          diagnostics, and leaving many frames at once
//	cache.go, step.go, fast.go    when code is compiled, what each instruction does, and the inner loop
//
// Read the others as you need them.
//
//	world.go, replace.go          what the compiler may ask, and how RPLACA and RPLACD put its code out of date
//	continuation.go               CATCH and CALLCC, and moving frames to the heap
//	processes.go, futures.go      FORK, JOIN, semaphores and futures
//	library.go, annex.go          installing built-ins and dialects, and the built-ins that are written in Lisp
//	arguments.go, specials.go     the dialects' other ways of passing arguments and binding variables
//	limits.go, memory.go          interrupts, and the limits on time, steps and memory
//	counter.go, snapshot.go       the cons counter, and undoing a TEST packet
//	printing.go, trace.go         printing values, and TRACE
//	backtrace.go, scene.go        reading the stack, for an error and for a debugger
//	debug.go, watch.go            pausing and stepping, and the events that a watcher is told
//
// An item is a form or a doublet at top level. An addition is a built-in that the manual does not have.
// A postlude is the function that Call.Protect runs when an escape leaves it, as for UNWIND-PROTECT.
//
// Inside the package a Lisp error is a panic with an *Error. Machine.attempt recovers the panic and
// the Lisp stack is unwound, so the caller of Eval, Apply or Evalquote gets the error as a result.
package machine

import (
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

// These limits hold unless Options gives others.
const (
	defaultMaxDepth  = 5_000_000
	DefaultMaxMemory = 1 << 30
)

// Options configures a Machine. The zero value is usable.
type Options struct {
	Mode     envtree.Mode
	Seed     uint64 // decides the schedule of processes
	Pedantic bool   // makes an error of what the manual leaves undefined
	Tier     Tier

	MaxDepth  int           // how many frames a process may have
	MaxMemory int64         // how many bytes of live data the program may have
	MaxSteps  int64         // for the machine's whole life, unless Allow gives more; zero means any number
	Timeout   time.Duration // for each top-level item; zero means any time
	Settings  Settings

	Output  io.Writer      // is where PRINT and its kin write
	Warn    func(*Error)   // shows an error that ERRORSET caught and was asked to show
	Escapes Escapes        // is told of each error, throw and call of a continuation
	Watch   func(Event)    // is told of every event, which makes the machine slow
	Poll    func()         // is called about once a millisecond while a program runs
	Tick    func(*Machine) // is called every few microseconds, at uneven times, so that a profiler can sample Calls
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
	wasted  int64 // the steps of unfolding that have come to nothing: see world.Fuel
	folding bool  // the compiler is calling a built-in

	options  Options
	rules    compile.Rules
	builtins builtins
	specials *rebinding // the newest rebinding of a SPECIAL cell that is in force
	tracing  tracing
	debugger
	variables []variable // the buffer that variablesIn reuses

	stdout *text.Output
	out    *text.Output // where PRINT goes, which is stdout unless the program has changed it
	input  *text.Scanner
	// LastRead is the input that a built-in read from last, or nil if none has read since the field was cleared.
	LastRead *text.Scanner
}

// atoms are the symbols and other constants that the machine itself uses.
type atoms struct {
	t                     Value // truth, which is *T* or T according to the dialect
	lambda, label, funarg Value

	expr, fexpr, subr, fsubr, apval, macro, trace, traceset Value // indicators

	oblist   Value // the cell that holds OBLIST's value
	noFluids Value // the fluids that an item starts with
}

// New returns an interpreter with nothing defined but the library.
func New(o Options, library *Library) *Machine {
	if o.MaxDepth <= 0 {
		o.MaxDepth = defaultMaxDepth
	}
	if o.MaxMemory <= 0 {
		o.MaxMemory = DefaultMaxMemory
	}
	if o.Output == nil {
		o.Output = io.Discard
	}
	h := core.NewHeap()
	indicator := func(name string) Value {
		h.Intern(name).Symbol().Meaning.Indicator = true
		return h.Intern(name)
	}
	m := &Machine{
		options: o,
		heap:    h,
		env:     *envtree.New(o.Mode),
		epoch:   1,
		stdout:  text.NewOutput(o.Output),
		input:   text.NewScanner("input", nil),
	}
	m.atoms = atoms{
		t: h.Intern("*T*"), lambda: h.Intern("LAMBDA"), label: h.Intern("LABEL"), funarg: h.Intern("FUNARG"),
		expr: indicator("EXPR"), fexpr: indicator("FEXPR"), subr: indicator("SUBR"), fsubr: indicator("FSUBR"),
		apval: indicator("APVAL"), macro: indicator("MACRO"), trace: indicator("TRACE"), traceset: indicator("TRACESET"),
	}
	m.out = m.stdout
	h.Trap = m.consTrap
	m.env.AllocateIn(&h.Storage)
	m.scheduler = procs.New[thread](o.Seed)
	m.main = newMain(m.env.Top(), nil)
	m.process = m.main
	m.thread = &m.main.State
	m.startLimits()
	m.builtins.first = library
	m.noFluids = core.List(core.Nil)
	m.install(library)
	return m
}

// Heap returns the storage that programs for m must be read into.
func (m *Machine) Heap() *core.Heap { return m.heap }

// Rules returns the rules of the dialect.
func (m *Machine) Rules() compile.Rules { return m.rules }

// Tree returns the environment tree.
func (m *Machine) Tree() *envtree.Tree { return &m.env }

// Output returns the standard output of programs.
func (m *Machine) Output() *text.Output { return m.stdout }

// Input returns where READ and its kin read.
func (m *Machine) Input() *text.Scanner { return m.input }

// SetInput changes where READ and its kin read, and returns the previous input.
func (m *Machine) SetInput(input *text.Scanner) (old *text.Scanner) {
	old, m.input = m.input, input
	return old
}

// Eval evaluates a form at top level. The form was written at the position at.
func (m *Machine) Eval(ctx context.Context, form Value, at core.Pos) (Value, *Error) {
	return m.run(ctx, at, func() { m.evaluate(form) })
}

// Apply applies fn to arguments at top level.
func (m *Machine) Apply(ctx context.Context, fn Value, args []Value) (Value, *Error) {
	return m.run(ctx, 0, func() { m.applyTo(fn, args...) })
}

// Evalquote evaluates a doublet. The flag echoed says that the caller shows the function and its arguments, so that
// TRACE need not.
func (m *Machine) Evalquote(ctx context.Context, fn, args Value, at core.Pos, echoed bool) (Value, *Error) {
	return m.run(ctx, at, func() {
		m.tracing.skip = echoed && fn.IsSymbol() && m.meaning(fn.Symbol()).Traced
		m.evalquote(fn, args)
	})
}

// Truth returns the dialect's truth if b holds, or else NIL.
func (m *Machine) Truth(b bool) Value {
	if b {
		return m.t
	}
	return core.Nil
}
