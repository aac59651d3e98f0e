package check_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"lisp15/internal/console"
	"lisp15/internal/core/text"
	"lisp15/internal/session"
	"lisp15/internal/session/check"
)

func findings(t testing.TB, program string) []check.Finding {
	t.Helper()
	found, err := console.Check(t.Context(), session.Options{}, []session.File{{Name: "program", Lines: text.Lines(program, 1)}})
	if err != nil {
		t.Fatal(session.Describe(err))
	}
	return found
}

// files returns the text of each file that matches a pattern, by its path.
func files(t testing.TB, patterns ...string) map[string]string {
	t.Helper()
	texts := map[string]string{}
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(pattern)
		if len(paths) == 0 {
			t.Fatal("nothing matches", pattern)
		}
		for _, path := range paths {
			data, _ := os.ReadFile(path)
			lines, err := text.Decode(data, 1)
			if err != nil {
				t.Fatal(path, err)
			}
			for _, line := range lines {
				texts[path] += line.Text + "\n"
			}
		}
	}
	return texts
}

// In testdata, a comment has ### and a pattern for each finding on its line.
func TestFindings(t *testing.T) {
	for path, program := range files(t, "testdata/*.*") {
		got := map[int][]string{}
		for _, f := range findings(t, program) {
			got[f.Pos.Line] = append(got[f.Pos.Line], f.Message())
		}
		for i, line := range strings.Split(program, "\n") {
			var want []string
			if !strings.HasPrefix(line, ";") {
				want = strings.Split(line, " ### ")[1:]
			}
			if !slices.EqualFunc(want, got[i+1], func(pattern, message string) bool { return regexp.MustCompile(pattern).MatchString(message) }) {
				t.Errorf("%s:%d: got %q, want %q", path, i+1, got[i+1], want)
			}
		}
	}
}

func TestCorrectProgramsHaveNoFindings(t *testing.T) {
	const root = "../../../"
	programs := files(t, root+"examples/*", root+"web/lessons/*", root+"tests/testdata/bench/*.lisp",
		root+"tests/testdata/bench/*/*.lisp", root+"tests/testdata/inputs/*")
	// What a page has typed at the REPL is one program, less the examples of slips.
	slip := regexp.MustCompile(`: error [AFR]\d|: warning`)
	example := regexp.MustCompile("(?ms)^```repl\n.*?^```$")
	typed := regexp.MustCompile(`(?m)^(?:>|\.\.\.) ([^:].*\n)`)
	for path, page := range files(t, root+"docs/*.md", root+"README.md") {
		for _, block := range example.FindAllString(page, -1) {
			for _, line := range typed.FindAllStringSubmatch(block, -1) {
				if !slip.MatchString(block) {
					programs[path] += line[1]
				}
			}
		}
	}
	for path, program := range programs {
		if filepath.Ext(path) == ".out" {
			continue
		}
		for _, f := range findings(t, program) {
			t.Errorf("%s:%d: %s", path, f.Pos.Line, f.Message())
		}
	}
}

// These are the sums in the comments at the top of costs.go and mend.go. If they change, so must the comments.
func TestRivalRepairs(t *testing.T) {
	const program = "(DE G (X Y) (CONS (CAR X Y))"
	const lastY, end, never = 12, 15, -1 // indexes of tokens
	s := session.New(session.Options{})
	reader := s.Reader(text.NewScanner("program", text.Lines(program, 1)))
	reader.More()
	item := reader.Next()
	for _, c := range []struct{ closeAt, before, cost, outlook int }{
		{never, lastY, 0, 100}, {never, lastY + 1, 120, 220}, {never, end, 240, 340}, {end, end, 340, 340},
		{lastY, lastY, 108, 108}, {lastY, lastY + 1, 108, 108}, {lastY, end, 108, 108},
	} {
		got := s.Adviser.Checker().Sums(item, c.closeAt)[c.before]
		if got != (check.Sum{Cost: c.cost, Outlook: c.outlook}) {
			t.Errorf("got %+v, want %+v", got, c)
		}
	}
	found := findings(t, program)
	if len(found) != 1 || found[0].Problem != "a ) is missing here" || found[0].Pos.Col != len("(DE G (X Y) (CONS (CAR X")+1 {
		t.Errorf("the findings are %v", found)
	}
}

func TestATokenStaysSmall(t *testing.T) {
	if check.TokenBytes > 40 {
		t.Errorf("a token takes %d bytes", check.TokenBytes)
	}
}

