package compile_test

import (
	"os"
	"strings"
	"testing"

	"lisp15/internal/machine"
	"lisp15/internal/machine/compile"
	"lisp15/internal/testing/transcript"
)

// The tests in this file use the real machine and its library, where the others use a small stand-in.

// listingAfter runs a program, and returns the listing of the function name. It returns "" if that is not compiled.
func listingAfter(program, name string) string {
	s := transcript.New(machine.Options{})
	s.Run(program)
	code := s.Machine.CodeOf(s.Machine.Heap().Find(name))
	if code == nil {
		return ""
	}
	return code.Disassemble()
}

func contents(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// between returns the text from the first start to the next end.
func between(t *testing.T, text, start, end string) string {
	t.Helper()
	_, rest, started := strings.Cut(text, start)
	inside, _, ended := strings.Cut(rest, end)
	if !started || !ended {
		t.Fatalf("there is nothing between %q and %q", start, end)
	}
	return inside
}

func TestTheListingInTheArchitecturePageIsReal(t *testing.T) {
	section := between(t, contents(t, "../../../docs/architecture.md"), "### Compiled code can be printed", "\n### ")
	definition := between(t, section, "```lisp\n", "```")
	shown := between(t, section, "```text\n", "```")
	if got := listingAfter(definition+strings.Repeat("(LEAVES 'A)", 16), "LEAVES"); got != shown {
		t.Errorf("the page shows\n%sbut the code is\n%s", shown, got)
	}
}

func TestAFunctionIsCompiledOnItsSixteenthCall(t *testing.T) {
	for calls, want := range map[int]string{15: "", 16: " 0  load X; Cons X\n 1  Return\n"} {
		if got := listingAfter("(DE TWICE (X) (CONS X X))"+strings.Repeat("(TWICE 'A)", calls), "TWICE"); got != want {
			t.Errorf("after %d calls the code is %q, want %q", calls, got, want)
		}
	}
}

func TestTheWorkedExampleCompilesAsItSays(t *testing.T) {
	example := compile.WorkedExample(t)
	got := listingAfter(example.Program+strings.Repeat("(REST '(A B))", 16), "REST")
	compile.ExpectListing(t, example.Program, got, example.Listing)
}
