// The table of the files that are open for output, in any dialect.

package dialect

import (
	"errors"
	"fmt"
	"slices"

	"lisp15/internal/core/text"
	"lisp15/internal/machine"
)

// maxWriters bounds the files that are open for output at once.
const maxWriters = 64

// Writers is the table. The zero value is empty.
//
// A file that replaces or hides an older one does so only when it is closed, and only if the work on it has finished.
// The table is told of two kinds of trouble: Interrupt is for what the program deals with itself, and CutShort is for the rest.
type Writers struct {
	open     []*Writer
	now      int64 // a clock that only Begin advances; each of its readings is called a moment
	failures int   // how often CutShort has been called
	heeded   int   // how many of those failures the user has seen
}

// Writer is a file that a program has opened for output.
type Writer struct {
	*text.Output
	Name  string
	Start Start
	// IsDefault reports whether the file gets what is printed with no file named, as it does after WRS.
	IsDefault func() bool

	host Host
	file Output // nil once it is closed

	// The method look brings the next three fields up to date, so that printing need not.
	prints     int64 // Output.Prints at the latest look
	wasDefault bool  // IsDefault at the latest look
	defaultAt  int64 // the moment at which the file was last made the default

	interrupted bool // the program has jumped out of some work, and has not written in the file since
	stray       bool // abandoned work left the file as the default, so what is printed now may be meant for the user
}

// Start is the state of a program when it began to write a file.
type Start struct {
	escaping *machine.Error // whose postlude was in progress, or nil
	failures int
}

// Start returns the state of the program now.
func (t *Writers) Start(c *machine.Call) Start { return Start{c.Escaping(), t.failures} }

// Begin returns a new moment, for a stretch that is starting.
func (t *Writers) Begin() int64 {
	for _, w := range t.open {
		w.look()
	}
	t.now++
	return t.now
}

// look notes what has been done with w since it was last looked at.
func (w *Writer) look() {
	if w.Prints() != w.prints {
		w.prints = w.Prints()
		w.interrupted = w.interrupted && w.stray
	}
	isDefault := w.IsDefault()
	if isDefault && !w.wasDefault {
		w.defaultAt = w.host.Writers.now
	}
	w.wasDefault = isDefault
	w.stray = w.stray && isDefault
}

// Choose notes that the program has named w as the place to print.
func (w *Writer) Choose() {
	if w.stray {
		w.look()
		w.stray = false
	}
}

// Interrupt notes that the program has jumped out of s, and so perhaps past the rest of a file and its CLOSE.
// A file that is then left open counts as unfinished, unless the program goes on to write more in it.
func (t *Writers) Interrupt(s machine.Stretch) {
	for _, w := range t.open {
		w.look()
		w.interrupted = true
		w.stray = w.stray || w.wasDefault && w.defaultAt >= s.Began
	}
}

// CutShort notes that some work has failed or was stopped. The files that are open count as unfinished, even if the program closes them.
func (t *Writers) CutShort() { t.failures++ }

// Heed notes that the user has seen every failure so far, and so may close a file in spite of them.
func (t *Writers) Heed() { t.heeded = t.failures }

// Create opens a file in the granted folder. hides is as for Files.Create.
func (h Host) Create(c *machine.Call, name string, hides bool) (*Writer, error) {
	if len(h.Writers.open) == maxWriters {
		return nil, fmt.Errorf("%d files are open for output already", maxWriters)
	}
	file, err := h.Files.Create(name, hides)
	if err != nil {
		return nil, err
	}
	w := &Writer{Output: text.NewOutput(file), Name: name, Start: h.Writers.Start(c), host: h, file: file}
	w.IsDefault = func() bool { return c.Output() == w.Output }
	h.Writers.open = append(h.Writers.open, w)
	return w, nil
}

// IsOpen reports whether w may still be written.
func (w *Writer) IsOpen() bool { return w.file != nil }

// Close closes w at the program's request. The file counts as finished, unless there has been a failure that the user has not seen,
// or the program is only cleaning up after an error.
func (w *Writer) Close(c *machine.Call) error {
	now := w.host.Writers.Start(c)
	switch {
	case now.escaping != nil && now.escaping != w.Start.escaping:
		if err := w.abandon("it was closed in cleaning up after an error"); err != nil {
			w.host.Note(err.Error()) // a second error would take the place of the first
		}
		return nil
	case now.failures > max(w.Start.failures, w.host.Writers.heeded):
		return w.abandon("an item failed while it was being written")
	}
	return w.detach().Close()
}

// CloseAll closes the files that the program has left open.
func (t *Writers) CloseAll() (err error) {
	for len(t.open) > 0 {
		err = errors.Join(err, t.open[0].leave())
	}
	return err
}

func (w *Writer) leave() error {
	w.look()
	if w.interrupted || w.host.Writers.failures > w.Start.failures {
		return w.abandon("the program failed or was stopped before it closed the file")
	}
	return w.detach().Close()
}

// abandon closes a file that is unfinished. It is an error if the text has to be dropped.
func (w *Writer) abandon(why string) error {
	dropped, err := w.detach().Abandon()
	if dropped {
		return fmt.Errorf("cannot write %s: %s, so the old one is kept", w.Name, why)
	}
	return err
}

// detach takes w out of the table, and returns its file with all the text in it.
func (w *Writer) detach() Output {
	w.Flush()
	table, file := w.host.Writers, w.file
	table.open = slices.DeleteFunc(table.open, func(other *Writer) bool { return other == w })
	w.file = nil
	return file
}

// Names returns the names of the files that are open.
func (t *Writers) Names() (names []string) {
	for _, w := range t.open {
		names = append(names, w.Name)
	}
	return names
}
