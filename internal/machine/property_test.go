package machine_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/machine"
	"lisp15/internal/testing/seeded"
	"lisp15/internal/testing/transcript"
	"lisp15/internal/watch/record"
	"lisp15/internal/watch/replay"
	"lisp15/sexpr"
)

// prelude has the FEXPRs by which random programs get at their a-lists, and FEXPRs and macros that can be unfolded.
const prelude = `
(DEFPROP WITHIN (LAMBDA (L A) (EVAL (CADDR L) (CONS (CONS (CAR L) (EVAL (CADR L) A)) A))) FEXPR)
(DEFPROP POKE (LAMBDA (L A) (ATOM (RPLACD (SASSOC (CAR L) A NIL) (EVAL (CADR L) A)))) FEXPR)
(DEFPROP SIZE (LAMBDA (L A) (LENGTH A)) FEXPR)
(DEFPROP TRY (LAMBDA (L A) (ERRORSET (CAR L) NIL NIL A)) FEXPR)
(DEFPROP WHEN (LAMBDA (L A) (COND ((EVAL (CAR L) A) (EVAL (CADR L) A)) (T (EVAL (CADDR L) A)))) FEXPR)
(DEFPROP ANY (LAMBDA (X A) (FIRST-OF X A)) FEXPR)
(DEFPROP FIRST-OF (LAMBDA (L A) (COND ((NOT L) NIL) (T ((LAMBDA (Y) (COND (Y Y) (T (FIRST-OF (CDR L) A)))) (EVAL (CAR L) A))))) EXPR)
(DEFPROP EACH (LAMBDA (L A) (MAPCAR L (FUNCTION (LAMBDA (Y) (CONS (EVAL Y A) (CAR (LIST 1))))))) FEXPR)
(DEFPROP AGAIN (LAMBDA (L ENV) (PROG (Y) (SETQ Y (CAR L)) (GO B) A (RETURN (EVAL (CADR L) ENV)) B (EVAL Y ENV) (GO A))) FEXPR)
(DEFPROP STEP (LAMBDA (L ENV) (PROG (Z) C (COND ((NOT L) (RETURN Z)) (T NIL)) (SETQ Z (EVAL (CAR L) ENV)) (SETQ L (CDR L)) (COND ((NOT Z) (GO C)) (T NIL)) A (SETQ Z (CONS Z Z)) (GO C))) FEXPR)
(DEFPROP BOTH (LAMBDA (L A) (WHEN (EVAL (LIST 'NOT (CAR L)) A) NIL (EVAL (CONS 'LIST (CDR L)) A))) FEXPR)
(DEFPROP LET (LAMBDA (L) (LIST (LIST 'LAMBDA (LIST (CADR L)) (CADDR (CDR L))) (CADDR L))) MACRO)
(DEFPROP NEST (LAMBDA (L) (COND ((ATOM (CDR L)) 1) (T (LIST 'CONS (CADR L) (CONS 'NEST (CDR (CDR L))))))) MACRO)
(DEFPROP PEEK (LAMBDA (L) (LIST 'CONS (CADR L) (LIST 'QUOTE (ATOM Y)))) MACRO)
(DEFPROP DOWN (LAMBDA (L Y G) (COND ((NOT L) (G Y)) (T (CONS (DOWN (CDR L) (CAR L) G) (G X))))) EXPR)
(DEFPROP WRAP (LAMBDA (L Z G) (COND ((NOT L) (G Z)) (T (WRAP (CDR L) (CAR L) (FUNCTION (LAMBDA (X) (G (CONS X Z)))))))) EXPR)
`

// writer draws programs in which X, Y and Z hold data, and G and P functions. Fn calls only Fm for m < n.
type writer struct {
	*rapid.T
	functions int
	extra     []string // further shapes
}

