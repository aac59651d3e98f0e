// The command line.

package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"lisp15/internal/console"
	"lisp15/internal/dialect/source"
	"lisp15/internal/host"
	"lisp15/internal/machine"
	"lisp15/internal/session"
)

// help returns what --help prints.
func help() string {
	names := session.Dialects()
	last := len(names) - 1
	return fmt.Sprintf(usage, strings.Join(names[:last], ", ")+" or "+names[last])
}

const usage = `lisp15 is an interpreter for LISP 1.5. A program is a series of items. Each is a
form such as (CAR '(A B)), a doublet such as CAR ((A B)), or an M-expression
such as car[(A B)]. It also reads card decks, LISP/360 and MACLISP.

  lisp15                  start the REPL, or run standard input if it is piped
  lisp15 FILE...          run the files in order, and print each item's value
  lisp15 -e TEXT          run TEXT
  lisp15 -i FILE...       run the files, and then start the REPL
  lisp15 --check FILE...  list likely slips of typing or scanning; run nothing
  lisp15 --version        print the version

Reading a program:
  --syntax S           read only one notation: doublets, forms or mexpr
                       (the default, auto, accepts all three)
  --dialect D          choose the dialect: %s
                       (the default, auto, tells it from the files)
  --translate S        print the program as sexpr or mexpr, without running it

Running:
  -q, --quiet          show only what the program prints, not each item's value
  --listing            lay the output out as the IBM 7090's printer did
  --pedantic           make it an error to take the CAR of an atom
  --seed N             choose the order in which processes take turns, and
                       the numbers that MACLISP's RANDOM gives
  --explore N          run with N seeds, and list each different output
  --files DIR          let the program OPEN or LOAD files in DIR, and no others
  --force              let OPEN, --dot, --film and --pprof overwrite any file
                       that is not an input of the run

Limits:
  --max-depth N        limit the calls and PROGs in progress (default 5000000)
  --max-memory SIZE    limit memory, as in 512MiB or none (default 1GiB)
  --timeout TIME       limit each top-level item, as in 10s (default none)

Measuring:
  --profile            list the functions that took most time, on standard error
  --pprof FILE         write a profile for go tool pprof to draw
  --stats              count look-ups, links, conses and time, on standard error

Studying the tree of environments:
  --binding MODE       choose when the root moves: auto (default), casual,
                       continuous or deep; the answers are the same in all
  --compare            show what the run would cost under six binding strategies
  --dot FILE           write each tree that SHOWTREE draws as a Graphviz graph,
                       or the final tree if the program draws none
  --film FILE.html     write a web page that plays the run step by step

Exit status:
  0                    success
  1                    the program had an error, or --check found something
  2                    the command line was wrong, or a file could not be opened
  130                  Ctrl-C stopped the run
`

// config is a parsed command line.
type config struct {
	console.Config
	inputs                                   []input
	stats, profile, force, version, checking bool
	explore                                  int
	translate, dot, film, pprof, folder      string
	guard                                    host.Guard
}

