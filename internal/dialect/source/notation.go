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
}
