// Showing a definition as text that can be read again, in the dialect's own notation or in LISP 1.5's.

package session

import (
	"lisp15/internal/core"
	"lisp15/internal/dialect/source"
	"lisp15/internal/session/saving"
	"lisp15/sexpr"
)

// Definitions returns forms that would make name as it is.
func (s *Session) Definitions(name *core.Symbol) []core.Value {
	if s.notation != nil {
		return s.notation.Definitions(name)
	}
	return saving.Show(s.Machine, name)
}

// Write lays out forms, which must not be circular, so that they read back.
func (s *Session) Write(forms []core.Value, width int) source.Writing {
	if s.notation != nil {
		return s.notation.Write(forms, width)
	}
	writing := source.Writing{Unreadable: make([]bool, len(forms))}
	for _, form := range forms {
		writing.Texts = append(writing.Texts, sexpr.Pretty(form, 0, width, s.Machine.Spell, s.Shapes()))
	}
	return writing
}

// Conventions returns how items are being read now, or nil if no program can change that.
func (s *Session) Conventions() source.Conventions {
	if s.notation == nil {
		return nil
	}
	return s.notation.Conventions()
}
