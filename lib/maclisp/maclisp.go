// Package maclisp is the MACLISP of the PDP-10, without its compiler. It follows the MACLISP manual of 1976,
// and adds the syntax that was in use by about 1980.
//
// It replaces all of LISP 1.5's built-ins, though it reuses those that mean the same in both.
//
//	syntax.go, read.go, numeral.go, backquote.go   the reader, which pauses whenever a macro character must call Lisp
//	print.go, format.go, readable.go               the printer
//	input.go, output.go, files.go, uwrite.go       streams of characters, and the files that the user has granted
//	names.go, versions.go                          the names of files, and which file each stands for
//	macros.go, defun.go, setf.go                   macros for the special forms that the machine does not know
//	toplevel.go, presets.go                        reading top-level forms, and the variables that there are at the start
//	recognize.go, rough.go, habits.go              telling that a file is MACLISP
//
// The other files hold the built-ins, grouped as in that manual. maclisp.lisp has the built-ins that call Lisp.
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
		Name: "maclisp", Title: whose, Install: install, Shapes: shapeTable,
		Help:        func() dialect.Help { return append(dialect.ParseHelp(reference, whose), absentHelp()...) },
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

const whose = "MACLISP"

// system is the state of MACLISP in one machine.
type system struct {
	m        *machine.Machine
	c        *call // the same machine, as a built-in sees it
	heap     *core.Heap
	host     dialect.Host
	borrowed map[string]*builtin // LISP 1.5's
	switches
	presets []preset
	latest  *conventions                // that were asked for
	resumed *conventions                // by which the top level reads files, or nil for the present ones
	indexed weak.Pointer[argumentIndex] // of the latest lexpr with many arguments

	terminal  *file
	made      map[string]bool   // the files that it has written, in capitals
	standIns  map[string]string // the version that has been written for each first name, in place of a file of just that name
	ends      int               // how often in a row the end of the terminal's input has been met
	commas    [3]value
	features  []value
	unshifted bool // numbers such as 1_22 are printed in full

	gensymLetter rune
	gensyms      int64
	random       *rand.Rand
	started      time.Time
}

// switches are the variables that the built-ins consult all the time.
type switches struct {
	base, ibase, nopoint, prinlevel, prinlength, readtable *core.Symbol
	ctrlQ, ctrlR, ctrlW, infile, outfiles                  *core.Symbol
	stringMarker                                           *core.Symbol // which is an indicator
}

func install(m *machine.Machine, host dialect.Host) source.Notation {
	s := &system{m: m, c: (*call)(m), heap: m.Heap(), host: host, borrowed: map[string]*builtin{}, made: map[string]bool{}, standIns: map[string]string{}, gensymLetter: 'G', started: time.Now()}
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
	m.SetDialect(machine.Dialect{EndOfRun: s.endRun, Withdraw: s.withdraw,
		Library: &machine.Library{
			Builtins: slices.Concat(s.control(), s.macros(), s.definers(), s.places(), s.lists(), s.symbols(), s.characters(), s.numbers(), words(),
				s.arrays(), s.syntax(), s.input(), s.output(), s.files(), s.status(), s.additions()),
			Indicators: []string{"LSUBR", "ARRAY"},
			Invent:     invent,
			Source:     func(string) string { return lisp }, Base: lispFile,
			Spell: s.spell,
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
