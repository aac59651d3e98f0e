// One run of some files: their packets, and their items.

package session

import (
	"context"
	"errors"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
	"lisp15/sexpr/deck"
)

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
		r.Session.CutShort()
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
	s, m := r.Session, r.Session.Machine
	if r.isUnreadData(item) {
		return false
	}
	defer r.noteData(item, m.Input().Place)
	defer func(outer *text.Scanner) { m.LastRead = outer }(m.LastRead)
	m.LastRead = nil

	mayQuit := s.mayQuit(item)
	v, err := r.evaluate(ctx, item)
	switch {
	case err == nil:
		r.warnOfSlips(item)
	case mayQuit && errors.Is(err, machine.ErrQuit):
		r.Quit = true
		r.ended = true
	default:
		s.suggestDialect(s.Adviser.Explain(err, item), item)
		r.Report(err)
	}
	r.Halted = r.Halted || m.Output().Err() != nil || err != nil && (ctx.Err() != nil || stopsTheRun(err))
	if s.notation != nil && !r.Halted && !m.Running() {
		if err == nil && r.reading == nil {
			s.notation.Answered(v)
		}
		if next := s.notation.Diverted(); next != nil && next != r.reading {
			r.items(ctx, s.Reader(next))
		}
	}
	return err == nil
}

// evaluate evaluates an item, and gives its value to the Observer.
func (r *Run) evaluate(ctx context.Context, item source.Item) (v core.Value, err *machine.Error) {
	m := r.Session.Machine
	echoed := r.Observer.Item(item)
	switch {
	case item.Err != nil && ctx.Err() == nil:
		err = SyntaxError(item.Err)
	case item.Syntax == source.Doublets && item.Err == nil:
		v, err = m.Evalquote(ctx, item.Form.Car(), item.Form.Cdr(), item.At, echoed)
	default:
		v, err = m.Eval(ctx, item.Form, item.At)
	}
	if err == nil {
		err = r.Observer.Value(ctx, v)
	}
	return v, err
}

func (r *Run) warnOfSlips(item source.Item) {
	if warn := r.Session.options.Slip; warn != nil {
		for _, f := range r.Session.Adviser.Swallowed(item) {
			warn(f)
		}
	}
}

func stopsTheRun(err error) bool {
	return errors.Is(err, context.Canceled) || isQuiet(err)
}

// isQuiet reports whether err only says that the user or the program chose to stop, or that the input has run out.
func isQuiet(err error) bool {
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
	r.Session.CutShort()
	r.Quit = r.Quit || errors.Is(err, machine.ErrQuit)
	if isQuiet(err) {
		r.ended = true
		return
	}
	r.Session.errors++
	r.Observer.Error(err)
}
