// Installing the built-ins and a dialect, and reading those built-ins that are written in Lisp.

package machine

import (
	"cmp"
	"context"
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
)

// Library is all that a machine is handed. It serves one machine.
type Library struct {
	Builtins  []*Builtin
	Constants map[string]string // the name of each one's value
	// Invent returns an addition for a name that is one of a family, or else nil.
	Invent func(name string) *Builtin
	// Oblist returns the value of the constant OBLIST, if there is one.
	Oblist func(*Call) Value
	// Source returns the text of a File: definitions, each (DE name variables form ...) or the same with DF.
	Source func(file string) string
	// Base is the file whose helpers the others use.
	Base string
	// Indicators are the dialect's own for built-ins, besides SUBR and FSUBR.
	Indicators []string
	// Spell, if not nil, returns an atom as it is printed, which is also how it reads back.
	Spell func(Value) string
	// State is what the built-ins keep that a snapshot must save.
	State core.Saver
}

// Dialect is a relative of LISP 1.5. Its built-ins come before the library's.
type Dialect struct {
	Library  *Library // takes the place of LISP 1.5's, unless it is nil
	Builtins []*Builtin
	Rules    compile.Rules
	// EndOfRun, if not nil, is called just before the files that the program has left open are closed.
	EndOfRun func()
	// Withdraw, if not nil, is called when another dialect is about to take its place.
	Withdraw func()
}

type builtins struct {
	library *Library // that is installed
	first   *Library // that the machine was made with
	dialect Dialect
	annex   *core.Heap
	t       Value // the annex's
	read    map[string]bool
	sources map[*Builtin]Value
}

func (m *Machine) install(library *Library) {
	m.builtins.library = library
	for _, name := range library.Indicators {
		m.heap.Intern(name).Symbol().Meaning.Indicator = true
	}
	for _, b := range library.Builtins {
		switch b.Origin {
		case Manual:
			m.putInFront(b)
		case Addition:
			m.heap.Intern(b.Name).Symbol().Meaning.Addition = m.heap.Object(b)
		}
	}
	for name, spelling := range library.Constants {
		if s := m.heap.SymbolOf(m.heap.Intern(name)); !m.meaning(s).Apval.IsCons() { // or else the program has given it another value
			m.defineConstant(s, m.heap.Intern(spelling))
		}
	}
	m.oblist = m.meaning(m.heap.Intern("OBLIST").Symbol()).Apval
}

// uninstall leaves only what the program has defined.
func (m *Machine) uninstall() {
	for _, b := range m.builtins.library.Builtins {
		m.withdraw(b)
	}
	for name, spelling := range m.builtins.library.Constants {
		s := m.heap.SymbolOf(m.heap.Intern(name))
		apval := m.meaning(s).Apval
		if apval.IsCons() && (apval == m.oblist || apval.Car() == m.t || apval.Car() == m.heap.Intern(spelling)) {
			m.RemoveProperty(s, func(v Value) bool { return v == apval })
		}
	}
	for s := range m.heap.Symbols() {
		s.Meaning.Addition, s.Meaning.Epoch = core.Nil, 0
	}
}

func (m *Machine) putInFront(b *Builtin) {
	indicator, name := m.subr, m.heap.SymbolOf(m.heap.Intern(b.Name))
	if b.Indicator != "" {
		indicator = m.heap.Intern(b.Indicator)
	} else if b.Special || b.Fsubr {
		indicator = m.fsubr
	}
	m.rplacd(&name.Cell, m.heap.Uncounted(indicator, m.heap.Uncounted(m.heap.Object(b), name.Cdr)))
}

func (m *Machine) defineConstant(s *core.Symbol, v Value) {
	m.rplacd(&s.Cell, core.Cons(m.apval, core.Cons(core.List(v), s.Cdr)))
}

