// The files that the user asks for: graphs, films and saved definitions.

package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"lisp15/internal/core/text"
	"lisp15/internal/dialect/source"
	"lisp15/internal/host"
)

// output is a file to be written. It may replace only one of its own kind, unless it is forced, and never an input.
type output struct {
	path     string
	kind     string
	isOfKind func(data []byte) bool
	force    bool
	forcing  string // how the user would force it, if not by --force
	guard    *host.Guard
}

// save has a guard of its own, since a saved file that was loaded may be saved over.
func save(path, forms string, force bool) error {
	isSaved := func(data []byte) bool {
		lines, err := text.Decode(data, 1)
		return err == nil && source.IsSaved(lines)
	}
	return output{path: atHome(path), kind: "as :save writes it", isOfKind: isSaved, force: force, forcing: ":save!",
		guard: &host.Guard{Input: os.Stdin}}.writeText(forms)
}

// probe finds out whether o can be written, if it is wanted at all.
func (o output) probe() error {
	if o.path == "" {
		return nil
	}
	return o.write(nil)
}

func (o output) writeText(text string) error {
	return o.write(func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

// write makes the file hold what contents writes, or else leaves it as it was. With no contents it only tries.
func (o output) write(contents func(io.Writer) error) error {
	var err error
	switch old, missing := os.Stat(o.path); {
	case missing != nil:
		err = host.At(o.path).Replace(contents)
	case old.IsDir():
		err = errors.New("it is a folder")
	case host.IsOpenAs(old, os.Stdout) && contents != nil:
		err = contents(os.Stdout)
	case !old.Mode().IsRegular() || host.IsOpenAs(old, os.Stdout):
		err = writeDevice(o.path, contents)
	default:
		if err = o.mayReplace(old); err == nil {
			err = host.At(o.path).Replace(contents)
		}
	}
	return host.CannotWrite(o.path, err)
}

func writeDevice(path string, contents func(io.Writer) error) error {
	if contents == nil {
		return nil
	}
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(contents(f), f.Close())
}

func (o output) mayReplace(old fs.FileInfo) error {
	if err := o.guard.Check(host.At(o.path), old); err != nil || o.force || old.Size() == 0 {
		return err
	}
	data, err := os.ReadFile(o.path)
	if err == nil && !o.isOfKind(data) {
		return fmt.Errorf("it exists, and is not %s: choose another name, or use %s to replace it", o.kind, cmp.Or(o.forcing, "--force"))
	}
	return err
}
