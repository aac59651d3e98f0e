// A dialect's own notation.

package source

import (
	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/sexpr"
)

// Notation is the way in which a dialect is written, if that is not LISP 1.5's. Every item in it is a form.
type Notation interface {
	// More skips what is no item, and reports whether one follows.
	More(*text.Scanner) bool
	// Read reads an item. That may run some of the program, and panics if a limit stops it.
	Read(*text.Scanner) (core.Value, *text.Error)
	// Token reads a token into a heap, and runs nothing.
	Token(*text.Scanner, *core.Heap) sexpr.Token

	// Begin says that the items of a file are about to be run.
	Begin(*text.Scanner) (end func())
	// Answered is given the value of each item that was typed.
	Answered(core.Value)
	// Diverted returns the file that the program has told the top level to read, or nil.
	Diverted() *text.Scanner
	// Definitions returns forms that would make a symbol as it is.
	Definitions(*core.Symbol) []core.Value
	// Conventions returns those by which it is reading now. Two that are alike are equal, if nothing came between them.
	Conventions() Conventions
	// Write lays out forms, which must not be circular, so that they read back.
	Write(forms []core.Value, width int) Writing
}

// Conventions is all that a program can change about how it is read, such as the base of its numbers.
type Conventions interface {
	// Resume makes the items of files be read by these conventions, until end is called.
	Resume() (end func())
}

// Writing is some forms as text.
type Writing struct {
	Texts []string
	// Conventions are those that the texts are to be read by. They are the present ones, if that is possible.
	Conventions Conventions
	// Remarks say if they are not, and name any atom that will not read back as itself.
	Remarks []string
	// Unreadable has, for each text, whether it stands for something that no text can make, such as an array.
	Unreadable []bool
}
