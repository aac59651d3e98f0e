// A file that a program writes.

package host

import (
	"cmp"
	"errors"
	"io"
	"os"
)

// output implements dialect.Output. A new file is written in place. What is to replace an old one
// waits in a spool that has no name, so that nothing is left behind however the process ends.
type output struct {
	File
	guard      *Guard
	file       *os.File
	spool      string // the name that it had, or empty for a new file
	err        error  // of the first write that failed
	interrupts int64  // how many there had been when it was opened
}

func (g *Guard) open(f File, exists bool) (_ *output, err error) {
	o := &output{guard: g, interrupts: g.interrupts.Load()}
	if o.File, err = f.target(); err != nil {
		return nil, err
	}
	if !exists {
		o.file, err = o.in.OpenFile(o.name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	} else if o.file, o.spool, err = o.scratch(); err == nil {
		_ = o.in.Remove(o.spool) // where an open file cannot lose its name, Close tries again
	}
	if err == nil {
		g.writing.add(o.File)
	}
	return o, err
}

func (o *output) Write(data []byte) (int, error) {
	n, err := o.file.Write(data)
	o.err = cmp.Or(o.err, err)
	return n, CannotWrite(o.name, err)
}

func (o *output) Close() error {
	delete(o.guard.writing, o.File)
	err := o.err
	if o.spool == "" {
		o.guard.made.add(o.File)
		return CannotWrite(o.name, cmp.Or(err, o.file.Close()))
	}
	if old, missing := o.in.Stat(o.name); err == nil && missing == nil { // it may have become an input since
		err = o.guard.Check(old)
	}
	if err == nil {
		err = o.Replace(o.unspool)
	}
	if err == nil {
		o.guard.made.add(o.File)
	}
	o.file.Close()
	_ = o.in.Remove(o.spool)
	return CannotWrite(o.name, err)
}

func (o *output) unspool(w io.Writer) error {
	_, err := o.file.Seek(0, io.SeekStart)
	if err == nil {
		_, err = io.Copy(w, o.file)
	}
	return err
}

func (o *output) Leave() error {
	if o.spool != "" && o.interrupts != o.guard.interrupts.Load() {
		o.err = errors.New("the program failed or was stopped before it closed the file, so the old one is kept")
	}
	return o.Close()
}
