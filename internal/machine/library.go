// Installing the built-ins of a library and of a dialect.

package machine

import (
	"cmp"
	"context"
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
)

// Library is a set of built-ins and constants. Each Library serves only one machine.
type Library struct {
	Builtins  []*Builtin
	Constants map[string]string // maps the name of each constant to the name of its value
	// Invent returns the addition for a name that is one of a family, such as CADADDR, or else nil.
	Invent func(name string) *Builtin
	// Oblist returns the value of the constant OBLIST, if there is one.
	Oblist func(*Call) Value
	// Source returns the text of a Builtin's File.
	// Each item in the text is (DE name variables form ...), or the same with DF.
	Source func(file string) string
	// Base is the file whose helpers the other files use.
	Base string
	// Indicators are the indicators that built-ins may be under, besides SUBR and FSUBR.
	Indicators []string
	// Spell, if not nil, returns an atom as it is printed, which is also how it reads back.
	Spell func(Value) string
	// State is what the built-ins keep that a snapshot must save.
	State core.Saver
}

// Dialect is the machine's part of a dialect.Dialect.
type Dialect struct {
	Library *Library // takes the place of LISP 1.5's library, unless it is nil
	// Builtins go at the front of their property lists, whatever their Origin. One that is written in Lisp needs a Library instead.
	Builtins []*Builtin
	Rules    compile.Rules
	// EndOfRun, if not nil, is called just before the files that the program has left open are closed.
	EndOfRun func()
	// Withdraw, if not nil, is called when another dialect is about to take this one's place.
	Withdraw func()
}

// builtins is the part of the Machine that knows which built-ins there are.
type builtins struct {
	library *Library // the library that is installed
	first   *Library // the library that the machine was made with
	dialect Dialect

	// See annex.go for these.
	annex   *core.Heap         // nil until it is needed
	t       Value              // the annex's own symbol T
	read    map[string]bool    // the files that have been read
	sources map[*Builtin]Value // the definitions in those files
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
		s := m.heap.SymbolOf(m.heap.Intern(name))
		if !m.meaning(s).Apval.IsCons() { // A constant that the program has defined keeps its value.
			m.defineConstant(s, m.heap.Intern(spelling))
		}
	}
	m.oblist = m.meaning(m.heap.Intern("OBLIST").Symbol()).Apval
}

// uninstall removes the library, and leaves only what the program has defined.
func (m *Machine) uninstall() {
	for _, b := range m.builtins.library.Builtins {
		m.withdraw(b)
	}
	for name, spelling := range m.builtins.library.Constants {
		s := m.heap.SymbolOf(m.heap.Intern(name))
		apval := m.meaning(s).Apval
		unchanged := apval.IsCons() && (apval == m.oblist || apval.Car() == m.t || apval.Car() == m.heap.Intern(spelling))
		if unchanged {
			m.RemoveProperty(s, func(v Value) bool { return v == apval })
		}
	}
	for s := range m.heap.Symbols() {
		s.Meaning.Addition = core.Nil
		s.Meaning.Epoch = 0 // so that search asks the next library to Invent an addition
	}
}

// putInFront puts b at the front of the property list of its name.
func (m *Machine) putInFront(b *Builtin) {
	name := m.heap.SymbolOf(m.heap.Intern(b.Name))
	indicator := m.subr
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
		b.Origin = Addition
		s.Meaning.Addition = m.heap.Object(b)
	}
}

// Define makes fn the SUBR of the symbol name, whatever the program has done to its property list.
// An arity below zero means any number of arguments. An error from fn becomes a Lisp error.
func (m *Machine) Define(name *core.Symbol, arity int, fn func(context.Context, []Value) (Value, error)) {
	var loop core.LoopCheck
	for c := nextIndicator(name.Cdr); c != nil && !loop.Again(c.Value()); c = nextIndicator(c.Cdr) {
		if c.Car == m.expr || c.Car == m.fexpr { // Either would hide a SUBR, wherever it is on the list.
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
	m.builtins.dialect = d
	m.rules = d.Rules
	m.out = m.stdout
	m.stdout.Margin = d.Rules.Margin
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

// Library returns the library that is installed.
func (m *Machine) Library() *Library { return m.builtins.library }

// withdraw takes b off its property list, if it is still there.
func (m *Machine) withdraw(b *Builtin) {
	if s := m.heap.Find(b.Name); s != nil {
		m.RemoveProperty(s, func(v Value) bool { return builtinOf(v) == b })
	}
}

// RemoveProperty finds the first property of s that matches, and takes it off the list together with its indicator.
func (m *Machine) RemoveProperty(s *core.Symbol, matches func(Value) bool) {
	var loop core.LoopCheck
	for c := &s.Cell; c.Cdr.IsCons() && !loop.Again(c.Cdr); c = c.Cdr.Cell() {
		if property := c.Cdr.Cdr(); property.IsCons() && matches(property.Car()) {
			m.rplacd(c, property.Cdr())
			return
		}
	}
}
