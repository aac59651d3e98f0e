// What a run has read and made, and so what it may replace.

package host

import (
	"errors"
	"io/fs"
	"iter"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"lisp15/internal/dialect"
)

// Guard knows the files of one run. The zero value knows none.
type Guard struct {
	// Input is the standard input, if that is a file.
	Input *os.File

	programs, read, made files
	writing              map[File]bool
}

// files is a set of files. They are kept by name, since an editor may put a new file in the place of one.
// They are compared by identity, so a link or another spelling makes no difference.
type files struct {
	all   map[File]bool
	index map[string][]File // by key, for when there are too many to look at each
}

// fewFiles is how many files are looked at one by one.
const fewFiles = 100

// key is the same for all the paths to a file, unless it has hard links.
func key(f File) string {
	f, _ = f.target() // a circle of links is no file, and any key will do
	return strings.ToUpper(filepath.Base(f.name))
}

func (s *files) add(f File) {
	if s.all == nil {
		s.all = map[File]bool{}
		s.index = map[string][]File{}
	}
	if !s.all[f] {
		s.all[f] = true
		k := key(f)
		s.index[k] = append(s.index[k], f)
	}
}

// has reports whether s has the file f, which info describes.
func (s *files) has(f File, info fs.FileInfo) bool {
	candidates := maps.Keys(s.all)
	if len(s.all) > fewFiles && !mayHaveHardLinks(info) {
		candidates = slices.Values(s.index[key(f)])
	}
	return includes(candidates, info)
}

func includes(candidates iter.Seq[File], info fs.FileInfo) bool {
	for f := range candidates {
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
func (g *Guard) IsProgram(path string) bool { return g.programs.all[At(path)] }

var errWriting = errors.New("it is open for output already")

// Check returns an error if nothing may replace the file f, which old describes.
func (g *Guard) Check(f File, old fs.FileInfo) error {
	switch {
	case IsOpenAs(old, g.Input), g.programs.has(f, old), g.read.has(f, old) && !g.made.has(f, old):
		return protected("it is an input of this run, and those are never replaced: choose another name")
	case includes(maps.Keys(g.writing), old):
		return errWriting
	}
	return nil
}

// protected is an error that says why a file may not be replaced.
type protected string

func (p protected) Error() string { return string(p) }

func (protected) Unwrap() error { return dialect.ErrProtected }
