// The read-eval-print loop, on a terminal or a pipe.

package main

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"lisp15/internal/session"
	"lisp15/internal/source"
	"lisp15/internal/text"
	"lisp15/sexpr/deck"
)

// repl takes items and commands as they come.
type repl struct {
	*runner
	watcher *watcher
	scanner *text.Scanner
	reader  *source.Reader
	width   func() int

	quit, timing, timeNext bool
}

func newREPL(r *runner, w *watcher, scanner *text.Scanner) *repl {
	r.SetInput(scanner)
	return &repl{runner: r, watcher: w, scanner: scanner, reader: r.Reader(scanner), width: func() int { return 80 }}
}

// takeLine deals with a command or a monitor card, and reports whether the next line was one.
func (r *repl) takeLine(ctx context.Context) bool {
	s := r.scanner
	line := s.Rest()
	isCommand := len(line) > 1 && line[0] == ':' && line[1] != '=' && line[1] != ' '
	if !isCommand && (!s.Leads(s.Place) || !deck.IsMonitorCard(s.Lines[s.Line].Text)) {
		return false
	}
	if s.Accept(line); isCommand {
		r.command(ctx, line)
	}
	return true
}

// runStream runs standard input when it is no terminal. READ shares it with the program.
func runStream(ctx context.Context, r *runner, w *watcher, stdin *text.Stream, s *text.Scanner) {
	read := func() []text.Line {
		r.Flush()
		waiting := ctx
		if r.Context().Done() != nil { // it is READ that asks, under its item's time limit
			waiting = r.Context()
		}
		lines := stdin.Next(waiting)
		w.addSource(s.File, lines)
		return lines
	}
	s.More = read
	loop := newREPL(r, w, s)
	start := s.Place
	if loop.reader.More() && (deck.Begins(s.Lines[s.Line].Text) && !strings.HasPrefix(s.Rest(), ":") ||
		slices.ContainsFunc(s.Lines, func(l text.Line) bool { return deck.IsMonitorCard(l.Text) })) {
		for more := read(); len(more) > 0; more = read() {
			s.Lines = append(s.Lines, more...)
		}
		if lines := s.Lines[start.Line:]; session.Packets(lines, r.Syntax) != nil {
			s.Place = text.Place{Line: len(s.Lines)}
			r.RunLines(ctx, s.File, lines)
			return
		}
	}
	s.Lines, s.Place = deck.Trim(s.Lines, false), start
	s.More = func() []text.Line { return deck.Trim(read(), false) }
	for !loop.quit && ctx.Err() == nil && r.OutputError() == nil && loop.reader.More() {
		if !loop.takeLine(ctx) {
			loop.runItem(ctx, loop.reader.Next())
		}
	}
}

// runItem runs an item, and times it if asked.
func (r *repl) runItem(ctx context.Context, item source.Item) bool {
	start := time.Now()
	ok := r.RunItem(ctx, item)
	if r.timing || r.timeNext {
		r.timeNext = false
		r.Flush()
		fmt.Fprintf(r.stdout, "time %.3f s\n", time.Since(start).Seconds())
	}
	return ok
}
