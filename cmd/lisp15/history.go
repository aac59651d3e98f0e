// The REPL's history: a text file with a line for each item typed.

package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/peterh/liner"

	"lisp15/internal/host"
)

// In the file, these stand for a line end and a tab.
var (
	toFile   = strings.NewReplacer("\n", "↵", "\t", "⇥")
	fromFile = strings.NewReplacer("↵", "\n", "⇥", "\t")
)

// history appends each item as it is typed, so neither a crash nor a second REPL loses any.
type history struct {
	liner  *liner.State
	path   string // empty if it is not kept
	latest string
}

func openHistory(l *liner.State) *history {
	h := &history{liner: l}
	state := os.Getenv("XDG_STATE_HOME")
	if home, err := os.UserHomeDir(); state == "" && err == nil {
		state = filepath.Join(home, ".local", "state")
	} else if state == "" {
		return h
	}
	h.path = filepath.Join(state, "lisp15", "history")
	h.check(h.load())
	return h
}

func (h *history) check(err error) {
	if err != nil {
		complain(fmt.Errorf("history will not be kept: %w", err))
		h.path = ""
	}
}

func (h *history) load() error {
	if err := os.MkdirAll(filepath.Dir(h.path), 0o700); err != nil {
		return err
	}
	data, _ := os.ReadFile(h.path) // there is none the first time
	lines := slices.Collect(strings.Lines(strings.ToValidUTF8(string(data), "?")))
	recent := lines[max(len(lines)-liner.HistoryLimit, 0):]
	for _, line := range recent {
		h.offer(fromFile.Replace(strings.TrimSuffix(line, "\n")))
	}
	if len(lines) <= 10*liner.HistoryLimit {
		return nil
	}
	return host.At(h.path).Replace(func(w io.Writer) error {
		_, err := io.WriteString(w, strings.Join(recent, ""))
		return err
	})
}

// offer lets liner recall an item. Its search puts the cursor at the match's offset in bytes, and panics
// if the line has fewer characters than that. So the line is padded until it has one for each byte.
func (h *history) offer(item string) {
	line := toOneLine.Replace(item)
	h.liner.AppendHistory(line + strings.Repeat(padding, len(line)-utf8.RuneCountInString(line)))
}

// longestItem keeps a whole pasted deck out of the history.
const longestItem = 1 << 14

func (h *history) add(item string) {
	if item == h.latest || len(item) > longestItem {
		return
	}
	h.latest = item
	h.offer(item)
	if h.path != "" {
		h.check(appendLine(h.path, toFile.Replace(item)))
	}
}

// appendLine opens the file each time, since another REPL may have put a shorter one in its place.
func appendLine(path, line string) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintln(f, line)
	return errors.Join(err, f.Close())
}
