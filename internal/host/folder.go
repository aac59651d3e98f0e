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
}

// Open opens a file for reading.
func (f Folder) Open(name string) (io.ReadCloser, error) {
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

// List returns the names in a folder.
func (f Folder) List(folder string) (names []string, err error) {
	entries, err := fs.ReadDir(f.Root.FS(), f.spelling(folder))
	for _, e := range entries {
		if !e.IsDir() {
			names = append(names, e.Name())
		}
	}
	return names, err
}

// Create opens a file for writing. An old one stays as it is until the new one is closed.
func (f Folder) Create(name string) (dialect.Output, error) {
	name = f.spelling(name)
	old, missing := f.Root.Stat(name)
	if missing == nil {
		if err := f.mayReplace(old); err != nil {
			return nil, CannotWrite(name, err)
		}
	}
	o, err := f.Guard.open(File{f.Root, name}, missing == nil)
	if err != nil {
		return nil, CannotWrite(name, err)
	}
	return o, nil
}

func (f Folder) mayReplace(old fs.FileInfo) error {
	if !old.Mode().IsRegular() {
		return errors.New("it is not a plain file")
	}
	if err := f.Guard.Check(old); err != nil || f.Force || f.Guard.made.has(old) {
		return err
	}
	return errors.New("it exists, and this run did not make it: choose another name, or use " + f.Forcing + " to replace it")
}

// spelling returns name in the case that the folder has it in, since programs have only capitals.
func (f Folder) spelling(name string) string {
	if _, err := f.Root.Lstat(name); err == nil || name == "." || !fs.ValidPath(name) {
		return name
	}
	dir := f.spelling(path.Dir(name))
	entries, _ := fs.ReadDir(f.Root.FS(), dir) // opening will say what is wrong
	for _, e := range entries {
		if strings.EqualFold(e.Name(), path.Base(name)) {
			return path.Join(dir, e.Name())
		}
	}
	return path.Join(dir, path.Base(name))
}
