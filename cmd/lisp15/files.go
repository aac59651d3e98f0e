// Reading programs, and writing files safely.

package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"lisp15/internal/text"
)

// program is the text of an input.
type program struct {
	name  string
	lines []text.Line
}

func (in input) read() (program, error) {
	data, err := []byte(in.text), error(nil)
	if in.name == "-" {
		in.name = "stdin"
		data, err = io.ReadAll(os.Stdin)
	} else if !in.isText {
		data, err = os.ReadFile(in.name)
	}
	if err != nil {
		return program{}, err
	}
	decoded, err := text.Decode(data)
	if err != nil {
		return program{}, fmt.Errorf("%s: error: %w", in.name, err)
	}
	return program{in.name, text.Lines(decoded, 1)}, nil
}

// writeAtomically makes the file at path hold what write writes, or else leaves it as it was.
func writeAtomically(path string, write func(io.Writer) error) (err error) {
	defer func() {
		var cause *fs.PathError
		if errors.As(err, &cause) {
			err = cause.Err
		}
		if err != nil {
			err = fmt.Errorf("cannot write %s: %w", path, err)
		}
	}()
	target, mode := path, fs.FileMode(0o644)
	if real, err := filepath.EvalSymlinks(path); err == nil {
		target = real
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() { // such as /dev/stdout
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(write(f), f.Close())
	} else if err == nil {
		mode = info.Mode().Perm()
	}
	f, err := os.CreateTemp(filepath.Dir(target), ".lisp15-*")
	if err != nil {
		return err
	}
	defer os.Remove(f.Name())
	if err := errors.Join(write(f), f.Chmod(mode), f.Sync(), f.Close()); err != nil {
		return err
	}
	return os.Rename(f.Name(), target)
}

func writeText(path, text string) error {
	return writeAtomically(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}
