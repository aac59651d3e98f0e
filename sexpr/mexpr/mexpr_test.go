package mexpr

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"lisp15/internal/core"
	"lisp15/internal/core/shapes"
	"lisp15/internal/core/text"
	"lisp15/internal/testing/seeded"
	"lisp15/sexpr"
)

func isFunction(name string) bool {
	return slices.Contains([]string{"CAR", "CDR", "LIST", "P", "MAKE-IT"}, name)
}

func spelled(v core.Value) string {
	return sexpr.Pretty(v, 0, math.MaxInt32, sexpr.Spell, shapes.Standard())
}

func readAll(source string) (forms []core.Value, shown string) {
	r := NewReader(text.NewScanner("", text.Lines(source, 1)), core.NewHeap(), isFunction)
	var parts []string
	for r.SkipSpace() != text.EOF {
		if skipped, _ := r.SkipComment(); skipped {
			continue
		}
		if v, err := r.Read(); err != nil {
			parts = append(parts, fmt.Sprintf("error@%d:%d", err.Pos.Line, err.Pos.Col))
		} else {
			forms, parts = append(forms, v), append(parts, spelled(v))
		}
	}
	return forms, strings.Join(parts, " | ")
}

var translations = map[string]string{
	"[a → b\n c → d]":                                                 "(COND (A B) (C D))",
	"car[x]]\n (A)\n(B)\nc":                                           "error@1:7 | (QUOTE (B)) | C",
	"[a → b c → d]":                                                   "error@1:8",
	"g[A, (B . C); T; F; NIL; -1; 'T]":                                "(G (QUOTE A) (QUOTE (B . C)) T F NIL -1 (QUOTE T))",
	"a + b * c - d / 2 + -e":                                          "(PLUS (DIFFERENCE (PLUS A (TIMES B C)) (QUOTIENT D 2)) (MINUS E))",
	"¬a ≤ b ∧ c ≠ d ∨ e":                                              "(OR (AND (NOT (NOT (GREATERP A B))) (NOT (EQUAL C D))) E)",
	"~a >= b && c != d || e":                                          "(OR (AND (NOT (NOT (LESSP A B))) (NOT (EQUAL C D))) E)",
	"∼a ≧ b ⋀ c ∼= d ⋁ e":                                             "(OR (AND (NOT (NOT (LESSP A B))) (NOT (EQUAL C D))) E)",
	"[a ≦ b ➔ a ∗ b ∕ 2 — 1]":                                         "(COND ((NOT (GREATERP A B)) (DIFFERENCE (QUOTIENT (TIMES A B) 2) 1)))",
	"(n - 1) * [a + b] + (1 + 2) * 3":                                 "(PLUS (TIMES (DIFFERENCE N 1) (PLUS A B)) (TIMES (PLUS 1 2) 3))",
	"g[(A + B); (1 + 2); (a b)]":                                      "(G (QUOTE (A + B)) (QUOTE (1 + 2)) (QUOTE (A B)))",
	"λ[[ab];g[ab-cd;n-1;make-it;x-y]][1]":                             "((LAMBDA (AB) (G (DIFFERENCE AB CD) (DIFFERENCE N 1) (FUNCTION MAKE-IT) (DIFFERENCE X Y))) 1)",
	"g[car; lambda[[x];x]; later]\nlater[]=1":                         "(G (FUNCTION CAR) (FUNCTION (LAMBDA (X) X)) (FUNCTION LATER)) | (DEFINE (QUOTE ((LATER (LAMBDA NIL 1)))))",
	"g[] = h[list; p]; h[list; p] = p":                                "(DEFINE (QUOTE ((G (LAMBDA NIL (H LIST P)))))) | (DEFINE (QUOTE ((H (LAMBDA (LIST P) P)))))",
	"g[f;t] = f[t]\nh[] = f[t]":                                       "(DEFINE (QUOTE ((G (LAMBDA (F* T*) (F* T*)))))) | (DEFINE (QUOTE ((H (LAMBDA NIL (F* T*))))))",
	"f[x]\n  = [t -> f[x]]":                                           "(DEFINE (QUOTE ((F (LAMBDA (X) (COND (T (F X))))))))",
	"parent = CDR // Baker's":                                         "(DEFINE (QUOTE ((PARENT CDR))))",
	"prog[[u]\n A[u → go[B]]\n u := 1\n B return[u]; loop: go[loop]]": "(PROG (U) A (COND (U (GO B))) (SETQ U 1) B (RETURN U) LOOP (GO LOOP))",
	"select[x; A → 1; 2]":                                             "(SELECT X ((QUOTE A) 1) 2)",
	"g[{(odd . one)}]":                                                "(G (ODD . ONE))",
	"g[x y]\nh[1]":                                                    "error@1:5 | (H 1)",
	"g[x] = [h[x → 1]\nk[1]":                                          "error@1:13 | (K 1)",
	"g[x] = [x → h[1]\nk[1]":                                          "error@1:8 | (K 1)",
	strings.Repeat("[", 3000):                                         "error@1:2001",
}

