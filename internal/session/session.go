// Package session runs programs in a machine: it reads each item, evaluates it,
// and hands on its value or its diagnostic. For a deck it plays Overlord.
package session

import (
	"context"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/internal/source"
	"lisp15/internal/text"
	"lisp15/sexpr/deck"
)

// Observer is told what a session does.
type Observer interface {
	// Packet is called with the monitor cards before a packet, and EndPacket after it.
	Packet(deck.Packet)
	EndPacket()
	// Item is called before an item is evaluated, and reports whether it has shown it.
	Item(source.Item) (echoed bool)
	// Value may fail, since printing a value can be interrupted.
	Value(context.Context, core.Value) *machine.Error
	// Error reports whether to go on.
	Error(*machine.Error) bool
}

// Session runs programs.
type Session struct {
	*machine.Machine
	Observer Observer
	Syntax   source.Syntax
	KeepLast bool // the definitions of a deck's last packet stay

	errors int
	halted bool
}

// Errors returns how many errors there have been.
func (s *Session) Errors() int { return s.errors }

// RunLines runs the text of a file, which may be a deck. It reports whether it got to the end.
func (s *Session) RunLines(ctx context.Context, file string, lines []text.Line) bool {
	s.halted = false
	packets := Packets(lines, s.Syntax)
	if packets == nil {
		return s.runItems(ctx, s.Reader(text.NewScanner(file, deck.Trim(lines, false))))
	}
	for i, p := range packets {
		if s.Observer.Packet(p); p.Direction != "FIN" && !s.halted {
			last := i == len(packets)-1 || packets[i+1].Direction == "FIN"
			s.runPacket(ctx, file, p, last && s.KeepLast)
		}
	}
	return !s.halted
}

// Packets returns the packets of lines, or nil if they are no deck.
func Packets(lines []text.Line, syntax source.Syntax) []deck.Packet {
	if syntax == source.Mexpr {
		return nil
	}
	return deck.Split(lines)
}

func (s *Session) runPacket(ctx context.Context, file string, p deck.Packet, keep bool) {
	if p.Data != nil {
		defer s.SetInput(s.SetInput(text.NewScanner(file, p.Data)))
	}
	restore, before := func() {}, s.errors
	if !keep && !p.Keeps(true) {
		restore = s.Snapshot()
	}
	r := s.Reader(text.NewScanner(file, p.Program))
	r.InDeck = true
	if s.runItems(ctx, r) && !keep && !p.Keeps(s.errors > before) {
		s.Finish(ctx)
	}
	s.Observer.EndPacket()
	if !p.Keeps(s.errors > before) {
		restore()
	}
}

// Reader returns a reader of items for this session.
func (s *Session) Reader(scanner *text.Scanner) *source.Reader {
	r := source.NewReader(scanner, s.Heap(), s.Machine)
	r.Syntax = s.Syntax
	return r
}

// runItems runs all that r reads, and reports whether it got to the end.
func (s *Session) runItems(ctx context.Context, r *source.Reader) bool {
	for s.halted = false; !s.halted && r.More(); {
		s.RunItem(ctx, r.Next())
	}
	return !s.halted
}

// RunItem evaluates an item, and reports whether it succeeded.
func (s *Session) RunItem(ctx context.Context, item source.Item) bool {
	var v core.Value
	var err *machine.Error
	switch echoed := s.Observer.Item(item); {
	case item.Err != nil && ctx.Err() == nil:
		err = SyntaxError(item.Err)
	case item.Syntax == source.Doublets && item.Err == nil:
		v, err = s.Evalquote(ctx, item.Form.Car(), item.Form.Cdr(), item.At, echoed)
	default:
		v, err = s.Eval(ctx, item.Form, item.At)
	}
	if err == nil {
		err = s.Observer.Value(ctx, v)
	}
	if err != nil {
		s.Report(err)
	}
	s.halted = s.halted || err != nil && ctx.Err() != nil || s.OutputError() != nil
	return err == nil
}

// Finish ends a run: processes that can still run finish, and trouble in them is reported.
func (s *Session) Finish(ctx context.Context) {
	for _, err := range s.Machine.Finish(ctx) {
		s.Report(err)
	}
}

// Report counts an error and hands it on.
func (s *Session) Report(err *machine.Error) {
	s.errors++
	s.halted = !s.Observer.Error(err) || s.halted
}

// SyntaxError returns a syntax error as a diagnostic.
func SyntaxError(err *text.Error) *machine.Error {
	return &machine.Error{Code: err.Code, Message: err.Message, Pos: err.Pos, Notes: err.Notes}
}

// Describe returns a diagnostic in full: the message, advice, and the backtrace.
func Describe(err *machine.Error) string {
	var b strings.Builder
	b.WriteString(err.Error() + "\n")
	for _, note := range err.Notes {
		b.WriteString("  " + note + "\n")
	}
	for _, call := range err.Backtrace {
		b.WriteString("  " + call.String() + "\n")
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

// Error asks to go on.
func (Silent) Error(*machine.Error) bool { return true }
