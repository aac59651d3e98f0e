// The REPL on a terminal: prompts, completion and Ctrl-C.

package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/peterh/liner"

	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/internal/source"
	"lisp15/internal/text"
	"lisp15/sexpr"
	"lisp15/sexpr/deck"
)

const (
	firstPrompt = "> "
	morePrompt  = "... "
	readPrompt  = "read> "
)

type terminalREPL struct {
	*repl
	editor   editor
	ctx      context.Context // of the item in hand
	prompt   string
	prompted time.Time
	cancel   func() // ends ctx
	dropped  bool   // Ctrl-C or Ctrl-D has ended the item being typed
}

func newTerminalREPL(r *runner, w *watcher) *terminalREPL {
	t := new(terminalREPL)
	t.repl = newREPL(r, w, &text.Scanner{File: "repl", More: t.readLine})
	t.reader.Interactive = true
	t.width = func() int { return max(cmp.Or(terminalWidth(), 80), 20) - 1 }
	if !r.config.listing {
		r.Observer = t
	}
	t.editor = newEditor(t.complete)
	return t
}

func (t *terminalREPL) loop() {
	defer t.editor.Close()
	fmt.Fprintln(t.stderr, "LISP 1.5. Type a doublet, a form, an M-expression or :help. Ctrl-D leaves.")
	for !t.quit {
		ctx, release := interruptible(false)
		t.prompt, t.dropped, t.ctx, t.cancel = firstPrompt, false, ctx, release
		if t.reader.More() {
			t.step(ctx)
		}
		if t.dropped || ctx.Err() != nil {
			t.scanner.Place = text.Place{Line: len(t.scanner.Lines)}
			t.reader = t.Reader(t.scanner) // the old one may think that the input has ended
			t.reader.Interactive = true
		}
		release()
		t.Flush()
	}
}

func (t *terminalREPL) step(ctx context.Context) {
	if t.prompt = morePrompt; t.takeLine(ctx) {
		return
	}
	item := t.reader.Next()
	if t.prompt = readPrompt; !t.dropped && t.runItem(ctx, item) {
		t.Flush()
		for _, note := range t.Traps(item.Form, item.Syntax == source.Doublets) {
			fmt.Fprintln(t.stderr, "note:", note)
		}
	}
}

// readLine supplies the scanner.
func (t *terminalREPL) readLine() []text.Line {
	if t.dropped || t.quit {
		return nil
	}
	t.EndLine()
	t.Flush()
	t.prompted = time.Now()
	line, err := t.editor.line(t.ctx, t.prompt)
	switch {
	case errors.Is(err, liner.ErrPromptAborted):
		t.dropped = true
		t.cancel()
		return nil
	case err != nil:
		fmt.Fprintln(t.stderr)
		t.quit, t.dropped = t.prompt == firstPrompt || !errors.Is(err, io.EOF), true
		return nil
	}
	lines := deck.Trim(text.Lines(line+"\n", len(t.scanner.Lines)+1), false)
	t.watcher.addSource(t.scanner.File, lines)
	return lines
}

// Value implements session.Observer. A value that is vast or circular is not indented.
func (t *terminalREPL) Value(ctx context.Context, v core.Value) *machine.Error {
	const vast = 1 << 16
	if flat := sexpr.String(v, vast); t.config.quiet || len(flat) <= t.width() || len(flat) > vast || strings.Contains(flat, "#<") {
		return t.runner.Value(ctx, v)
	}
	t.EndLine()
	t.Flush()
	fmt.Println(sexpr.Pretty(v, 0, t.width(), nil))
	return nil
}

func (t *terminalREPL) complete(line string, pos int) (head string, completions []string, tail string) {
	before, tail := string([]rune(line)[:pos]), string([]rune(line)[pos:])
	start := strings.LastIndexAny(before, " \t()[];,'.") + 1
	head, word := before[:start], before[start:]
	// Nobody types as fast as a paste arrives, and there a tab is only a blank.
	if word == "" || t.prompt == morePrompt && time.Since(t.prompted) < 15*time.Millisecond {
		return before, []string{"  "}, tail
	}
	switch {
	case head == "" && word[0] == ':':
		for _, c := range commands() {
			completions = append(completions, c.name)
		}
	case strings.HasPrefix(line, ":load ") || strings.HasPrefix(line, ":save "):
		files, _ := filepath.Glob(before[min(6, len(before)):] + "*")
		return before[:min(6, len(before))], files, tail
	default:
		for _, s := range t.Symbols() {
			if t.IsFunction(s) || t.HasValue(s) {
				completions = append(completions, s.Name)
			}
		}
	}
	completions = slices.DeleteFunc(completions, func(name string) bool {
		return !strings.HasPrefix(strings.ToUpper(name), strings.ToUpper(word))
	})
	if word != strings.ToUpper(word) { // in an M-expression, case matters
		for i, name := range completions {
			completions[i] = strings.ToLower(name)
		}
	}
	return head, completions, tail
}
