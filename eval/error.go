// Diagnostics as Go errors.

package eval

import (
	"lisp15/internal/core"
	"lisp15/internal/machine"
)

// Error is the type of every error that this package returns.
type Error struct {
	Code      string // the manual's, such as A8; empty if it has none
	Message   string
	Pos       Position // of the failing form
	Notes     []string // advice, a line each
	Backtrace []Frame  // the innermost first

	cause error
}

// Position is a place in a program. Lines and columns count from 1, and are 0 if unknown.
type Position struct {
	File      string
	Line, Col int
}

func (p Position) String() string { return core.Position(p).String() }

// Frame is a place where a function was in progress.
type Frame struct {
	Function string
	Pos      Position
	Times    int // more than 1 in a recursion
}

func (e *Error) Error() string {
	return (&machine.Error{Code: e.Code, Message: e.Message, Pos: core.Position(e.Pos)}).Error()
}

// Unwrap returns the error of the context, the Output or the [Func] that caused e, if one did.
func (e *Error) Unwrap() error { return e.cause }

func exported(err *machine.Error) *Error {
	e := &Error{Code: err.Code, Message: err.Message, Pos: Position(err.Pos), Notes: err.Notes, cause: err.Cause}
	for _, call := range err.Backtrace {
		e.Backtrace = append(e.Backtrace, Frame{call.Function, Position(call.Pos), call.Times})
	}
	return e
}
