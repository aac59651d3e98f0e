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
// The table is told of three kinds of trouble, from the mildest: Interrupt, CutShort and Spoil.
type Writers struct {
	open    []*Writer
	spoiled int // how often Spoil has been called
}

// Writer is a file that a program has opened for output.
type Writer struct {
	*text.Output
	Name  string
	Start Start

	host        Host
	file        Output // nil once it is closed
	cutShort    bool
	interrupted int64 // what Prints was at the latest Interrupt, or -1
}

// Start is the state of a program when it began to write a file.
type Start struct {
	escaping *machine.Error // whose postlude was in progress, or nil
	spoiled  int
}

// Start returns the state of the program now.
func (t *Writers) Start(c *machine.Call) Start { return Start{c.Escaping(), t.spoiled} }

// Interrupt notes that the program has jumped out of some work, by THROW or by an error that it caught.
// A file that is left open then counts as unfinished, unless the program goes on to write more in it.
func (t *Writers) Interrupt() {
	for _, w := range t.open {
		w.interrupted = w.Prints()
	}
}

// CutShort notes that some work has failed or was stopped. The files that are open count as unfinished, unless the program closes them.
func (t *Writers) CutShort() {
	for _, w := range t.open {
		w.cutShort = true
	}
}

// Spoil makes the files that are being written count as unfinished, even if the program closes them.
func (t *Writers) Spoil() { t.spoiled++ }

// Create opens a file in the granted folder. hides is as for Files.Create.
func (h Host) Create(c *machine.Call, name string, hides bool) (*Writer, error) {
	if len(h.Writers.open) == maxWriters {
		return nil, fmt.Errorf("%d files are open for output already", maxWriters)
	}
	file, err := h.Files.Create(name, hides)
	if err != nil {
		return nil, err
	}
	w := &Writer{Output: text.NewOutput(file), Name: name, Start: h.Writers.Start(c), host: h, file: file, interrupted: -1}
	h.Writers.open = append(h.Writers.open, w)
	return w, nil
}

// IsOpen reports whether w may still be written.
func (w *Writer) IsOpen() bool { return w.file != nil }

// Close closes w at the program's request. The file counts as finished, unless it has been spoiled
// or the program is only cleaning up after an error.
func (w *Writer) Close(c *machine.Call) error {
	now := w.host.Writers.Start(c)
	switch {
	case now.escaping != nil && now.escaping != w.Start.escaping:
		if err := w.abandon("it was closed in cleaning up after an error"); err != nil {
			w.host.Note(err.Error()) // a second error would take the place of the first
		}
		return nil
	case now.spoiled != w.Start.spoiled:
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
	if w.cutShort || w.interrupted == w.Prints() {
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
