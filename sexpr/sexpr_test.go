package sexpr

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"lisp15/internal/core"
	"lisp15/internal/core/shapes"
	"lisp15/internal/core/text"
)

// readAll returns each S-expression as PRINT shows it, and each error as its code and place.
func readAll(source string) (values []core.Value, shown string) {
	r := Reader{Scanner: text.NewScanner("", text.Lines(source, 1)), Heap: core.NewHeap()}
	var parts []string
	for r.SkipSpace() != text.EOF {
		if v, err := r.Read(); err != nil {
			parts = append(parts, fmt.Sprintf("%s@%d:%d", err.Code, err.Pos.Line, err.Pos.Col))
		} else {
			values, parts = append(values, v), append(parts, String(v, math.MaxInt))
		}
	}
	return values, strings.Join(parts, " | ")
}

var readings = map[string]string{
	"(a,b . c) ()":                       "(A B . C) | NIL",
	"(1.5) (1 . 5) (A.1) (1.A) (1.2.3)":  "(1.5) | (1 . 5) | (A . 1) | (1 . A) | (1.2 . 3)",
	"6.0E1 600.00e-1 1E3 -0.0 1.0E20":    "60.0 | 60.0 | 1000.0 | -0.0 | 1.0E20",
	"777Q 1Q2 -3Q 400000000000Q":         "777Q | 1Q2 | -3Q | -0Q",
	"+ - 1+ 1ST +5 99999999999999999999": "+ | - | 1+ | 1ST | 5 | 99999999999999999999",
	"'x ''(a) don't *true*":              "(QUOTE X) | (QUOTE (QUOTE (A))) | DON'T | *T*",
	"$$/a (b/ $$$;$ ; comment":           "a (b | ;",
	"))) A":                              "R1@1:1 | A",
	"(. A) B":                            "R1@1:2 | B",
	"(A . B C (D)) E":                    "R2@1:8 | E",
	"(A .) B":                            "R2@1:5 | B",
	"(A \x01) B":                         "R3@1:4 | B",
	"$$/AB\nC":                           "R3@1:1 | C",
	"(8Q 1) 1.0E999":                     "R6@1:2 | R6@1:8",
	"'":                                  "R4@1:1",
	"(A\n  (B)\n(C)\n(D\n(E)":            "R4@1:1 | (C) | R4@4:1 | (E)",
}

func TestRead(t *testing.T) {
	for source, want := range readings {
		if _, got := readAll(source); got != want {
			t.Errorf("%q reads as %s, want %s", source, got, want)
		}
	}
}

func TestDeepListsNeedNoGoStack(t *testing.T) {
	deep := strings.Repeat("(", maxNesting) + "A" + strings.Repeat(")", maxNesting)
	if _, got := readAll(deep); got != deep {
		t.Error("a list at the limit does not print as it was read")
	}
	if _, got := readAll("(" + deep + ") B"); got != fmt.Sprintf("@1:%d | B", maxNesting+1) {
		t.Errorf("a list past the limit reads as %.40s", got)
	}
}

func TestPrintMarksCyclesButNotSharing(t *testing.T) {
	shared := core.List(core.Integer(1))
	list := core.List(shared, shared, core.Nil)
	last := list.Cdr().Cdr().Cell()
	last.Car, last.Cdr = list, list.Cdr()
	for range 2 { // the marks must be gone afterwards, even if the printing was cut short
		if got := String(list, 5) + String(list, 99); got != "((1) ...((1) (1) #<cycle> . #<cycle>)" {
			t.Error(got)
		}
	}
}

func FuzzRead(f *testing.F) {
	for source := range readings {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		values, _ := readAll(source)
		for _, v := range values {
			written := Pretty(v, 0, 30, Spell, shapes.Standard())
			if _, again := readAll("\n" + written); again != String(v, math.MaxInt) {
				t.Errorf("%s reads back as %s", written, again)
			}
		}
	})
}
