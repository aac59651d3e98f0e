// --dot, --film and --compare.

package main

import (
	"fmt"
	"os"
	"strings"

	"lisp15/internal/film"
	"lisp15/internal/machine"
	"lisp15/internal/picture"
	"lisp15/internal/record"
	"lisp15/internal/replay"
	"lisp15/internal/text"
)

// maxCompared is where a comparison is cut, since semi-shallow binding never frees a node.
const maxCompared = 5_000_000

// watcher gathers what those flags show.
type watcher struct {
	config     *config
	machine    *machine.Machine
	film       *film.Film
	comparison *replay.Comparison
	cut        string // why the comparison ends before the run
	graphs     strings.Builder
}

func newWatcher(c *config, programs []program) *watcher {
	w := &watcher{config: c}
	if c.compare {
		w.comparison = replay.NewComparison()
	}
	if c.film != "" {
		w.film = film.New("lisp15", c.Mode)
	}
	for _, p := range programs {
		w.addSource(p.name, p.lines)
	}
	return w
}

func (w *watcher) addSource(name string, lines []text.Line) {
	if w.film != nil {
		w.film.AddSource(name, lines)
	}
}

func (w *watcher) options() machine.Options {
	o := w.config.Options
	if w.film != nil || w.comparison != nil {
		o.Record = w.record
	}
	if w.config.dot != "" {
		o.ShowTree = func(t *picture.Tree) { w.graphs.WriteString(t.Dot()) }
	}
	return o
}

func (w *watcher) record(e record.Event) {
	if w.film != nil {
		w.film.Play(e)
	}
	if w.comparison != nil && w.cut == "" {
		if w.comparison.Play(e); e.Kind == record.Reshape {
			w.cut = "the program then changed the structure of an a-list"
		} else if w.comparison.Events == maxCompared {
			w.cut = "the run was longer, and is cut there"
		}
	}
	if (w.film == nil || w.film.Cut != "") && (w.comparison == nil || w.cut != "") {
		w.machine.StopRecording()
	}
}

// report writes the files and prints the comparison.
func (w *watcher) report() (errs []error) {
	if w.config.dot != "" {
		if w.graphs.Len() == 0 {
			w.graphs.WriteString(w.machine.View().Dot())
		}
		errs = append(errs, writeText(w.config.dot, w.graphs.String()))
	}
	if w.film != nil {
		if errs = append(errs, writeAtomically(w.config.film, w.film.Write)); w.film.Cut != "" {
			fmt.Fprintln(os.Stderr, "lisp15:", w.film.Cut)
		}
	}
	if w.comparison != nil {
		w.printComparison()
		errs = append(errs, w.comparison.Err)
	}
	return errs
}

func (w *watcher) printComparison() {
	const row = "%-14s%16v%14v%13v\n"
	fmt.Printf("\n"+row, "strategy", "links searched", "links moved", "nodes kept")
	for _, c := range w.comparison.Costs() {
		fmt.Printf(row, c.Name, c.Searched, c.Moved, c.Kept)
	}
	if fmt.Printf("%d look-ups in %d events", w.comparison.Lookups, w.comparison.Events); w.cut != "" {
		fmt.Print("; ", w.cut)
	}
	fmt.Println()
}