func TestRead(t *testing.T) {
	for source, want := range translations {
		if _, got := readAll(source); got != want {
			t.Errorf("%.80q reads as\n%s, want\n%s", source, got, want)
		}
	}
}

// anyForm draws the text of a form that is often sensible and sometimes not.
func anyForm(t *rapid.T, depth int) string {
	pick := func(choices string) string { return rapid.SampledFrom(strings.Fields(choices)).Draw(t, "choice") }
	const atoms = "X Y F T F* NIL LIST CAR P MAKE-IT X-Y AB AB-CD A1 LAMBDA LABEL BLANK * + $$/a/ $$/[/ *T* 1 -2 1.5 7Q GO SELECT DEFINE"
	some := func(each func() string) (text string) {
		for range rapid.IntRange(0, 3).Draw(t, "length") {
			text += " " + each()
		}
		return text
	}
	form := func() string { return anyForm(t, depth-1) }
	lambda := func() string { return "(LAMBDA (" + some(func() string { return pick(atoms) }) + ") " + form() + ")" }
	switch rapid.IntRange(0, min(depth, 1)*10).Draw(t, "kind") {
	case 1, 2, 3:
		return "(" + pick("PLUS DIFFERENCE TIMES QUOTIENT MINUS AND OR NOT EQUAL LESSP GREATERP QUOTE FUNCTION SETQ CSETQ GO RETURN "+atoms) + some(form) + ")"
	case 4:
		return "(" + pick("COND COND SELECT") + some(func() string { return "(" + form() + " " + form() + ")" }) + ")"
	case 5:
		return "(PROG (" + some(func() string { return pick(atoms) }) + ")" + some(form) + some(form) + ")"
	case 6:
		return "(FUNCTION " + lambda() + ")"
	case 7:
		return "((LABEL " + pick(atoms) + " " + lambda() + ")" + some(form) + ")"
	case 8:
		return "(DEFINE (QUOTE (" + some(func() string { return "(" + pick("CAR P MAKE-IT") + " " + lambda() + ")" }) + ")))"
	case 9:
		return "(" + form() + " . " + form() + ")"
	case 10:
		return "(NOT (" + pick("EQUAL LESSP GREATERP") + " " + form() + " " + form() + "))"
	}
	return pick(atoms)
}

func TestFormatReadsBackAsTheSameForm(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		r := sexpr.Reader{Scanner: text.NewScanner("", text.Lines(anyForm(t, rapid.IntRange(1, 3).Draw(t, "depth")), 1)), Heap: core.NewHeap()}
		form, _ := r.Read()
		written := Format(form, rapid.SampledFrom([]int{30, 70, 500}).Draw(t, "width"), isFunction)
		if _, got := readAll(written); got != spelled(form) || !Starts(written) {
			t.Fatalf("%s\nis written\n%s\nand reads back as\n%s", spelled(form), written, got)
		}
	})
}

func FuzzRead(f *testing.F) {
	for source := range translations {
		f.Add(source[:min(len(source), 100)])
	}
	f.Fuzz(func(t *testing.T, source string) {
		forms, _ := readAll(source)
		for _, form := range forms {
			if written := Format(form, 40, isFunction); written == "" {
				t.Errorf("%s is written as nothing", spelled(form))
			}
		}
	})
}
