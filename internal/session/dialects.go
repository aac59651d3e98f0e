// Choosing a dialect, and running one whose files are a single stream of cards.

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
	"lisp15/internal/session/advice"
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
		if err := s.CloseFiles(); err != nil {
			s.options.Note(err.Error())
		}
		s.dialect = all[i]
		s.Adviser.Dialect = all[i]
		s.Adviser.Lacking = ""
		s.notation = all[i].Install(s.Machine, host)
	}
}

// atTerminal reports whether no card is left but those that a person types.
func (s *Session) atTerminal() bool {
	input := s.Machine.Input()
	return input.Interactive && !slices.ContainsFunc(input.Lines[min(input.Line+1, len(input.Lines)):], func(l text.Line) bool {
		return l.File != "" && !l.IsBlank()
	})
}

// Cards returns lines as they are to be read, when they are no deck.
func (s *Session) Cards(lines []text.Line) []text.Line {
	if !s.dialect.HasCards() {
		return lines
	}
	return s.dialect.Cards(lines)
}

// stream puts the cards of the files in front of what is left of the input, and runs them.
func (r *Run) stream(ctx context.Context, files []File) {
	var cards []text.Line
	for _, f := range files {
		r.Session.RemarkOn(f.Name, f.Lines)
		for _, card := range r.Session.dialect.Cards(f.Lines) {
			card.File = f.Name
			cards = append(cards, card)
		}
	}
	input := r.Session.Machine.Input()
	if input.Offset > 0 {
		input.SkipLine()
	}
	input.Lines = slices.Insert(input.Lines, input.Line, cards...)
	end := input.Line + len(cards)
	// The items are read from the files alone, so that one that is never closed does not wait for more.
	inFiles := &text.Scanner{File: input.File, Lines: input.Lines[:end:end]}
	reader := r.Session.Reader(inFiles)
	for !r.Halted && input.Line < end {
		inFiles.Place = input.Place
		item, ok := r.Read(ctx, reader)
		input.Place = inFiles.Place
		if !ok {
			break
		}
		r.Item(ctx, item)
	}
	if input.Line < end {
		inFiles.Place = input.Place
		r.noteUnrun(inFiles)
		input.Place = text.Place{Line: end}
	}
}

// noteData notes whether item, which has run, read on into another file from the given place.
func (r *Run) noteData(item source.Item, from text.Place) {
	input := r.Session.Machine.Input()
	r.Session.data = ""
	if file := input.Position(input.Place).File; r.Session.dialect.IsOneStream && input.Place != from && file != r.Session.Machine.Heap().Unpack(item.At).File {
		r.Session.data = file
	}
}

// isUnreadData reports whether item is no doublet but what a program has left of its data, and if so skips the rest of that file.
func (r *Run) isUnreadData(item source.Item) bool {
	input := r.Session.Machine.Input()
	isStdin := r.Session.data == input.File
	if item.Err == nil || item.Err.Pos.File != r.Session.data || r.Session.data == "" || isStdin && input.Interactive {
		return false
	}
	for (input.Line < len(input.Lines) || isStdin && input.Peek() != text.EOF) && input.Position(input.Place).File == r.Session.data {
		input.SkipLine()
	}
	r.Session.noteUnread(r.Session.data, item.Err.Pos.Line, "")
	return true
}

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
