// The reference, for the dialect in force.

package session

import (
	"slices"

	"lisp15/internal/dialect"
	"lisp15/internal/session/advice"
	"lisp15/lib"
)

// Entries returns the reference for the dialect in force.
func (s *Session) Entries() dialect.Help {
	if !s.dialect.HasLisp15Library {
		return append(s.dialect.Help(), advice.Codes()...)
	}
	return slices.Concat(s.dialect.Help(), lib.Help(), advice.Codes())
}

// Help returns the entry for a built-in, a constant or an error code, whose name is in upper case.
func (s *Session) Help(name string) (dialect.Entry, bool) {
	entries := s.Entries()
	e, found := entries.Find(name)
	if !found && s.dialect.HelpOn != nil {
		return s.dialect.HelpOn(name, entries)
	}
	return e, found
}

// Reference returns the entries of LISP 1.5, of each dialect, and of the error codes.
func Reference() dialect.Help {
	entries := lib.Help()
	for _, d := range dialects() {
		entries = append(entries, d.Help()...)
	}
	return append(entries, advice.Codes()...)
}
