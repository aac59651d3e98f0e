package profile_test

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	pprof "github.com/google/pprof/profile"

	"lisp15/internal/machine"
	"lisp15/internal/testing/transcript"
	"lisp15/internal/watch/profile"
)

// run profiles a program by a clock for which each step takes a microsecond.
func run(program string) *profile.Profile {
	var p *profile.Profile
	s := transcript.New(machine.Options{Tick: func(m *machine.Machine) { p.Tick(m) }})
	p = profile.New(func() time.Time { return time.UnixMicro(s.Machine.Steps()) })
	s.Run(program)
	return p
}

// Its loop is a power of two steps long, so evenly spaced samples would all fall in one place.
const program = `(DE LITTLE (N) (IF (ZEROP N) 0 (LITTLE (SUB1 N))))
(DE MUCH (N) (IF (ZEROP N) 0 (MUCH (SUB1 N))))
(DF BOTH (L A) (LIST (EVAL (CAR L) A) (EVAL (CADR L) A)))
(DE MAIN (K) (PROG () L (BOTH (LITTLE 14) ((LAMBDA () (MUCH 46)))) (IF (ZEROP (SETQ K (SUB1 K))) (RETURN 0)) (GO L)))
(MAIN 30000)`

func TestTheTableSharesOutTheTime(t *testing.T) {
	table := run(program).Table()
	for name, want := range map[string][2]float64{
		"MUCH at test:2:5": {73, 73}, "LITTLE at test:1:5": {23, 23}, "LAMBDA at test:4:44": {2, 75}, "BOTH at test:3:5": {0, 98}, "MAIN at test:4:5": {2, 100},
	} {
		row := regexp.MustCompile(`([\d.]+)% .* ([\d.]+)%  ` + name).FindStringSubmatch(table)
		for i, share := range want {
			if got, _ := strconv.ParseFloat(append(row, "", "", "")[i+1], 64); row == nil || got < share-4 || got > share+4 {
				t.Fatalf("%s should have about %v:\n%s", name, want, table)
			}
		}
	}
	if short := run("1").Table(); !strings.Contains(short, "too short") {
		t.Error(short)
	}
}

func TestALongBuiltinCountsTowardItsCaller(t *testing.T) {
	var p *profile.Profile
	s := transcript.New(machine.Options{Tick: func(m *machine.Machine) { p.Tick(m) }})
	p = profile.New(func() time.Time { return time.UnixMicro(s.Machine.Heap().Allocated / 10) }) // it takes no steps
	s.Run("(DE BIG () (NULL (EXPT 7 400000))) (BIG)")
	if table := p.Table(); !regexp.MustCompile(`0\.02\d s .* BIG at`).MatchString(table) {
		t.Error(table)
	}
}

func TestPprofReadsIt(t *testing.T) {
	const mutual = "(DE ODD (N) (EVEN (SUB1 N))) (DE EVEN (N) (IF (ZEROP N) (MUCH 5000) (ODD (SUB1 N)))) (EVEN 20000)"
	var file bytes.Buffer
	if err := run(program + mutual).WritePprof(&file); err != nil || !profile.IsPprof(file.Bytes()) || profile.IsPprof([]byte(program)) {
		t.Fatal("it is not known again:", err)
	}
	read, err := pprof.Parse(&file)
	if err != nil {
		t.Fatal(err)
	}
	var stacks []string
	var sum int64
	for _, s := range read.Sample {
		var names []string
		for _, l := range s.Location {
			names = append(names, l.Line[0].Function.Name)
		}
		if len(names) > 110 {
			t.Errorf("a stack of %d", len(names))
		}
		stacks, sum = append(stacks, strings.Join(names, ", ")), sum+s.Value[0]
	}
	if !slices.Contains(stacks, "MUCH, LAMBDA test:4:44, BOTH, MAIN, (top level)") || sum != read.DurationNanos {
		t.Errorf("%d of %d ns in %.2000q", sum, read.DurationNanos, stacks)
	}
}
