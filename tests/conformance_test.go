package tests

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
	"lisp15/internal/session"
	"lisp15/internal/testing/transcript"
	"lisp15/internal/watch/record"
	"lisp15/internal/watch/replay"
)

func checkTable(t *testing.T, path string, o machine.Options) {
	t.Helper()
	options := session.Options{Options: o, Syntax: source.Doublets}
	s := transcript.NewWith(options)
	for row := range strings.Lines(contents(t, path)) {
		row = strings.TrimSuffix(row, "\n")
		if syntax, ok := strings.CutPrefix(row, "# syntax: "); ok {
			options.Syntax = map[string]source.Syntax{"forms": source.Forms, "mexpr": source.Mexpr}[syntax]
			s = transcript.NewWith(options)
		} else if dialect, ok := strings.CutPrefix(row, "# dialect: "); ok {
			s.Speak(dialect)
		} else if input, want, ok := strings.Cut(row, "\t"); ok {
			if got := s.Last(input); !transcript.Matches(got, want) {
				t.Fatalf("%v, tier %d, seed %d: %s\n got %s\nwant %s", o.Mode, o.Tier, o.Seed, input, got, want)
			}
		}
	}
}

func TestTables(t *testing.T) {
	for _, path := range append(glob(t, "testdata/conformance/*.tsv"), glob(t, "testdata/tables/*.tsv")...) {
		t.Run(strings.TrimPrefix(path, "testdata/"), func(t *testing.T) {
			t.Parallel()
			if testing.Short() {
				checkTable(t, path, machine.Options{MaxDepth: 1_100_000})
				return
			}
			seeds := 1
			if strings.Contains(path, "processes") {
				seeds = 6
			}
			for i := range seeds * len(transcript.Modes) {
				for _, tier := range transcript.Tiers {
					checkTable(t, path, machine.Options{Mode: transcript.Modes[i%len(transcript.Modes)], Tier: tier, Seed: uint64(i / len(transcript.Modes)), MaxDepth: 1_100_000})
				}
			}
		})
	}
}

// Recording turns the inner loop off, so this also checks the machine without it.
func TestEveryStrategyReplaysTheTables(t *testing.T) {
	for _, name := range []string{"conformance/7090-bindings", "conformance/7090-interpreter", "conformance/processes", "conformance/control", "tables/control", "tables/processes"} {
		comparison := replay.NewComparison()
		checkTable(t, "testdata/"+name+".tsv", machine.Options{Tier: transcript.Tiers[len(name)%3], Watch: record.To(func(e record.Event) {
			if comparison.Events < 200_000 {
				comparison.Play(e)
			}
		})})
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
			for _, mode := range transcript.Modes {
				// Only a picture of the tree may differ.
				if got := lisp15(t, "--binding", fmt.Sprint(mode), path); got != want && (mode == transcript.Modes[0] || !strings.Contains(want, "ROOT")) {
					t.Error(mode, cmp.Diff(want, got))
				}
			}
			if filepath.Ext(path) == ".lsp" { // MACLISP has only one notation
				return
			}
			for _, notation := range []string{"mexpr", "sexpr"} {
				translated := lisp15(t, "--translate", notation, path)
				path = filepath.Join(t.TempDir(), notation)
				if os.WriteFile(path, []byte(translated), 0o644) != nil {
					t.Fatal("cannot write", path)
				}
				// DE gives ADD, and the DEFINE that it is translated to gives (ADD).
				bare := func(out string) string { return listOfOneName.ReplaceAllString(out, "$1") }
				if diff := cmp.Diff(bare(want), bare(lisp15(t, path))); diff != "" {
					t.Error("as", notation, diff)
				}
			}
		})
	}
}

var listOfOneName = regexp.MustCompile(`(?m)^\(([^\s()]+)\)$`)

func TestInterpretersRunSideBySide(t *testing.T) {
	for i := range 8 {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Parallel()
			for _, table := range []string{"processes", "control", "manual"} {
				checkTable(t, "testdata/conformance/"+table+".tsv", machine.Options{Mode: transcript.Modes[i%len(transcript.Modes)], Seed: uint64(i)})
			}
		})
	}
}
