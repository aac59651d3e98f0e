// The standard input: a pipe, a plain terminal, or a terminal with editing and history.

package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"

	"github.com/peterh/liner"
	"golang.org/x/term"

	"lisp15/internal/console"
	"lisp15/internal/core/text"
)

// liner edits one line of printing characters, so others stand for a line end and a tab. A line end is ASCII, or liner's
// search would misplace the cursor: a backslash, and a DEL that has no width and cannot be typed. Padding has no width either.
const lineEnd, tab, padding = "\\\x7f", "⇥", "\u200b"

var toOneLine = strings.NewReplacer("\n", lineEnd, "\t", tab)

// fromOneLine undoes that, even if something has been typed between the halves of a line end.
func fromOneLine(line string) string {
	parts := strings.Split(strings.NewReplacer(tab, "\t", padding, "").Replace(line), lineEnd[1:])
	for i, part := range parts[:len(parts)-1] {
		if at := strings.LastIndex(part, lineEnd[:1]); at >= 0 {
			parts[i] = part[:at] + part[at+1:]
		}
	}
	return strings.Join(parts, "\n")
}

type standardInput struct {
	stream   *text.Stream
	complete func(word string) []string
	greeting func() string                      // for the first prompt
	dropLine atomic.Pointer[context.CancelFunc] // while a plain terminal is at a prompt

	// From the first prompt on, if the terminal can edit:
	liner    *liner.State
	keyboard *keyboard
	history  *history
}

func newInput(c *config) *standardInput {
	return &standardInput{stream: text.NewStream(os.Stdin, c.textLimit())}
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// columns returns 0 if the output is no terminal.
func columns() int {
	width, _, _ := term.GetSize(int(os.Stdout.Fd()))
	return max(width, 0)
}

func width() int {
	if columns() == 0 {
		return 80
	}
	return max(columns(), 20) - 1
}

// read is the console's Read.
func (in *standardInput) read(ctx context.Context, prompt string) ([]text.Line, error) {
	if prompt != "" && in.greeting != nil {
		fmt.Fprint(os.Stderr, in.greeting())
		in.greeting = nil
	}
	if prompt != "" && in.liner == nil {
		in.startEditing()
	}
	if in.liner == nil {
		return in.readPlainly(ctx, prompt)
	}
	if len(prompt)+12 > columns() { // liner would give up
		prompt = "> "
	}
	typed, err := in.keyboard.read(in.liner, prompt)
	switch {
	case errors.Is(err, liner.ErrPromptAborted):
		return nil, console.ErrDropped
	case err != nil:
		fmt.Fprintln(os.Stderr)
		return nil, err
	}
	return text.Lines(typed+"\n", 2), nil
}

// readPlainly is for a pipe, a dumb terminal or redirected output. liner's own fallback would not see Ctrl-C.
func (in *standardInput) readPlainly(ctx context.Context, prompt string) ([]text.Line, error) {
	waiting, cancel := context.WithCancel(ctx)
	defer cancel()
	if prompt != "" {
		in.dropLine.Store(&cancel)
		defer in.dropLine.Store(nil)
		fmt.Fprint(os.Stderr, prompt)
	}
	lines := in.stream.Next(waiting)
	if len(lines) > 0 {
		return lines, nil
	}
	if prompt != "" {
		fmt.Fprintln(os.Stderr)
		in.stream.Reopen() // Ctrl-D ends no more than one read of a terminal
	}
	if waiting.Err() != nil && ctx.Err() == nil {
		return nil, console.ErrDropped
	}
	return nil, cmp.Or(ctx.Err(), in.stream.Err, io.EOF)
}

// interrupt drops the line at a plain terminal's prompt. Any goroutine may call it.
func (in *standardInput) interrupt() {
	if drop := in.dropLine.Load(); drop != nil {
		(*drop)()
	}
}

func (in *standardInput) startEditing() {
	assumeSize()
	if !liner.TerminalSupported() || columns() < 20 {
		return
	}
	in.keyboard, in.liner = newKeyboard()
	if in.liner == nil {
		return
	}
	in.liner.SetCtrlCAborts(true)
	in.liner.SetMultiLineMode(true)
	in.liner.SetTabCompletionStyle(liner.TabPrints)
	in.liner.SetWordCompleter(in.completeWord)
	in.history = openHistory(in.liner)
}

func (in *standardInput) close() {
	if in.liner != nil {
		in.keyboard.release() // which is all that liner's Close would do
	}
}

func (in *standardInput) remember(item string) {
	if in.liner != nil {
		in.history.add(item)
	}
}

func (in *standardInput) completeWord(line string, pos int) (head string, completions []string, tail string) {
	before, tail := strings.ReplaceAll(string([]rune(line)[:pos]), padding, ""), string([]rune(line)[pos:])
	for _, command := range []string{":load -q ", ":load ", ":save ", ":save! "} {
		if name, ok := strings.CutPrefix(before, command); ok {
			completions, _ = filepath.Glob(atHome(name) + "*")
			return command, completions, tail
		}
	}
	head = strings.TrimRightFunc(before, func(c rune) bool { return !strings.ContainsRune(" \x7f⇥()[];,'.", c) })
	if head == before {
		return before, []string{"  "}, tail
	}
	return head, in.complete(before[len(head):]), tail
}
