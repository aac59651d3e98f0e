package film_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"lisp15/envtree"
	"lisp15/internal/machine"
	"lisp15/internal/watch/film"
)

// story returns the steps of a film that are about calls and errors.
func story(f *film.Film) string {
	var told []string
	for _, s := range f.Steps {
		switch c := f.Calls[s.Call]; {
		case s.Kind == "call":
			told = append(told, c.Name+" "+c.Arguments)
		case s.Kind == "return":
			told = append(told, c.Name+" gives "+s.Value)
		case s.Kind == "error":
			told = append(told, strings.TrimSpace(fmt.Sprint("error ", s.Name, map[bool]string{true: " caught"}[s.Caught], map[bool]string{true: " late"}[s.Late])))
		case s.Abandoned > 0:
			told = append(told, fmt.Sprint("out of ", s.Abandoned))
		case s.Binder != "":
			told = append(told, s.Binder+" "+s.Name)
		case s.Kind == "exit" || s.Kind == "jump":
			told = append(told, strings.TrimSpace(s.Kind+" "+s.Value))
		}
	}
	return strings.Join(told, "; ")
}

// The expected stories are model-written.
func TestStories(t *testing.T) {
	for _, c := range [][2]string{
		{"(DE G () 1) (DE H (A B) (G)) (H 'X '(Y))", "H (X (Y)); G (); G gives 1; H gives 1"},
		{"(DE G (X) X) G (1)", "G (1); G gives 1"},
		{"((LAMBDA (X) X) 1)", "λ (1); λ gives 1"},
		{"((LABEL G (LAMBDA (X) (COND (X (G NIL)) (T 0)))) 1)", "LABEL G; G (1); G (NIL); G gives 0; G gives 0"},
		{"(DE G () (PROG (I) (RETURN 5))) (G)", "G (); PROG I; G gives 5"},
		{"(DE G () (RETURN 5)) (PROG () (G))", "G (); out of 1"},
		{"(DE G (K) (MAPCAR '(1) (FUNCTION (LAMBDA (E) K)))) (G 7)", "G (7); MAPCAR ((1) λ1→e1); λ1 (1); λ1 gives 7; MAPCAR gives (7); G gives (7)"},
		{"(DE G (X) X) (APPLY (FUNCTION G) '(1))", "G (1); G gives 1"},
		{"(DE G (N) (CONS 'A (FUNCTION CAR))) (G 1)", "G (1); G gives (A . λ1→e1)"},
		{"(DE G (X) (RPLACD X X)) (NULL (G (LIST 1234567890)))", "G ((1234567890)); G gives (" + strings.Repeat("1234567890 ", 11) + "…"},
		{"(DE G (X) (ADD1 X)) (COMPILE '(G)) (G 1)", "G (1); G gives 2"},
		{"(DE G (X) (ERROR X)) (DE H () (ERRORSET '(G 1) 99 NIL NIL)) (H)", "H (); G (1); error A1 caught; out of 1; H gives NIL"},
		{"(DE G () Y) (DE H () (G)) (H) (G 1) )", "H (); G (); error A8; out of 2; error F2; error R1"},
		{"(DE G () (THROW 'K 5)) (DE H () (CATCH 'K (G))) (H)", "H (); G (); THROW (K 5); jump 5; out of 2; H gives 5"},
		{"(declare (maclisp)) (defun g n (arg 1)) (g 5 6) (defun h n n) (h)", "G (5 6); G gives 5; H (); H gives 0"},
		{"(declare (maclisp)) (mapcar '1+ '(7))", "MAPCAR (1+ (7)); MAPCAR gives (10)"},
		{"(declare (maclisp)) (defun g () (let ((é 1)) (do ((i é (1+ i))) (t i)))) (g)", "G (); LET (1); DO (1); DO gives 1; LET gives 1; G gives 1"},
		{"(declare (maclisp)) (progv '(a b) '(nil 1) b)", "PROGV A; PROGV B; PROGV (); PROGV gives 1"},
		{"(DE G (X) X) (DE H () (JOIN (FORK (G 1)))) (H)", "H (); G (1); G gives 1; exit 1; H gives 1"},
	} {
		for _, tier := range []machine.Tier{machine.Never, machine.AtOnce} {
			if got := story(shoot(t, machine.Options{Tier: tier}, c[0])); got != c[1] {
				t.Errorf("%s, in tier %d:\n got %s\nwant %s", c[0], tier, got, c[1])
			}
		}
	}
}

