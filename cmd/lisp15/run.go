// A run: the files in order, then standard input or the REPL if asked.

package main

import (
	"context"
	"fmt"
	"io"
	"os"

	"golang.org/x/term"

	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/internal/session"
	"lisp15/internal/text"
)

// runner is a session that prints values and diagnostics.
type runner struct {
	session.Session
	session.Silent
	config         *config
	stdout, stderr io.Writer
}

func newRunner(c *config, options machine.Options, stdout, stderr io.Writer) *runner {
	r := &runner{config: c, stdout: stdout, stderr: stderr}
	r.Observer, r.Syntax, r.KeepLast = r, c.syntax, c.interactive
	options.Output, options.Warn = stdout, func(err *machine.Error) { r.Observer.Error(err) }
	if c.listing {
		l := &listing{runner: r, printer: printer{paper: stdout}}
		r.Observer, options.Output = l, &l.printer
	}
	r.Machine = machine.New(options)
	return r
}

// Value implements session.Observer.
func (r *runner) Value(ctx context.Context, v core.Value) *machine.Error {
	if r.config.quiet {
		return nil
	}
	return r.Show(ctx, v)
}

// Error implements session.Observer.
func (r *runner) Error(err *machine.Error) bool {
	r.EndLine()
	r.Flush()
	fmt.Fprint(r.stderr, session.Describe(err))
	return true
}

func (r *runner) runPrograms(ctx context.Context, programs []program) bool {
	for _, p := range programs {
		if !r.RunLines(ctx, p.name, p.lines) {
			return false
		}
	}
	return true
}

func (r *runner) end(ctx context.Context) {
	if ctx.Err() == nil && r.OutputError() == nil {
		r.Finish(ctx)
	}
	r.EndLine()
	r.Flush()
}

func (r *runner) printStats(w io.Writer) {
	s := r.Tree().Stats()
	fmt.Fprintf(w, "lookups         %d\nlinks searched  %d\nreroots         %d\nlinks reversed  %d\nconses          %d\ntime            %.3f s\n",
		s.Lookups, s.Searched, s.Reroots, s.Reversed, r.Heap().Conses(), r.Elapsed().Seconds())
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

func run(c *config, programs []program) int {
	w := newWatcher(c, programs)
	r := newRunner(c, w.options(), os.Stdout, os.Stderr)
	w.machine = r.Machine
	stdin := text.NewStream(os.Stdin)
	data := &text.Scanner{File: "stdin", More: func() []text.Line { return stdin.Next(r.Context()) }}
	r.SetInput(data)

	conversing := len(programs) == 0 || c.interactive
	onTerminal := conversing && isTerminal(os.Stdin)
	ctx, release := interruptible(!onTerminal)
	defer release()
	switch finished := r.runPrograms(ctx, programs); {
	case onTerminal:
		newTerminalREPL(r, w).loop()
		ctx, release = interruptible(true)
		defer release()
	case conversing && finished:
		runStream(ctx, r, w, stdin, data)
	}
	r.end(ctx)

	status := succeeded
	if r.Errors() > 0 && !onTerminal {
		status = failed
	}
	for _, err := range append(w.report(), stdin.Err, r.OutputError()) {
		if err != nil {
			complain(err)
			status = failed
		}
	}
	if c.stats {
		r.printStats(os.Stderr)
	}
	if ctx.Err() != nil {
		return interrupted
	}
	return status
}
