// Deciding whether a piece of work has finished, for the sake of the files that it was writing.

package machine

import "errors"

// Effects is what a program changes outside the machine.
type Effects interface {
	// Progress returns a count that grows whenever a file is opened or written.
	Progress() int64
	// CutShort says that the files that are open may be unfinished.
	CutShort()
}

type noEffects struct{}

func (noEffects) Progress() int64 { return 0 }
func (noEffects) CutShort()       {}

// noteEnding decides whether err cuts the program's work short. guard is the ERRORSET that catches it, or nil.
// Every ending but a normal return is raised as an Error, and so comes here.
//
// A program may mean to QUIT, or to catch an error without showing it. Those spoil only work that had begun to write.
func (m *Machine) noteEnding(err *Error, guard *Guard) {
	effects := m.options.Effects
	switch {
	case guard != nil && !guard.shows(err) && guard.progress == effects.Progress():
	case errors.Is(err.Cause, ErrQuit) && m.itemProgress == effects.Progress():
	default:
		effects.CutShort()
	}
}

// Escaping returns the error for which the running process is in a postlude, or nil.
func (c *Call) Escaping() *Error {
	if !c.hadPostlude {
		return nil
	}
	for f := range c.callers {
		if f.in != points[afterPostlude] {
			continue
		}
		if e := f.values[len(f.values)-1].Host().(*escape); e.err != nil {
			return e.err
		}
	}
	return nil
}
