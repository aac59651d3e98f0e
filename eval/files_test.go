package eval_test

import (
	"os"
	"strings"
	"testing"

	"lisp15/eval"
)

func TestAFileIsReplacedOnlyIfTheHostAllowsIt(t *testing.T) {
	root, err := os.OpenRoot(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer root.Close()
	if err := root.WriteFile("data", []byte("OLD"), 0o666); err != nil {
		t.Fatal(err)
	}
	holds := func(want string) {
		t.Helper()
		if data, err := root.ReadFile("data"); strings.TrimSpace(string(data)) != want {
			t.Errorf("it holds %q, not %s: %v", data, want, err)
		}
	}
	const write = "(PROG () (OPEN 'DATA NIL 'OUTPUT) (WRS 'DATA) (PRINT 'NEW) (WRS NIL))"
	options := eval.Options{Dialect: eval.Lisp360, Files: root, MaxSteps: 10_000}
	if e := failure(t, eval.New(options), write); !strings.Contains(e.Message, "Options.ReplaceFiles") {
		t.Error(e)
	}

	options.ReplaceFiles = true
	lisp := eval.New(options)
	_ = failure(t, lisp, write+"(PROG () L (GO L))")
	if lisp.Finish(t.Context()) == nil {
		t.Error("nothing says that the new file was dropped")
	}
	expect(t, lisp, write, "NIL")
	holds("OLD")
	expect(t, lisp, "(CLOSE 'DATA)", "DATA")
	holds("NEW")
}
