package machine_test

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"lisp15/internal/machine"
	"lisp15/internal/testing/seeded"
	"lisp15/internal/testing/transcript"
)

// A call that is unfolded binds and looks up nothing of its own, so it costs as many look-ups as its expansion.
func TestAHotCallCostsWhatItsExpansionDoes(t *testing.T) {
	const definitions = `
(DF WHEN (L A) (COND ((EVAL (CAR L) A) (EVAL (CADR L) A)) (T (EVAL (CADDR L) A))))
(DF UNLESS (L A) (IF (NULL (EVAL (CAR L) A)) (EVAL (CONS 'PROGN (CDR L)) A) NIL))
(DF WHILE (L A) (PROG (TEST) (SETQ TEST (CAR L)) LOOP (COND ((NOT (EVAL TEST A)) (RETURN NIL))) (EVLIS (CDR L) A) (GO LOOP)))
(DF CASE (L A) (CHOOSE (EVAL (CAR L) A) (CDR L) A))
(DE CHOOSE (KEY L A) (COND ((NULL L) NIL) ((EQ KEY (CAAR L)) (EVAL (CADAR L) A)) (T (CHOOSE KEY (CDR L) A))))
(DF ALL (L A) (MAPCAR L (FUNCTION (LAMBDA (X) (EVAL X A)))))
(DF INCR (L A) (EVAL (LIST 'SETQ (CAR L) (LIST 'ADD1 (CAR L))) A))
(DF SOME (L A) (PROG (V) NEXT (COND ((NULL L) (RETURN NIL)) ((SETQ V (EVAL (CAR L) A)) (RETURN V))) (SETQ L (CDR L)) (GO NEXT)))
(DF UNTIL (L A) (PROG (BODY) TEST (COND ((EVAL (CAR L) A) (RETURN NIL))) (SETQ BODY (CDR L))
                        NEXT (COND ((NULL BODY) (GO TEST))) (EVAL (CAR BODY) A) (SETQ BODY (CDR BODY)) (GO NEXT)))
(DF REPEAT (L A) (PROG () AGAIN (EVLIS (CDR L) A) (COND ((EVAL (CAR L) A) (GO AGAIN)))))
(DF DO (L A) (EVPROG L A))
(DE EVPROG (L A) (PROG () NEXT (COND ((NULL L) (RETURN NIL))) (EVAL (CAR L) A) (SETQ L (CDR L)) (GO NEXT)))
(COMPILE '(INCR))
(MACRO '((BUMP (LAMBDA (L) (SUBST (CADR L) 'VAR '(SETQ VAR (ADD1 VAR)))))
  (LET (LAMBDA (L) (CONS (CONS 'LAMBDA (CONS (MAPCAR 'CAR (CADR L)) (CDDR L))) (MAPCAR (CADR L) (FUNCTION CADR)))))
  (LET* (LAMBDA (L) (WHEN (NULL (CADR L)) (CADDR L) (LIST 'LET (LIST (CAADR L)) (LIST 'LET* (CDADR L) (CADDR L))))))
  (TWICE (LAMBDA (L) (COMMENT EACH TWO TIMES) (APPLY 'CONS (LIST 'PLUS (MAPCON (CDR L) '(LAMBDA (J) (LIST (CAR J) (CAR J))))))))
  (SUM (LAMBDA (L) (PROG (OUT) NEXT (COND ((NULL (SETQ L (CDR L))) (RETURN (CONS 'PLUS OUT))))
                                    (SETQ OUT (NCONC OUT (LIST (CAR L)))) (GO NEXT))))))
`
	for call, expansion := range map[string]string{
		"(WHEN (ZEROP N) 1 (WHEN N N 2))":         "(COND ((ZEROP N) 1) (N N) (T 2))",
		"(UNLESS (ZEROP N) (INCR N) N)":           "(COND ((ZEROP N) NIL) (T (SETQ N (ADD1 N)) N))",
		"(TWICE N 2)":                             "(PLUS N N 2 2)",
		"(SOME (ZEROP N) (LIST N) N)":             "(COND ((ZEROP N)) ((LIST N)) (N))",
		"(UNTIL (EQ N 5) (INCR N) (INCR N))":      "(PROG () L (COND ((EQ N 5) (RETURN NIL))) (SETQ N (ADD1 N)) (SETQ N (ADD1 N)) (GO L))",
		"(REPEAT (LESSP N 5) (INCR N) (INCR N))":  "(PROG () L (SETQ N (ADD1 N)) (SETQ N (ADD1 N)) (COND ((LESSP N 5) (GO L))))",
		"(DO (INCR N) (INCR N))":                  "(PROG () (SETQ N (ADD1 N)) (SETQ N (ADD1 N)))",
		"(WHILE (LESSP N 5) (BUMP N))":            "(PROG () L (COND ((NOT (LESSP N 5)) (RETURN NIL))) (SETQ N (ADD1 N)) (GO L))",
		"(CASE N (0 'NONE) (1 (ALL N 2)))":        "(SELECT N (0 'NONE) (1 (LIST N 2)) NIL)",
		"(LET* ((X N) (Y X)) (SUM X Y (INCR N)))": "((LAMBDA (X) ((LAMBDA (Y) (PLUS X Y (SETQ N (ADD1 N)))) X)) N)",
	} {
		run := func(body string) (answer string, lookups int64) {
			s := transcript.New(machine.Options{})
			s.Run(definitions + "(DE G (N) " + body + ")" + strings.Repeat("(G 1)", 100))
			before := s.Machine.Tree().Stats().Lookups
			return s.Last("(G 1)"), s.Machine.Tree().Stats().Lookups - before
		}
		got, lookups := run(call)
		if want, least := run(expansion); got != want || lookups != least {
			t.Errorf("%s gives %s in %d look-ups, want %s in %d", call, got, lookups, want, least)
		}
	}
}

