package shapes_test

import (
	"strings"
	"testing"

	"lisp15/internal/core"
	"lisp15/internal/core/shapes"
	"lisp15/internal/core/text"
	"lisp15/sexpr"
)

func read(t *testing.T, written string) core.Value {
	t.Helper()
	form, err := (&sexpr.Reader{Scanner: text.NewScanner("", text.Lines(written, 1)), Heap: core.NewHeap()}).Read()
	if err != nil {
		t.Fatal(err)
	}
	return form
}

const later = `
DEFUN:      name EXPR FEXPR variables form...
DEFUN/list: datum variables form...
`

func TestWhatAFormDefines(t *testing.T) {
	for form, want := range map[string]string{
		"(DE G (X) X)":                             "G name",
		"(DF G (L A) L)":                           "G fexpr",
		"(DEFUN G FEXPR (L) L)":                    "G fexpr",
		"(DEFUN (G PROPERTY) (L) L)":               "",
		"(DEFINE '((G CAR) (H CDR)))":              "G name H name",
		"(DEFINE TABLE)":                           "",
		"(DEFLIST '((G (LAMBDA (L A) L))) 'FEXPR)": "G fexpr",
		"(DEFLIST '((G RED)) 'COLOUR)":             "",
		"(DEFPROP G (LAMBDA (X) X) EXPR)":          "G name",
		"(PUTPROP 'G (MAKE) 'EXPR)":                "",
		"(ARRAY '((A (2) LIST)))":                  "A name",
		"(CSET 'K (MAKE))":                         "K variable",
		"(LABEL G CAR)":                            "",
		"(CAR '((G H)))":                           "",
	} {
		var got []string
		for _, d := range shapes.With(later).Defines(read(t, form), false) {
			got = append(got, d.Name.Name, string(d.As))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s defines %v, want %s", form, got, want)
		}
	}
}

func TestWhatAFormBinds(t *testing.T) {
	for form, want := range map[string]string{
		"(LAMBDA (X Y) Z)":      "(X Y)",
		"(PROG (X) (Y))":        "(X)",
		"(DEFUN G FEXPR (L) L)": "(L)",
		"(DEFUN FEXPR (L) (M))": "(L)",
		"(DE G)":                "NIL",
		"(SPECIAL '(X))":        "NIL",
		"(LIST (X) Y)":          "NIL",
	} {
		if got := sexpr.String(core.List(shapes.With(later).Bound(read(t, form))...), 80); got != want {
			t.Errorf("%s binds %s, want %s", form, got, want)
		}
	}
}
