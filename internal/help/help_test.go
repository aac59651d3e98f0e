package help_test

import (
	"context"
	"errors"
	"flag"
	"os"
	"testing"

	"github.com/google/go-cmp/cmp"

	"lisp15/eval"
	"lisp15/internal/help"
	"lisp15/internal/machine"
)

var update = flag.Bool("update", false, "rewrite docs/reference.md")

func TestEveryBuiltinHasHelp(t *testing.T) {
	manual, additions := machine.Builtins()
	for _, name := range append(manual, additions...) {
		if _, ok := help.Find(name); !ok {
			t.Error("no help for", name)
		}
	}
}

func TestExamples(t *testing.T) {
	for _, e := range help.All() {
		v, err := eval.New(eval.Options{}).Eval(context.Background(), "example", e.Example)
		got := v.String()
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
	const path = "../../docs/reference.md"
	if *update {
		if err := os.WriteFile(path, []byte(help.Markdown()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	page, _ := os.ReadFile(path)
	if diff := cmp.Diff(help.Markdown(), string(page)); diff != "" {
		t.Error("run go test ./internal/help -update:", diff)
	}
}
