// Diagnostics as Go errors.

package eval

import (
	"errors"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/machine"
)

// What [errors.Is] can find in an [Error], besides the error of a context, the Output or a [Func].
var (
	// ErrUnfinished says that a program's text ends inside an item, so that more text could mend it.
	ErrUnfinished = errors.New("the text is unfinished")
	// ErrOutOfSteps says that a call has used up Options.MaxSteps.
	ErrOutOfSteps = machine.ErrOutOfSteps
)

// Error is the type of every error that this package returns.
type Error struct {
	Code      string // the manual's, such as A8; empty if it has none
	Message   string
	Pos       Position // of the failing form
	Notes     []string // advice, a line each
	Backtrace []Frame  // the innermost first
	Value     Value    // for code A1, what ERROR was given: a list of them, if there were several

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

// Unwrap returns the error that caused e, if one did.
func (e *Error) Unwrap() error { return e.cause }

func exported(err *machine.Error) *Error {
	e := &Error{Code: err.Code, Message: err.Message, Pos: Position(err.Pos), Notes: text.Texts(err.Notes), Value: Value{err.Value}, cause: err.Cause}
	if err.Unfinished {
		e.cause = ErrUnfinished
	}
	for _, call := range err.Backtrace {
		e.Backtrace = append(e.Backtrace, Frame{call.Function, Position(call.Pos), call.Times})
	}
	return e
}
