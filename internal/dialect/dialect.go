// Package dialect says what a dialect, such as MACLISP, must supply and what it may ask for.
// It also reads the .help files. Each dialect is a folder under lib, and is listed in package session.
package dialect

import (
	"iter"

	"lisp15/internal/core/text"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
)

// Dialect is a relative of LISP 1.5.
type Dialect struct {
	Name string // as the user chooses it
	// Tells reports whether a file is surely in this dialect.
	Tells func(Sample) bool
	// Resembles, if not nil, reports whether a file that has failed may be in it.
	Resembles func([]text.Line) bool
	// Loads, if not nil, returns how many of the files with the given names a file seems to load.
	Loads func(lines []text.Line, names []string) int
	// Cards, if not nil, makes all files one stream, which runs on into the standard input and which
	// the program reads too. It returns the cards that a file adds.
	Cards func([]text.Line) []text.Line
	// FromITS says that it reads a file as the system ITS did: see text.Remarks.
	FromITS bool
	// Install gives a machine the built-ins and the rules. It returns the dialect's own notation, or nil if it has LISP 1.5's.
	Install func(*machine.Machine, Host) source.Notation
	Help    func() Help
	// Shapes tells the checker of those built-ins whose arguments are not just forms, in rows like its own table's.
	Shapes string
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
