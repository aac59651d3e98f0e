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

// Writers is the table. It implements machine.Effects. The zero value is empty.
type Writers struct {
	open []*Writer
	past int64 // the part of Progress that is not counted in open
}

// Writer is a file that a program has opened for output.
type Writer struct {
	*text.Output
	Name string
	// Escaping is the error whose postlude began to write the file, or nil.
	Escaping *machine.Error

	host       Host
	file       Output // nil once it is closed
	unfinished bool   // some work was cut short while it was open
}

// Create opens a file in the granted folder. hides is as for Files.Create.
func (h Host) Create(c *machine.Call, name string, hides bool) (*Writer, error) {
	if len(h.Writers.open) == maxWriters {
		return nil, fmt.Errorf("%d files are open for output already", maxWriters)
	}
	file, err := h.Files.Create(name, hides)
	if err != nil {
		return nil, err
	}
	w := &Writer{Output: text.NewOutput(file), Name: name, Escaping: c.Escaping(), host: h, file: file}
	h.Writers.open = append(h.Writers.open, w)
	h.Writers.past++
	return w, nil
}

// IsOpen reports whether w may still be written.
func (w *Writer) IsOpen() bool { return w.file != nil }

// Close is for a program that says that the file is complete. It is believed, unless it is only cleaning up after an error.
func (w *Writer) Close(c *machine.Call) error {
	if err := c.Escaping(); err == nil || err == w.Escaping {
		return w.detach().Close()
	}
	dropped, err := w.detach().Abandon()
	if dropped {
		w.host.Note(w.Name + " was closed in cleaning up after an error, and may be unfinished, so the old one is kept")
	}
	return err
}

// leave closes a file that the program has left open.
func (w *Writer) leave() error {
	if !w.unfinished {
		return w.detach().Close()
	}
	dropped, err := w.detach().Abandon()
	if dropped {
		return fmt.Errorf("cannot write %s: the program failed or was stopped before it closed the file, so the old one is kept", w.Name)
	}
	return err
}

// detach takes w out of the table, and returns its file with all the text in it.
func (w *Writer) detach() Output {
	w.Flush()
	table, file := w.host.Writers, w.file
	table.open = slices.DeleteFunc(table.open, func(other *Writer) bool { return other == w })
	table.past += w.Prints()
	w.file = nil
	return file
}

// Names returns those of the files that are open.
func (t *Writers) Names() (names []string) {
	for _, w := range t.open {
		names = append(names, w.Name)
	}
	return names
}

// Progress implements machine.Effects.
func (t *Writers) Progress() int64 {
	progress := t.past
	for _, w := range t.open {
		progress += w.Prints()
	}
	return progress
}

// CutShort implements machine.Effects.
func (t *Writers) CutShort() {
	for _, w := range t.open {
		w.unfinished = true
	}
}

// CloseAll closes the files that the program has left open. One that is unfinished takes the place of no other.
func (t *Writers) CloseAll() (err error) {
	for len(t.open) > 0 {
		err = errors.Join(err, t.open[0].leave())
	}
	return err
}
