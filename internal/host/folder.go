// Package host holds the parts of a run that need the operating system.
//
// A Folder lets a Lisp program open the files in one folder, and no others. Files are written in such a way that no input of
// the run is overwritten, and no file is left half old and half new. The package also tunes Go's garbage collector.
package host

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"strings"

	"lisp15/internal/dialect"
)

// Folder implements dialect.Files.
type Folder struct {
	Root    *os.Root
	Guard   *Guard
	Force   bool   // a file that the run did not make may be replaced, unless it is an input
	Forcing string // how the user would set that

	listings map[string]*listing // of the folders in it that are large
}

// Open opens a file for reading.
func (f *Folder) Open(name string) (io.ReadCloser, error) {
	name = f.spelling(name)
	if info, err := f.Root.Stat(name); err == nil && !info.Mode().IsRegular() { // opening a pipe might never end
		return nil, errors.New(name + " is not a plain file")
	}
	file, err := f.Root.Open(name)
	if err != nil {
		return nil, err
	}
	f.Guard.read.add(File{f.Root, name})
	return file, nil
}

// Namesakes returns the names of the files beside name that agree with it up to their first dot, in any case.
func (f *Folder) Namesakes(name string) (names []string) {
	for _, e := range f.list(f.spelling(path.Dir(name))).byStem[stem(name)] {
		if !e.isFolder {
			names = append(names, e.name)
		}
	}
	return names
}

// Create opens a file for writing. An old one that it replaces or hides stays as it is until the new one is closed.
func (f *Folder) Create(name string, hides bool) (dialect.Output, error) {
	file := File{f.Root, f.spelling(name)}
	if err := f.mayReplace(file); err != nil {
		return nil, CannotWrite(file.name, err)
	}
	_, missing := f.Root.Stat(file.name)
	o, err := f.open(file, hides || missing == nil)
	if err != nil {
		return nil, CannotWrite(file.name, err)
	}
	return o, nil
}

// mayReplace returns an error if the file exists and must stay.
func (f *Folder) mayReplace(file File) error {
	old, missing := f.Root.Stat(file.name)
	switch {
	case missing != nil:
		return nil
	case !old.Mode().IsRegular():
		return errors.New("it is not a plain file")
	}
	if err := f.Guard.Check(file, old); err != nil || f.Force || f.Guard.made.has(file, old) {
		return err
	}
	return protected("it exists, and this run did not make it: choose another name, or use " + f.Forcing + " to replace it")
}

// spelling returns name in the case that the folder has it in, since programs have only capitals.
func (f *Folder) spelling(name string) string {
	if _, err := f.Root.Lstat(name); err == nil || name == "." || !fs.ValidPath(name) {
		return name
	}
	dir := f.spelling(path.Dir(name))
	for _, e := range f.list(dir).byStem[stem(name)] {
		if strings.EqualFold(e.name, path.Base(name)) {
			return path.Join(dir, e.name)
		}
	}
	return path.Join(dir, path.Base(name))
}