func parseFlags(args []string) (*config, error) {
	c := new(config)
	c.Settings = machine.Settings{Depth: "--max-depth", Memory: "--max-memory", Time: "--timeout"}
	c.SyntaxSetting = "--syntax"
	c.DialectSetting = "--dialect %s"
	c.Host.HowToGrant = "grant the folder that it is in with --files DIR"
	set := flag.NewFlagSet("lisp15", flag.ContinueOnError)
	set.SetOutput(io.Discard)
	for name, on := range map[string]*bool{"i": &c.Converse, "q": &c.Quiet, "quiet": &c.Quiet, "listing": &c.Listing,
		"pedantic": &c.Pedantic, "stats": &c.stats, "profile": &c.profile, "compare": &c.Compare,
		"force": &c.force, "version": &c.version, "check": &c.checking} {
		set.BoolVar(on, name, false, "")
	}
	set.StringVar(&c.dot, "dot", "", "")
	set.StringVar(&c.film, "film", "", "")
	set.StringVar(&c.pprof, "pprof", "", "")
	set.StringVar(&c.folder, "files", "", "")
	for name, parse := range map[string]func(string) error{
		"e": func(s string) error {
			c.inputs = append(c.inputs, input{"-e", s, true})
			return nil
		},
		"binding":    into(&c.Mode, console.ParseMode),
		"dialect":    into(&c.Dialect, console.ParseDialect),
		"syntax":     into(&c.Syntax, console.OneOf(source.Auto, source.Doublets, source.Forms, source.Mexpr)),
		"translate":  into(&c.translate, console.OneOf("sexpr", "mexpr")),
		"seed":       into(&c.Seed, parseSeed),
		"explore":    into(&c.explore, parseCount),
		"max-depth":  into(&c.MaxDepth, parseCount),
		"max-memory": into(&c.MaxMemory, parseSize),
		"timeout":    into(&c.Timeout, parseDuration),
	} {
		set.Func(name, "", parse)
	}
	for len(args) > 0 {
		if err := set.Parse(args); err != nil {
			return nil, err
		}
		parsed, files := len(args)-set.NArg(), min(set.NArg(), 1)
		if parsed > 0 && args[parsed-1] == "--" {
			files = set.NArg()
		}
		for _, name := range set.Args()[:files] {
			c.inputs = append(c.inputs, input{name: name})
		}
		args = set.Args()[files:]
	}
	if len(c.inputs) == 0 && c.checking {
		c.inputs = []input{{name: "-"}}
	}
	return c, c.check()
}

func (c *config) check() error {
	var outputs []string
	for _, path := range []string{c.dot, c.film, c.pprof} {
		if path != "" {
			outputs = append(outputs, filepath.Clean(path))
		}
	}
	slices.Sort(outputs)
	watching := c.Converse || c.Listing || c.stats || c.profile || c.Compare || outputs != nil
	switch {
	case c.checking && (watching || c.explore > 0 || c.translate != ""):
		return errors.New("--check does not run the program, so it goes with no flag that watches or translates it")
	case c.translate != "" && (watching || c.explore > 0):
		return errors.New("--translate does not run the program, so it goes with no flag that watches a run")
	case c.explore > 0 && watching:
		return errors.New("--explore makes many runs: pick one with --seed to watch it")
	case c.explore > 0 && c.folder != "":
		return errors.New("--explore makes many runs at once, so they cannot be given --files")
	case len(outputs) > len(slices.Compact(outputs)):
		return errors.New("two of --dot, --film and --pprof name the same file")
	}
	return nil
}

func into[T any](target *T, parse func(string) (T, error)) func(string) error {
	return func(s string) (err error) {
		*target, err = parse(s)
		return err
	}
}

func parseSeed(s string) (uint64, error) {
	n, err := strconv.ParseUint(s, 10, 64)
	if err != nil {
		return 0, errors.New("give a whole number from 0 up")
	}
	return n, nil
}

func parseCount(s string) (int, error) {
	n, err := strconv.ParseInt(s, 10, 32)
	if err != nil || n < 1 {
		return 0, fmt.Errorf("give a whole number from 1 to %d", math.MaxInt32)
	}
	return int(n), nil
}

func parseSize(s string) (int64, error) {
	if strings.EqualFold(s, "none") {
		return math.MaxInt64, nil
	}
	unit := strings.TrimLeft(s, "0123456789.")
	n, err := strconv.ParseFloat(strings.TrimSuffix(s, unit), 64)
	scale, known := map[string]float64{"": 1, "B": 1, "K": 1 << 10, "KIB": 1 << 10, "KB": 1e3, "M": 1 << 20, "MIB": 1 << 20, "MB": 1e6,
		"G": 1 << 30, "GIB": 1 << 30, "GB": 1e9, "T": 1 << 40, "TIB": 1 << 40, "TB": 1e12}[strings.ToUpper(strings.TrimSpace(unit))]
	if err != nil || !known || n*scale < 1e6 || n*scale > 1<<60 {
		return 0, errors.New("give a size of at least 1MiB, such as 512MiB or 4GiB, or none")
	}
	return int64(n * scale), nil
}

func parseDuration(s string) (time.Duration, error) {
	d, err := time.ParseDuration(s)
	if err != nil {
		d, err = time.ParseDuration(s + "s")
	}
	if err != nil || d < 0 {
		return 0, errors.New("give a time such as 500ms, 10s or 2m")
	}
	return d, nil
}