func (m *Machine) invent(s *core.Symbol) {
	if b := m.builtins.library.Invent(s.Name); b != nil {
		b.Origin, s.Meaning.Addition = Addition, m.heap.Object(b)
	}
}

// Define makes fn the SUBR of the symbol name, whatever the program has done to its property list.
// An arity below zero means any number of arguments. An error from fn becomes a Lisp error.
func (m *Machine) Define(name *core.Symbol, arity int, fn func(context.Context, []Value) (Value, error)) {
	var loop core.LoopCheck
	for c := nextIndicator(name.Cdr); c != nil && !loop.Again(c.Value()); c = nextIndicator(c.Cdr) {
		if c.Car == m.expr || c.Car == m.fexpr {
			m.rplaca(c, m.subr)
		}
	}
	m.putInFront(&Builtin{Name: name.Name, Min: max(arity, 0), Max: max(arity, Many), Fn: func(c *Call, args []Value) Value {
		settled := make([]Value, len(args))
		for i, arg := range args {
			settled[i] = c.Settle(arg)
		}
		v, err := fn(m.clock.ctx, settled)
		m.poll()
		if err != nil {
			panic(&Error{Message: name.Name + ": " + err.Error(), Cause: err})
		}
		return v
	}})
}

// SetDialect changes the dialect, between items. The zero Dialect is LISP 1.5.
func (m *Machine) SetDialect(d Dialect) {
	if withdraw := m.builtins.dialect.Withdraw; withdraw != nil {
		withdraw()
	}
	for _, b := range m.builtins.dialect.Builtins {
		m.withdraw(b)
	}
	library := cmp.Or(d.Library, m.builtins.first)
	replaced := library != m.builtins.library
	if replaced {
		m.uninstall()
	}
	m.builtins.dialect, m.rules, m.out, m.stdout.Margin = d, d.Rules, m.stdout, d.Rules.Margin
	m.newEpoch()
	if replaced {
		m.install(library)
	}
	for _, b := range d.Builtins {
		m.putInFront(b)
	}
	t, star := m.heap.Intern("T"), m.heap.Intern("*T*")
	m.t = star
	if d.Rules.TruthIsT {
		m.t = t
	}
	for _, name := range []Value{t, star} {
		if apval := m.meaning(name.Symbol()).Apval; apval.IsCons() {
			m.rplaca(apval.Cell(), m.t)
		}
	}
	// All code has the old rules compiled into it.
	m.dropCode()
	m.builtins.annex = nil
	for _, b := range m.builtins.library.Builtins {
		b.code = nil
	}
}

// EndRun makes the machine and its dialect let go of the files that the program has left open.
func (m *Machine) EndRun() {
	m.out = m.stdout
	if m.builtins.dialect.EndOfRun != nil {
		m.builtins.dialect.EndOfRun()
	}
}

// IsBuiltin reports whether b is the library's or the dialect's.
func (m *Machine) IsBuiltin(b *Builtin) bool {
	return b.Origin == Addition || slices.Contains(m.builtins.library.Builtins, b) || slices.Contains(m.builtins.dialect.Builtins, b)
}

// Library returns the one that is installed.
func (m *Machine) Library() *Library { return m.builtins.library }

// withdraw takes b off its property list, if it is still there.
func (m *Machine) withdraw(b *Builtin) {
	if s := m.heap.Find(b.Name); s != nil {
		m.RemoveProperty(s, func(v Value) bool { return builtinOf(v) == b })
	}
}

// RemoveProperty takes the first such property off the list of s, with its indicator.
func (m *Machine) RemoveProperty(s *core.Symbol, such func(Value) bool) {
	var loop core.LoopCheck
	for c := &s.Cell; c.Cdr.IsCons() && !loop.Again(c.Cdr); c = c.Cdr.Cell() {
		if property := c.Cdr.Cdr(); property.IsCons() && such(property.Car()) {
			m.rplacd(c, property.Cdr())
			return
		}
	}
}
