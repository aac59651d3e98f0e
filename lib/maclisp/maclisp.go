// Package maclisp is the MACLISP of the PDP-10, without its compiler. It follows the MACLISP manual of 1976,
// and adds the syntax that was in use by about 1980.
//
// The package replaces all of LISP 1.5's built-ins, though it reuses those that mean the same in both.
//
// Read these files first, in this order.
//
//	maclisp.go     the state of the dialect in one machine, and the function that installs it
//	helpers.go     small helpers for lists, arguments and words
//	builtins.go    the ways of making a built-in
//	forms.go       the ways of building a form
//	lists.go       a typical file of built-ins
//	maclisp.lisp   the built-ins that call Lisp
//
// Then choose a group, and read its files from left to right.
//
//	macros         macros.go, defun.go, setf.go
//	the reader     syntax.go, file.go, read.go, token.go, numeral.go, sharp.go, backquote.go, input.go
//	the printer    print.go, builder.go, output.go, format.go, readable.go
//	files          names.go, versions.go, files.go, uwrite.go
//	the top level  presets.go, toplevel.go
//	recognition    recognize.go, habits.go, rough.go
//
// The remaining files hold built-ins, grouped much as in the manual, and can be read in any order: control.go, lexpr.go,
// symbols.go, characters.go, numbers.go, words.go, arrays.go, status.go and additions.go.
// The help is in maclisp.help, and the shapes of the special forms are in shapes.txt.
package maclisp

import (
	_ "embed"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"time"
	"weak"

	"lisp15/internal/core"
	"lisp15/internal/core/shapes"
	"lisp15/internal/dialect"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
	"lisp15/internal/machine/compile"
	"lisp15/lib"
)

type (
	value   = core.Value
	call    = machine.Call
	builtin = machine.Builtin
)

const many = machine.Many

var (
	//go:embed maclisp.help
	reference string
	//go:embed maclisp.lisp
	lisp string
	//go:embed shapes.txt
	shapeRows string
)

var shapeTable = sync.OnceValue(func() shapes.Table { return shapes.With(shapeRows) })

// Dialect returns the dialect.
func Dialect() dialect.Dialect {
	return dialect.Dialect{
		Name:        "maclisp",
		Title:       title,
		Install:     install,
		Shapes:      shapeTable,
		Help:        func() dialect.Help { return append(dialect.ParseHelp(reference, title), absentHelp()...) },
		HelpOn:      helpOn,
		Recognition: dialect.Recognition{Tells: tells, Resembles: resembles, Marker: "(declare (maclisp))", Loads: loads},
		Input:       dialect.Input{RunsOn: true, WaitsAtTopLevel: true, FromITS: true, HasColonNames: true},
		Abilities:   dialect.Abilities{RedefinesBuiltins: true},
	}
}

// helpOn finds the entry for a name like CADDAR, or for one that is written with a slash in front.
func helpOn(name string, entries dialect.Help) (dialect.Entry, bool) {
	if lib.PathOf(name) != "" {
		return entries.Find("CAR")
	}
	return entries.Find(strings.TrimPrefix(name, "/"))
}

const title = "MACLISP"

// system is the state of MACLISP in one machine.
type system struct {
	m        *machine.Machine
	c        *call // the same machine, as a built-in sees it
	heap     *core.Heap
	host     dialect.Host
	borrowed map[string]*builtin // the built-ins of LISP 1.5, by name
	switches
	presets []preset
	latest  *conventions                // the last result of the method conventions, which is reused while nothing changes
	resumed *conventions                // the conventions by which the top level reads files, or nil to use the present ones
	indexed weak.Pointer[argumentIndex] // the arguments of the latest lexpr that had many

	terminal  *file
	made      map[string]bool     // the names of the files that the program has written, in capitals
	standIns  map[string][]string // for a first name in capitals, the files that openStandIn has opened, in order
	ends      int                 // how often in a row the program has met the end of the terminal's input
	commas    [3]value            // the markers that the reader puts on ,x and ,@x and ,.x
	features  []value             // the elements of (STATUS FEATURES)
	unshifted bool                // numbers such as 1_22 are printed in full

	gensymLetter rune
	gensyms      int64
	random       *rand.Rand
	started      time.Time
}

// switches are the variables that the built-ins consult all the time.
type switches struct {
	base, ibase, nopoint, prinlevel, prinlength, readtable *core.Symbol
	ctrlQ, ctrlR, ctrlW, infile, outfiles                  *core.Symbol
	stringMarker                                           *core.Symbol // not a variable, but the indicator of the property that marks a string
}

// install makes m a MACLISP machine, and returns the notation by which the session is to read and write for it.
func install(m *machine.Machine, host dialect.Host) source.Notation {
	s := &system{
		m:            m,
		c:            (*call)(m),
		heap:         m.Heap(),
		host:         host,
		borrowed:     map[string]*builtin{},
		made:         map[string]bool{},
		standIns:     map[string][]string{},
		gensymLetter: 'G',
		started:      time.Now(),
	}
	for _, b := range m.Library().Builtins {
		s.borrowed[b.Name] = b
	}
	for name, place := range map[string]**core.Symbol{
		"BASE": &s.base, "IBASE": &s.ibase, "*NOPOINT": &s.nopoint, "PRINLEVEL": &s.prinlevel, "PRINLENGTH": &s.prinlength,
		"READTABLE": &s.readtable, "^Q": &s.ctrlQ, "^R": &s.ctrlR, "^W": &s.ctrlW, "INFILE": &s.infile, "OUTFILES": &s.outfiles,
		"+INTERNAL-STRING-MARKER": &s.stringMarker,
	} {
		*place = s.symbol(name)
	}
	for i, name := range []string{",", ",@", ",."} {
		s.commas[i] = s.heap.NewSymbol(name).Value()
	}
	s.terminal = s.newFile(&file{name: newName("TTY", "*", "*", "*")})
	s.seedRandom(0)
	m.SetDialect(machine.Dialect{
		EndOfRun: s.warnOfLostDraft,
		Withdraw: s.withdraw,
		Library: &machine.Library{
			Builtins: slices.Concat(s.control(), s.macros(), s.definers(), s.places(), s.lists(), s.symbols(), s.characters(), s.numbers(), words(),
				s.arrays(), s.syntax(), s.input(), s.output(), s.files(), s.status(), s.additions()),
			Indicators: []string{"LSUBR", "ARRAY"},
			Invent:     invent,
			Source:     func(string) string { return lisp },
			Base:       lispFile,
			Spell:      s.spell,
		},
		Rules: compile.Rules{
			TruthIsT: true, CondMayRunOut: true, ValuedConnectives: true, FreeSetq: true, ComputedGo: true, FreeArguments: true,
			PairedProperties: true, LetsAreBlocks: true, NilHasParts: true, ExactEqual: true,
		}})
	s.initialize()
	return s
}

func (s *system) symbol(name string) *core.Symbol { return s.heap.SymbolOf(s.heap.Intern(name)) }

// valueOf returns the value of a variable, or NIL if it has none.
func (s *system) valueOf(variable *core.Symbol) value {
	if v, bound := s.c.Value(variable); bound {
		return v
	}
	return core.Nil
}

func (s *system) set(variable *core.Symbol, v value) { s.c.Set(variable.Value(), v) }
