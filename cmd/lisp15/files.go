// Reading programs.

package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"

	"lisp15/internal/core/text"
	"lisp15/internal/host"
	"lisp15/internal/machine"
	"lisp15/internal/session"
)

// input is a file, or the text of -e.
type input struct {
	name, text string
	isText     bool
}

// readInputs reads the programs, and opens the folder that they are granted.
func (c *config) readInputs() (files []session.File, err error) {
	if len(c.inputs) == 0 && (c.translate != "" || c.explore > 0) {
		c.inputs = []input{{name: "-"}}
	}
	c.guard.Input = os.Stdin
	for _, in := range c.inputs {
		file, err := c.read(in)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	if c.folder != "" {
		root, err := os.OpenRoot(c.folder)
		c.Host.Files = &host.Folder{Root: root, Guard: &c.guard, Force: c.force, Forcing: "--force"}
		return files, err
	}
	return files, nil
}

// leeway is how far over a small limit on memory the lines of a program may go.
const leeway = 20 << 20

// textLimit is how many bytes of text may be read at once.
func (c *config) textLimit() int64 {
	return min(cmp.Or(c.MaxMemory, machine.DefaultMaxMemory), math.MaxInt64-1)
}

func (c *config) read(in input) (session.File, error) {
	var from io.Reader = strings.NewReader(in.text)
	if in.name == "-" {
		in.name, from = "stdin", os.Stdin
	} else if !in.isText {
		f, err := os.Open(in.name)
		if err != nil {
			return session.File{}, err
		}
		defer f.Close()
		c.guard.AddProgram(in.name)
		from = f
	}
	data, err := io.ReadAll(io.LimitReader(from, c.textLimit()+1))
	if err != nil {
		return session.File{}, err
	} else if int64(len(data)) > c.textLimit() || text.SizeOfLines(data)-leeway > c.textLimit() {
		return session.File{}, fmt.Errorf("%s: error GC2: the text is larger than the limit on memory (--max-memory)", in.name)
	}
	lines, err := text.Decode(data, 1)
	if err != nil {
		return session.File{}, fmt.Errorf("%s: error: %w", in.name, err)
	}
	return session.File{Name: in.name, Lines: lines}, nil
}

func (c *config) load(name string) (session.File, error) { return c.read(input{name: atHome(name)}) }

// atHome does to a leading ~ what a shell would have.
func atHome(path string) string {
	if home, err := os.UserHomeDir(); err == nil && (path == "~" || strings.HasPrefix(path, "~/")) {
		return filepath.Clean(home) + path[1:]
	}
	return path
}
