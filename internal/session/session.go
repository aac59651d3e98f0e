// Package session runs programs. It makes a machine with the built-ins of a dialect, reads each item, evaluates it,
// and passes the value or the error to an Observer. For a card deck it does the job of Overlord, the monitor of the
// 1962 system, which kept or undid the changes that each packet made.
package session

import (
	"context"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
	"lisp15/internal/session/advice"
	"lisp15/internal/session/check"
	"lisp15/internal/watch/picture"
	"lisp15/lib"
	"lisp15/sexpr/deck"
)

// Options configures a Session. The zero value is usable.
type Options struct {
	machine.Options
	Syntax        source.Syntax
	SyntaxSetting string // by which the user would choose it, for a message
	Dialect       string // one of Dialects, or empty to tell it from each file
	// DialectSetting is how the user would choose one, for a message. It has %s for the name.
	// If it is empty, the only way is to put the dialect's Marker in a file.
	DialectSetting string
	Host           dialect.Host
	ShowTree       func(*picture.Tree) // is given each tree that SHOWTREE prints
	Note           func(string)        // shows a remark that is no error
	Slip           func(check.Finding) // shows a slip that has caused none yet
}

// Observer is told what a session does.
type Observer interface {
	// Packet is called with the monitor cards before a packet, and EndPacket after it.
	Packet(deck.Packet)
	EndPacket()
	// Item is called before an item is evaluated, and reports whether it has shown it.
	Item(source.Item) (echoed bool)
	// Value may fail, since printing a value can be interrupted.
	Value(context.Context, core.Value) *machine.Error
	// Error is given each diagnostic that nothing has caught.
	Error(*machine.Error)
}

// File is the text of a program.
type File struct {
	Name  string
	Lines []text.Line
}

// Session runs programs.
type Session struct {
	Machine *machine.Machine
	Adviser advice.Adviser

	options   Options
	writers   dialect.Writers
	dialect   dialect.Dialect
	notation  source.Notation
	suspected string // the latest file that has been searched for the habits of another dialect
	errors    int
	data      string // the file that the last item read from, if that is not its own
}

// New returns a session with nothing defined but the built-ins.
func New(o Options) *Session {
	if o.Note == nil {
		o.Note = func(string) {}
	}
	s := &Session{options: o, dialect: dialects()[0]}
	if warn := o.Warn; warn != nil {
		o.Warn = func(err *machine.Error) { warn(s.Adviser.Explain(err, source.Item{})) }
	}
	o.Escapes = escapes{s}
	s.Machine = machine.New(o.Options, lib.New(o.ShowTree))
	s.Adviser.Machine = s.Machine
	s.Adviser.Dialect = s.dialect
	if o.Dialect != "" {
		s.Speak(o.Dialect)
	}
	return s
}

// Errors returns how many errors there have been.
func (s *Session) Errors() int { return s.errors }

// Syntax returns the notation that the session was told to read.
func (s *Session) Syntax() source.Syntax { return s.options.Syntax }

// SyntaxError returns a syntax error as a diagnostic.
func SyntaxError(err *text.Error) *machine.Error {
	return &machine.Error{Code: err.Code, Message: err.Message, Pos: err.Pos, Notes: err.Notes, Unfinished: err.Unfinished}
}

// Describe returns a diagnostic in full: the message, advice, and the backtrace.
func Describe(err *machine.Error) string {
	var b strings.Builder
	b.WriteString(err.Error() + "\n")
	for _, note := range err.Notes {
		b.WriteString("  " + note.Text + "\n")
	}
	for _, frame := range err.Backtrace {
		b.WriteString("  " + frame.String() + "\n")
	}
	return b.String()
}

// Silent is an Observer that does nothing. Embed it to observe only some things.
type Silent struct{}

// Packet does nothing.
func (Silent) Packet(deck.Packet) {}

// EndPacket does nothing.
func (Silent) EndPacket() {}

// Item does nothing.
func (Silent) Item(source.Item) bool { return false }

// Value does nothing.
func (Silent) Value(context.Context, core.Value) *machine.Error { return nil }

// Error does nothing.
func (Silent) Error(*machine.Error) {}
