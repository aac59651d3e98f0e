//go:build js

// The editor's tabs, as the folder that a program is granted.

package main

import (
	"errors"
	"io"
	"slices"
	"strings"

	"lisp15/internal/dialect"
)

// tabs implements dialect.Files.
type tabs []file

func (t tabs) Open(name string) (io.ReadCloser, error) {
	i := slices.IndexFunc(t, func(f file) bool { return f.Name == name })
	if i < 0 {
		i = slices.IndexFunc(t, func(f file) bool { return strings.EqualFold(f.Name, name) })
	}
	if i < 0 {
		return nil, errors.New(name + " is not open: use Open, and then Run")
	}
	return io.NopCloser(strings.NewReader(t[i].Text)), nil
}

func (tabs) Create(string, bool) (dialect.Output, error) {
	return nil, errors.New("the playground writes no files; the lisp15 command does, with --files DIR")
}

func (t tabs) Namesakes(string) (names []string) {
	for _, f := range t {
		names = append(names, f.Name)
	}
	slices.Sort(names)
	return names
}
