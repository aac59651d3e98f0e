package eval_test

import (
	"context"
	"errors"
	"io"
	"math"
	"math/big"
	"strings"
	"testing"

	"lisp15/eval"
)

func expect(t *testing.T, lisp *eval.Interpreter, program, want string) {
	t.Helper()
	v, err := lisp.Eval(t.Context(), "test", program)
	if got := v.String(); err != nil && !strings.Contains(err.Error(), want) || err == nil && got != want {
		t.Errorf("%s gives %s, %v; want %s", program, got, err, want)
	}
}

func TestGoAndLispCallEachOther(t *testing.T) {
	lisp := eval.New(eval.Options{})
	lisp.Define("call", -1, func(ctx context.Context, args []eval.Value) (eval.Value, error) {
		return lisp.Call(ctx, args[0], args[1:]...)
	})
	expect(t, lisp, "((LAMBDA (X) (LIST (CALL '(LAMBDA (Y) (SHALLOW) (SETQ X (CONS X Y))) 2) X)) 1)", "((1 . 2) (1 . 2))")
	expect(t, lisp, "(JOIN (FORK (CALL 'JOIN (FORK (CALL 'ADD1 1)))))", "2")
	expect(t, lisp, "(ERRORSET '(CALL 'CAR) 100 NIL NIL)", "NIL")
	expect(t, lisp, "(CALLCC '(LAMBDA (K) (CALL K 1)))", "only by the process that made it")
	expect(t, lisp, "(DE LOOP () (CALL 'LOOP)) (LOOP)", "G2")
	expect(t, lisp, "(CALL)", "CALL: panic")
	expect(t, lisp, "X", "A8")
}

func TestDefineReplacesAnEarlierDefinition(t *testing.T) {
	lisp := eval.New(eval.Options{})
	expect(t, lisp, "(DE G () 1) (DE H () (G)) (H)", "1")
	lisp.Define("g", 0, func(context.Context, []eval.Value) (eval.Value, error) { return eval.Value{}, io.ErrClosedPipe })
	if _, err := lisp.Call(t.Context(), lisp.Symbol("H")); !errors.Is(err, io.ErrClosedPipe) {
		t.Error(err)
	}
	expect(t, lisp, "(G 1)", "G takes 0 arguments")
}

func TestOptions(t *testing.T) {
	var output strings.Builder
	lisp := eval.New(eval.Options{Input: strings.NewReader("(a\nb) c"), Output: &output, MaxDepth: 50, Pedantic: true})
	if expect(t, lisp, "(PRINT (READ)) (READ)", "C"); output.String() != "(A B)\n" {
		t.Errorf("printed %q", output.String())
	}
	expect(t, lisp, "(DE D (N) (IF (ZEROP N) 0 (D (SUB1 N)))) (D 40)", "0")
	expect(t, lisp, "(D 60)", "G2")
	expect(t, lisp, "(CAR 'A)", "CAR of the atom A")
	expect(t, lisp, "(FORK (ERROR 'LATE)) 1", "1")
	if err := lisp.Finish(t.Context()); err == nil || !strings.Contains(err.Error(), "LATE") {
		t.Error("Finish gives", err)
	}
}

func TestABrokenOutputStopsTheProgram(t *testing.T) {
	r, w := io.Pipe()
	r.Close()
	if _, err := eval.New(eval.Options{Output: w}).Eval(t.Context(), "test", "(PROG () L (PRINT 1) (GO L))"); !errors.Is(err, io.ErrClosedPipe) {
		t.Error(err)
	}
}

func TestCancellingStopsARead(t *testing.T) {
	r, w := io.Pipe()
	defer w.Close()
	ctx, cancel := context.WithCancel(t.Context())
	go func() { _, _ = io.WriteString(w, "(A\n"); cancel() }()
	if _, err := eval.New(eval.Options{Input: r}).Eval(ctx, "test", "(READ)"); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestValues(t *testing.T) {
	lisp := eval.New(eval.Options{})
	huge := new(big.Int).Lsh(big.NewInt(1), 70)
	v, err := lisp.EvalValue(t.Context(), eval.List(lisp.Symbol("LIST"), eval.Int(math.MinInt64), eval.BigInt(huge), eval.Float(0.5)))
	items, _ := v.List()
	if err != nil || len(items) != 3 {
		t.Fatal(v, err)
	}
	n, _ := items[0].Int()
	b, _ := items[1].BigInt()
	x, _ := items[2].Float()
	_, fits := items[1].Int()
	_, proper := eval.Cons(v, items[0]).List()
	car, _, _ := v.Pair()
	if n != math.MinInt64 || b.Cmp(huge) != 0 || x != 0.5 || fits || proper || car != items[0] || !eval.List().IsNil() {
		t.Error(n, b, x, fits, proper, car)
	}
}
