package machine_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/machine"
	"lisp15/internal/machine/compile"
	"lisp15/internal/session"
	"lisp15/internal/testing/transcript"
	"lisp15/lib"
)

// awkward has the values at which the inner loop must leave an instruction to step, and their neighbours.
var awkward = strings.Fields(`0 1 -1 2 -3 35 36 64 34359738367 34359738368 -34359738368 68719476735 68719476736
	4611686018427387903 4611686018427387904 -4611686018427387904 -4611686018427387905 9223372036854775807 -9223372036854775808
	99999999999999999999 0Q -0Q 3Q -3Q 100Q 377777777777Q 777777777777Q 0.0 -0.0 1.0 1.000001 -2.5 1.0E308 1.0E-320
	NIL T 'A '(A) '(A.1) '(1,2) '(1.0,2) '((A),B) (FUTURE,1)`)

func TestWhatIsCompiledInLineAgreesWithTheBuiltins(t *testing.T) {
	for _, b := range lib.New(nil).Builtins {
		anotherPath := b.Op == compile.Path && b.Name != "CADR" && b.Name != "CDAR" // Those two stand for all paths.
		if b.Op == compile.Slow || anotherPath {
			continue
		}
		// The shapes cover each way that an instruction may get its arguments and give its value.
		// In a shape, @ stands for the built-in and # for a constant.
		shapes := []string{"(@ X Y)", "(COND ((@ (PROGN X) (PROGN Y)) 1) (T 2))", "(@ X #)"}
		seconds := awkward
		if b.Max == 1 {
			shapes = []string{"(@ X)", "(COND ((@ X) 1) (T 2))"}
			seconds = awkward[:1]
		} else if b.Max == machine.Many {
			shapes = append(shapes, "(@ Y X Y)")
		}
		run := func(tier machine.Tier) (answers []string) {
			s := transcript.New(machine.Options{Tier: tier})
			s.Run("(MAPCAR (EXPLODE (EXPT 10 3000)) '(LAMBDA (N) (LOGOR N)))") // This uses up the first slabs, which hold one thing each.
			s.Run("(CSETQ ALL (LIST " + strings.Join(awkward, " ") + "))")
			all, _ := s.Machine.TopLevel(s.Machine.Heap().Find("ALL"))
			values, _ := core.Elements(all)
			for _, shape := range shapes {
				for j, y := range seconds {
					form := strings.NewReplacer("@", b.Name, "#", y).Replace(shape)
					s.Run("(DE G (X Y) " + form + ")")
					for i, x := range awkward {
						v, err := s.Machine.Apply(t.Context(), s.Machine.Heap().Intern("G"), []core.Value{values[i], values[j]})
						if err != nil {
							v = s.Machine.Heap().Intern(err.Code + err.Message)
						}
						answers = append(answers, form+" of "+x+", "+y+": "+machine.Brief(v).String())
					}
				}
			}
			return answers
		}
		compiled := run(machine.AtOnce)
		for i, walked := range run(machine.Never) {
			if compiled[i] != walked {
				t.Fatalf("walked:   %s\ncompiled: %s", walked, compiled[i])
			}
		}
	}
}

// diary keeps all that a user would see, with the places of errors and their backtraces.
type diary struct {
	session.Silent
	strings.Builder
	lisp *session.Session
}

func (d *diary) Value(ctx context.Context, v core.Value) *machine.Error {
	return d.lisp.Machine.Show(ctx, v)
}

func (d *diary) Error(err *machine.Error) {
	d.lisp.Machine.Output().Print(session.Describe(err))
}

// seen returns all that a program shows when it is run with the given options.
func seen(program string, o machine.Options) string {
	d := new(diary)
	o.Output = &d.Builder
	d.lisp = session.New(session.Options{Options: o})
	d.lisp.Machine.Allow(20_000)
	(&session.Run{Session: d.lisp, Observer: d}).Files(context.Background(), session.File{Name: "hot", Lines: text.Lines(program, 1)})
	d.lisp.Machine.Output().Flush()
	return d.String()
}

func TestHotCodeShowsWhatColdCodeDoes(t *testing.T) {
	for program, want := range map[string]string{
		"(DE A () (CATCH 'K (PROG (Y) (SETQ Y 5)))) (TRACESET '(A)) (A)":                     "(Y =)\n5",
		"(DE A () (SELECT 1 (1 (PROG (Y) (SETQ Y 5))) 0)) (TRACESET '(A)) (A)":               "(Y =)\n5",
		"(DE C (X) (ADD1 X)) (PUTPROP 'D (GET 'C 'EXPR) 'EXPR) (C 1) (D 1 2) (C 1 2) (D 'A)": "in D at hot:1:11",
		"(DE E () (SELECT 1 (1 (ADD1 'A)) 0)) (E)":                                           "in E at hot:1:23",
		"(DE E () (CATCH 1 (LIST (ADD1 'A)))) (E)":                                           "in E at hot:1:25",
		"(DE E () (SELECT 1 (2 3) 4 5)) (E)":                                                 "expected (key form), not 4",
		"(DE DEEP (N) (SELECT N (0 0) (ADD1 (DEEP (SUB1 N))))) (DEEP 26) (DEEP 30)":          "26\nhot:1:36: error G2",
		"(DE DEEP (N) (CATCH N (IF (ZEROP N) 0 (ADD1 (DEEP (SUB1 N)))))) (DEEP 8) (DEEP 9)":  "8\nhot:1:14: error G2",
	} {
		cold := seen(program, machine.Options{Tier: machine.Never, MaxDepth: 30})
		hot := seen(program, machine.Options{Tier: machine.AtOnce, MaxDepth: 30})
		if !strings.Contains(cold, want) || cold != hot {
			t.Errorf("%s\ncold: %s\nhot: %s\nwant: %s", program, cold, hot, want)
		}
	}
}

func TestManyFunctionsStayCompiled(t *testing.T) {
	const functions = 9000 // more than the cache starts with
	var program strings.Builder
	for i := range functions {
		fmt.Fprintf(&program, "(LAMBDA () %d)\n", i)
	}
	s := transcript.New(machine.Options{})
	s.Run("(ATOM (SETQ ALL '(" + program.String() + ")))")
	const often = "(FOR I 1 1 60 (LAST (MAPCAR ALL '(LAMBDA (G) (G)))))"
	s.Run(often)
	before := s.Machine.Compilations()
	if got := s.Last(often); got != "(8999)" || before < functions || s.Machine.Compilations() > before+100 {
		t.Errorf("%s after %d compilations, and then %d more", got, before, s.Machine.Compilations()-before)
	}
}