func TestCodeThatUsesItsArgumentTwiceStaysSmall(t *testing.T) {
	s := transcript.New(machine.Options{})
	s.Run("(DF EITHER (L A) (IF (EVAL 'N A) (EVAL (CAR L) A) (LIST (EVAL (CAR L) A))))" +
		"(DE G (N) " + strings.Repeat("(EITHER ", 18) + "N" + strings.Repeat(")", 19))
	var got string
	if n := testing.AllocsPerRun(1, func() { got = s.Last(strings.Repeat("(G 1)", 9)) }); got != "1" || n > 50_000 {
		t.Errorf("%s after %v allocations", got, n)
	}
}

func TestWhatAProgSetsIsSeenAfterIt(t *testing.T) {
	for _, c := range []struct{ body, args, want string }{
		{"(PROG (V) (PROG () (COND ((EVAL (CAR L) A) (GO SKIP))) (PROG () (EVAL (CAR L) A) (SETQ V 1)) SKIP) (RETURN V))", "NIL", "1"},
		{"(PROG (V) (PROG () (EVAL (CAR L) A) (RETURN NIL) OUT (SETQ V 1)) (RETURN V))", "(GO OUT)", "1"},
		{"(PROGN (PROG () (EVAL (CAR L) A) (RETURN NIL) OUT (SETQ L 1)) L)", "(GO OUT)", "1"},
		{"(PROG (V) (PROG () (EVAL (CAR L) A) (RETURN NIL) IN (SETQ V 1) (GO OUT)) (RETURN 0) OUT (RETURN V))", "(GO IN)", "1"},
		{"(PROG (V) (SETQ V (LIST 0)) (EVAL (CAR L) A) (RETURN 0) OUT (RETURN (RPLACA V (ADD1 (CAR V)))))", "(GO OUT)", "(1)"},
		{"(PROG (V) (SETQ V (EVAL (CAR L) A)) (SETQ V NIL) (PROG () (SETQ V (EVAL (CADR L) A)) (EVAL (CADDR L) A)) (RETURN 0) OUT (RETURN V))", "1 (ADD1 1) (GO OUT)", "2"},
		{"((LAMBDA (V) (IF (EVAL (CAR L) A) (PROG () (PROG () (SETQ V 1))) NIL) V) 0)", "(NULL 1)", "0"},
	} {
		program := "(DF Z (L A) " + c.body + ") (DE G () (Z " + c.args + ")) (G) (G) (G)"
		if got := seen(program, machine.Options{Tier: machine.AtOnce}); got != "Z\nG\n"+strings.Repeat(c.want+"\n", 3) {
			t.Errorf("%s\ngives %s, want %s", program, got, c.want)
		}
	}
}

