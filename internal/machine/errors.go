// Diagnostics (the manual's section 6.3): what went wrong, and where.

package machine

import (
	"cmp"
	"fmt"
	"slices"

	"lisp15/internal/compile"
	"lisp15/internal/core"
	"lisp15/internal/text"
	"lisp15/sexpr"
)

// Error is a diagnostic.
type Error struct {
	Code      string // the manual's, such as A8, or empty
	Message   string
	Pos       core.Position
	Notes     []string
	Backtrace []Call // the innermost first
	Cause     error  // from Go

	located bool
	unknown *core.Symbol // a name to suggest others for
	fatal   bool         // ERRORSET cannot catch it
	abrupt  bool         // and no postlude runs
}

// Call is a place where a function is in progress. Recursion is folded: Times says how often.
type Call struct {
	Function string
	Pos      core.Position // how far it had got
	Times    int
}

func (c Call) String() string {
	text := "in " + c.Function
	if c.Pos.Line > 0 {
		text += " at " + c.Pos.String()
	}
	if c.Times > 1 {
		text += fmt.Sprintf(" (%d times)", c.Times)
	}
	return text
}

func (e *Error) Error() string {
	text := "error"
	if e.Code != "" {
		text += " " + e.Code
	}
	if where := e.Pos.String(); where != "" {
		text = where + ": " + text
	}
	return text + ": " + e.Message
}

// Unwrap returns the Go error behind e, if any.
func (e *Error) Unwrap() error { return e.Cause }

func errorf(code, format string, args ...any) *Error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

func (e *Error) advise(note string) {
	if !slices.Contains(e.Notes, note) {
		e.Notes = append(e.Notes, note)
	}
}

func (e *Error) hint(note string) *Error {
	e.advise(note)
	return e
}

// brief returns v as it appears in a message.
func brief(v Value) string { return sexpr.String(v, 100) }

func (m *Machine) unbound(name *core.Symbol, at core.Pos) *Error {
	err := errorf("A8", "unbound variable %s", name.Name)
	err.Pos, err.unknown = m.heap.Unpack(at), name
	return err
}

func undefined(code string, name Value) *Error {
	err := errorf(code, "function %s has no definition", brief(name))
	if name.IsSymbol() {
		err.unknown = name.Symbol()
	}
	return err
}

func wrongCount(name string, least, most, given int) *Error {
	code, takes := "F2", text.Plural(most, "argument")
	if given < least {
		code = "F3"
	}
	if most < 0 {
		takes = "at least " + text.Plural(least, "argument")
	} else if least != most {
		takes = fmt.Sprintf("%d to %s", least, takes)
	}
	return errorf(code, "%s takes %s, but was given %d", name, takes, given)
}

func nameOf(code *compile.Code) string {
	if code.Name == nil {
		return "LAMBDA"
	}
	return code.Name.Name
}

// A backtrace shows this many different calls, and looks this far down the stack for them.
const (
	backtraceCalls  = 12
	backtraceFrames = 20_000_000
)

// locate gives err its position and backtrace, unless it has them.
func (m *Machine) locate(err *Error) {
	if err.located {
		return
	}
	err.located = true
	var seen []*compile.Instr
	note := func(in *compile.Instr) {
		code := in.Code
		if code == nil || code.Private {
			return
		}
		if i := slices.Index(seen, in); i >= 0 {
			err.Backtrace[i].Times++
			return
		}
		at := m.heap.Unpack(cmp.Or(in.At, in.LoadAt))
		if err.Pos.Line == 0 {
			err.Pos = at
		}
		m.explainConstants(err, code)
		if code.Source.Car() == m.lambda {
			seen = append(seen, in)
			err.Backtrace = append(err.Backtrace, Call{nameOf(code), at, 1})
		}
	}
	note(m.in)
	budget := backtraceFrames
	if m.counter.errorset {
		budget = 1000 // a program may catch many errors deep in a recursion
	}
	for _, call := range m.calls {
		if budget--; budget < 0 || len(seen) == backtraceCalls {
			break
		}
		if call.Op != compile.Prog {
			note(call)
		}
	}
	if err.Pos.Line == 0 {
		err.Pos = m.heap.Unpack(cmp.Or(m.origin, m.item))
	}
}
