// The REPL's history: a text file with a line for each line typed.

package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/peterh/liner"
)

// openHistory gives l the history, and returns where to add to it. Each line is
// appended as it is typed, so neither a crash nor a second REPL loses any.
func openHistory(l *liner.State) io.Writer {
	state := os.Getenv("XDG_STATE_HOME")
	if home, err := os.UserHomeDir(); state == "" && err == nil {
		state = filepath.Join(home, ".local", "state")
	} else if state == "" {
		return io.Discard
	}
	f, err := loadHistory(l, filepath.Join(state, "lisp15", "history"))
	if err != nil {
		complain(fmt.Errorf("history will not be kept: %w", err))
		return io.Discard
	}
	return f
}

func loadHistory(l *liner.State, path string) (*os.File, error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return nil, err
	}
	data, _ := os.ReadFile(path) // there is none the first time
	lines := slices.Collect(strings.Lines(strings.ToValidUTF8(string(data), "?")))
	recent := lines[max(len(lines)-liner.HistoryLimit, 0):]
	for _, line := range recent {
		l.AppendHistory(strings.TrimSuffix(line, "\n"))
	}
	if len(lines) > 10*liner.HistoryLimit {
		if err := writeText(path, strings.Join(recent, "")); err != nil {
			return nil, err
		}
	}
	return os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
}
