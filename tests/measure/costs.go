// What a run costs at its edges. These tables have bounds, and the command fails if one is passed.

package main

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

const (
	// A runaway must be stopped before the process has mostOver times its limit.
	limit    = 256 << 20
	mostOver = 1.5
	// Ten times the work may take mostGrowth times as long. A time under leastTime is mostly noise.
	mostGrowth = 25
	leastTime  = 0.03
)

func runaways() (all []benchmark) {
	for _, c := range [][2]string{
		{"consing", "(PROG (X) L (SETQ X (CONS 'A X)) (GO L))"},
		{"sharing", "(PROG (X) L (SETQ X (CONS X X)) (GO L))"},
		{"doubling", "(PROG (X) (SETQ X '(A)) L (SETQ X (APPEND X X)) (GO L))"},
		{"float-list", "(PROG (X Y) (SETQ Y 0.5) L (SETQ X (CONS (SETQ Y (ADD1 Y)) X)) (GO L))"},
		{"closure-chain", "(PROG (X) L (SETQ X ((LAMBDA (Y) (FUNCTION (LAMBDA () Y))) X)) (GO L))"},
	} {
		t := piped(c[1], "--max-memory", fmt.Sprint(limit>>20, "MiB"))
		t.refusal = regexp.MustCompile("error (GC2|G2)")
		all = append(all, benchmark{c[0], []trial{t}})
	}
	return all
}

func (l *lab) runaways(benchmarks []benchmark) {
	heading("Runaway", "Processor, s", "Peak over the limit", "Verdict")
	for _, b := range benchmarks {
		r := l.run(b.trials[0].on(l.now))
		fmt.Printf("| %s | %.1f | %.2f | %s |\n", b.name, r.Processor, r.Peak/limit, l.verdict(b.name, overrun(r)))
	}
}

func overrun(r result) string {
	if r.trouble == "" && r.Peak > mostOver*limit {
		return fmt.Sprintf("more than %v times the limit", mostOver)
	}
	return r.trouble
}

func piped(program string, flags ...string) trial {
	return trial{args: append(flags, "-q"), input: program + "\n", allCores: true}
}

// times returns a loop of n turns.
func times(n int, body string) string {
	return fmt.Sprintf("(PROG (I) (SETQ I 0) L %s (SETQ I (ADD1 I)) (COND ((LESSP I %d) (GO L))))\n", body, n)
}

// each returns n copies of text, with each one's number in place of #.
func each(n int, text string) string {
	var b strings.Builder
	for i := range n {
		b.WriteString(strings.ReplaceAll(text, "#", strconv.Itoa(i)) + "\n")
	}
	return b.String()
}

// shape returns a benchmark of the usual size, and of ten times that.
func shape(name string, usual int, ofSize func(n int) trial) benchmark {
	b := benchmark{name: name}
	for _, n := range []int{usual, 10 * usual} {
		t := ofSize(n)
		t.detail = strconv.Itoa(n)
		b.trials = append(b.trials, t)
	}
	return b
}

func shapes() []benchmark {
	return []benchmark{
		shape("functions", 2000, func(n int) trial {
			return piped(each(n, "(DE G# (X) (COND ((ATOM X) (LIST X #)) (T (CAR X))))") +
				"(SETQ ALL '(" + each(n, "G#") + "))" + times(60, "(MAPCAR ALL '(LAMBDA (G) (G 1)))"))
		}),
		shape("labels", 2000, func(n int) trial {
			return piped("(DE G () (PROG (X)\n" + each(n, "L# (COND (X (GO L#)))") + "))" + times(40, "(G)"))
		}),
		shape("failures", 30_000, func(n int) trial {
			return piped(times(n, "(ERRORSET '(JOIN (FORK (ERROR 1))) NIL NIL NIL)"), "--max-memory", "16MiB")
		}),
		shape("saving", 1000, func(n int) trial {
			return piped("(SETQ ALL '(" + each(n, "S#") + "))\n" + each(n, "(PUTPROP 'S# ALL 'PEERS)") + ":save saved")
		}),
		shape("passing", 3000, func(n int) trial { return trial{args: []string{strconv.Itoa(n)}, allCores: true, onHost: true} }),
	}
}

func (l *lab) growth(benchmarks []benchmark) {
	heading("Shape", "Size", "Processor, s", "At ten times the size, s", "Verdict")
	for _, b := range benchmarks {
		small, large := l.run(b.trials[0].on(l.now)), l.run(b.trials[1].on(l.now))
		fmt.Printf("| %s | %s | %.2f | %.2f | %s |\n", b.name, b.trials[0].detail, small.Processor, large.Processor, l.verdict(b.name, overgrowth(small, large)))
	}
}

func overgrowth(small, large result) string {
	trouble := cmp.Or(small.trouble, large.trouble)
	if trouble == "" && large.Processor > mostGrowth*max(small.Processor, leastTime) {
		return fmt.Sprintf("more than %d times as long", mostGrowth)
	}
	return trouble
}
