package eval_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"lisp15/eval"
)

const (
	count = "(DE COUNT (N) (PROG () L (COND ((ZEROP N) (RETURN 'DONE))) (LIST N N) (SETQ N (SUB1 N)) (GO L)))"
	hoard = "(PROG (X) L (SETQ X (CONS X X)) (GO L))"
	spin  = "(PROG () L (GO L))"
)

func failure(t *testing.T, lisp *eval.Interpreter, program string) *eval.Error {
	t.Helper()
	v, err := lisp.Eval(t.Context(), "test", program)
	e := new(eval.Error)
	if !errors.As(err, &e) {
		t.Errorf("%s gave %v, %v", program, v, err)
	}
	return e
}

func TestMemoryIsEachInterpretersOwn(t *testing.T) {
	before := make([]byte, 64<<20)
	lisp := eval.New(eval.Options{MaxMemory: 4 << 20})
	after := make([]byte, 64<<20)
	expect(t, lisp, count+"(COUNT 500000)", "DONE")
	runtime.KeepAlive(before)
	runtime.KeepAlive(after)
	runtime.GC()
	e := failure(t, lisp, hoard)
	if conses := lisp.Stats().Conses; e.Code != "GC2" || conses > 1_500_000 || !strings.Contains(e.Error(), "Options.MaxMemory") {
		t.Error(e, conses)
	}
	expect(t, lisp, "(COUNT 500000)", "DONE")
	expect(t, eval.New(eval.Options{MaxMemory: eval.NoLimit}), count+"(COUNT 500000)", "DONE")
}

func TestOnlyTheHostileFail(t *testing.T) {
	hostile := []string{hoard, spin, "(DE R (N) (ADD1 (R N))) (R 1)", "(PROG () L (FORK (P (SEMAPHORE 0))) (GO L))", "(ARRAY '((A (100000000) LIST)))",
		"(PROG (X) L (SETQ X (CONS (GENSYM) X)) (GO L))", "(PROG (X) L (SETQ X (CONS (CALLCC '(LAMBDA (K) K)) X)) (GO L))", "[1 -> 2"}
	var all sync.WaitGroup
	for i := range 100 {
		all.Go(func() {
			lisp := eval.New(eval.Options{Mode: eval.Mode(i / 2 % 4), MaxMemory: 1 << 20, MaxDepth: 5000, MaxSteps: 300_000})
			if i%2 == 0 {
				_ = failure(t, lisp, hostile[i/2%len(hostile)])
			} else {
				expect(t, lisp, count+"(COUNT 50000)", "DONE")
			}
		})
	}
	all.Wait()
}

func TestAStrangeSymbolIsRefused(t *testing.T) {
	a, b := eval.New(eval.Options{}), eval.New(eval.Options{})
	expect(t, a, "price[] = 3", "(PRICE)")
	price := a.Symbol("price")
	b.Define("leak", 0, func(context.Context, []eval.Value) (eval.Value, error) { return price, nil })
	_, called := b.Call(t.Context(), price)
	_, passed := b.Call(t.Context(), b.Symbol("car"), eval.List(eval.List(price)))
	_, evaluated := b.EvalValue(t.Context(), eval.List(price))
	for _, err := range []error{called, passed, evaluated, b.Set("x", price), failure(t, b, "(LEAK)")} {
		if err == nil || !strings.Contains(err.Error(), "another interpreter") {
			t.Error(err)
		}
	}
	expect(t, a, "(PRICE)", "3")
}

// What has been searched is remembered, which must hide no stranger, whether it comes before, after or again.
func TestAStrangeSymbolIsFoundInALongList(t *testing.T) {
	a, b := eval.New(eval.Options{}), eval.New(eval.Options{})
	clean, spoilt := eval.List(b.Symbol("x")), eval.List(a.Symbol("x"))
	for i := range int64(200) {
		clean, spoilt = eval.Cons(eval.Int(i), clean), eval.Cons(eval.List(eval.Int(i)), spoilt)
		if b.Set("x", clean) != nil || b.Set("x", spoilt) == nil || b.Set("x", eval.Cons(spoilt, clean)) == nil || a.Set("x", clean) == nil {
			t.Fatal("at length", i)
		}
	}
	ring, _ := a.Eval(t.Context(), "", "((LAMBDA (X) (NCONC X X)) (LIST 1 2 3))")
	if err := b.Set("x", ring); err != nil {
		t.Error(err)
	}
}

// The time for a call should not depend on how many there have been.
func BenchmarkPassingAGrowingList(b *testing.B) {
	lisp := eval.New(eval.Options{})
	cons, list := lisp.Symbol("cons"), eval.Value{}
	for b.Loop() {
		var err error
		if list, err = lisp.Call(b.Context(), cons, cons, list); err != nil {
			b.Fatal(err)
		}
	}
}

type failsOnce struct {
	strings.Builder
	failed bool
}

func (w *failsOnce) Write(data []byte) (int, error) {
	if !w.failed {
		w.failed = true
		return 0, os.ErrClosed
	}
	return w.Builder.Write(data)
}

func TestOutputMayRecover(t *testing.T) {
	var out failsOnce
	lisp := eval.New(eval.Options{Output: &out})
	first := failure(t, lisp, "(PRINT 1)")
	if expect(t, lisp, "(PRINT 2)", "2"); !errors.Is(first, os.ErrClosed) || out.String() != "2\n" {
		t.Errorf("%v, and then %q", first, out.String())
	}
}

