// Package console is the part of the user interface that the command and the playground share. It runs files, prints
// values and errors, and provides the REPL, the debugger, --listing, --check, --translate and --explore.
//
// It does not use the terminal or the file system itself. A front end supplies those in a Host.
package console

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync/atomic"

	"lisp15/internal/core/text"
	"lisp15/internal/machine"
	"lisp15/internal/session"
	"lisp15/internal/session/check"
	"lisp15/internal/watch/record"
)

// Config is what the user has asked for.
type Config struct {
	session.Options
	Quiet, Listing bool
	Converse       bool // the REPL follows the files

	Compare, Film, Dot, Profile bool
}

// Host is what a front end supplies. Any function but Read may be nil, and the commands that need it then say so.
type Host struct {
	Stdout, Stderr io.Writer

	// Read returns one line or more of the standard input. Its error is io.EOF at the end, and ErrDropped
	// if the user has given up the line. The prompt is empty if none is to be shown.
	Read func(ctx context.Context, prompt string) ([]text.Line, error)
	// Interactive says that a person types that input.
	Interactive bool
	// Remember is given each whole item that is typed.
	Remember func(item string)
	Width    func() int

	Load func(name string) (session.File, error)
	// Save replaces only a file of the same kind, unless it is forced.
	Save func(name, text string, force bool) error
	Edit func(text string) (string, error)
	// EditFile opens a loaded file itself, at a line. Its error is errors.ErrUnsupported if that is no file that can be changed.
	EditFile func(name string, line int) error
}

// ErrDropped is the error of a Host's Read after Ctrl-C.
var ErrDropped = errors.New("the line was dropped")

// Console is an interpreter with a user.
type Console struct {
	session  *session.Session
	machine  *machine.Machine // the session's
	config   Config
	host     Host
	stdout   *checked
	observer session.Observer
	sources  sources
	attended atomic.Bool // Ctrl-C is for an item, not for the whole run
	// Diagnosed, if not nil, is given each diagnostic as it is shown.
	Diagnosed func(*machine.Error)

	watcher
	conversation
	debugger
}

// checked is a writer that remembers its first failure.
type checked struct {
	io.Writer
	err error
}

func (w *checked) Write(data []byte) (n int, err error) {
	if w.err == nil {
		n, w.err = w.Writer.Write(data)
	}
	return n, w.err
}

// New returns a console that has run nothing.
func New(config Config, host Host) *Console {
	c := &Console{config: config, host: host, sources: sources{}}
	c.host.Stdout, c.host.Stderr = c.startWatching(host.Stdout, host.Stderr)
	c.stdout = &checked{Writer: c.host.Stdout}
	c.observer = observer{console: c}
	o := config.Options
	o.Output = c.stdout
	o.Warn = func(err *machine.Error) { c.observer.Error(err) }
	o.Note = c.note
	o.Slip = func(f check.Finding) { c.remark(c.sources.warnings([]check.Finding{f})) }
	if config.Listing {
		l := &listing{console: c, printer: printer{paper: c.stdout}}
		c.observer = l
		o.Output = &l.printer
	}
	if config.Film || config.Compare {
		o.Watch = record.To(c.record)
	}
	if config.Dot {
		o.ShowTree = c.addGraph
	}
	if config.Profile {
		o.Tick = c.Profile.Tick
	}
	c.session = session.New(o)
	c.machine = c.session.Machine
	if c.film != nil {
		c.film.Follow(c.machine.Tree())
		c.film.Heap = c.machine.Heap()
		c.film.Spell = c.machine.Text
		c.film.Shapes = c.session.Shapes
	}
	c.machine.KeepScenes = config.Converse
	c.session.Adviser.Commands = config.Converse
	c.startConversation()
	return c
}