// shapes are the expressions that a writer draws from. The first three have no expression inside them.
var shapes = []string{
	"v", "v", "n", "(CONS e e)", "(LIST e e e)", "(PROG2 (SHALLOW) e)", "(PROG2 (SHALLOW) e)", "(SETQ v e)", "(SETQ v e)",
	"(COND ((ATOM e) e) (T e))", "(COND ((EQ e v) e) ((NOT e) e) (T e))", "(AND e e)", "(OR e e)", "(g e)", "(g e)", "(c e f)", "(c e f)",
	"(PROG2 (SETQ g f) e)", "((LAMBDA (v g) e) e f)", "((LABEL g (LAMBDA (v) e)) e)", "(MAPCAR (LIST e e) f)",
	"(PROG (v) e (RETURN e))", "(PROG (v v) (CONS e (GO B)) A (RETURN e) B e (GO A))", "(PROG () (LIST e (g (RETURN e))))",
	"(PROG () (MAPCAR (LIST 1) (FUNCTION (LAMBDA (v) (RETURN e)))))",
	"(WITHIN v e e)", "(POKE v e)", "(SIZE)", "(TRY (CONS e UNBOUND))", "(TRY e)",
	"(SELECT e (n e) (v e) e)", "(CATCH 1 (LIST e (g (THROW 1 e))))",
	"(WHEN e e e)", "(ANY e e)", "(EACH e v)", "(AGAIN e e)", "(AGAIN (LIST e (GO A)) e)", "(AGAIN (g (RETURN e)) e)", "(BOTH e e)",
	"(PROG () (ANY e (GO A)) (RETURN e) A (WHEN e (RETURN e) e))", "(LET v e e)", "(NEST e v)", "(PEEK e)",
	"(STEP e e)", "(STEP e (COND (Y e) (T (PROG2 (SETQ Y 1) (GO A)))) e)", "(STEP n (g (RETURN e)))",
	"(DOWN '(1 2 3 4) e f)", "(WRAP '(1 2 3) e f)",
}

// redefinitions change what a name stands for, while forms that use it are in progress.
var redefinitions = []string{
	"(DEFPROP F0 (LAMBDA (v g) (LIST v v)) EXPR)", "(DEFPROP g (LAMBDA (v) (CONS v n)) EXPR)", "(REMPROP 'g 'EXPR)",
	"(DEFPROP ATOM (LAMBDA (Y) X) EXPR)", "(REMPROP 'ATOM 'EXPR)", "(DEFPROP EQ (LAMBDA (X Z) Y) EXPR)", "(REMPROP 'EQ 'EXPR)",
	"(DEFPROP OR (LAMBDA (X Y) (CONS Y X)) EXPR)", "(DEFPROP g (LAMBDA (L A) (LENGTH A)) FEXPR)",
	"(DEFPROP SIZE (LAMBDA (L A) n) FEXPR)", "(CSET 'Z n)", "(REMPROP 'Z 'APVAL)",
	"(DEFPROP WHEN (LAMBDA (L A) (LIST n (EVAL (CADR L) A))) FEXPR)", "(DEFPROP NEST (LAMBDA (L) (LIST 'LIST n 'v)) MACRO)",
	"(DEFPROP NEST (LAMBDA (L A) (EVAL (CAR L) A)) FEXPR)", "(REMPROP 'NEST 'FEXPR)", "(DEFPROP PEEK (LAMBDA (L) (CADR L)) MACRO)",
}

// drawEvenly draws one of the shapes. It hashes the number that is drawn, since rapid favours small numbers.
func drawEvenly(t *rapid.T, shapes []string) string {
	hash := rapid.Uint64().Draw(t, "shape") * 2654435761 >> 7
	return shapes[hash%uint64(len(shapes))]
}

func (w writer) pick(choices ...string) string { return rapid.SampledFrom(choices).Draw(w.T, "choice") }

