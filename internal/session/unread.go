// Saying which lines of a program were not read, or might have been read otherwise.

package session

import (
	"fmt"

	"lisp15/internal/core/text"
	"lisp15/sexpr/deck"
)

// RemarkOn shows whatever was doubtful in decoding some lines, given the dialect in force.
func (s *Session) RemarkOn(file string, lines []text.Line) {
	for _, remark := range text.Remarks(file, lines, s.dialect.FromITS) {
		s.options.Note(remark)
	}
}

func (s *Session) noteUnread(file string, line int, why string) {
	s.options.Note(fmt.Sprintf("%s was left unread from line %d on%s", file, line, why))
}

// notePassedOver tells of cards that will not be read, unless they are only comments.
func (s *Session) notePassedOver(file string, cards []text.Line, where string) {
	if cards = deck.Substance(cards); len(cards) > 0 {
		s.options.Note(fmt.Sprintf("%s: %s skipped, %s", file, text.Range(cards[0].Number, cards[len(cards)-1].Number), where))
	}
}

// noteUnrun tells of the items that are left in a file, after the program has stopped the run and no error has said so.
func (r *Run) noteUnrun(s *text.Scanner) {
	if r.ended {
		rest := &text.Scanner{File: s.File, Lines: s.Lines, Place: s.Place} // Without More, this copy never waits for input.
		r.Session.NoteUnrun(rest)
	}
}

// NoteUnrun tells of any items that are left in rest, which will not be run.
func (s *Session) NoteUnrun(rest *text.Scanner) {
	if s.Reader(rest).More() {
		s.CutShort()
		at := rest.Position(rest.Place)
		s.noteUnread(at.File, at.Line, ", because the run was ended")
	}
}
