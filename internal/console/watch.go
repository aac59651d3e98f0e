// Watching a run: the film, the comparison of strategies, graphs for Graphviz, and the profile.

package console

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"time"

	"lisp15/internal/machine"
	"lisp15/internal/watch/film"
	"lisp15/internal/watch/picture"
	"lisp15/internal/watch/profile"
	"lisp15/internal/watch/record"
	"lisp15/internal/watch/replay"
)

// maxCompared is where a comparison is cut, since semi-shallow binding never frees a node.
const maxCompared = 5_000_000

type watcher struct {
	film       *film.Film
	comparison *replay.Comparison
	cut        string // why the comparison ends before the run
	graphs     strings.Builder

	// Profile is nil unless it was asked for.
	Profile *profile.Profile
	// MaxCompared, if not 0, cuts the comparison sooner.
	MaxCompared int64
}

// startWatching returns the writers to print on, which the film may copy.
func (c *Console) startWatching(stdout, stderr io.Writer) (_, _ io.Writer) {
	if c.config.Profile {
		c.Profile = profile.New(time.Now)
	}
	if c.config.Compare {
		c.comparison = replay.NewComparison()
	}
	if !c.config.Film {
		return stdout, stderr
	}
	c.film = film.New(c.config.Mode)
	return io.MultiWriter(c.film, stdout), io.MultiWriter(c.film, stderr)
}

func (c *Console) record(e record.Event) {
	if c.film != nil && c.film.Cut == "" {
		c.machine.Output().Flush() // so that the film shows it at the right step
		c.film.Play(e)
	}
	if c.comparison != nil && c.cut == "" {
		c.comparison.Play(e)
		if e.Kind == record.Reshape {
			c.cut = "the program then changed the structure of an a-list"
		} else if c.comparison.Exceeds(cmp.Or(c.MaxCompared, maxCompared)) {
			c.cut = "the run was longer, and is cut there"
		}
		if c.cut != "" {
			c.comparison.End()
		}
	}
	if (c.film == nil || c.film.Cut != "") && (c.comparison == nil || c.cut != "") {
		c.machine.StopWatching()
	}
}

// filmError gives the film a diagnostic, unless that may be only a complaint about one of the REPL's commands.
func (c *Console) filmError(err *machine.Error) {
	if c.film != nil && (err.Code != "" || err.Backtrace != nil || !c.conversed) {
		c.film.Report(err)
	}
}

func (c *Console) addGraph(t *picture.Tree) {
	if c.config.Dot {
		c.graphs.WriteString(t.Dot())
	}
}

// Dot returns a graph for each tree that was drawn, or else one of the tree as it is.
func (c *Console) Dot() string {
	if c.graphs.Len() == 0 {
		return picture.Of(c.machine).Dot()
	}
	return c.graphs.String()
}

// Film returns the film of the run so far.
func (c *Console) Film(title string) *film.Film { return c.film.Titled(title, c.sources) }

// Comparison returns what each strategy would have cost so far, and why that was cut short, if it was.
func (c *Console) Comparison() (comparison *replay.Comparison, cut string) {
	return c.comparison, c.cut
}

// PrintComparison prints that as a table.
func (c *Console) PrintComparison() error {
	const row = "%-14s%16v%14v%13v\n"
	table := fmt.Sprintf("\n"+row, "strategy", "links searched", "links moved", "nodes kept")
	for _, cost := range c.comparison.Costs() {
		table += fmt.Sprintf(row, cost.Name, cost.Searched, cost.Moved, cost.Kept)
	}
	table += fmt.Sprintf("%d look-ups in %d events", c.comparison.Lookups, c.comparison.Events)
	if c.cut != "" {
		table += "; " + c.cut
	}
	c.print(table + "\n")
	return c.comparison.Err
}
