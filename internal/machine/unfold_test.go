package machine_test

import (
	"strings"
	"testing"

	"lisp15/internal/machine"
	"lisp15/internal/transcript"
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
		"(WHILE (LESSP N 5) (BUMP N))":            "(PROG () L (COND ((NOT (LESSP N 5)) (RETURN NIL))) (SETQ N (ADD1 N)) (GO L))",
		"(CASE N (0 'NONE) (1 (ALL N 2)))":        "(SELECT N (0 'NONE) (1 (LIST N 2)) NIL)",
		"(LET* ((X N) (Y X)) (SUM X Y (INCR N)))": "((LAMBDA (X) ((LAMBDA (Y) (PLUS X Y (SETQ N (ADD1 N)))) X)) N)",
	} {
		run := func(body string) (answer string, lookups int64) {
			s := transcript.New(machine.Options{})
			s.Run(definitions + "(DE G (N) " + body + ")" + strings.Repeat("(G 1)", 100))
			before := s.Tree().Stats().Lookups
			return s.Last("(G 1)"), s.Tree().Stats().Lookups - before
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
