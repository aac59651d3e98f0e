// Package machine runs LISP 1.5 on an environment tree.
//
// The machine has its own stack, so deep recursion, interrupts, processes and
// continuations need nothing from Go's. Every instruction can be done by step
// (step.go), which is the definition. sprint (sprint.go) does the common cases
// faster and hands the rest to step. Built-in functions are in one file to a
// chapter of the manual, or in package lib if they call back into Lisp.
//
// Inside the package a Lisp error is a panic with an *Error, which run turns
// into an unwinding of the Lisp stack. No panic leaves the package.
package machine

import (
	"bufio"
	"context"
	"io"
	"time"

	"lisp15/envtree"
	"lisp15/internal/core"
	"lisp15/internal/picture"
	"lisp15/internal/record"
	"lisp15/internal/text"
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
	Mode      envtree.Mode
	Seed      uint64
	Pedantic  bool
	MaxDepth  int
	MaxMemory int64
	Nursery   int64               // if set, garbage is collected in one go after this many bytes, or as many as are live
	Timeout   time.Duration       // for each top-level item
	Output    io.Writer           // of PRINT and its kin
	Warn      func(*Error)        // shows an error that ERRORSET caught and was asked to show
	ShowTree  func(*picture.Tree) // is given each tree that SHOWTREE prints
	Record    func(record.Event)  // is told of every binding event; this is slow
}

// Machine is an interpreter. One goroutine may use it at a time.
type Machine struct {
	*thread // the state of the running process
	env     envtree.Tree
	heap    *core.Heap
	epoch   uint64 // counts the changes that could make compiled code or a Meaning wrong
	futures bool   // a future has been made, so any value might be one

	Options
	schedule
	limits
	atoms
	cache    codeCache
	library  library
	recorder *recorder
	out      output
	cards    cards
	gensyms  int
	compared int // names, for suggestions
	tracing  tracing
}

// atoms are the symbols that the machine itself uses.
type atoms struct {
	t, marker, lambda, label, funarg                Value
	expr, fexpr, subr, fsubr, apval, trace, setting Value
	oblist                                          Value // the cell that holds OBLIST's value
}

// New returns an interpreter with nothing defined but the built-ins.
func New(o Options) *Machine {
	if o.MaxDepth <= 0 {
		o.MaxDepth = DefaultMaxDepth
	}
	if o.MaxMemory <= 0 {
		o.MaxMemory = DefaultMaxMemory
	}
	if o.Output == nil {
		o.Output = io.Discard
	}
	h := core.NewHeap()
	m := &Machine{Options: o, heap: h, env: *envtree.New(o.Mode), epoch: 1}
	m.atoms = atoms{
		t: h.Intern("*T*"), marker: h.Intern("*CAR-OF-ATOM*"),
		lambda: h.Intern("LAMBDA"), label: h.Intern("LABEL"), funarg: h.Intern("FUNARG"),
		expr: h.Intern("EXPR"), fexpr: h.Intern("FEXPR"), subr: h.Intern("SUBR"), fsubr: h.Intern("FSUBR"),
		apval: h.Intern("APVAL"), trace: h.Intern("TRACE"), setting: h.Intern("TRACESET"),
	}
	m.out.Writer = bufio.NewWriter(o.Output)
	m.cards.input = text.NewScanner("input", nil)
	m.scheduler = procs.New[thread](o.Seed)
	m.main = newMain(m.env.Top())
	m.process, m.thread = m.main, &m.main.State
	m.startLimits()
	h.Trap = m.consTrap
	if o.Record != nil {
		m.recorder = newRecorder(m)
	}
	m.defineBuiltins()
	m.defineConstants()
	return m
}

// Heap returns the storage that programs for m must be read into.
func (m *Machine) Heap() *core.Heap { return m.heap }

// Tree returns the environment tree.
func (m *Machine) Tree() *envtree.Tree { return &m.env }

// Eval evaluates a form at top level. at is where it was written.
func (m *Machine) Eval(ctx context.Context, form Value, at core.Pos) (Value, *Error) {
	return m.run(ctx, at, func() { m.eval(form) })
}

// Apply applies fn to arguments at top level.
func (m *Machine) Apply(ctx context.Context, fn Value, args []Value) (Value, *Error) {
	return m.run(ctx, 0, func() { m.applyTo(fn, args...) })
}

// Evalquote evaluates a doublet. If echoed, the caller shows its function and arguments, so TRACE need not.
func (m *Machine) Evalquote(ctx context.Context, fn, args Value, at core.Pos, echoed bool) (Value, *Error) {
	v, err := m.run(ctx, at, func() {
		m.tracing.skip = echoed && fn.IsSymbol() && m.meaning(fn.Symbol()).Traced
		m.evalquote(fn, args)
	})
	if err != nil {
		m.explainDoublet(err, fn, args)
	}
	return v, err
}

// Define makes fn the SUBR of the symbol name. An arity below zero means any number of arguments.
// An error from fn becomes a Lisp error.
func (m *Machine) Define(name Value, arity int, fn func(context.Context, []Value) (Value, error)) {
	s := &subr{name: m.heap.SymbolOf(name).Name, min: max(arity, 0), max: arity}
	s.fn = func(m *Machine, args []Value) Value {
		settled := make([]Value, len(args))
		for i, arg := range args {
			settled[i] = m.settle(arg)
		}
		v, err := fn(m.ctx, settled)
		if m.poll(); err != nil {
			panic(&Error{Message: s.name + ": " + err.Error(), Cause: err})
		}
		return v
	}
	// Whatever the program has done to the property list, this comes first on it.
	symbol := m.heap.SymbolOf(name)
	var loop core.LoopCheck
	for c := m.nextIndicator(symbol.Cdr); c != nil && !loop.Again(c.Value()); c = m.nextIndicator(c.Cdr) {
		if c.Car == m.expr || c.Car == m.fexpr {
			c.Car = m.subr
		}
	}
	symbol.Cdr = core.Cons(m.subr, core.Cons(core.Object(s), symbol.Cdr))
	m.epoch++
}

func (m *Machine) truth(b bool) Value {
	if b {
		return m.t
	}
	return core.Nil
}
