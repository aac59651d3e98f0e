// Diagnostics (the manual's section 6.3).

package machine

import (
	"fmt"
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/sexpr"
)

// Error is a diagnostic.
type Error struct {
	Code       string // the manual's code, such as A8, or empty
	Message    string
	Pos        core.Position
	Notes      []text.Note
	Backtrace  []Frame // the innermost first
	Cause      error   // the Go error behind this one, if any
	Value      Value   // the argument of ERROR
	Signalled  bool    // the program called ERROR, and Message is empty unless someone is to see it
	EndsLoop   bool    // this is ERR, or input that ends between two objects, and so it may be how a loop is meant to end
	Unfinished bool    // this is a syntax error that more text could mend

	// These are for giving advice, and for the debugger.
	Unknown   *core.Symbol // the name that has no value or no definition
	Label     Value        // the label that GO could not find, or NIL
	Variables []Value      // the variables of the calls in the backtrace
	Scene     *Scene

	// The parts of Message are kept, so that respell can print its values as the dialect does.
	format string
	args   []any

	located bool // locate has nothing more to add
	alone   bool // Pos is an atom's, and the backtrace shows it as how far the innermost call had got
	noScene bool // memory has run out, so no Scene may be kept
	fatal   bool // ERRORSET cannot catch the error
	abrupt  bool // no postlude runs for the error
}

// Frame is a place where a function is in progress. Recursion is folded: Times says how often.
type Frame struct {
	Function string
	Pos      core.Position // how far the function had got
	Times    int
}

func (f Frame) String() string {
	text := "in " + f.Function
	if f.Pos.Line > 0 {
		text += " at " + f.Pos.String()
	}
	if f.Times > 1 {
		text += fmt.Sprintf(" (%d times)", f.Times)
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

// Errorf returns a diagnostic with the manual's code, or with none.
func Errorf(code, format string, args ...any) *Error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...), format: format, args: args}
}

// Hint adds a line of advice to e, and returns e.
func (e *Error) Hint(advice string) *Error {
	if note := (text.Note{Text: advice}); !slices.Contains(e.Notes, note) {
		e.Notes = append(e.Notes, note)
	}
	return e
}

// Brief is a value as it appears in a message.
type Brief Value

// A message cuts a value short after about this many bytes.
const (
	briefLength     = 100
	signalledLength = 2000 // for the argument of ERROR, which is the whole message
)

func (b Brief) String() string { return sexpr.String(Value(b), briefLength) }

// respell words err again, with its values as the dialect prints them.
func (m *Machine) respell(err *Error) {
	if err.Signalled {
		err.Message = m.Abridged(err.Value, signalledLength)
	} else if err.args != nil && m.builtins.library.Spell != nil {
		for i, arg := range err.args {
			if b, ok := arg.(Brief); ok {
				err.args[i] = m.Abridged(Value(b), briefLength)
			}
		}
		err.Message = fmt.Sprintf(err.format, err.args...)
	}
	err.args = nil
}

// WrongCount returns the diagnostic for a call with too many arguments or too few. The upper bound most may be Many.
func WrongCount(name string, least, most, given int) *Error {
	code := "F2"
	if given < least {
		code = "F3"
	}
	takes := text.Plural(most, "argument")
	if most == Many {
		takes = "at least " + text.Plural(least, "argument")
	} else if least != most {
		takes = fmt.Sprintf("%d to %s", least, takes)
	}
	return Errorf(code, "%s takes %s, but was given %d", name, takes, given)
}

func (m *Machine) unbound(name *core.Symbol, at core.Pos, alone bool) *Error {
	err := Errorf("A8", "unbound variable %s", name.Name)
	err.Pos = m.heap.Unpack(at)
	err.Unknown = name
	err.alone = alone && at != 0
	return err
}

func undefined(code string, name Value) *Error {
	err := Errorf(code, "function %s has no definition", Brief(name))
	if name.IsSymbol() {
		err.Unknown = name.Symbol()
	}
	return err
}

func notApplicable(name string) *Error {
	return Errorf("A2", "%s is a special form, which APPLY cannot handle", name)
}

func malformed(form Value, shape string) *Error {
	return Errorf("", "expected %s, in %s", shape, Brief(form))
}

func noClause(form Value) *Error {
	return Errorf("A3", "conditional unsatisfied: no test was true, in %s", Brief(form))
}

func nameOf(name *core.Symbol) string {
	if name == nil {
		return "LAMBDA"
	}
	return name.Name
}
