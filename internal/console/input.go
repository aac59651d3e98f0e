// The standard input, which the REPL and the program share.

package console

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"lisp15/internal/core/text"
	"lisp15/internal/session"
	"lisp15/sexpr/deck"
)

// phase is who wants the next line.
type phase uint8

const (
	forProgram phase = iota
	forNewItem
	forRestOfItem
)

// The prompts, apart from the debugger's.
const (
	firstPrompt = "> "
	morePrompt  = "... "
	readPrompt  = "read> "
)

// slowLine is how long a line must keep us waiting for the input to count as slow, and not as endless.
const slowLine = 25 * time.Millisecond

// input is the state of the standard input.
type input struct {
	scanner  *text.Scanner
	ctx      context.Context // of the REPL
	phase    phase
	start    text.Place // of the item being read
	numbered int        // how many lines there have been

	asked   bool        // the program has read a line
	dropped bool        // Ctrl-C or Ctrl-D has ended what was being typed
	ended   bool        // there will be no more
	pasted  []text.Line // a deck, which is to be run as a whole
	// InputErr is why the input ended, unless it simply ran out.
	InputErr error
}

// more supplies the scanner.
func (c *Console) more() []text.Line {
	if c.phase == forRestOfItem && c.host.Interactive && !c.dropped && c.session.Dialect().HasMexprs {
		c.dropped = c.refuseBracket()
	}
	if c.dropped || c.ended || c.pasted != nil || c.phase == forProgram && c.machine.Context().Err() != nil {
		return nil
	}
	lines := c.readLines()
	switch {
	case c.phase == forProgram:
		c.remember(lines)
	case c.phase == forNewItem && len(lines) > 1 && c.host.Interactive && c.isDeck(lines):
		c.pasted = lines
		return nil
	}
	if c.phase == forProgram && !c.conversed && !c.session.Dialect().IsOneStream { // it is data, in which any column counts
		return lines
	}
	return c.session.Cards(lines)
}

// readLines asks the host. A program waits under its item's time limit, but no item is charged for being typed.
func (c *Console) readLines() []text.Line {
	ctx, prompt := c.ctx, ""
	if c.phase == forProgram {
		ctx, c.asked = c.machine.Context(), true
		c.attend(false)
	}
	if c.host.Interactive && (c.conversed || c.session.Dialect().RunsOn) {
		prompt = [...]string{forProgram: readPrompt, forNewItem: c.prompt(), forRestOfItem: morePrompt}[c.phase]
		c.print("")
	}
	c.machine.Output().Flush()
	start, resume := time.Now(), c.Profile.Idle()
	lines, err := c.host.Read(ctx, prompt)
	resume()
	if c.phase == forRestOfItem && time.Since(start) > slowLine {
		c.machine.RestartClock()
	}
	switch {
	case errors.Is(err, ErrDropped) && c.phase == forProgram:
		c.machine.Interrupt()
	case errors.Is(err, ErrDropped):
		c.dropped = true
	case errors.Is(err, io.EOF) && prompt != "" && !(c.phase == forProgram && c.session.Dialect().IsOneStream) && (c.phase != forNewItem || len(c.levels) > 0):
		c.dropped, c.leaving = true, c.phase == forNewItem // Ctrl-D ends only what is innermost
	case err != nil && ctx.Err() == nil:
		c.ended = true
		if !errors.Is(err, io.EOF) {
			c.InputErr = err
		}
	}
	c.numbered = text.Renumber(lines, c.numbered)
	c.session.RemarkOn(c.scanner.File, lines)
	c.sources.add(c.scanner.File, lines)
	return lines
}

func (c *Console) isDeck(lines []text.Line) bool {
	c.session.Recognize(lines, c.machine)
	return c.session.Dialect().HasDecks && session.Packets(lines, c.session.Syntax()) != nil
}

// takeDeck reads all of a pipe, if how it starts suggests a deck. If it is one, that is to be run as a whole.
func (c *Console) takeDeck() {
	s := c.scanner
	if s.Line < len(s.Lines) || !c.session.Dialect().HasDecks {
		return
	}
	var lines []text.Line
	first := -1
	for c.phase = forNewItem; first < 0 && !c.ended && c.ctx.Err() == nil; {
		lines = append(lines, c.readLines()...)
		first = slices.IndexFunc(lines, func(l text.Line) bool { return !isComment(l) })
	}
	if first >= 0 && (deck.Begins(lines[first].Text) && !strings.HasPrefix(strings.TrimSpace(lines[first].Text), ":") ||
		slices.ContainsFunc(lines, func(l text.Line) bool { return deck.IsMonitorCard(l.Text) })) {
		for !c.ended && c.ctx.Err() == nil {
			lines = append(lines, c.readLines()...)
		}
	}
	if c.isDeck(lines) {
		c.pasted = lines
	} else {
		s.Lines = append(s.Lines, c.session.Cards(lines)...)
	}
}

func isComment(l text.Line) bool {
	line := strings.TrimSpace(l.Text)
	return line == "" || line[0] == ';' || line[0] == '#' || strings.HasPrefix(line, "//")
}

// dropInput skips all that has been typed and not read.
func (c *Console) dropInput() {
	if c.host.Interactive {
		c.scanner.Place = text.Place{Line: len(c.scanner.Lines)}
	} else {
		c.scanner.SkipLine()
	}
	c.reader = c.session.Reader(c.scanner) // the old one may think that the input has ended
}

func (c *Console) remember(lines []text.Line) {
	if c.host.Remember != nil && slices.ContainsFunc(lines, func(l text.Line) bool { return !l.IsBlank() }) {
		c.host.Remember(joined(lines))
	}
}

func joined(lines []text.Line) string { return strings.Trim(text.Join(lines), "\r\n") }

// refuseBracket reports a ] that seems to close a ( in the item being typed, which would otherwise wait for more.
func (c *Console) refuseBracket() (refused bool) {
	s := &text.Scanner{File: c.scanner.File, Lines: c.scanner.Lines, Place: c.start}
	var open []rune
	for s.Peek() != text.EOF {
		at, inList := s.Place, len(open) > 0 && open[len(open)-1] == '('
		switch char := s.Next(); {
		case char == '$' && s.Accept("$"):
			for delimiter := s.Next(); s.Peek() != '\n' && s.Peek() != text.EOF && s.Next() != delimiter; {
				continue
			}
		case char == ';' && (inList || s.Accept(";")), char == '#' && !inList, char == '/' && !inList && s.Accept("/"):
			s.SkipLine()
		case char == '(' || char == '[':
			open = append(open, char)
		case char == ']' && inList:
			c.newRun().Report(session.SyntaxError(s.Fail(at, "R3", "this ] cannot close a (: write ) for each list that is open")))
			return true
		case char == ')' || char == ']':
			open = open[:max(len(open)-1, 0)]
		}
	}
	return false
}
