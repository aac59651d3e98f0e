// Running a dialect whose files are a single stream of cards.

package session

import (
	"context"
	"slices"

	"lisp15/internal/core/text"
	"lisp15/internal/dialect/source"
)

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

// atTerminal reports whether no card is left but those that a person types.
func (s *Session) atTerminal() bool {
	input := s.Machine.Input()
	return input.Interactive && !slices.ContainsFunc(input.Lines[min(input.Line+1, len(input.Lines)):], func(l text.Line) bool {
		return l.File != "" && !l.IsBlank()
	})
}