// expand replaces each lower-case letter of a shape: v by a variable for data, g by a variable for a function, n by a
// constant, c by the name of a function, f by a functional argument, and e by an expression.
func (w writer) expand(shape string, depth int) string {
	var b strings.Builder
	for _, c := range shape {
		switch c {
		case 'v':
			b.WriteString(w.pick("X", "Y", "Z"))
		case 'g':
			b.WriteString(w.pick("G", "P"))
		case 'n':
			b.WriteString(w.pick("1", "2", "3", "4", "NIL", "(QUOTE Q)"))
		case 'c':
			fmt.Fprint(&b, "F", rapid.IntRange(0, w.functions-1).Draw(w.T, "function"))
		case 'f':
			b.WriteString(w.expand(w.pick("g", "(FUNCTION (LAMBDA (v) e))", "(QUOTE (LAMBDA (v) e))", "((LAMBDA (v) (FUNCTION (LAMBDA (v) e))) e)"), depth))
		case 'e':
			all := append(shapes[:len(shapes):len(shapes)], w.extra...)
			if depth == 0 {
				all = shapes[:3]
			}
			b.WriteString(w.expand(drawEvenly(w.T, all), depth-1))
		default:
			b.WriteRune(c)
		}
	}
	return b.String()
}

func (w writer) program() (functions []string, form string) {
	functions = []string{"(LAMBDA (X G) (CONS (G X) Y))"}
	for w.functions = 1; w.functions < 4; w.functions++ {
		functions = append(functions, w.expand("(LAMBDA (v g) e)", 2))
	}
	return functions, w.expand("((LAMBDA (X Y Z G P) (LIST e e X Y Z)) 1 2 3 '(LAMBDA (Z) (CONS Z X)) (FUNCTION (LAMBDA (X) X)))", 3)
}

func definitions(functions []string) (program string) {
	program = prelude
	for i, fn := range functions {
		program += fmt.Sprintf("(DEFPROP F%d %s EXPR)\n", i, fn)
	}
	return program
}

// modelAnswers returns the model's answer for each of several runs of a form. It stops at the first run that takes too
// long, or whose answer is too large.
func modelAnswers(functions []string, form string, runs int) (answers []string) {
	type table = map[core.Value]core.Value
	m := model{heap: core.NewHeap(), exprs: table{}, fexprs: table{}, macros: table{}, apvals: table{}}
	read := func(source string) core.Value {
		v, _ := (&sexpr.Reader{Scanner: text.NewScanner("", text.Lines(source, 1)), Heap: m.heap}).Read()
		return v
	}
	for line := range strings.Lines(strings.TrimSpace(definitions(functions))) {
		m.fuel = 1
		m.eval(read(line), core.Nil)
	}
	run := func() (answer string) {
		defer func() {
			switch trouble := recover().(type) {
			case diagnostic:
				answer = "ERROR " + string(trouble)
			case nil, exhausted:
			default:
				panic(trouble)
			}
		}()
		m.fuel = 3000
		return sexpr.String(m.eval(read(form), core.Nil), 1<<12)
	}
	for range runs {
		answer := run()
		if answer == "" || strings.HasSuffix(answer, "...") {
			break
		}
		answers = append(answers, answer)
	}
	return answers
}

func TestRandomProgramsAgreeWithTheModel(t *testing.T) {
	for name, extra := range map[string][]string{"plain": nil, "redefining": redefinitions} {
		t.Run(name, func(t *testing.T) {
			seeded.Check(t, func(t *rapid.T) {
				functions, form := writer{T: t, extra: extra}.program()
				functions = append(functions, "(LAMBDA (X Y Z) "+form+")")
				answers := modelAnswers(functions, "(F4 7 8 9)", 20) // enough runs for code to get hot
				if len(answers) == 0 {
					t.Skip("too long")
				}
				for _, mode := range transcript.Modes {
					for _, tier := range transcript.Tiers {
						s := transcript.New(machine.Options{Mode: mode, Tier: tier})
						s.Run(definitions(functions))
						for i, want := range answers {
							if got := s.Last("(F4 7 8 9)"); !transcript.Matches(got, want) {
								t.Fatalf("%v, tier %d, run %d: %s\n got %s\nwant %s", mode, tier, i, definitions(functions), got, want)
							}
						}
					}
				}
			})
		})
	}
}

