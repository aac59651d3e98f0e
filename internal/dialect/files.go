// The folder that a program has been granted.

package dialect

import (
	"errors"
	"fmt"
	"io"

	"lisp15/internal/core/text"
	"lisp15/internal/machine"
)

// Files is a folder that a program may read and write in.
type Files interface {
	Open(name string) (io.ReadCloser, error)
	// Create opens a file for writing. hides says that it would be found in place of an older file with another name.
	Create(name string, hides bool) (Output, error)
	// Namesakes returns the sorted names, without their folder, of the files beside name that might be versions of it.
	// Among them are all that agree with it up to their first dot, in any case.
	Namesakes(name string) []string
}

// ErrProtected is what an error of Create is, to errors.Is, if the file exists and may not be replaced.
var ErrProtected = errors.New("the file may not be replaced")

// ReadFile returns the lines of a file in the granted folder, within the limit on memory.
func (h Host) ReadFile(c *machine.Call, name string) ([]text.Line, error) {
	file, err := h.Files.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var data []byte
	for more := true; more; {
		const piece = 1 << 20
		read, err := io.ReadAll(io.LimitReader(file, piece))
		if err != nil {
			return nil, err
		}
		data, more = append(data, read...), len(read) == piece
		if more && !c.Fits(int64(len(data))) {
			return nil, errors.New(name + " is too large: " + c.MemoryLimit())
		}
	}
	if !c.Fits(text.SizeOfLines(data)) {
		return nil, errors.New(name + " is too large: " + c.MemoryLimit())
	}
	lines, err := text.Decode(data, 1)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	h.RemarkOn(name, lines)
	return lines, nil
}

// Output is a file that is being written. If it replaces or hides an old one, it does so only when it is closed.
type Output interface {
	io.WriteCloser
	// Abandon closes a file that is unfinished. It reports whether it has dropped the text, so as to keep an old file.
	Abandon() (dropped bool, err error)
}
