// A file that a program writes.

package host

import (
	"cmp"
	"io"
	"os"
)

// output implements dialect.Output. A new file is written in place. What is to replace or hide an old one
// waits in a spool that has no name, so that nothing is left behind however the process ends.
type output struct {
	File
	folder *Folder
	file   *os.File
	spool  string // the name that it had, or empty for a file that is written in place
	err    error  // of the first write that failed
}

func (f *Folder) open(file File, spooled bool) (_ *output, err error) {
	o := &output{folder: f}
	o.File, err = file.target()
	switch {
	case err != nil:
	case f.Guard.writing[o.File]:
		err = errWriting
	case spooled:
		err = f.changing(o.name, o.openSpool)
	default:
		err = f.changing(o.name, o.openInPlace)
	}
	if err != nil {
		return nil, err
	}
	if f.Guard.writing == nil {
		f.Guard.writing = map[File]bool{}
	}
	f.Guard.writing[o.File] = true
	return o, nil
}

func (o *output) openInPlace() (err error) {
	o.file, err = o.in.OpenFile(o.name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	return err
}

func (o *output) openSpool() (err error) {
	o.file, o.spool, err = o.scratch()
	if err == nil {
		o.removeSpool() // where an open file cannot lose its name, this is done again when it is closed
	}
	return err
}

func (o *output) removeSpool() {
	_ = o.in.Remove(o.spool) // it may be gone already
}

func (o *output) Write(data []byte) (int, error) {
	n, err := o.file.Write(data)
	o.err = cmp.Or(o.err, err)
	return n, CannotWrite(o.name, err)
}

func (o *output) Close() error {
	guard := o.folder.Guard
	delete(guard.writing, o.File)
	if o.spool == "" {
		guard.made.add(o.File)
		return CannotWrite(o.name, cmp.Or(o.err, o.file.Close()))
	}
	defer o.discard()
	err := cmp.Or(o.err, o.folder.mayReplace(o.File)) // the old one may have become an input since, or have only just appeared
	if err == nil {
		err = o.folder.changing(o.name, func() error { return o.Replace(o.unspool) })
	}
	if err == nil {
		guard.made.add(o.File)
	}
	return CannotWrite(o.name, err)
}

func (o *output) discard() {
	delete(o.folder.Guard.writing, o.File)
	o.file.Close()
	o.removeSpool()
}

func (o *output) unspool(w io.Writer) error {
	_, err := o.file.Seek(0, io.SeekStart)
	if err == nil {
		_, err = io.Copy(w, o.file)
	}
	return err
}

func (o *output) Abandon() (dropped bool, err error) {
	if o.spool == "" {
		return false, o.Close()
	}
	o.discard()
	return true, nil
}