// The schedule depends only on the seed, so even a program full of races has one answer in all modes.
// Every look-up that it makes must also come out the same in all six strategies.
func TestProcessesAndContinuationsAgreeInEveryStrategy(t *testing.T) {
	extra := []string{
		"(JOIN (FORK e))", "(PROG2 (FORK e) e)", "(PROG2 (FORK e) e)", "(CONS (FUTURE e) e)", "(PROG2 (YIELD) e)",
		"(CALLCC (FUNCTION (LAMBDA (K) (CONS e (K e)))))", "(CATCH 1 (CONS e (THROW 1 e)))", "(DYNAMIC-WIND e e e)",
		"((LAMBDA (K N) (LIST (CALLCC (FUNCTION (LAMBDA (J) (SETQ K J) 1))) e (COND (N 0) (T (SETQ N T) (K e))))) NIL NIL)",
	}
	seeded.Check(t, func(t *rapid.T) {
		functions, form := writer{T: t, extra: extra}.program()
		program := definitions(functions) + "(SETQ X 7) (SETQ Y 8) (SETQ Z 9)" + form + form
		o := machine.Options{Seed: rapid.Uint64().Draw(t, "seed"), MaxDepth: 60, Tier: rapid.SampledFrom(transcript.Tiers).Draw(t, "tier")}
		ctx, giveUp := context.WithCancel(context.Background())
		defer giveUp()
		comparison := replay.NewComparison()
		recording := o
		recording.Watch = record.To(func(e record.Event) {
			comparison.Play(e)
			if comparison.Events > 20_000 {
				giveUp()
			}
		})
		want := transcript.New(recording).RunUnder(ctx, program)
		if ctx.Err() != nil {
			t.Skip("too long")
		}
		if comparison.Err != nil || strings.Contains(want, "internal error") {
			t.Fatal(program, comparison.Err, want)
		}
		for _, mode := range transcript.Modes {
			o.Mode = mode
			if got := transcript.New(o).Run(program); got != want {
				t.Fatalf("%v: %s\n got %s\nwant %s", o.Mode, program, got, want)
			}
		}
	})
}

// The model has no positions, no cons counter and no continuations. So for those, compiled code is compared with the walker.
func TestUnfoldedCodeShowsWhatTheWalkerDoes(t *testing.T) {
	extra := []string{
		"(SPEAK)", "(SPEAK)", "(CONS e (ADD1 v))", "(WHEN e NOWHERE (NOSUCH))", "(NEST e NOWHERE)", "(NEST (ADD1 'Q) e)",
		"((LAMBDA (K N) (LIST (ANY (CALLCC (FUNCTION (LAMBDA (J) (SETQ K J) NIL))) e) (COND (N 0) (T (SETQ N T) (K e))))) NIL NIL)",
	}
	seeded.Check(t, func(t *rapid.T) {
		functions, form := writer{T: t, extra: extra}.program()
		program := definitions(functions)
		if strings.Contains(program+form, "CALLCC") { // A FEXPR unfolded before the first CALLCC assumes that there are no continuations.
			program += "(CALLCC 'ATOM)"
		}
		program += "(SETQ X 7) (SETQ Y 8) (SETQ Z 9) (PROG2 (COUNT 100000) (LIST " + form + " (SPEAK)))"
		cold := seen(program, machine.Options{Tier: machine.Never, MaxDepth: 200})
		if strings.Contains(cold, "G2") || strings.Contains(cold, "out of steps") || strings.Contains(cold, "F1:") {
			t.Skip("too long")
		}
		// A function that LABEL has named keeps that name when it is compiled.
		unnamed := strings.NewReplacer("in G at", "in LAMBDA at", "in P at", "in LAMBDA at").Replace
		if hot := seen(program, machine.Options{Tier: machine.AtOnce, MaxDepth: 200}); unnamed(hot) != unnamed(cold) {
			t.Fatalf("%s\ncold: %s\nhot: %s", program, cold, hot)
		}
	})
}

func TestAWrongBindingInAReplayIsNoticed(t *testing.T) {
	comparison := replay.NewComparison()
	transcript.New(machine.Options{Watch: record.To(func(e record.Event) {
		if e.Kind == record.Lookup {
			e.Pair = core.Cons(e.Name, e.Value)
		}
		comparison.Play(e)
	})}).Run("((LAMBDA (X) X) 1)")
	if comparison.Err == nil {
		t.Error("no strategy objected")
	}
}
