package compile

import (
	"go/doc/comment"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"lisp15/internal/core"
	"lisp15/sexpr"
)

// Unfolded is the worked example at the top of unfold.go. It is exported for machine_test.go, which checks the listing.
type Unfolded struct {
	Text                      string // the whole comment
	Program, Residue, Listing string // its three indented blocks
}

// ExpectListing is expectListing, for machine_test.go.
var ExpectListing = expectListing

// WorkedExample reads the example out of unfold.go.
func WorkedExample(t *testing.T) Unfolded {
	t.Helper()
	file, err := parser.ParseFile(token.NewFileSet(), "unfold.go", nil, parser.ParseComments)
	if err != nil {
		t.Fatal(err)
	}
	text := file.Comments[0].Text()
	var blocks []string
	for _, block := range new(comment.Parser).Parse(text).Content {
		if code, ok := block.(*comment.Code); ok {
			blocks = append(blocks, code.Text)
		}
	}
	if len(blocks) != 3 {
		t.Fatalf("the example has %d indented blocks, want a program, a residue and a listing", len(blocks))
	}
	return Unfolded{Text: text, Program: blocks[0], Residue: blocks[1], Listing: blocks[2]}
}

func TestTheWorkedExampleLeavesTheResidueThatItShows(t *testing.T) {
	example := WorkedExample(t)
	w := newWorld()
	w.roles["CADR"] = Role{Inline: Inline{Op: Path, Bits: PathBits("AD"), Folding: Pure}, Defined: true}
	program := w.read("(" + example.Program + ")")
	df, _ := core.Elements(program.Car())
	de, _ := core.Elements(program.Cdr().Car())
	name, call := df[1].Symbol().Name, de[3]
	w.roles[name] = fexpr
	w.sources[name] = core.List(w.heap.Intern("LAMBDA"), df[2], df[3])

	residue, ok := newCompiler(w, call).unfold(call, 0, fexpr)
	if got := sexpr.String(residue.form, 200); !ok || got != strings.TrimSpace(example.Residue) {
		t.Errorf("the residue is %s, but the example shows %s", got, example.Residue)
	}
}

func TestTheWorkedExampleNamesFunctionsThatExist(t *testing.T) {
	paths, _ := filepath.Glob("*.go")
	var source []byte
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		source = append(source, data...)
	}
	named := regexp.MustCompile(`\[(?:(\w+)\.)?(\w+)\]`).FindAllStringSubmatch(WorkedExample(t).Text, -1)
	if len(named) == 0 {
		t.Fatal("the example names no functions")
	}
	for _, match := range named {
		receiver, name := match[1], match[2]
		declaration := "\nfunc " + name + "("
		if receiver != "" {
			declaration = " *" + receiver + ") " + name + "("
		}
		if !strings.Contains(string(source), declaration) {
			t.Errorf("the example names %s, which does not exist", match[0])
		}
	}
}
