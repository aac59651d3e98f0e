// Getting lines from a terminal, with editing and history where it can do that.

package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/peterh/liner"
	"golang.org/x/term"

	"lisp15/internal/text"
)

// editor reads a line. Its error is liner.ErrPromptAborted for Ctrl-C, and io.EOF for Ctrl-D.
type editor interface {
	line(ctx context.Context, prompt string) (string, error)
	Close() error
}

func newEditor(complete liner.WordCompleter) editor {
	assumeSize()
	if !liner.TerminalSupported() || terminalWidth() < 20 {
		return &plainEditor{stream: text.NewStream(os.Stdin)}
	}
	l := liner.NewLiner()
	l.SetCtrlCAborts(true)
	l.SetMultiLineMode(true)
	l.SetTabCompletionStyle(liner.TabPrints)
	l.SetWordCompleter(complete)
	return lineEditor{l, openHistory(l)}
}

// terminalWidth returns 0 if the output is no terminal.
func terminalWidth() int {
	width, _, _ := term.GetSize(int(os.Stdout.Fd()))
	return max(width, 0)
}

type lineEditor struct {
	*liner.State
	history io.Writer
}

func (e lineEditor) line(_ context.Context, prompt string) (string, error) {
	defer holdSignals()()
	line, err := e.Prompt(prompt)
	if err == nil && strings.TrimSpace(line) != "" {
		e.AppendHistory(line)
		fmt.Fprintln(e.history, line)
	}
	return line, err
}

// plainEditor is for a dumb terminal or redirected output. liner's own fallback would not see Ctrl-C.
type plainEditor struct {
	stream *text.Stream
	unread []text.Line
}

func (e *plainEditor) line(ctx context.Context, prompt string) (string, error) {
	if fmt.Fprint(os.Stderr, prompt); len(e.unread) == 0 {
		e.unread = e.stream.Next(ctx)
	}
	switch {
	case len(e.unread) > 0:
		line := e.unread[0].Text
		e.unread = e.unread[1:]
		return line, nil
	case ctx.Err() != nil:
		fmt.Fprintln(os.Stderr)
		return "", liner.ErrPromptAborted
	}
	return "", io.EOF
}

func (*plainEditor) Close() error { return nil }