// bodies has the shapes of each part of a FEXPR: a statement, a value, a variable, a label, and an argument of its call.
var bodies = map[rune][]string{
	's': {
		"(SETQ v e)", "(SETQ v e)", "(COND ((ATOM L) (RETURN e))) (SETQ v (EVAL (CAR L) A)) (SETQ L (CDR L))", "e", "(GO g)",
		"(COND (e (GO g)))", "(COND (e (RETURN e)) (e s))", "(COND ((CDR (CONS 1 L)) (SETQ L (CDR L)) (GO g)))", "(SETQ v (PROG (W) s R s))",
	},
	'e': {
		"v", "v", "NIL", "1", "(EVAL FIRST A)", "(EVAL FIRST A)", "(EVAL (COND (L (CAR L)) (T 7)) A)", "(EVLIS L A)", "(CONS e e)", "(NULL e)",
		"(LENGTH (LIST 1 e))", "(OR e e)", "(COND (e e) (T e))", "(PROGN s e)", "((LAMBDA (v) e) e)", "(MAPCAR L (FUNCTION (LAMBDA (W) e)))",
	},
	'v': {"V", "W"},
	'g': {"P", "Q", "R"},
	'a': {"N", "NIL", "(PRINT V)", "(PRINT (SPEAK))", "(MINUSP (SETQ N (SUB1 N)))", "(IF (ZEROP (SETQ N (SUB1 N))) (GO g) N)", "(IF (ONEP N) (RETURN 8) NIL)"},
}

func drawBody(t *rapid.T, shape string, depth int) string {
	var b strings.Builder
	for _, c := range shape {
		choices := bodies[c]
		if choices == nil {
			b.WriteRune(c)
			continue
		}
		// At the greatest depth, only the first shapes are drawn, so that the body ends.
		if depth <= 0 && c == 'e' {
			choices = choices[:8]
		} else if depth <= 0 && c == 's' {
			choices = choices[:5]
		}
		b.WriteString(drawBody(t, drawEvenly(t, choices), depth-1))
	}
	return b.String()
}

func TestRandomFexprsUnfoldToTheSameEffect(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		body := rapid.SampledFrom([]string{
			"(PROG (V W FIRST) (SETQ FIRST (CAR L)) s\nP s\nQ s\nR s\n(RETURN (LIST V W)))",
			"((LAMBDA (V W FIRST) (LIST (PROG () s\n(GO Q) P s\nQ s\nR) V)) 1 2 (CAR L))",
		}).Draw(t, "body")
		program := drawBody(t, "(DF Z (L A) "+body+")\n", 2) +
			drawBody(t, "(DE G (N V) (PROGN (COUNT 9999) (LIST (Z a a a) N (SPEAK))))\n(G 0 5) (G 1 5) (G 2 5) (G 3 5)", 2)
		cold := seen(program, machine.Options{Tier: machine.Never})
		if strings.Contains(cold, "out of steps") || strings.Contains(cold, "F1:") {
			t.Skip("too long")
		}
		if hot := seen(program, machine.Options{Tier: machine.AtOnce}); hot != cold {
			t.Fatalf("%s\ncold: %s\nhot: %s", program, cold, hot)
		}
	})
}