func TestPositionsLast(t *testing.T) {
	lisp := eval.New(eval.Options{})
	expect(t, lisp, "\n(DE OLD () NOWHERE)", "OLD")
	for i := range 70_000 {
		if _, err := lisp.Eval(t.Context(), fmt.Sprint("request", i), "(ADD1 1)"); err != nil {
			t.Fatal(err)
		}
	}
	if old, recent := failure(t, lisp, "(OLD)").Pos, failure(t, lisp, " (CAR NOWHERE)").Pos; old.String() != "test:2:12" || recent.String() != "test:1:7" {
		t.Error(old, recent)
	}
}

// .ci/run runs this on WebAssembly too.
func TestTimeRunsOut(t *testing.T) {
	e := failure(t, eval.New(eval.Options{Timeout: 10 * time.Millisecond}), spin)
	if !strings.Contains(e.Message, "Options.Timeout") {
		t.Error(e)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	if _, err := eval.New(eval.Options{}).Eval(ctx, "", spin); !errors.Is(err, context.DeadlineExceeded) {
		t.Error(err)
	}
}

func TestStepsAreTheSameInEveryMode(t *testing.T) {
	reached := map[string]bool{}
	for _, mode := range []eval.Mode{eval.Auto, eval.Casual, eval.Continuous, eval.Deep} {
		lisp := eval.New(eval.Options{Mode: mode, MaxSteps: 100_000})
		e := failure(t, lisp, "(SETQ N 0) (PROG () L (SETQ N (ADD1 N)) (ERRORSET '(REVERSE '(A B)) NIL NIL NIL) (GO L))")
		n, _ := lisp.Get("n")
		reached[n.String()] = true
		if !errors.Is(e, eval.ErrOutOfSteps) {
			t.Error(e)
		}
		expect(t, lisp, "(GREATERP N 1000)", "*T*")
	}
	if len(reached) != 1 {
		t.Error(reached)
	}
}

func TestGoDataGoesAndComesBack(t *testing.T) {
	lisp := eval.New(eval.Options{})
	sent := map[string][]int{"b": {1, 2}, "Mixed Case": {3}}
	v, err := lisp.ValueOf(sent)
	var back map[string][]int
	if err := errors.Join(err, v.Decode(&back)); err != nil || v.String() != "((Mixed Case 3) (b 1 2))" || !cmp.Equal(sent, back) {
		t.Error(v, back, err)
	}
	mixed, _ := lisp.ValueOf([]any{true, nil, 2.5, new(big.Int).Lsh(big.NewInt(1), 70), lisp.Bool(false), lisp.Intern("x")})
	if mixed.String() != "(*T* NIL 2.5 1180591620717411303424 NIL x)" {
		t.Error(mixed)
	}
	if _, err := lisp.ValueOf(t); err == nil || eval.Int(300).Decode(new(int8)) == nil {
		t.Error("what cannot be converted was")
	}
	if err := lisp.Set("handle", eval.Opaque(t)); err != nil || lisp.Set("t", eval.Int(1)) == nil {
		t.Error("Set:", err)
	}
	if carried, _ := failure(t, lisp, "(ERROR HANDLE)").Value.Opaque(); carried != t {
		t.Error(carried)
	}
	if _, ok := lisp.Get("nowhere"); ok {
		t.Error("an unbound variable has a value")
	}
}

func TestParse(t *testing.T) {
	lisp := eval.New(eval.Options{})
	forms, err := lisp.Parse(t.Context(), "", "(SETQ X 1) CONS (A B) car[(C)]")
	if _, ran := lisp.Get("x"); ran || fmt.Sprint(forms, err) != "[(SETQ X 1) (EVALQUOTE CONS (A B)) (CAR (QUOTE (C)))] <nil>" {
		t.Error(forms, err, ran)
	}
	for text, unfinished := range map[string]bool{"(CAR": true, "[1 -> 2": true, "f[x] =": true, "CONS": true, "(A . B C)": false} {
		if _, err := lisp.Parse(t.Context(), "", text); err == nil || errors.Is(err, eval.ErrUnfinished) != unfinished {
			t.Error(text, err)
		}
	}
}

func TestADialectReachesOnlyItsFolder(t *testing.T) {
	const write = "(OPEN '$$|%s| NIL 'OUTPUT) (WRS '$$|%[1]s|) (PRINT (ATOM 1)) (CLOSE '$$|%[1]s|)"
	if e := failure(t, eval.New(eval.Options{Dialect: eval.Lisp360}), fmt.Sprintf(write, "A")); !strings.Contains(fmt.Sprint(e, e.Notes), "Options.Files") {
		t.Error(e, e.Notes)
	}
	root, err := os.OpenRoot(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer root.Close()
	lisp := eval.New(eval.Options{Dialect: eval.Lisp360, Files: root})
	expect(t, lisp, fmt.Sprintf(write, "A"), "A")
	if written, err := os.ReadFile(filepath.Join(root.Name(), "A")); strings.TrimSpace(string(written)) != "T" {
		t.Errorf("%q, %v", written, err)
	}
	_ = failure(t, lisp, fmt.Sprintf(write, "../A"))
}

func TestAProgramMayReadUntilTheInputEnds(t *testing.T) {
	var printed, notes strings.Builder
	lisp := eval.New(eval.Options{Dialect: eval.Maclisp, Input: strings.NewReader("ab"), Output: &printed, Notes: &notes})
	expect(t, lisp, "(defun echo () (do () (nil) (tyipeek) (tyo (tyi))))", "ECHO")
	if _, err := lisp.Call(t.Context(), lisp.Symbol("echo")); err != nil || printed.String() != "ab\n" {
		t.Errorf("it printed %q: %v", printed.String(), err)
	}
	expect(t, lisp, "1 (quit)\n2", "1")
	if !strings.Contains(notes.String(), "left unread from line 2") {
		t.Errorf("the notes are %q", notes.String())
	}
}
