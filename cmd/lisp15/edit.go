// The user's own editor, for :edit.

package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"lisp15/internal/core/text"
)

// edit returns what a scratch file holds afterwards, even if the editor fails.
func (in *standardInput) edit(before string) (after string, err error) {
	f, err := os.CreateTemp("", "lisp15-*.lisp")
	if err != nil {
		return "", err
	}
	defer os.Remove(f.Name())
	_, err = f.WriteString(before)
	if err := errors.Join(err, f.Close()); err != nil {
		return "", err
	}
	err = in.editFile(f.Name(), 0)
	data, readErr := os.ReadFile(f.Name())
	lines, decodeErr := text.Decode(data, 1)
	return text.Join(lines), cmp.Or(err, readErr, decodeErr)
}

func isEditable(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	return err == nil && f.Close() == nil
}

// editFile opens the editor at the given line, unless that is 0.
func (in *standardInput) editFile(path string, line int) error {
	if abs, err := filepath.Abs(path); err == nil && strings.ContainsAny(path[:1], "+-") { // or it would be taken for a flag
		path = abs
	}
	editor := editorCommand(path, line)
	editor.Stdout, editor.Stderr = os.Stdout, os.Stderr
	if isTerminal(os.Stdin) {
		editor.Stdin = os.Stdin
	}
	if in.liner != nil {
		in.keyboard.release()
		defer in.keyboard.hold()
	}
	if err := editor.Run(); err != nil {
		return fmt.Errorf("the editor failed, so nothing was run (set $VISUAL or $EDITOR to choose one): %w", err)
	}
	return nil
}

// takeALine are the editors that understand +LINE. Any other might make a file of that name.
var takeALine = []string{"editor", "emacs", "emacsclient", "gedit", "gvim", "hx", "joe", "kak", "mcedit", "mg", "micro", "nano", "nvi", "nvim", "pico", "vi", "vim"}

func editorCommand(path string, line int) *exec.Cmd {
	usual := "vi"
	if runtime.GOOS == "windows" {
		usual = "notepad"
	}
	chosen := cmp.Or(strings.TrimSpace(os.Getenv("VISUAL")), strings.TrimSpace(os.Getenv("EDITOR")), usual)
	program, flags, found := splitCommand(chosen)
	args := []string{path}
	if line > 0 && slices.Contains(takeALine, strings.TrimSuffix(filepath.Base(program), ".exe")) {
		args = []string{fmt.Sprint("+", line), path}
	}
	if runtime.GOOS == "windows" {
		return exec.Command(program, append(strings.Fields(flags), args...)...)
	} else if found {
		chosen = `"$0"` + flags
	}
	return exec.Command("sh", append([]string{"-c", chosen + ` "$@"`, program}, args...)...)
}

// splitCommand finds the longest start of command that names a program, since a path may have blanks in it.
func splitCommand(command string) (program, flags string, found bool) {
	for end := len(command); end > 0; end = strings.LastIndexByte(command[:end], ' ') {
		program, flags = strings.Trim(command[:end], `"'`), command[end:]
		if _, err := exec.LookPath(program); err == nil {
			return program, flags, true
		}
	}
	return program, flags, false
}
