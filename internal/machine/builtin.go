// Built-in functions: what they are, and how they are installed and called.

package machine

import (
	"iter"

	"lisp15/internal/core"
)

// many is the max of a subr that takes any number of arguments.
const many = -1

// subr is a function or special form that is not a list. One with no body at all is known to the compiler.
type subr struct {
	name     string
	min, max int

	fn       func(m *Machine, args []Value) Value
	control  func(m *Machine, args []Value) // calls accept, then carries on in its own way
	compiled Value                          // the definition that COMPILE took
	libraryFunction

	special bool   // it gets its arguments unevaluated, and the a-list
	fsubr   bool   // the manual lists it as an FSUBR, though it evaluates all its arguments
	lazy    uint64 // a bit for each argument that may stay a future
	pure    bool   // it only computes, so evalDirectly may call it
	builtin bool
	private bool // only the library can name it
	array   []Value
}

func (s *subr) String() string { return "#<subr " + s.name + ">" }

func (s *subr) isSyntax() bool {
	return s.special && s.builtin && s.fn == nil && s.control == nil && s.file == ""
}

// chapter is a group of built-ins, by whose they are.
type chapter struct {
	manual    []subr // Appendix A's, which are on property lists
	additions []subr // ours, which yield to the program's names
	private   []subr // for package lib alone
}

func chapters() []chapter {
	return []chapter{
		interpreter(), elementary(), lists(), trees(), properties(), arithmetic(), logical(), arrays(),
		inputOutput(), characters(), system(), processes(), control(), functionalArrays(), inLibrary(),
	}
}

func (m *Machine) defineBuiltins() {
	m.library.builtins = make(map[string]*subr, 256)
	register := func(s *subr) Value {
		s.builtin, m.library.builtins[s.name] = true, s
		return core.Object(s)
	}
	for _, c := range chapters() {
		for i := range c.manual {
			s, indicator := &c.manual[i], m.subr
			if s.special || s.fsubr {
				indicator = m.fsubr
			}
			name := m.heap.Intern(s.name).Symbol()
			name.Cdr = core.Cons(indicator, core.Cons(register(s), name.Cdr))
		}
		for i := range c.additions {
			m.heap.Intern(c.additions[i].name).Symbol().Meaning.Addition = register(&c.additions[i])
		}
		for i := range c.private {
			c.private[i].private = true
			register(&c.private[i])
		}
	}
	builtins := m.library.builtins
	m.library.touch, m.library.funcall = builtins["TOUCH"], builtins["FUNCALL"]
}

// Builtins returns the names of the manual's functions, and of ours.
func Builtins() (manual, additions []string) {
	for _, c := range chapters() {
		for _, s := range c.manual {
			manual = append(manual, s.name)
		}
		for _, s := range c.additions {
			additions = append(additions, s.name)
		}
	}
	return manual, additions
}

// unary and binary make the commonest kinds of subr.
func unary(name string, fn func(m *Machine, x Value) Value) subr {
	return subr{name: name, min: 1, max: 1, fn: func(m *Machine, a []Value) Value { return fn(m, a[0]) }}
}

func binary(name string, fn func(m *Machine, x, y Value) Value) subr {
	return subr{name: name, min: 2, max: 2, fn: func(m *Machine, a []Value) Value { return fn(m, a[0], a[1]) }}
}

// nullary allows a dummy argument, which programs of the period often pass.
func nullary(name string, fn func(m *Machine) Value) subr {
	return subr{name: name, max: 1, fn: func(m *Machine, _ []Value) Value { return fn(m) }}
}

func predicate(name string, holds func(m *Machine, x Value) bool) subr {
	return unary(name, func(m *Machine, x Value) Value { return m.truth(holds(m, x)) })
}

func pure(subrs ...subr) []subr {
	for i := range subrs {
		subrs[i].pure = true
	}
	return subrs
}

// storing marks the arguments that s only stores, which may therefore be futures.
func (s subr) storing(args ...int) subr {
	for _, i := range args {
		s.lazy |= 1 << i
	}
	return s
}

