// Command measure prints the tables of docs/performance.md, or compares the checkout with an earlier commit.
// Run it from the top of the checkout, on Linux with taskset. The comparisons with other Lisps need pil and emacs.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"os/signal"
	"slices"
	"strings"
)

const synopsis = `usage: go run ./tests/measure [-against COMMIT] [-rounds N] [NAME...]

A NAME chooses a table, or one benchmark of a table. With none, all are run.
`

// table is a set of benchmarks, and how to show them when there is no earlier commit to show them beside.
type table struct {
	name       string
	benchmarks []benchmark
	print      func(*lab, []benchmark)
}

// benchmark is trials that belong together, such as those of one program in each mode.
type benchmark struct {
	name   string
	trials []trial
}

func tables() []table {
	return []table{
		{"kernels", programs("", ""), (*lab).race},
		{"wide", programs("wide", ""), (*lab).race},
		{"period", programs("period", ""), (*lab).race},
		{"startup", []benchmark{{"startup", []trial{{args: []string{"-e", "1"}}}}}, (*lab).startup},
		{"modes", programs("binding", modes...), (*lab).modes},
		{"depth", []benchmark{{"depth", depthTrials()}}, (*lab).depth},
		{"memory", memoryBenchmarks(), (*lab).memory},
		{"runaways", runaways(), (*lab).runaways},
		{"growth", shapes(), (*lab).growth},
	}
}

// choose returns the tables that are named, and the named benchmarks of the others.
func choose(all []table, names []string) (chosen []table, err error) {
	unknown := slices.Clone(names)
	wanted := func(name string) bool {
		unknown = slices.DeleteFunc(unknown, func(n string) bool { return n == name })
		return len(names) == 0 || slices.Contains(names, name)
	}
	for _, t := range all {
		whole := wanted(t.name)
		t.benchmarks = slices.DeleteFunc(slices.Clone(t.benchmarks), func(b benchmark) bool { return !wanted(b.name) && !whole })
		if len(t.benchmarks) > 0 {
			chosen = append(chosen, t)
		}
	}
	if len(unknown) > 0 {
		return nil, fmt.Errorf("no table or benchmark is called %s: -help lists them", strings.Join(unknown, " or "))
	}
	return chosen, nil
}

func help() {
	fmt.Fprint(os.Stderr, synopsis, "\n")
	for _, t := range tables() {
		fmt.Fprintf(os.Stderr, "  %-9s", t.name)
		for _, b := range t.benchmarks {
			if b.name != t.name {
				fmt.Fprint(os.Stderr, " ", b.name)
			}
		}
		fmt.Fprintln(os.Stderr)
	}
	fmt.Fprintln(os.Stderr)
	flag.PrintDefaults()
}

func main() {
	launchIfAsked()
	log.SetFlags(0)
	against := flag.String("against", "", "show processor time and peak memory as ratios to those of this `commit`")
	rounds := flag.Int("rounds", 5, "how many runs to take the best time of")
	flag.Usage = help
	var names []string
	for flag.Parse(); flag.NArg() > 0; _ = flag.CommandLine.Parse(flag.Args()[1:]) { // a wrong flag exits
		names = append(names, flag.Arg(0))
	}
	if err := measure(*against, *rounds, names); err != nil {
		log.Fatal(err)
	}
}

// fatal is the panic that ends a measurement, so that its folder is still removed.
type fatal struct{ error }

func check(err error) {
	if err != nil {
		panic(fatal{err})
	}
}

func measure(against string, rounds int, names []string) (err error) {
	defer func() {
		switch trouble := recover().(type) {
		case nil:
		case fatal:
			err = trouble.error
		default:
			panic(trouble)
		}
	}()
	if _, err := os.Stat(bench); err != nil {
		return errors.New("run this from the top of the checkout")
	}
	if rounds < 1 {
		return errors.New("-rounds must be at least 1")
	}
	chosen, err := choose(tables(), names)
	check(err)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	l := &lab{ctx: ctx, rounds: rounds}
	l.dir, err = os.MkdirTemp("", "measure")
	check(err)
	defer os.RemoveAll(l.dir)
	if against != "" {
		l.ldflags = "-funcalign=64" // or the comparison would depend on where each build has the inner loop
	}
	l.now = l.build(".", "now")
	if against != "" {
		l.compare(against, chosen)
	} else {
		for _, t := range chosen {
			t.print(l, t.benchmarks)
		}
	}
	if len(l.failed) > 0 {
		return fmt.Errorf("\nfailed: %s", strings.Join(l.failed, ", "))
	}
	return nil
}

func heading(columns ...string) {
	fmt.Printf("\n| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat(" --- |", len(columns)))
}

func geometricMean(ratios []float64) float64 {
	logs := 0.0
	for _, ratio := range ratios {
		logs += math.Log(ratio)
	}
	return math.Exp(logs / float64(len(ratios)))
}
