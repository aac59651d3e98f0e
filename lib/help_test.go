package lib_test

import (
	"errors"
	"flag"
	"os"
	"testing"

	"github.com/google/go-cmp/cmp"

	"lisp15/eval"
	"lisp15/internal/session"
)

var update = flag.Bool("update", false, "rewrite docs/reference.md")

func TestEveryBuiltinHasHelp(t *testing.T) {
	for _, name := range session.Dialects() {
		s := session.New(session.Options{Dialect: name})
		for symbol := range s.Machine.Heap().Symbols() {
			if _, listed := s.Help(symbol.Name); !listed && s.Machine.IsFunction(symbol) {
				t.Error(name, "has no help for", symbol.Name)
			}
		}
	}
}

func TestExamples(t *testing.T) {
	dialectOf := map[string]eval.Dialect{} // by the Whose of its entries
	for _, name := range session.Dialects() {
		for _, e := range session.New(session.Options{Dialect: name}).Dialect().Help() {
			dialectOf[e.Whose] = eval.Dialect(name)
		}
	}
	for _, e := range session.Reference() {
		in := eval.New(eval.Options{Dialect: dialectOf[e.Whose]})
		v, err := in.Eval(t.Context(), "example", e.Example)
		got := in.Format(v)
		if failure := new(eval.Error); errors.As(err, &failure) {
			failure.Pos = eval.Position{}
			got = failure.Error()
		}
		if got != e.Result {
			t.Errorf("%s gives %s, want %s", e.Example, got, e.Result)
		}
	}
}

func TestReferenceIsCurrent(t *testing.T) {
	const path = "../docs/reference.md"
	want := "# Reference\n\nThis is the text of the REPL's `:help NAME`. `go test ./lib -update` generates it from the `.help` files.\n" +
		"A function marked \"the manual's\" is in Appendix A of the 1962 manual. One marked \"ours\" is an addition, and if your\n" +
		"program defines the same name, yours is used.\n" + session.Reference().Markdown()
	if *update {
		if err := os.WriteFile(path, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	page, _ := os.ReadFile(path)
	if diff := cmp.Diff(want, string(page)); diff != "" {
		t.Error("run go test ./lib -update:", diff)
	}
}
