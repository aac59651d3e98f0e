// The programs of tests/testdata/bench, against other Lisps and in each mode.

package main

import (
	"cmp"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const bench = "tests/testdata/bench"

var modes = []string{"deep", "continuous", "auto"}

// in returns a trial in a mode, or in the default one if mode is empty.
func in(mode string, args ...string) trial {
	if mode != "" {
		args = append([]string{"--binding", mode}, args...)
	}
	return trial{detail: mode, args: args}
}

// programs returns a benchmark for each program in a folder, with a trial in each mode.
func programs(folder string, modes ...string) (all []benchmark) {
	paths, _ := filepath.Glob(filepath.Join(bench, folder, "*.lisp"))
	for _, path := range paths {
		b := benchmark{name: strings.TrimSuffix(filepath.Base(path), ".lisp")}
		path, err := filepath.Abs(path)
		check(err)
		for _, mode := range modes {
			b.trials = append(b.trials, in(mode, path))
		}
		all = append(all, b)
	}
	return all
}

// race times each program against its twin.
func (l *lab) race(benchmarks []benchmark) {
	heading("Program", "lisp15, s", "Peer", "Peer, s", "Ratio")
	var ratios []float64
	for _, b := range benchmarks {
		ours := b.trials[0].on(l.now)
		peer, twin := l.twin(ours.args[0])
		if _, err := exec.LookPath(twin.program); err != nil {
			log.Printf("there is no %s on PATH, so %s is left out", twin.program, b.name)
			continue
		}
		r := l.best(ours, twin)
		if trouble := cmp.Or(r[0].trouble, r[1].trouble, difference(r[0], r[1])); trouble != "" {
			fmt.Printf("| %s | | %s | | %s |\n", b.name, peer, l.verdict(b.name, trouble))
			continue
		}
		ratios = append(ratios, r[0].Seconds/r[1].Seconds)
		fmt.Printf("| %s | %.2f | %s | %.2f | %.2f |\n", b.name, r[0].Seconds, peer, r[1].Seconds, r[0].Seconds/r[1].Seconds)
	}
	if len(ratios) > 0 {
		fmt.Printf("| geometric mean | | | | %.2f |\n", geometricMean(ratios))
	}
}

// twin returns the same program in another Lisp: the file beside it, or else a translation.
func (l *lab) twin(path string) (peer string, twin trial) {
	stem := strings.TrimSuffix(path, ".lisp")
	if _, err := os.Stat(stem + ".el"); err == nil {
		return "Emacs", trial{program: "emacs", args: []string{"-Q", "--batch", "-l", stem + ".el"}}
	}
	if _, err := os.Stat(stem + ".l"); err != nil {
		source, err := os.ReadFile(path)
		check(err)
		stem = filepath.Join(l.dir, "twin")
		check(os.WriteFile(stem+".l", []byte(picoLisp(string(source))), 0o644))
	}
	return "PicoLisp", trial{program: "pil", args: []string{stem + ".l"}}
}

func (l *lab) startup(benchmarks []benchmark) {
	fmt.Printf("\nStart-up: %.1f ms\n", 1000*l.seconds(benchmarks[0].trials...)[0])
}

func (l *lab) modes(benchmarks []benchmark) {
	heading("Program", "deep, s", "continuous, s", "auto, s", "auto over the better")
	for _, b := range benchmarks {
		s := l.seconds(b.trials...)
		fmt.Printf("| %s | %.2f | %.2f | %.2f | %.2f |\n", b.name, s[0], s[1], s[2], s[2]/min(s[0], s[1]))
	}
}