func TestFexprsAndMacrosAreCallsUntilTheyAreCompiledInPlace(t *testing.T) {
	const program = `(DF RAW (L A) L) (MACRO '((ONE (LAMBDA (FORM) 1)))) (DE G (X) (CONS (RAW X) (ONE))) (G 0)`
	const want = "G (0); RAW ((X) a-list→e1); RAW gives (X); ONE ((ONE)); ONE gives 1; G gives ((X) . 1)"
	if got := story(shoot(t, machine.Options{}, program)); got != want {
		t.Error(got)
	}
}

func TestOnlyTheFirstErrorAfterTheCutIsAStep(t *testing.T) {
	got := story(shoot(t, machine.Options{}, "(DE DOWN () (ADD1 (DOWN))) (PROG (I) (SETQ I 0) L (COND ((LESSP (SETQ I (ADD1 I)) 2000) (GO L)))) (DOWN) NOWHERE"))
	if got != "PROG I; error G2 late" {
		t.Error(got)
	}
}

func TestALetThatAMacroWroteIsNamed(t *testing.T) {
	const program = "(declare (maclisp)) (defun with macro (l) (list 'let '((x 1)) (cadr l))) (with ((lambda () x)))"
	for _, tier := range []machine.Tier{machine.Never, machine.AtOnce} {
		if got := story(shoot(t, machine.Options{Tier: tier}, program)); !strings.HasSuffix(got, "LET (1); λ (); λ gives 1; LET gives 1") {
			t.Errorf("in tier %d: %s", tier, got)
		}
	}
}

// Films of two modes are shown side by side, so they must differ only in their reroots.
func TestEveryModeTellsOneStory(t *testing.T) {
	paths, _ := filepath.Glob("../../../examples/*")
	if len(paths) == 0 {
		t.Fatal("there are no examples")
	}
	for _, path := range paths {
		program, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		var told [2][]string
		for i, mode := range []envtree.Mode{envtree.Deep, envtree.Continuous} {
			for _, s := range shoot(t, machine.Options{Mode: mode}, string(program)).Steps {
				if s.Links == 0 && !s.Late {
					told[i] = append(told[i], fmt.Sprint(s.Kind, s.Process, s.Call, s.Here, s.Name, s.Line))
				}
			}
		}
		shared := len(told[1]) - 1 // the film with reroots is cut sooner, perhaps within a step
		if diff := cmp.Diff(told[0][:shared], told[1][:shared]); diff != "" {
			t.Error(path, diff)
		}
	}
}

// stepsOf returns the name, value and detail of each step of one kind.
func stepsOf(f *film.Film, kind string) string {
	var told []string
	for _, s := range f.Steps {
		if s.Kind == kind {
			told = append(told, s.Name+"/"+s.Value+"/"+s.Detail)
		}
	}
	return strings.Join(told, "; ")
}

// The expected steps are model-written.
func TestSteps(t *testing.T) {
	for _, c := range []struct{ program, kind, want string }{
		{"(DE G () 1) (DE WRAP (FN) (FUNCTION FN)) ((WRAP (FUNCTION G)))", "enter", "λ2//; λ1//"},
		{"(CSETQ K 3) (DE G (F K X) K) (G 1 2 4)", "bind", "X/4/; K/2/3; F/1/NIL"},
		{"(DE G (X) (CONS X Y)) (G 'UNBOUND)", "lookup", "X/the atom UNBOUND/; Y/UNBOUND/"},
		{`(declare (maclisp)) (setq a 'a) (list "a" a)`, "lookup", "A/A/"},
	} {
		if got := stepsOf(shoot(t, machine.Options{}, c.program), c.kind); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.program, got, c.want)
		}
	}
}

func TestErrorsInReadingCountTowardTheCut(t *testing.T) {
	if f := shoot(t, machine.Options{}, strings.Repeat(")\n", 3100)); f.Cut == "" || len(f.Steps) > 3002 {
		t.Error("the film has this many steps:", len(f.Steps))
	}
}

func TestAConstantIsListedOnlyWhenItChanges(t *testing.T) {
	var told []string
	for _, s := range shoot(t, machine.Options{}, "(CSETQ A (FUNCTION CAR)) (CSETQ B (LIST A)) (CSETQ C '(1)) (CSETQ A 1) 2").Steps {
		for _, c := range s.Constants {
			told = append(told, c.Name+" "+c.Value)
		}
	}
	if diff := cmp.Diff([]string{"A λ1→e0", "B (λ1→e0)", "A "}, told); diff != "" {
		t.Error(diff)
	}
}