// slips has ways to spoil a line: a pattern, and what takes the place of one match of it.
var slips = [][2]string{
	{`\)`, ""}, {`\)`, "))"}, {`\((\w)`, " $1"}, {`\(C([AD])R `, "(CR$1 "}, {`\(COND`, "(C0ND"}, {`QUOTE`, "QOUTE"}, {`LAMBDA`, "LAMDBA"},
	{`\((CAR \w+)\)`, "$1"},
}

// Several slips are made at once, with and without indentation. Not every one can be placed, so the shares are tested.
func TestASpoiltDeck(t *testing.T) {
	const path = "../../../examples/wang.job"
	deck := strings.Split(regexp.MustCompile(` *WANG\d+`).ReplaceAllString(files(t, path)[path], ""), "\n")
	first := slices.IndexFunc(deck, func(line string) bool { return strings.Contains(line, "LAMBDA") })
	end := first + slices.IndexFunc(deck[first:], func(line string) bool { return strings.TrimSpace(line) == "))" })
	var made, found, reported, stray int
	random := rand.New(rand.NewPCG(19, 62))
	for round := range 60 {
		lines := slices.Clone(deck)
		flat := round%2 == 0
		var spoilt []int
		for i := first; i < end; i++ {
			slip := slips[random.IntN(len(slips))]
			pattern := regexp.MustCompile(slip[0])
			if matches := pattern.FindAllStringIndex(lines[i], -1); matches != nil && random.IntN(4) == 0 {
				at := matches[random.IntN(len(matches))]
				lines[i] = lines[i][:at[0]] + pattern.ReplaceAllString(lines[i][at[0]:at[1]], slip[1]) + lines[i][at[1]:]
				spoilt = append(spoilt, i+1)
			}
			if flat {
				lines[i] = strings.TrimSpace(lines[i])
			}
		}
		var blamed []int
		for _, f := range findings(t, strings.Join(lines, "\n")) {
			blamed = append(blamed, f.Pos.Line)
		}
		made += len(spoilt)
		found += near(spoilt, blamed)
		reported += len(blamed)
		stray += len(blamed) - near(blamed, spoilt)
	}
	t.Logf("found %d of %d slips, with %d findings, of which %d are near none", found, made, reported, stray)
	if made < 200 || found*100 < made*95 || stray*100 > made*3 || reported*100 > made*110 {
		t.Fail()
	}
}

// near returns how many of some lines are within one of any of the others.
func near(some, others []int) (n int) {
	for _, line := range some {
		if slices.ContainsFunc(others, func(other int) bool { return line-1 <= other && other <= line+1 }) {
			n++
		}
	}
	return n
}

// large returns programs of about n tokens that would show time or depth that is more than linear.
func large(n int) map[string]string {
	numbered := func(format string) string {
		var b strings.Builder
		for i := range n / 10 {
			fmt.Fprintf(&b, format, i)
		}
		return b.String()
	}
	return map[string]string{
		"one definition": "(DE G (X) (PROG ()\n" + numbered("L%d (COND (X (GO L%[1]d)))\n") + "(CAR X))",
		"unknown names":  numbered("(DE G%d (X) (H%[1]dZ X))\n"),
		"deep":           strings.Repeat("(CAR ", n/3) + "X" + strings.Repeat(")", n/3),
		"never closed":   strings.Repeat("(CAR ", n/2),
		"garbage":        numbered("(. '%d ) COND ((LAMBDA ]\n"),
	}
}

func TestLargePrograms(t *testing.T) {
	for name, program := range large(1000) {
		if len(findings(t, program)) == 0 {
			t.Errorf("%s: no finding", name)
		}
	}
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20)) // which recursion would overflow
	if found := findings(t, large(60_000)["deep"]); len(found) != 1 {
		t.Errorf("deep: %v", found)
	}
}

func BenchmarkLargePrograms(b *testing.B) {
	for _, n := range []int{100_000, 400_000} {
		for name, program := range large(n) {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				for b.Loop() {
					findings(b, program)
				}
			})
		}
	}
}

func FuzzCheck(f *testing.F) {
	for _, program := range files(f, "testdata/*.*") {
		for line := range strings.Lines(program) {
			f.Add(line)
		}
	}
	f.Fuzz(func(t *testing.T, program string) {
		lines := len(text.Lines(program, 1))
		for _, found := range findings(t, program) {
			if found.Pos.Line < 1 || found.Pos.Line > lines || found.Problem == "" || strings.HasPrefix(found.Problem, "expected ,") {
				t.Errorf("%v: %s", found.Pos, found.Message())
			}
		}
	})
}
