// A run: the files in order, and then the REPL if it is asked for.

package main

import (
	"errors"
	"fmt"
	"os"
	"sync/atomic"

	"lisp15/internal/console"
	"lisp15/internal/session"
	"lisp15/internal/watch/film"
	"lisp15/internal/watch/picture"
	"lisp15/internal/watch/profile"
)

func run(c *config, files []session.File) int {
	dot := output{path: c.dot, kind: "a graph from --dot", isOfKind: picture.IsDot, force: c.force, guard: &c.guard}
	page := output{path: c.film, kind: "a film", isOfKind: film.IsPage, force: c.force, guard: &c.guard}
	pprof := output{path: c.pprof, kind: "a profile from --pprof", isOfKind: profile.IsPprof, force: c.force, guard: &c.guard}
	if err := errors.Join(dot.probe(), page.probe(), pprof.probe()); err != nil {
		return status(true, err)
	}
	c.Converse = c.Converse || len(files) == 0
	c.Dot, c.Film, c.Profile = c.dot != "", c.film != "", c.profile || c.pprof != ""
	in := newInput(c)
	lisp := console.New(c.Config, console.Host{
		Stdout: os.Stdout, Stderr: os.Stderr,
		Read: in.read, Interactive: isTerminal(os.Stdin), Remember: in.remember, Width: width,
		Load: c.load, Save: save, Edit: in.edit,
		EditFile: func(name string, line int) error {
			if !c.guard.IsProgram(name) || !isEditable(name) {
				return errors.ErrUnsupported
			}
			return in.editFile(name, line)
		},
	})
	in.complete, in.greeting = lisp.Complete, lisp.Greeting
	var stopped atomic.Bool
	ctx := interruptible(func() bool {
		stopped.Store(true)
		defer in.interrupt()
		return lisp.Interrupt()
	})
	lisp.Run(ctx, files...)
	in.close()

	errs := []error{lisp.InputErr}
	if c.Dot {
		errs = append(errs, dot.writeText(lisp.Dot()))
	}
	if c.Film {
		errs = append(errs, writeFilm(page, lisp, files))
	}
	if c.pprof != "" {
		errs = append(errs, pprof.write(lisp.Profile.WritePprof))
	}
	if c.Compare {
		errs = append(errs, lisp.PrintComparison())
	}
	exit := status(lisp.Failed(), append(errs, lisp.Err())...)
	if c.stats {
		fmt.Fprint(os.Stderr, lisp.Stats())
	}
	if c.profile {
		fmt.Fprint(os.Stderr, lisp.Profile.Table())
	}
	if ctx.Err() != nil || stopped.Load() && lisp.Failed() {
		return interrupted
	}
	return exit
}

func writeFilm(page output, lisp *console.Console, files []session.File) error {
	title := "lisp15"
	if len(files) > 0 {
		title = files[0].Name
	}
	f := lisp.Film(title)
	if f.Cut != "" {
		fmt.Fprintln(os.Stderr, "lisp15:", f.Cut)
	}
	return page.write(f.WritePage)
}
