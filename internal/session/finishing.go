// Deciding whether a program's work has finished, for the sake of the files that it is writing.
//
// An item has finished if it has returned a value, or if it is a QUIT that leaves nothing undone. Every other ending is
// an Error, even one that is no fault, such as the end of the input. Those all come to Run.Report, which calls CutShort.

package session

import (
	"context"

	"lisp15/internal/core"
	"lisp15/internal/dialect/source"
)

// CutShort notes that some work has not finished. A file that is open will replace or hide another only if the program closes it.
func (s *Session) CutShort() { s.writers.CutShort() }

// goOnAfterFailure notes that the next item is about to run although one has failed.
// A person who then types CLOSE has seen the error. A CLOSE in a file knows nothing of it, and so is not believed.
func (r *Run) goOnAfterFailure() {
	if r.inFiles || !r.Session.Machine.Input().Interactive {
		r.Session.writers.Spoil()
	}
}

// mayQuit reports whether item could end the run and leave nothing undone: it only calls a built-in, and no process is alive.
func (s *Session) mayQuit(item source.Item) bool {
	if !item.Form.IsCons() || !item.Form.Car().IsSymbol() || len(s.writers.Names()) == 0 {
		return false
	}
	args, _ := core.Elements(item.Form.Cdr())
	isBuiltin := s.Machine.Meaning(item.Form.Car().Symbol()).Definition.Host() != nil
	isBare := len(args) == 0 || len(args) == 1 && args[0].IsNumber()
	return isBuiltin && isBare && len(s.Machine.Standings()) == 1
}

// CloseFiles closes those that the program has left open. ctx is the run's, and says whether that was interrupted.
func (s *Session) CloseFiles(ctx context.Context) error {
	if ctx.Err() != nil {
		s.CutShort()
	}
	s.Machine.EndRun()
	return s.writers.CloseAll()
}
