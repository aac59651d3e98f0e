// Built-in functions: what they are, and how they are installed and called.

package machine

import (
	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
)

// Many is the Max of a built-in that takes any number of arguments.
const Many = -1

// Origin says where a built-in comes from, which decides how its name is found.
type Origin uint8

// The origins.
const (
	Manual   Origin = iota // A Manual built-in is on a property list, where the program can see and replace it.
	Addition               // An Addition is not in the manual, and yields to the program's own use of its name.
	Private                // A Private built-in can be named only by the built-ins that are written in Lisp.
)

// Builtin is a function or special form that is not a list: a SUBR or an FSUBR.
// It has one of Fn, Control, File and Definition, unless it is a special form that the walker knows.
//
// A Special built-in gets two arguments, as a FEXPR does, and Min and Max count those. They are the list of the form's
// unevaluated arguments, and the a-list. To evaluate a part of the form, use Control and end with Call.Eval.
type Builtin struct {
	Name     string
	Min, Max int // how many arguments it takes

	Fn         func(c *Call, args []Value) Value // may change args, but must not keep the slice
	Control    func(c *Call, args []Value)       // must end with one of the methods that control.go describes
	File       string                            // the file that defines the built-in in Lisp
	Definition Value                             // the definition that COMPILE was given

	Origin  Origin
	Firm    bool // an Addition that is Firm yields to the program's definition, but not to a variable
	Special bool // the built-in is a special form
	Fsubr   bool // the manual lists the built-in as an FSUBR, though all its arguments are evaluated
	// Indicator is what a dialect puts before the built-in on a property list, if that is not SUBR or FSUBR.
	Indicator string
	Lazy      uint64 // a bit for each argument that may stay a future; the top bit stands for all the rest
	State     Value  // an object that holds any values that Fn keeps, so that a census finds them
	compile.Inline

	code *compile.Code // compiled from File or Definition, or nil
}

func (b *Builtin) String() string { return "#<subr " + b.Name + ">" }

// Hold implements core.Holder.
func (b *Builtin) Hold(t *core.Tracer) {
	t.Add(b.Definition, b.State)
	if b.code != nil {
		t.Add(b.code.Source)
	}
}

// isWalked reports whether b is a special form that the walker evaluates itself.
func (b *Builtin) isWalked() bool {
	switch b.Syntax {
	case compile.NoSyntax, compile.SyntaxReturn, compile.SyntaxProg2, compile.SyntaxProgn:
		return false
	}
	return true
}

func (b *Builtin) takes(n int) bool { return n >= b.Min && (n <= b.Max || b.Max == Many) }

// builtinOf returns the built-in that v is, or nil.
func builtinOf(v Value) *Builtin {
	b, _ := v.Host().(*Builtin)
	return b
}

// Nullary returns a built-in of no argument. It allows a dummy, which programs of the period often pass.
func Nullary(name string, fn func(c *Call) Value) *Builtin {
	return &Builtin{Name: name, Max: 1, Fn: func(c *Call, _ []Value) Value { return fn(c) }}
}

// Unary returns a built-in of one argument.
func Unary(name string, fn func(c *Call, x Value) Value) *Builtin {
	return &Builtin{Name: name, Min: 1, Max: 1, Fn: func(c *Call, args []Value) Value { return fn(c, args[0]) }}
}

// Binary returns a built-in of two arguments.
func Binary(name string, fn func(c *Call, x, y Value) Value) *Builtin {
	return &Builtin{Name: name, Min: 2, Max: 2, Fn: func(c *Call, args []Value) Value { return fn(c, args[0], args[1]) }}
}

// Predicate returns a built-in of one argument that gives truth or NIL.
func Predicate(name string, holds func(c *Call, x Value) bool) *Builtin {
	return &Builtin{Name: name, Min: 1, Max: 1, Fn: func(c *Call, args []Value) Value { return c.Truth(holds(c, args[0])) }}
}

// Storing marks the arguments that b only stores, which may therefore be futures.
func (b *Builtin) Storing(args ...int) *Builtin {
	for _, i := range args {
		b.Lazy |= 1 << i
	}
	return b
}

// As says which instruction does the work of b in compiled code, when the arguments are ordinary.
func (b *Builtin) As(op compile.Op) *Builtin {
	b.Op = op
	return b
}

// Folds says what the compiler may do with a call of b in a macro or a FEXPR.
func (b *Builtin) Folds(how compile.Folding) *Builtin {
	b.Folding = how
	return b
}

// The machine calls these built-ins itself, because only a pending call can wait for a future.
var (
	touch   = Unary("TOUCH", func(_ *Call, x Value) Value { return x })
	settle  = Unary("TOUCH", (*Call).Settle)
	funcall = &Builtin{Name: "FUNCALL", Min: 1, Max: Many, Lazy: ^uint64(1)} // Only the function is forced.
)

// Funcall refers to funcall, so setting this in the declaration would be an initialization cycle.
func init() { funcall.Control = (*Call).Funcall }

// pendingCall is a call of a built-in whose arguments are on the stack.
// It stays pending while its process waits, and is then made again from the start.
type pendingCall struct {
	builtin *Builtin // nil if no call is pending
	n       int      // how many arguments it has

	// After each wait the call lets more turns go by, so that a list of futures is not walked once for each future.
	waits, turnsToSkip int32

	allocatedBefore int64 // the heap's Allocated at the first poll during the call, or 0
}

// callBuiltin calls b on the n arguments on the stack. A Control may call Lisp, so its call is left pending for the
// outer loop, and Go's stack does not grow.
func (m *Machine) callBuiltin(b *Builtin, n int) {
	if !b.takes(n) {
		n = m.misfit(b, n)
	}
	call := &m.pending
	call.builtin = b
	call.n = n
	if b.Fn != nil {
		m.callPending()
	} else {
		m.attention = true
	}
}

// misfit handles a call of b with the wrong number of arguments. If the dialect allows that, misfit pads or drops
// arguments and returns their new number. Otherwise it fails.
func (m *Machine) misfit(b *Builtin, n int) int {
	switch {
	case m.rules.UncheckedCalls && m.inCompiledCode() && n < b.Min:
		return m.fit(n, b.Min)
	case m.rules.UncheckedCalls && m.inCompiledCode():
		return m.fit(n, b.Max)
	case b.Min == 0 && b.Max == 1 && b.Syntax == compile.NoSyntax: // The message leaves out Nullary's dummy.
		panic(WrongCount(b.Name, 0, 0, n))
	}
	panic(WrongCount(b.Name, b.Min, b.Max, n))
}

// callPending makes the pending call. A Control accepts its own arguments and delivers its own value.
func (m *Machine) callPending() {
	b := m.pending.builtin
	args := m.top(m.pending.n)
	if m.futures {
		m.resolveArguments()
	}
	if b.Fn == nil {
		b.Control(m.call(), args)
		return
	}
	v := b.Fn(m.call(), args)
	m.accept()
	m.give(v)
}

// resolveArguments replaces each future that the pending call needs by its value.
func (m *Machine) resolveArguments() {
	args := m.top(m.pending.n)
	for i, arg := range args {
		if arg.IsFuture() && m.pending.builtin.Lazy>>min(i, 63)&1 == 0 {
			args[i] = m.resolve(arg)
		}
	}
}

// give delivers the value of a built-in.
func (m *Machine) give(v Value) {
	if m.seen != m.epoch { // The built-in may have changed the very next form.
		m.revise()
	}
	m.deliver(v)
}

// accept takes the arguments of the pending call off the stack. The call will not be made again.
func (m *Machine) accept() {
	m.sp -= m.pending.n
	m.pending = pendingCall{}
}
