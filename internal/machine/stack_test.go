package machine

import (
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/machine/compile"
	"lisp15/sexpr"
)

// drawStack returns the first two columns of the picture in records.go, a row on each line.
func drawStack(m *Machine) string {
	names := map[*compile.Instr]string{
		tail:                  "tail",
		points[afterArgument]: "afterArgument",
		points[afterBody]:     "afterBody",
		points[afterCall]:     "afterCall",
	}
	var rows []string
	for i, v := range m.stack[:m.sp] {
		for _, f := range m.frames {
			if int(f.sp) == i {
				rows = append(rows, "frame "+names[f.call])
			}
		}
		if v.IsCode() {
			rows = append(rows, strconv.Itoa(i)+" "+names[core.As[compile.Instr](v)])
		} else {
			rows = append(rows, fmt.Sprint(i, " ", Brief(v)))
		}
	}
	rows = append(rows, "in hand "+names[m.in])
	return strings.Join(rows, "\n")
}

// pictureInComment returns the first two columns of the picture as records.go has it.
func pictureInComment(t *testing.T) string {
	source, err := os.ReadFile("records.go")
	if err != nil {
		t.Fatal(err)
	}
	row := regexp.MustCompile(`(?m)^//\t *(frame|in hand|\d+) +(\S+(?: \S+)*)`)
	var rows []string
	for _, columns := range row.FindAllStringSubmatch(string(source), -1) {
		rows = append(rows, columns[1]+" "+columns[2])
	}
	return strings.Join(rows, "\n")
}

func TestThePictureOfTheStackIsTrue(t *testing.T) {
	var got string
	m := New(Options{}, &Library{
		Invent: func(string) *Builtin { return nil },
		Builtins: []*Builtin{
			Binary("CONS", func(_ *Call, x, y Value) Value { return core.Cons(x, y) }),
			Unary("ADD1", func(c *Call, x Value) Value {
				got = drawStack(c.m())
				return x
			}),
		},
	})
	read := func(source string) Value {
		r := sexpr.Reader{Scanner: text.NewScanner("test", text.Lines(source, 1)), Heap: m.heap}
		v, err := r.Read()
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
	m.rplacd(&read("NEXT").Symbol().Cell, read("(EXPR (LAMBDA (N) (CONS N (ADD1 N))))"))
	if _, err := m.Eval(t.Context(), read("(NEXT 7)"), 0); err != nil {
		t.Fatal(err)
	}
	if want := pictureInComment(t); got != want {
		t.Errorf("the stack is\n%s\nbut records.go shows\n%s", got, want)
	}
}
