// --explore: one program on many schedules.

package main

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"lisp15/internal/text"
)

// outcome is all that some runs printed.
type outcome struct {
	output string
	seed   uint64 // the least that gave it
	runs   int
	failed bool
}

func explore(c *config, programs []program) int {
	ctx, release := interruptible(true)
	defer release()
	// Every run gets the same input, so the first to want it reads it all.
	data := sync.OnceValue(func() []text.Line { return readAll(ctx, text.NewStream(os.Stdin)) })
	outcomes, done, progress := map[string]*outcome{}, 0, isTerminal(os.Stderr)
	var started atomic.Int64
	var lock sync.Mutex
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := started.Add(1) - 1; i < int64(c.explore); i = started.Add(1) - 1 {
				o := runSeed(ctx, c, programs, c.Seed+uint64(i), data)
				if ctx.Err() != nil {
					return
				}
				lock.Lock()
				known := cmp.Or(outcomes[o.output], &o)
				known.seed, known.runs, outcomes[o.output] = min(known.seed, o.seed), known.runs+1, known
				if done++; progress && done%(c.explore/200+1) == 0 {
					fmt.Fprintf(os.Stderr, "\r%d of %d seeds, %s", done, c.explore, text.Plural(len(outcomes), "outcome"))
				}
				lock.Unlock()
			}
		})
	}
	if workers.Wait(); progress {
		fmt.Fprint(os.Stderr, "\r\x1b[K")
	}
	status := listOutcomes(outcomes, done)
	if ctx.Err() != nil {
		return interrupted
	}
	return status
}

func runSeed(ctx context.Context, c *config, programs []program, seed uint64, data func() []text.Line) outcome {
	var output strings.Builder
	options := c.Options
	options.Seed = seed
	r := newRunner(c, options, &output, &output)
	input := &text.Scanner{File: "stdin"}
	input.More = func() []text.Line { return data()[len(input.Lines):] }
	r.SetInput(input)
	r.runPrograms(ctx, programs)
	r.end(ctx)
	return outcome{output: output.String(), seed: seed, failed: r.Errors() > 0}
}

func listOutcomes(outcomes map[string]*outcome, seeds int) (status int) {
	fmt.Printf("%s in %s\n", text.Plural(len(outcomes), "outcome"), text.Plural(seeds, "run"))
	for _, o := range slices.SortedFunc(maps.Values(outcomes), func(a, b *outcome) int { return cmp.Compare(a.seed, b.seed) }) {
		fmt.Printf("\n--seed %d (%s)\n", o.seed, text.Plural(o.runs, "run"))
		for line := range strings.Lines(o.output) {
			fmt.Print("  ", line)
		}
		if o.failed {
			status = failed
		}
	}
	return status
}

func readAll(ctx context.Context, stream *text.Stream) (lines []text.Line) {
	for more := stream.Next(ctx); len(more) > 0; more = stream.Next(ctx) {
		lines = append(lines, more...)
	}
	return lines
}
