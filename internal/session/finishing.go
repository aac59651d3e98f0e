// Deciding whether a program's work has finished, for the sake of the files that it is writing.
//
// An item has finished if it has returned a value, or if it is a QUIT that leaves nothing undone. Every other ending is
// an Error, even one that is no fault, such as the end of the input. Those all come to Run.Report, which calls CutShort.
// An item that has finished may still have jumped out of some of its work, and the type escapes hears of that from the machine.

package session

import (
	"context"
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
)

// CutShort notes that some work has not finished. A file that is open will replace or hide another only if it is closed after Heed.
func (s *Session) CutShort() { s.writers.CutShort() }

// Heed notes that whoever gives the next item has seen every failure so far, as a person at a prompt has.
// A CLOSE in a file or a pipe knows nothing of them, and so is not believed.
func (s *Session) Heed() { s.writers.Heed() }

// escapes is the session's machine.Escapes.
type escapes struct{ session *Session }

func (e escapes) Begin(stretch machine.Stretch) int64 {
	if stretch.IsItem && e.session.Machine.Input().Interactive {
		e.session.Heed()
	}
	return e.session.writers.Begin()
}

func (e escapes) Leave(stretch machine.Stretch, atEndOfFile bool) {
	if stretch.IsItem {
		e.session.CutShort()
	} else if !atEndOfFile {
		e.session.writers.Interrupt(stretch)
	}
}

// mayQuit reports whether item could end the run and leave nothing undone: it only calls QUIT, and no process is alive.
func (s *Session) mayQuit(item source.Item) bool {
	if !item.Form.IsCons() || !item.Form.Car().Is("QUIT") {
		return false
	}
	args, _ := core.Elements(item.Form.Cdr())
	isBuiltin := s.Machine.Meaning(item.Form.Car().Symbol()).Definition.Host() != nil
	callsMore := slices.ContainsFunc(args, func(arg core.Value) bool { return arg.IsCons() && !arg.Car().Is("QUOTE") })
	return isBuiltin && !callsMore && len(s.Machine.Standings()) == 1
}

// CloseFiles closes those that the program has left open. ctx is the run's, and says whether that was interrupted.
func (s *Session) CloseFiles(ctx context.Context) error {
	if ctx.Err() != nil {
		s.CutShort()
	}
	s.Machine.EndRun()
	return s.writers.CloseAll()
}
