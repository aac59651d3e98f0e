// Replacing a file, so that it is at all times either the old one or the new.

package host

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// File is the name of a file, in a granted folder or anywhere.
type File struct {
	in   system
	name string
}

// At returns the file with the given path, which the user has chosen and so may be anywhere.
func At(path string) File { return File{anywhere{}, path} }

// system is an *os.Root, or anywhere.
type system interface {
	Stat(name string) (fs.FileInfo, error)
	Readlink(name string) (string, error)
	OpenFile(name string, flag int, mode fs.FileMode) (*os.File, error)
	Rename(from, to string) error
	Remove(name string) error
}

type anywhere struct{}

func (anywhere) Stat(name string) (fs.FileInfo, error) { return os.Stat(name) }
func (anywhere) Readlink(name string) (string, error)  { return os.Readlink(name) }
func (anywhere) Rename(from, to string) error          { return os.Rename(from, to) }
func (anywhere) Remove(name string) error              { return os.Remove(name) }
func (anywhere) OpenFile(name string, flag int, mode fs.FileMode) (*os.File, error) {
	return os.OpenFile(name, flag, mode)
}

// sibling does not clean the path, since a .. after a link does not lead back.
func (f File) sibling(name string) File {
	if !filepath.IsAbs(name) {
		dir, _ := filepath.Split(f.name)
		name = dir + name
	}
	return File{f.in, name}
}

// target follows links, even to a file that is not there yet.
func (f File) target() (File, error) {
	for range 255 {
		link, err := f.in.Readlink(f.name)
		if err != nil {
			return f, nil // it is no link, or else using it will say what is wrong
		}
		f = f.sibling(link)
	}
	return f, errors.New("its links go round in a circle")
}

// scratch makes an empty file from which f can be renamed. It has the permissions of f, if that exists.
func (f File) scratch() (file *os.File, name string, err error) {
	mode := fs.FileMode(0o666) // less the umask
	old, missing := f.in.Stat(f.name)
	if missing == nil {
		mode = old.Mode().Perm()
		if file, err = f.in.OpenFile(f.name, os.O_WRONLY, 0); err != nil { // renaming would get round its being read-only
			return nil, "", err
		}
		file.Close()
	}
	name = f.sibling(fmt.Sprintf(".lisp15-%x", rand.Uint64())).name
	file, err = f.in.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
	if err == nil && missing == nil {
		_ = file.Chmod(mode) // some disks have no permissions
	}
	return file, name, err
}

// Replace makes f hold what contents writes, or else leaves it as it was. With no contents it only tries.
func (f File) Replace(contents func(io.Writer) error) error {
	f, err := f.target()
	if err != nil {
		return err
	}
	file, name, err := f.scratch()
	if err != nil {
		return err
	}
	defer func() { _ = f.in.Remove(name) }() // unless it has been renamed
	if contents == nil {
		return file.Close()
	}
	if err := errors.Join(contents(file), file.Sync(), file.Close()); err != nil {
		return err
	}
	return f.in.Rename(name, f.name)
}

// CannotWrite words an error in writing the named file. It leaves out the path that failed, which may be a scratch file's.
func CannotWrite(name string, err error) error {
	if err == nil {
		return nil
	}
	if cause := new(fs.PathError); errors.As(err, &cause) {
		err = cause.Err
	} else if cause := new(os.LinkError); errors.As(err, &cause) {
		err = cause.Err
	}
	return fmt.Errorf("cannot write %s: %w", name, err)
}
