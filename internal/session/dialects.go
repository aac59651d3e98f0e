// The list of dialects, and changing from one to another.

package session

import (
	"context"
	"fmt"
	"slices"

	"lisp15/internal/core/shapes"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
	"lisp15/lib"
	"lisp15/lib/lisp360"
	"lisp15/lib/maclisp"
)

// dialects returns them all. The first is the one that a session starts in.
func dialects() []dialect.Dialect {
	return []dialect.Dialect{
		lib.Dialect(),
		lisp360.Dialect(),
		maclisp.Dialect(),
	}
}

// Dialects returns the names of the dialects.
func Dialects() (names []string) {
	for _, d := range dialects() {
		names = append(names, d.Name)
	}
	return names
}

// Dialect returns the one in force.
func (s *Session) Dialect() dialect.Dialect { return s.dialect }

// Shapes returns its table of special forms.
func (s *Session) Shapes() shapes.Table { return s.dialect.Shapes() }

// Speak chooses one of Dialects, whatever any file may seem to be in. Empty lets the files tell again.
func (s *Session) Speak(name string) {
	s.options.Dialect = name
	s.adopt(func(d dialect.Dialect) bool { return d.Name == name })
}

// Notation returns the dialect's own, or nil if it has LISP 1.5's.
func (s *Session) Notation() source.Notation { return s.notation }

// suggestDialect adds advice to the first error of a file that looks like another dialect.
func (s *Session) suggestDialect(err *machine.Error, item source.Item) {
	lines := item.Lines()
	if s.options.Dialect != "" || s.dialect.Name != dialects()[0].Name || len(lines) == 0 || err.Cause != nil || s.suspected == err.Pos.File {
		return
	}
	if len(lines) > 1 || !s.Machine.Input().Interactive {
		s.suspected = err.Pos.File
	}
	for _, d := range dialects() {
		if d.Resembles != nil && d.Resembles(lines) {
			err.Hint(fmt.Sprintf("this looks like %s: if it is, choose that dialect with %s", d.Title, s.wayToChoose(d)))
		}
	}
}

// wayToChoose says how the user would choose d, for a message.
func (s *Session) wayToChoose(d dialect.Dialect) string {
	if s.options.DialectSetting == "" {
		return "a first line of " + d.Marker
	}
	return fmt.Sprintf(s.options.DialectSetting, d.Name)
}

func (s *Session) adopt(wanted func(dialect.Dialect) bool) {
	all := dialects()
	if i := slices.IndexFunc(all, wanted); i >= 0 && all[i].Name != s.dialect.Name {
		host := s.options.Host
		host.Writers = &s.writers
		host.AtTerminal = s.atTerminal
		host.Lacking = func(why string) { s.Adviser.Lacking = why }
		host.Note = s.options.Note
		host.RemarkOn = s.RemarkOn
		if err := s.CloseFiles(context.Background()); err != nil {
			s.options.Note(err.Error())
		}
		s.dialect = all[i]
		s.Adviser.Dialect = all[i]
		s.Adviser.Lacking = ""
		s.notation = all[i].Install(s.Machine, host)
	}
}

// Cards returns lines as they are to be read, when they are no deck.
func (s *Session) Cards(lines []text.Line) []text.Line {
	if !s.dialect.HasCards() {
		return lines
	}
	return s.dialect.Cards(lines)
}
