package machine_test

import (
	"context"
	"runtime"
	"testing"
	"weak"

	"lisp15/envtree"
	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/internal/testing/transcript"
)

// Baker's section 3: the same environments can be reached wherever the root is.
func TestAnUnreachableEnvironmentIsCollected(t *testing.T) {
	for _, mode := range transcript.Modes {
		s := transcript.New(machine.Options{Mode: mode})
		var watched weak.Pointer[envtree.Node]
		s.Machine.Heap().Sparing = true // a slab would keep its dead neighbours
		s.Machine.Define(s.Machine.Heap().Intern("WATCH").Symbol(), 1, func(_ context.Context, args []core.Value) (core.Value, error) {
			watched = weak.Make(s.Machine.Tree().NodeOf(args[0].Cdr().Cdr().Car()))
			return args[0], nil
		})
		s.Machine.Define(s.Machine.Heap().Intern("ALIVE").Symbol(), 0, func(context.Context, []core.Value) (core.Value, error) {
			runtime.GC()
			return s.Machine.Heap().Intern(map[bool]string{true: "ALIVE", false: "GONE"}[watched.Value() != nil]), nil
		})
		s.Run("(DE MAKE (X) (WATCH (FUNCTION (LAMBDA () (SHALLOW))))) (DE STATE () (RECLAIM) (ALIVE))")
		want := "(ALIVE GONE GONE)"
		if mode == envtree.Casual { // the root is left in the dead branch until the next SHALLOW
			want = "(ALIVE ALIVE GONE)"
		}
		got := s.Last(`(PROG (G A B) (SETQ G (MAKE 1)) (G) (SETQ A (STATE))
			(SETQ G NIL) (SETQ B (STATE)) (SHALLOW) (RETURN (LIST A B (STATE))))`)
		if got != want {
			t.Errorf("%v: %s, want %s", mode, got, want)
		}
	}
}

func TestCallsAllocateNothing(t *testing.T) {
	if testing.AllocsPerRun(1, func() { sink = core.Integer(1000) }) > 0 {
		t.Skip("integers are boxed in this build")
	}
	for _, mode := range transcript.Modes {
		s := transcript.New(machine.Options{Mode: mode})
		s.Run("(DE FIB (N) (COND ((LESSP N 2) N) (T (PLUS (FIB (SUB1 N)) (FIB (DIFFERENCE N 2))))))")
		if n := testing.AllocsPerRun(2, func() { s.Run("(FIB 22)") }); n > 200 {
			t.Errorf("%v: %v allocations in 57,313 calls", mode, n)
		}
	}
}

var sink core.Value

func TestWhatOldProgramsDoIsNotCompiledOverAndOver(t *testing.T) {
	for _, work := range []string{
		"((FUNCTION (LAMBDA (X) X)) K)", "(MAPLIST '(1 2) (FUNCTION (LAMBDA (J) K)))", "(CHOOSE (ADD1 K))", "(EVAL (LIST 'G (LIST 'PLUS K 1)) NIL)",
		"(RPLACA '(0) K)", "(PUTPROP 'G K 'COUNT)", "(PROG2 (REMPROP 'G 'COUNT) (ATTRIB 'G (LIST 'COUNT K)))", "(CSETQ TOTAL K)",
		"(DEFINE (LIST (LIST 'H (GET (IF (ZEROP (REMAINDER K 2)) 'G 'CHOOSE) 'EXPR))))",
	} {
		s := transcript.New(machine.Options{})
		got := s.Last("(DF CHOOSE (L A) (EVAL (CAR L) A)) (DE G (X) X)" +
			"(PROG (K) (SETQ K 1000) L (G " + work + ") (COND ((ZEROP (SETQ K (SUB1 K))) (RETURN 'DONE))) (GO L))")
		if got != "DONE" || s.Machine.Compilations() > 12 {
			t.Errorf("%s: %s after %d compilations", work, got, s.Machine.Compilations())
		}
	}
}
