package main

import (
	"bytes"
	"math"
	"os"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

func TestMain(m *testing.M) {
	launchIfAsked()
	os.Exit(m.Run())
}

func TestChoosing(t *testing.T) {
	all := []table{{name: "one", benchmarks: []benchmark{{name: "a"}, {name: "b"}}}, {name: "two", benchmarks: []benchmark{{name: "c"}}}}
	for names, want := range map[string]string{"": "abc", "two": "c", "c b": "bc", "one a": "ab", "a z": "error"} {
		chosen, err := choose(all, strings.Fields(names))
		got := ""
		for _, table := range chosen {
			for _, b := range table.benchmarks {
				got += b.name
			}
		}
		if err != nil {
			got = "error"
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", names, got, want)
		}
	}
}

func took(seconds, peak float64) result { return result{usage: usage{Processor: seconds, Peak: peak}} }

func TestComparing(t *testing.T) {
	c := comparison{commit: "old"}
	for _, row := range []struct {
		then, now result
		ending    string
	}{
		{took(1, 1e7), took(4, 1e7), "| 4.00 | 10 | 10 | 1.00 | SLOWER |"},
		{took(2, 1e7), took(1, 8e7), "| 0.50 | 10 | 80 | 8.00 | LARGER |"},
		{took(0.002, 1e6), took(0.001, 1e6), "| 1.00 |  |"},
		{took(0.001, 1e6), took(0.001, 2e6), "| 2.00 |  |"},
		{result{trouble: "A9"}, result{answer: "1"}, "| old cannot run it: A9 |"},
		{result{trouble: "A9"}, result{trouble: "A8"}, "| FAILS: A8 |"},
		{result{answer: "1"}, result{answer: "2"}, `| the answers differ: "1" and "2" |`},
	} {
		if got := c.row("x", row.then, row.now); !strings.HasSuffix(got, row.ending) {
			t.Errorf("%s does not end in %s", got, row.ending)
		}
	}
	if math.Abs(geometricMean(c.times)-1)+math.Abs(geometricMean(c.peaks)-2) > 1e-9 || len(c.worse) != 2 {
		t.Errorf("%+v", c)
	}
}

func TestBounds(t *testing.T) {
	runaway := trial{refusal: regexp.MustCompile("GC2")}
	for i, c := range []struct {
		trouble string
		fails   bool
	}{
		{overrun(took(1, 1.4*limit)), false}, {overrun(took(1, 1.6*limit)), true},
		{overgrowth(took(1, 0), took(24, 0)), false}, {overgrowth(took(1, 0), took(26, 0)), true},
		{overgrowth(took(0.001, 0), took(0.5, 0)), false}, {overgrowth(took(1, 0), result{trouble: "GC2"}), true},
		{runaway.trouble("exit status 1", "a:1:1: error GC2: full"), false}, {runaway.trouble("", ""), true},
		{runaway.trouble("exit status 1", "a:1:1: error A8: unbound"), true}, {trial{}.trouble("signal: killed", ""), true},
	} {
		if (c.trouble != "") != c.fails {
			t.Errorf("case %d: %q", i, c.trouble)
		}
	}
}

func TestATrialDoesNotInheritOurPeak(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("measuring needs Linux")
	}
	ballast := bytes.Repeat([]byte{1}, 128<<20)
	l := lab{ctx: t.Context(), dir: t.TempDir()}
	r := l.run(trial{program: "cat", input: "first\nlast\n", allCores: true})
	if r.answer != "last" || r.trouble != "" || r.Peak == 0 || r.Peak > float64(len(ballast)) {
		t.Errorf("%+v", r)
	}
}
