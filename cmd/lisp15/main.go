// Command lisp15 runs LISP 1.5 programs. Run it with --help to see its flags.
//
// This package deals with the command line, files, signals and the terminal, and leaves the rest to package console.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"runtime/debug"
	"time"

	"lisp15/internal/console"
	"lisp15/internal/host"
	"lisp15/internal/session"
)

// The exit statuses.
const (
	succeeded   = 0
	failed      = 1
	wrongCall   = 2
	interrupted = 130
)

func main() { os.Exit(command(os.Args[1:])) }

func command(args []string) int {
	c, err := parseFlags(args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		return show(help())
	case err != nil:
		complain(fmt.Errorf("%w\nTry lisp15 --help", err))
		return wrongCall
	case c.version:
		return show("lisp15 " + version() + "\n")
	}
	c.Poll = host.TuneCollector(c.MaxMemory)
	files, err := c.readInputs()
	if err != nil {
		complain(err)
		if errors.As(err, new(*fs.PathError)) {
			return wrongCall
		}
		return failed
	}
	switch {
	case c.checking:
		return findSlips(c, files)
	case c.translate != "":
		return translate(c, files)
	case c.explore > 0:
		return explore(c, files)
	}
	return run(c, files)
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version + " " + info.GoVersion
	}
	return "(devel)"
}

func show(text string) int {
	_, err := os.Stdout.WriteString(text)
	return status(false, err)
}

func complain(err error) { fmt.Fprintln(os.Stderr, "lisp15:", err) }

// status complains of each error, and returns the exit status.
func status(hasFailed bool, errs ...error) int {
	for _, err := range errs {
		if err != nil {
			complain(err)
			hasFailed = true
		}
	}
	if hasFailed {
		return failed
	}
	return succeeded
}

// interruptible returns a context that Ctrl-C ends, unless handled takes it. The process is ended
// should that not stop it, as when it is writing to a pipe that nobody reads.
func interruptible(handled func() bool) context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt)
	go func() {
		for range signals {
			if handled == nil || !handled() {
				break
			}
		}
		cancel()
		select {
		case <-signals:
		case <-time.After(3 * time.Second):
		}
		os.Exit(interrupted)
	}()
	return ctx
}

func findSlips(c *config, files []session.File) int {
	findings, err := console.Check(context.Background(), c.Options, files)
	if err != nil {
		fmt.Fprint(os.Stderr, session.Describe(err))
	}
	return status(show(console.Warnings(findings, files)) != succeeded || err != nil || len(findings) > 0)
}

func translate(c *config, files []session.File) int {
	translation, errs := console.Translate(context.Background(), c.Options, files, c.translate == "mexpr")
	shown := show(translation)
	for _, err := range errs {
		fmt.Fprint(os.Stderr, session.Describe(err))
	}
	return status(shown != succeeded || len(errs) > 0)
}

func explore(c *config, files []session.File) int {
	var progress func(string)
	if isTerminal(os.Stderr) {
		progress = func(text string) { fmt.Fprint(os.Stderr, "\r\x1b[K", text) }
	}
	ctx := interruptible(nil)
	hasFailed, err := console.Explore(ctx, c.Config, console.Host{Stdout: os.Stdout, Read: newInput(c).read}, files, c.explore, progress)
	if ctx.Err() != nil {
		return interrupted
	}
	return status(hasFailed, err)
}
