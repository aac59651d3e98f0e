package tests

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"lisp15/internal/testing/seeded"
)

var (
	update = flag.Bool("update", false, "rewrite the expected output of scripts and examples")
	binary string // the command, built for this run
)

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "lisp15")
	binary = filepath.Join(dir, "lisp15")
	if out, failure := exec.Command("go", "build", "-o", binary, "../cmd/lisp15").CombinedOutput(); errors.Join(err, failure) != nil {
		fmt.Println(string(out), err, failure)
		os.Exit(1)
	}
	os.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
	status := m.Run()
	os.RemoveAll(dir)
	os.Exit(status)
}

// lisp15 runs the command, and returns its standard output.
func lisp15(t testing.TB, args ...string) string {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	out, err := exec.CommandContext(ctx, binary, args...).Output()
	if exit := new(exec.ExitError); err != nil && (!errors.As(err, &exit) || exit.ExitCode() != 1) {
		t.Fatal(args, err)
	}
	return string(out)
}

func glob(t testing.TB, pattern string) []string {
	t.Helper()
	files, _ := filepath.Glob(pattern)
	if len(files) == 0 {
		t.Fatal("nothing matches", pattern)
	}
	return files
}

func contents(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// In a script, "status N args..." runs lisp15 and expects that exit status.
// A line that starts with [thorough] runs only with that flag.
func TestScripts(t *testing.T) {
	examples, _ := filepath.Abs("../examples")
	testscript.Run(t, testscript.Params{
		Dir: "testdata/scripts", UpdateScripts: *update,
		Setup: func(e *testscript.Env) error { e.Setenv("EXAMPLES", examples); return nil },
		Condition: func(name string) (bool, error) {
			if name != "thorough" {
				return false, fmt.Errorf("unknown condition %q", name)
			}
			return seeded.Thorough(), nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": func(ts *testscript.TestScript, _ bool, args []string) {
				status, exit := "0", new(exec.ExitError)
				if err := ts.Exec("lisp15", args[1:]...); errors.As(err, &exit) {
					status = fmt.Sprint(exit.ExitCode())
				} else {
					ts.Check(err)
				}
				if status != args[0] {
					ts.Fatalf("exit status %s, want %s", status, args[0])
				}
			},
		},
	})
}
