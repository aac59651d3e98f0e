// The read-eval-print loop, on a terminal, a pipe or a page.

package console

import (
	"context"
	"slices"
	"strings"
	"time"

	"lisp15/internal/core/text"
	"lisp15/internal/dialect/source"
	"lisp15/internal/session"
	"lisp15/sexpr/deck"
)

// conversation is the state of the REPL.
type conversation struct {
	input
	reader *source.Reader
	item   source.Item // the latest, from anywhere
	editing

	conversed, quit  bool
	timing, timeNext bool
	stepNext         bool
	hushed           bool // a file is being loaded without its values
}

func (c *Console) startConversation() {
	c.scanner = &text.Scanner{File: "stdin", More: c.more, Interactive: c.host.Interactive}
	if c.host.Interactive && c.config.Converse {
		c.scanner.File = "repl"
	}
	c.reader = c.session.Reader(c.scanner)
	c.ctx = context.Background()
	c.machine.Pause = c.pause
	c.machine.SetInput(c.scanner)
}

// Greeting returns a line for a person at the first prompt, or nothing if there is to be no REPL.
func (c *Console) Greeting() string {
	d := c.session.Dialect()
	switch {
	case !c.config.Converse && !d.WaitsAtTopLevel:
		return ""
	case d.HasMexprs:
		return d.Title + ". Type a doublet, a form, an M-expression or :help. Ctrl-D leaves.\n"
	}
	return d.Title + ". Type a form or :help. Ctrl-D leaves.\n"
}

// converse takes items and commands as they come, until the input ends or the user leaves.
func (c *Console) converse(ctx context.Context) {
	c.ctx = ctx
	c.conversed = true
	c.machine.KeepScenes = true
	c.session.Adviser.Commands = true
	c.attend(true)
	if !c.host.Interactive {
		c.takeDeck()
	}
	c.converseUntil(func() bool { return false })
	if c.quit && !c.host.Interactive {
		c.noteUnrun()
	}
}

// lastWait is how long a pipe is given to show that it has more. The wait is bounded because the writer may be waiting for the run to end.
const lastWait = 200 * time.Millisecond

// noteUnrun tells of any items that are left in a pipe.
func (c *Console) noteUnrun() {
	defer c.survive()
	defer func(outer context.Context) { c.ctx = outer }(c.ctx)
	ctx, cancel := context.WithTimeout(c.ctx, lastWait)
	defer cancel()
	c.ctx = ctx
	c.phase = forNewItem
	c.session.NoteUnrun(c.scanner)
}

func (c *Console) converseUntil(done func() bool) {
	for !c.quit && !done() && c.ctx.Err() == nil && c.Err() == nil {
		if !c.turn() {
			return
		}
	}
}

// turn deals with one item, command or deck. It reports false at the end of the input.
func (c *Console) turn() (more bool) {
	more = true
	defer c.survive()
	defer func(outer phase) { c.phase = outer }(c.phase)
	s := c.scanner
	from := s.Line
	if s.Offset > 0 && isComment(text.Line{Text: s.Rest()}) {
		from++
	}
	c.phase = forNewItem
	c.dropped = false
	c.leaving = false
	typed := len(s.Lines)
	found := c.pasted == nil && c.reader.More()
	if c.host.Interactive {
		c.machine.ForgetInterrupt()
	}
	if c.host.Interactive && len(s.Lines) > typed { // Only a new line can have been typed after an error was seen.
		c.session.Heed()
	}
	switch {
	case c.pasted != nil:
		c.runDeck()
	case c.leaving:
		c.leaveDebugger()
	case !found:
		more = c.dropped
	case !c.takeLine():
		c.takeItem(from)
	}
	if c.dropped {
		c.dropInput()
	}
	c.dropped = false
	c.machine.Output().Flush()
	return more
}

// runDeck runs a deck that was piped or pasted, just as if it were a file.
func (c *Console) runDeck() {
	cards := c.pasted
	c.pasted, c.phase = nil, forProgram
	c.remember(cards)
	c.newRun().Files(c.ctx, session.File{Name: c.scanner.File, Lines: cards})
	undone := func(p deck.Packet) bool { return p.Direction != "FIN" && !p.Keeps(false) }
	if c.host.Interactive && slices.ContainsFunc(session.Packets(cards, c.session.Syntax()), undone) {
		c.note("what a TEST packet defines is undone at its end. A SET packet is kept, and so is the last under :load")
	}
}

// takeLine deals with a command or a monitor card, and reports whether the next line was one.
func (c *Console) takeLine() bool {
	s := c.scanner
	line := s.Rest()
	if isCommand(line) && !c.isVariable(line) {
		c.remember(s.Lines[s.Line : s.Line+1])
		s.Accept(line)
		c.phase = forProgram
		c.command(line)
		return true
	}
	return line != "" && c.session.Dialect().HasCards() && s.Leads(s.Place) && deck.IsMonitorCard(s.Lines[s.Line].Text) && s.Accept(line)
}

func isCommand(line string) bool {
	return len(line) > 1 && line[0] == ':' && line[1] != '=' && line[1] != ' '
}

// isVariable reports whether line is a name with a value, as one that starts with a colon may be in a dialect.
func (c *Console) isVariable(line string) bool {
	s := c.machine.Heap().Find(strings.ToUpper(strings.TrimSpace(line)))
	return c.session.Dialect().HasColonNames && s != nil && c.machine.HasValue(s)
}

// takeItem reads an item and runs it. It was typed on the lines from the given one on.
func (c *Console) takeItem(from int) {
	s, run := c.scanner, c.newRun()
	c.phase, c.start = forRestOfItem, s.Place
	item, ok := run.Read(c.ctx, c.reader)
	typed := s.Lines[min(from, c.start.Line):min(s.Line+1, len(s.Lines))]
	c.remember(typed)
	c.lastItem = draft{text: strings.TrimSpace(s.Since(c.start)), reading: c.presentReading()}
	if !isCommand(strings.TrimSpace(joined(typed))) {
		c.lastItem.text = joined(typed)
	}
	c.phase = forProgram
	if ok && !c.dropped {
		c.runItem(run, item)
	}
	if run.Halted && c.host.Interactive && len(c.levels) == 0 {
		c.dropInput()
	}
	c.quit = c.quit || run.Quit || !ok && !c.host.Interactive
}

func (c *Console) runItem(run *session.Run, item source.Item) {
	timed, start := c.timing || c.timeNext, time.Now()
	if c.stepNext && item.Err == nil {
		c.machine.StepNextItem()
	}
	c.timeNext, c.stepNext = false, false
	succeeded := run.Item(c.ctx, item)
	if timed {
		c.printf("time %.3f s\n", time.Since(start).Seconds())
	}
	if succeeded && c.host.Interactive {
		for _, note := range c.session.Adviser.Traps(item) {
			c.note(note)
		}
	}
}

// Complete returns the names that a word may be the start of: commands if it starts with a colon.
func (c *Console) Complete(word string) (names []string) {
	for _, command := range commands() {
		names = append(names, command.name)
	}
	for _, s := range c.machine.Heap().SortedSymbols() {
		if (c.machine.IsFunction(s) || c.machine.HasValue(s)) && s.Name != source.Restorer {
			names = append(names, s.Name)
		}
	}
	names = slices.DeleteFunc(names, func(name string) bool { return !strings.HasPrefix(strings.ToUpper(name), strings.ToUpper(word)) })
	if word != strings.ToUpper(word) { // in an M-expression, case matters
		for i, name := range names {
			names[i] = strings.ToLower(name)
		}
	}
	return names
}
