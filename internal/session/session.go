// Package session runs programs. It makes a machine with the built-ins of a dialect, reads each item, evaluates it,
// and passes the value or the error to an Observer. For a card deck it does the job of Overlord, the monitor of the
// 1962 system, which kept or undid the changes that each packet made.
package session

import (
	"context"
	"errors"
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

// Run is one run of some files. There may be another inside it, as when Lisp calls Go that calls Lisp.
type Run struct {
	Session  *Session
	Observer Observer
	KeepLast bool // the definitions of a deck's last packet stay
	// Halted says that the rest is not to run. The Observer may set it.
	Halted bool
	// Quit says that the program has asked to leave the REPL too.
	Quit bool

	reading *text.Scanner // whose items are being run
	ended   bool          // the program or the user has stopped the run, which is no error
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
	o.Effects = &s.writers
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

// CloseFiles closes those that the program has left open.
func (s *Session) CloseFiles() error {
	s.Machine.EndRun()
	return s.writers.CloseAll()
}

// Syntax returns the notation that the session was told to read.
func (s *Session) Syntax() source.Syntax { return s.options.Syntax }

// Files runs each file in turn, and reports whether it got to the end.
func (r *Run) Files(ctx context.Context, files ...File) bool {
	for i, f := range files {
		if r.Halted {
			r.noteUnrun(text.NewScanner(f.Name, f.Lines))
			continue
		}
		r.Session.Recognize(f.Lines, r.Session.Machine)
		if r.Session.dialect.IsOneStream {
			r.stream(ctx, files[i:])
			break
		}
		r.file(ctx, f)
	}
	if r.Halted && !r.Quit { // items that would have written more may be left
		r.Session.writers.CutShort()
	}
	return !r.Halted
}

func (r *Run) file(ctx context.Context, f File) {
	r.Session.RemarkOn(f.Name, f.Lines)
	packets, isDeck := r.Session.Split(f.Lines, r.Session.options.Syntax)
	if !isDeck {
		r.items(ctx, r.Session.Reader(text.NewScanner(f.Name, packets[0].Program)))
		return
	}
	for i, p := range packets {
		r.Observer.Packet(p)
		r.Session.notePassedOver(f.Name, p.Strays(), "before the direction card")
		switch {
		case p.Direction == "FIN":
			r.Session.notePassedOver(f.Name, p.Data, "after the FIN card")
		case !r.Halted:
			last := i == len(packets)-1 || packets[i+1].Direction == "FIN"
			r.packet(ctx, f.Name, p, last && r.KeepLast)
		}
	}
}

func (r *Run) packet(ctx context.Context, file string, p deck.Packet, keep bool) {
	if p.Data != nil {
		data := text.NewScanner(file, p.Data)
		defer r.Session.Machine.SetInput(r.Session.Machine.SetInput(data))
		defer func() {
			r.Session.notePassedOver(file, data.Untouched(), "as data after STOP that the program did not read")
		}()
	}
	restore, before := func() {}, r.Session.errors
	if !keep && !p.Keeps(true) && !r.Session.Machine.Running() { // a program that is in progress cannot be taken back
		restore = r.Session.Machine.Snapshot()
	}
	reader := r.Session.Reader(text.NewScanner(file, p.Program))
	reader.InDeck = true
	r.items(ctx, reader)
	undone := !keep && !p.Keeps(r.Session.errors > before)
	if undone && !r.Halted {
		r.Finish(ctx)
	}
	r.Observer.EndPacket()
	if undone {
		restore()
	}
}

func (r *Run) items(ctx context.Context, reader *source.Reader) {
	if r.Session.notation != nil {
		defer r.Session.notation.Begin(reader.Scanner())()
		defer func(outer *text.Scanner) { r.reading = outer }(r.reading)
		r.reading = reader.Scanner()
	}
	for !r.Halted {
		item, ok := r.Read(ctx, reader)
		if !ok {
			return
		}
		r.Item(ctx, item)
	}
	r.noteUnrun(reader.Scanner())
}

// Read reads an item, and reports whether there was one. It halts the run if a limit is met.
func (r *Run) Read(ctx context.Context, reader *source.Reader) (source.Item, bool) {
	item, found, err := r.Session.read(ctx, reader)
	if err != nil {
		r.Report(err)
		r.Halted = true
	}
	return item, found
}

// Item evaluates an item, and reports whether it succeeded.
func (r *Run) Item(ctx context.Context, item source.Item) bool {
	var v core.Value
	var err *machine.Error
	if r.isUnreadData(item) {
		return false
	}
	defer r.noteData(item, r.Session.Machine.Input().Place)
	defer func(outer *text.Scanner) { r.Session.Machine.LastRead = outer }(r.Session.Machine.LastRead)
	r.Session.Machine.LastRead = nil
	switch echoed := r.Observer.Item(item); {
	case item.Err != nil && ctx.Err() == nil:
		err = SyntaxError(item.Err)
		r.Session.writers.CutShort() // as if the machine had begun on it
	case item.Syntax == source.Doublets && item.Err == nil:
		v, err = r.Session.Machine.Evalquote(ctx, item.Form.Car(), item.Form.Cdr(), item.At, echoed)
	default:
		v, err = r.Session.Machine.Eval(ctx, item.Form, item.At)
	}
	if err == nil {
		err = r.Observer.Value(ctx, v)
	}
	if err != nil {
		r.Session.suggestDialect(r.Session.Adviser.Explain(err, item), item)
		r.Report(err)
	} else if r.Session.options.Slip != nil {
		for _, f := range r.Session.Adviser.Swallowed(item) {
			r.Session.options.Slip(f)
		}
	}
	r.Halted = r.Halted || r.Session.Machine.Output().Err() != nil || err != nil && (ctx.Err() != nil || stopsTheRun(err))
	if r.Session.notation != nil && !r.Halted && !r.Session.Machine.Running() {
		if err == nil && r.reading == nil {
			r.Session.notation.Answered(v)
		}
		if next := r.Session.notation.Diverted(); next != nil && next != r.reading {
			r.items(ctx, r.Session.Reader(next))
		}
	}
	return err == nil
}

func stopsTheRun(err error) bool {
	return errors.Is(err, context.Canceled) || IsQuiet(err)
}

// IsQuiet reports whether err only says that the user or the program chose to stop, or that the input has run out.
func IsQuiet(err error) bool {
	return errors.Is(err, machine.ErrEnded) || errors.Is(err, machine.ErrAbandoned)
}

// Finish ends a run: processes that can still run finish, and trouble in them is reported.
func (r *Run) Finish(ctx context.Context) {
	for _, err := range r.Session.Machine.Finish(ctx) {
		r.Report(r.Session.Adviser.Explain(err, source.Item{}))
	}
}

// Report counts an error and hands it on, unless it only says that the user or the program chose to stop.
func (r *Run) Report(err *machine.Error) {
	r.Quit = r.Quit || errors.Is(err, machine.ErrQuit)
	if IsQuiet(err) {
		r.ended = true
		return
	}
	r.Session.errors++
	r.Observer.Error(err)
}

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
