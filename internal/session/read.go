// Reading items, under the limits.

package session

import (
	"context"
	"iter"

	"lisp15/internal/core/text"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
	"lisp15/sexpr/deck"
)

// Reader returns a reader of items for this session.
func (s *Session) Reader(scanner *text.Scanner) *source.Reader {
	r := source.NewReader(scanner, s.Machine.Heap(), s.Machine)
	r.Syntax, r.Setting, r.Notation = s.options.Syntax, s.options.SyntaxSetting, s.Notation
	return r
}

// Packets returns the packets of lines, or nil if they are no deck.
func Packets(lines []text.Line, syntax source.Syntax) []deck.Packet {
	if syntax == source.Mexpr {
		return nil
	}
	return deck.Split(lines)
}

// Parse yields the items of a file without running them, or the errors that take their place.
func (s *Session) Parse(ctx context.Context, f File) iter.Seq2[source.Item, *machine.Error] {
	return func(yield func(source.Item, *machine.Error) bool) {
		packets, isDeck := s.Split(f.Lines, s.options.Syntax)
		for _, p := range packets {
			reader := s.Reader(text.NewScanner(f.Name, p.Program))
			reader.InDeck = isDeck
			for item, err := range s.Items(ctx, reader) {
				if !yield(item, err) {
					return
				}
			}
		}
	}
}

// Split returns the packets of lines, or just one if they are no deck for Overlord.
func (s *Session) Split(lines []text.Line, syntax source.Syntax) (packets []deck.Packet, isDeck bool) {
	if s.dialect.HasDecks {
		if packets = Packets(lines, syntax); packets != nil {
			return packets, true
		}
	}
	return []deck.Packet{{Program: s.Cards(lines)}}, false
}

// Items yields what reader reads, or the errors that take its place.
func (s *Session) Items(ctx context.Context, reader *source.Reader) iter.Seq2[source.Item, *machine.Error] {
	return func(yield func(source.Item, *machine.Error) bool) {
		for more := true; more; {
			item, found, err := s.read(ctx, reader)
			if item.Err != nil {
				err = SyntaxError(item.Err)
			}
			more = (found || err != nil) && yield(item, err) && found
		}
	}
}

// read reads an item, if there is one, under the limits on time and memory. If one is met, nothing more can be read.
func (s *Session) read(ctx context.Context, reader *source.Reader) (item source.Item, found bool, err *machine.Error) {
	scanner := reader.Scanner()
	defer func(outer func(int)) { scanner.Spend = outer }(scanner.Spend)
	start := scanner.Place
	err = s.Machine.Limited(ctx, func(spend func(int)) {
		scanner.Spend = spend
		if reader.More() {
			start = scanner.Place
			item = reader.Next()
			found = true
		}
	})
	if err != nil {
		err.Pos = scanner.Position(start)
		err.Hint("this item was still being read, so nothing after it was run")
	}
	return item, found, err
}
