// Command lisp15 runs LISP 1.5 programs. Run it with --help for its flags.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"time"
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
	if errors.Is(err, flag.ErrHelp) {
		fmt.Print(usage)
		return succeeded
	} else if err != nil {
		complain(fmt.Errorf("%w\nTry lisp15 --help", err))
		return wrongCall
	}
	c.Nursery = tuneCollector()
	if len(c.inputs) == 0 && (c.translate != "" || c.explore > 0) {
		c.inputs = []input{{name: "-"}}
	}
	var programs []program
	for _, in := range c.inputs {
		p, err := in.read()
		if err != nil {
			if complain(err); errors.As(err, new(*fs.PathError)) {
				return wrongCall
			}
			return failed
		}
		programs = append(programs, p)
	}
	switch {
	case c.translate != "":
		return translate(c, programs, os.Stdout, os.Stderr)
	case c.explore > 0:
		return explore(c, programs)
	}
	return run(c, programs)
}

func complain(err error) { fmt.Fprintln(os.Stderr, "lisp15:", err) }

// interruptible returns a context that Ctrl-C ends. If fatal, the process is ended
// should that not stop it, as when it is writing to a pipe that nobody reads.
func interruptible(fatal bool) (context.Context, func()) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	if !fatal {
		return ctx, stop
	}
	disarm := context.AfterFunc(ctx, func() {
		stop()
		time.Sleep(3 * time.Second)
		os.Exit(interrupted)
	})
	return ctx, func() {
		disarm()
		stop()
	}
}