// Run runs the files, then the REPL if it was asked for, and then any processes that can still run.
func (c *Console) Run(ctx context.Context, files ...session.File) {
	finished := c.runFiles(ctx, c.config.Converse, files...)
	d := c.session.Dialect()
	// Cards run on into the standard input, but not into a terminal that the program has never asked.
	runsOn := d.RunsOn && (!c.host.Interactive || c.asked && d.IsOneStream)
	waits := d.WaitsAtTopLevel && len(files) > 0 && files[len(files)-1].Name != "-e"
	if (c.config.Converse || runsOn || waits) && (finished || c.host.Interactive) && !c.quit {
		c.converse(ctx)
	}
	c.end(ctx)
}

// runFiles runs files, and reports whether it got to the end. If keep is set, a deck's last packet stays defined.
func (c *Console) runFiles(ctx context.Context, keep bool, files ...session.File) (finished bool) {
	defer c.survive()
	for _, f := range files {
		c.sources[f.Name] = nil
		c.sources.add(f.Name, f.Lines)
	}
	c.attend(c.config.Converse)
	run := c.newRun()
	run.KeepLast = keep
	finished = run.Files(ctx, files...)
	c.quit = c.quit || run.Quit
	return finished
}

// end lets the processes that can still run finish, and closes the program's files.
func (c *Console) end(ctx context.Context) {
	defer c.survive()
	c.attended.Store(false)
	if c.InputErr != nil || c.Err() != nil {
		c.session.CutShort()
	}
	if ctx.Err() == nil && c.Err() == nil {
		c.machine.ForgetInterrupt()
		c.newRun().Finish(ctx)
	}
	if err := c.session.CloseFiles(ctx); err != nil {
		c.newRun().Report(&machine.Error{Message: err.Error(), Cause: err})
	}
	c.print("")
}

// survive turns a panic of ours into a diagnostic.
func (c *Console) survive() {
	if trouble := recover(); trouble != nil {
		c.dropInput()
		c.newRun().Report(machine.Internal(trouble))
	}
}

func (c *Console) newRun() *session.Run {
	return &session.Run{Session: c.session, Observer: c.observer}
}

// attend notes that a person may be there to go on after Ctrl-C.
func (c *Console) attend(conversing bool) {
	c.attended.Store(c.host.Interactive && (conversing || c.session.Dialect().RunsOn || c.attended.Load()))
}

// Interrupt stops the item in progress, if a person is there to go on, and reports whether one is. Any goroutine may call it.
func (c *Console) Interrupt() bool {
	attended := c.attended.Load()
	if attended {
		c.machine.Interrupt()
	}
	return attended
}

// Failed reports whether there has been an error that no person has had the chance to mend.
func (c *Console) Failed() bool {
	return c.session.Errors() > 0 && !(c.host.Interactive && c.conversed)
}

// Err returns why the standard output has failed, if it has.
func (c *Console) Err() error { return c.stdout.err }

// print prints on the standard output, after the program's last line.
func (c *Console) print(text string) {
	c.machine.Output().EndLine()
	c.machine.Output().Flush()
	if text != "" {
		_, _ = io.WriteString(c.stdout, text) // Err has any failure
	}
}

func (c *Console) printf(format string, args ...any) { c.print(fmt.Sprintf(format, args...)) }

// remark prints on the standard error.
func (c *Console) remark(text string) {
	c.print("")
	_, _ = io.WriteString(c.host.Stderr, text) // there is nowhere to say that it failed
}

func (c *Console) note(text string) { c.remark("note: " + text + "\n") }

func (c *Console) width() int {
	if c.host.Width == nil {
		return 80
	}
	return c.host.Width()
}

// Stats returns the counts of the run so far.
func (c *Console) Stats() string {
	s := c.machine.Tree().Stats()
	return fmt.Sprintf("lookups         %d\nlinks searched  %d\nreroots         %d\nlinks reversed  %d\nconses          %d\ntime            %.3f s\n",
		s.Lookups, s.Searched, s.Reroots, s.Reversed, c.machine.Heap().Conses(), c.machine.Elapsed().Seconds())
}
