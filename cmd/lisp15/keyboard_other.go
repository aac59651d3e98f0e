//go:build !unix

// Elsewhere liner reads the terminal itself, and a paste is taken as if it were typed.

package main

import "github.com/peterh/liner"

type keyboard struct{ usual, editing liner.ModeApplier }

func newKeyboard() (*keyboard, *liner.State) {
	usual, _ := liner.TerminalMode() // it is a terminal
	l := liner.NewLiner()
	editing, _ := liner.TerminalMode()
	return &keyboard{usual, editing}, l
}

func (*keyboard) read(l *liner.State, prompt string) (string, error) {
	line, err := l.Prompt(prompt)
	return fromOneLine(line), err
}

func (k *keyboard) release() { _ = k.usual.ApplyMode() }

func (k *keyboard) hold() { _ = k.editing.ApplyMode() }
