// Package dialect says what a dialect, such as MACLISP, must supply and what it may ask for.
// It also reads the .help files. Each dialect is a folder under lib, and is listed in package session.
package dialect

import (
	"iter"

	"lisp15/internal/core/shapes"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
)

// Dialect is LISP 1.5 or a relative. The rest of the program asks it what it can do, and never which one it is.
// To add a near relative, start from lib.Dialect as lib/lisp360 does, and add a line to the list in session/dialects.go.
type Dialect struct {
	Name  string // as the user chooses it
	Title string // as the REPL greets the user

	// Install calls Machine.SetDialect with the built-ins and the rules. It returns the dialect's own notation, or nil if it has LISP 1.5's.
	Install func(*machine.Machine, Host) source.Notation
	// Shapes says what the parts of its special forms are for.
	Shapes func() shapes.Table
	// Help returns the entries for the built-ins that it brings.
	Help func() Help
	// HelpOn, if not nil, finds help on a name that has no entry of its own, such as CADDAR.
	HelpOn func(name string, entries Help) (Entry, bool)

	Recognition
	Input
	Abilities
}

// Recognition is how a dialect is told from a program's files. Any function may be nil.
type Recognition struct {
	// Tells reports whether a file is surely in this dialect.
	Tells func(Sample) bool
	// Resembles reports whether a file that has failed in LISP 1.5 may be in it.
	Resembles func([]text.Line) bool
	// Marker is a first line that makes Tells sure, for a user who has no other way to choose the dialect.
	Marker string
	// Loads returns how many of the files with the given names a file seems to load.
	Loads func(lines []text.Line, names []string) int
}

// Input is how a dialect takes its files and the standard input.
type Input struct {
	// Cards returns lines without what a card has besides the program, such as a sequence number. It is nil if there are no cards.
	Cards func([]text.Line) []text.Line
	// HasDecks says that a file may be a deck of packets for Overlord.
	HasDecks bool
	// RunsOn says that the standard input follows the files, as more of the program.
	RunsOn bool
	// IsOneStream says that the files also run on into one another, so that a program can read the next as data.
	IsOneStream bool
	// WaitsAtTopLevel says that the REPL follows the files even at a terminal, and without being asked for.
	WaitsAtTopLevel bool
	// FromITS says that a file is read as the system ITS did: see text.Remarks.
	FromITS bool
	// HasColonNames says that a variable's name may start with a colon, as the REPL's commands do.
	HasColonNames bool
}

// HasCards reports whether the lines of a program are punched cards.
func (i Input) HasCards() bool { return i.Cards != nil }

// Abilities says which of our tools and our advice suit a dialect.
type Abilities struct {
	// HasMexprs says that an item may be a doublet or an M-expression as well as a form, and so can be translated.
	HasMexprs bool
	// HasLisp15Library says that its built-ins are LISP 1.5's with some more. LISP 1.5's help and advice then apply.
	HasLisp15Library bool
	// CanSave says that the forms that :save writes work in it.
	CanSave bool
	// SavingNote, if not empty, is what a user has to be told after :save.
	SavingNote string
	// RedefinesBuiltins says that its programs often bring their own version of a built-in, which the checker is then to believe.
	RedefinesBuiltins bool
}

// Sample is a file whose dialect is to be told, with what the session knows so far.
type Sample struct {
	Lines []text.Line
	// Items yields them as LISP 1.5 would read them. They are read into a heap of their own, and nothing is run.
	Items iter.Seq[source.Item]
	Knows func(name string) Known
}

// Known is what a name means before a file is run.
type Known struct {
	Function bool // it can stand first in a form, apart from any value
	Special  bool // its arguments are then not evaluated
	Own      bool // the program has given it a definition or a value
}

// Host is what a dialect's built-ins may reach.
type Host struct {
	Files      Files  // nil unless the user has granted some
	HowToGrant string // for the message when there are none

	// The session supplies the rest.

	Writers *Writers
	// AtTerminal reports whether a person will type the next card.
	AtTerminal func() bool
	// Lacking is told why names may be missing from now on, which is said once one is.
	Lacking func(why string)
	// Note shows a remark that is no error.
	Note func(remark string)
	// RemarkOn shows whatever was doubtful in decoding a file.
	RemarkOn func(file string, lines []text.Line)
}
