// Exploring: one program on many schedules.

package console

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"lisp15/internal/core/text"
	"lisp15/internal/session"
)

// outcome is all that some runs printed.
type outcome struct {
	output string
	seed   uint64 // the least that gave it
	runs   int
	failed bool
}

// Explore runs files on n seeds, and lists the different outcomes. It reports whether any had an error.
// progress, if not nil, is told now and then how far it has got, and with "" that it has finished.
func Explore(ctx context.Context, config Config, host Host, files []session.File, n int, progress func(string)) (failed bool, err error) {
	// Every run gets the same input, so the first to want it reads it all.
	data := sync.OnceValue(func() (lines []text.Line) {
		for more, err := host.Read(ctx, ""); err == nil; more, err = host.Read(ctx, "") {
			lines = append(lines, more...)
		}
		return lines
	})
	outcomes, done := map[string]*outcome{}, 0
	var started atomic.Int64
	var lock sync.Mutex
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := started.Add(1) - 1; i < int64(n); i = started.Add(1) - 1 {
				o := runSeed(ctx, config, files, config.Seed+uint64(i), data)
				if ctx.Err() != nil {
					return
				}
				lock.Lock()
				known := cmp.Or(outcomes[o.output], &o)
				known.seed, known.runs, outcomes[o.output] = min(known.seed, o.seed), known.runs+1, known
				done++
				if progress != nil && done%(n/200+1) == 0 {
					progress(fmt.Sprintf("%d of %d seeds, %s", done, n, text.Plural(len(outcomes), "outcome")))
				}
				lock.Unlock()
			}
		})
	}
	workers.Wait()
	if progress != nil {
		progress("")
	}
	return listOutcomes(host.Stdout, outcomes, done)
}

func runSeed(ctx context.Context, config Config, files []session.File, seed uint64, data func() []text.Line) outcome {
	var output strings.Builder
	config.Seed = seed
	read := false
	c := New(config, Host{Stdout: &output, Stderr: &output, Read: func(context.Context, string) ([]text.Line, error) {
		if read || len(data()) == 0 {
			return nil, io.EOF
		}
		read = true
		return slices.Clone(data()), nil
	}})
	c.machine.Pause = nil
	c.Run(ctx, files...)
	return outcome{output: output.String(), seed: seed, failed: c.Failed()}
}

func listOutcomes(w io.Writer, outcomes map[string]*outcome, seeds int) (failed bool, err error) {
	var list strings.Builder
	fmt.Fprintf(&list, "%s in %s\n", text.Plural(len(outcomes), "outcome"), text.Plural(seeds, "run"))
	for _, o := range slices.SortedFunc(maps.Values(outcomes), func(a, b *outcome) int { return cmp.Compare(a.seed, b.seed) }) {
		fmt.Fprintf(&list, "\n--seed %d (%s)\n", o.seed, text.Plural(o.runs, "run"))
		for line := range strings.Lines(o.output) {
			list.WriteString("  " + line)
		}
		failed = failed || o.failed
	}
	_, err = io.WriteString(w, list.String())
	return failed, err
}
