// What a run has read and made, and so what it may replace.

package host

import (
	"errors"
	"io/fs"
	"os"
	"sync/atomic"
)

// Guard knows the files of one run. The zero value knows none.
type Guard struct {
	// Input is the standard input, if that is a file.
	Input *os.File

	programs, read, made, writing files
	interrupts                    atomic.Int64
}

// files are kept by name, since an editor may put a new file in the place of one. They are compared by identity,
// so a link or another spelling makes no difference.
type files map[File]bool

func (s *files) add(f File) {
	if *s == nil {
		*s = files{}
	}
	(*s)[f] = true
}

func (s files) has(info fs.FileInfo) bool {
	for f := range s {
		if other, err := f.in.Stat(f.name); err == nil && os.SameFile(info, other) {
			return true
		}
	}
	return false
}

// IsOpenAs reports whether info describes the file f.
func IsOpenAs(info fs.FileInfo, f *os.File) bool {
	other, err := f.Stat()
	return err == nil && os.SameFile(info, other)
}

// AddProgram notes that the run has loaded the file with the given path.
func (g *Guard) AddProgram(path string) { g.programs.add(At(path)) }

// IsProgram reports whether AddProgram has been given path.
func (g *Guard) IsProgram(path string) bool { return g.programs[At(path)] }

// Check returns an error if old is a file that nothing may replace.
func (g *Guard) Check(old fs.FileInfo) error {
	switch {
	case IsOpenAs(old, g.Input), g.programs.has(old), g.read.has(old) && !g.made.has(old):
		return errors.New("it is an input of this run, and those are never replaced: choose another name")
	case g.writing.has(old):
		return errors.New("it is open for output already")
	}
	return nil
}

// Interrupt notes that the program has failed or been stopped, so that the files it is writing may be unfinished. Any goroutine may call it.
func (g *Guard) Interrupt() { g.interrupts.Add(1) }
