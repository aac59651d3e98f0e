package tests

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	fenced = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	link   = regexp.MustCompile(`\]\(([^)#:]+)[^):]*\)`)
)

// An example in the docs is a fenced block. In "console", lines after "$ " are commands; in "repl",
// lines after "> " and "... " are typed; the rest is what they print, where "..." stands for anything.
// A "go" block is a program in a module of its own, which prints the "text" block after it.
func TestDocs(t *testing.T) {
	for _, path := range append(glob(t, "../docs/*.md"), "../README.md") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			page, dir := contents(t, path), t.TempDir()
			if err := os.CopyFS(filepath.Join(dir, "examples"), os.DirFS("../examples")); err != nil {
				t.Fatal(err)
			}
			var typed, answers string
			blocks := fenced.FindAllStringSubmatch(page, -1)
			for i, block := range blocks {
				switch block[1] {
				case "console":
					commands, want := split(block[2], "$ ")
					if strings.HasPrefix(commands, "go run") {
						expectOutput(t, "..", "", commands, want)
					} else {
						expectOutput(t, dir, "", commands, want)
					}
				case "repl":
					input, want := split(block[2], "> ", "... ")
					typed, answers = typed+input, answers+want
				case "go":
					expectOutput(t, newModule(t, block[2]), "", "go run -mod=mod .", blocks[i+1][2])
				}
			}
			if typed != "" {
				expectOutput(t, dir, typed, "lisp15", strings.ReplaceAll(answers, "repl:", "stdin:"))
			}
			for _, target := range link.FindAllStringSubmatch(fenced.ReplaceAllString(page, ""), -1) {
				if _, err := os.Stat(filepath.Join(filepath.Dir(path), target[1])); err != nil {
					t.Error("a broken link:", err)
				}
			}
		})
	}
}

func split(block string, prompts ...string) (input, output string) {
	for line := range strings.Lines(block) {
		rest := line
		for _, prompt := range prompts {
			rest = strings.TrimPrefix(rest, prompt)
		}
		if rest == line {
			output += line
		} else {
			input += rest
		}
	}
	return input, output
}

func expectOutput(t *testing.T, dir, input, commands, want string) {
	t.Helper()
	shell := exec.Command("sh", "-c", commands)
	shell.Dir, shell.Stdin = dir, strings.NewReader(input)
	got, _ := shell.CombinedOutput() // some examples are of errors
	pattern := strings.NewReplacer("\\.\\.\\.\n", "(?s:.*)", `\.\.\.`, ".*").Replace(regexp.QuoteMeta(want))
	if !regexp.MustCompile("^" + pattern + "$").Match(got) {
		t.Errorf("%s%s\nprints:\n%s\nwant:\n%s", commands, input, got, want)
	}
}

func newModule(t *testing.T, program string) string {
	t.Helper()
	dir := t.TempDir()
	root, _ := filepath.Abs("..")
	mod := strings.Replace(contents(t, "../go.mod"), "module lisp15", "module host", 1) + "\nrequire lisp15 v0.0.0\nreplace lisp15 => " + root + "\n"
	for name, text := range map[string]string{"go.mod": mod, "go.sum": contents(t, "../go.sum"), "main.go": program} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestTheTestsThatTheDocsNameExist(t *testing.T) {
	var sources strings.Builder
	for _, pattern := range []string{"../*/*_test.go", "../internal/*/*_test.go", "../internal/*/*/*_test.go"} {
		for _, path := range glob(t, pattern) {
			sources.WriteString(contents(t, path))
		}
	}
	for _, path := range glob(t, "../docs/*.md") {
		for _, name := range regexp.MustCompile(`\bTest[A-Z]\w+`).FindAllString(contents(t, path), -1) {
			if !strings.Contains(sources.String(), "func "+name+"(") {
				t.Errorf("%s names %s, which is no test", path, name)
			}
		}
	}
}
