package tests

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/internal/record"
	"lisp15/internal/replay"
	"lisp15/internal/source"
	"lisp15/sexpr"
)

// matches compares a row's last line of output with what testdata/README.md says it expects.
func matches(got, want string) bool {
	if strings.HasPrefix(got, "ERROR") || strings.HasPrefix(want, "ERROR") {
		code, words, _ := strings.Cut(want, ": ")
		return strings.HasPrefix(got, code+":") && strings.Contains(got, words)
	}
	x, _ := sexpr.ParseNumber(got)
	y, _ := sexpr.ParseNumber(want)
	if x.Kind() == core.KindFloat && y.Kind() == core.KindFloat {
		return math.Abs(x.Float64()-y.Float64()) <= 1e-6*math.Abs(y.Float64())
	}
	return got == want || want == "-"
}

func checkTable(t *testing.T, path string, o machine.Options) {
	t.Helper()
	s := newTranscript(o)
	s.Syntax = source.Doublets
	for row := range strings.Lines(contents(t, path)) {
		row = strings.TrimSuffix(row, "\n")
		if syntax, ok := strings.CutPrefix(row, "# syntax: "); ok {
			s.Syntax = map[string]source.Syntax{"forms": source.Forms, "mexpr": source.Mexpr}[syntax]
		} else if input, want, ok := strings.Cut(row, "\t"); ok {
			if got := s.last(input); !matches(got, want) {
				t.Fatalf("%v, seed %d: %s\n got %s\nwant %s", o.Mode, o.Seed, input, got, want)
			}
		}
	}
}

func TestTables(t *testing.T) {
	for _, path := range append(glob(t, "testdata/conformance/*.tsv"), glob(t, "testdata/tables/*.tsv")...) {
		t.Run(strings.TrimPrefix(path, "testdata/"), func(t *testing.T) {
			seeds := 1
			if strings.Contains(path, "processes") {
				seeds = 12
			}
			for i := range seeds * len(modes) {
				checkTable(t, path, machine.Options{Mode: modes[i%len(modes)], Seed: uint64(i / len(modes)), MaxDepth: 1_100_000})
			}
		})
	}
}

// Recording turns the inner loop off, so this also checks the machine without it.
func TestEveryStrategyReplaysTheTables(t *testing.T) {
	for _, name := range []string{"conformance/7090-bindings", "conformance/7090-interpreter", "conformance/processes", "conformance/control", "tables/control", "tables/processes"} {
		comparison := replay.NewComparison()
		checkTable(t, "testdata/"+name+".tsv", machine.Options{Record: func(e record.Event) {
			if comparison.Events < 200_000 {
				comparison.Play(e)
			}
		}})
		if comparison.Err != nil || comparison.Lookups == 0 {
			t.Errorf("%s: %v, in %d look-ups", name, comparison.Err, comparison.Lookups)
		}
	}
}

func TestInputs(t *testing.T) {
	for _, path := range glob(t, "testdata/inputs/*") {
		if ext := filepath.Ext(path); ext != ".out" {
			if diff := cmp.Diff(contents(t, strings.TrimSuffix(path, ext)+".out"), lisp15(t, path)); diff != "" {
				t.Error(path, diff)
			}
		}
	}
}

func TestExamples(t *testing.T) {
	for _, path := range glob(t, "../examples/*") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			golden := filepath.Join("testdata/examples", filepath.Base(path)+".out")
			if *update {
				if err := os.WriteFile(golden, []byte(lisp15(t, path)), 0o644); err != nil {
					t.Fatal(err)
				}
			}
			want := contents(t, golden)
			for _, mode := range modes {
				// Only a picture of the tree may differ.
				if got := lisp15(t, "--binding", fmt.Sprint(mode), path); got != want && (mode == modes[0] || !strings.Contains(want, "ROOT")) {
					t.Error(mode, cmp.Diff(want, got))
				}
			}
			for _, notation := range []string{"mexpr", "sexpr"} {
				translated := lisp15(t, "--translate", notation, path)
				if path = filepath.Join(t.TempDir(), notation); os.WriteFile(path, []byte(translated), 0o644) != nil {
					t.Fatal("cannot write", path)
				}
				if diff := cmp.Diff(want, lisp15(t, path)); diff != "" {
					t.Error("as", notation, diff)
				}
			}
		})
	}
}
