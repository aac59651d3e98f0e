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
	Create(name string) (Output, error)
	// List returns the names in a folder within it, or in itself for ".".
	List(folder string) ([]string, error)
}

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
	lines, err := text.Decode(data, 1)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	h.RemarkOn(name, lines)
	return lines, nil
}

// Output is a file that is being written. It takes the place of an old one when it is closed, unless a write has failed.
type Output interface {
	io.WriteCloser
	// Leave is Close for a file that the program has left open. If the program was stopped meanwhile, the old one stays.
	Leave() error
}