// pendingCall is a call of a subr whose arguments are on the stack.
// It stays pending while its process waits, and is then made again from the start.
type pendingCall struct {
	subr *subr
	n    int
	// Each time it has waited, it lets more turns go by, so that a list of futures is not walked once for each.
	waits, rest int32
}

func (s *subr) takes(n int) bool { return n >= s.min && (n <= s.max || s.max == many) }

func (m *Machine) checkCount(s *subr, n int) {
	if !s.takes(n) {
		most := s.max
		if s.min == 0 && most == 1 {
			most = 0
		}
		panic(wrongCount(s.name, s.min, most, n))
	}
}

// callSubr calls s. One that may call Lisp is left for the outer loop, so that Go's stack does not grow.
func (m *Machine) callSubr(s *subr, n int) {
	m.checkCount(s, n)
	if m.pending = (pendingCall{subr: s, n: n}); s.fn != nil {
		m.callPending()
	}
}

func (m *Machine) callPending() {
	if m.pending.rest > 0 && m.scheduler.Contended() {
		m.pending.rest--
		m.yield()
		return
	}
	s, args := m.pending.subr, m.top(m.pending.n)
	for i := 0; m.futures && i < len(args); i++ {
		if s.lazy>>min(i, 63)&1 == 0 {
			args[i] = m.force(args[i])
		}
	}
	if s.fn == nil {
		s.control(m, args)
		return
	}
	m.deliver(m.invoke(s, len(args)))
}

// invoke calls the Go function of s on the n arguments on the stack, and takes them off.
func (m *Machine) invoke(s *subr, n int) Value {
	m.pending.subr, m.pending.n = s, n
	v := s.fn(m, m.top(n))
	m.accept()
	return v
}

// accept takes the arguments of the pending call off the stack. The call will not be made again.
func (m *Machine) accept() {
	m.sp -= m.pending.n
	m.pending = pendingCall{}
}

// cells yields the cells of a list, up to whatever atom ends it. A circular list is an error.
func (m *Machine) cells(list Value) iter.Seq[*core.Cell] {
	return func(yield func(*core.Cell) bool) {
		var loop core.LoopCheck
		for rest := m.force(list); rest.IsCons(); rest = m.force(rest.Cdr()) {
			if loop.Again(rest) {
				panic(m.circular(list))
			}
			if m.spend(1); !yield(rest.Cell()) {
				return
			}
		}
	}
}

func (m *Machine) circular(v Value) *Error {
	return errorf("", "%s: %s is circular", m.caller(), brief(v))
}

// elements returns the elements of a list that must end in NIL. what says what the list is for.
func (m *Machine) elements(list Value, what string) (items []Value) {
	end := m.force(list)
	for c := range m.cells(list) {
		items, end = append(items, c.Car), m.force(c.Cdr)
	}
	if !end.IsNil() {
		panic(errorf("", "%s must be a list, not %s", what, brief(list)))
	}
	return items
}

// symbol returns v, which the pending call needs to be an atomic symbol.
func (m *Machine) symbol(v Value) *core.Symbol {
	s := m.heap.SymbolOf(m.force(v))
	if s == nil {
		panic(errorf("", "%s: %s is not an atomic symbol", m.caller(), brief(v)))
	}
	return s
}

// symbols returns the elements of list, which the pending call needs to be atomic symbols.
func (m *Machine) symbols(list Value) []*core.Symbol {
	items := m.elements(list, "the argument of "+m.caller())
	var symbols []*core.Symbol
	for _, item := range items {
		symbols = append(symbols, m.symbol(item))
	}
	return symbols
}

// caller returns the name of the built-in being called.
func (m *Machine) caller() string {
	switch s := m.pending.subr; {
	case s == nil:
		return "EVAL"
	case s.private && m.in.Code != nil:
		return nameOf(m.in.Code)
	}
	return m.pending.subr.name
}
