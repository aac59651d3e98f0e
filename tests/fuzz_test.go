package tests

import (
	"context"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"lisp15/internal/core/text"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
	"lisp15/internal/session"
	"lisp15/internal/session/saving"
	"lisp15/internal/testing/seeded"
	"lisp15/internal/testing/transcript"
	"lisp15/internal/watch/picture"
)

// watchdog notes the errors that stand for a Go panic.
type watchdog struct {
	session.Silent
	internal []string
}

func (w *watchdog) Error(err *machine.Error) {
	if strings.HasPrefix(err.Message, "internal error") {
		w.internal = append(w.internal, session.Describe(err))
	}
}

// panics runs any text at all, and returns the Go panics that it caused.
func panics(program string, mode uint8) []string {
	w := new(watchdog)
	s := session.New(session.Options{Options: machine.Options{
		Mode: transcript.Modes[mode%4], Tier: transcript.Tiers[mode/4%3], MaxDepth: 2000, MaxMemory: 64 << 20, Timeout: 20 * time.Millisecond,
		Warn: func(*machine.Error) {},
	}})
	s.Machine.KeepScenes = true
	if mode >= 192 {
		s.Speak("lisp360")
	}
	run := session.Run{Session: s, Observer: w}
	run.Files(context.Background(), session.File{Name: "fuzz", Lines: text.Lines(program, 1)})
	run.Finish(context.Background())
	source.Saved(saving.All(s.Machine).Forms)
	picture.Of(s.Machine).Text()
	if !s.Machine.Tree().AtTop() || s.Machine.Tree().Distance() != 0 {
		return append(w.internal, "the machine is not back at top level")
	}
	return w.internal
}

func FuzzProgram(f *testing.F) {
	for _, path := range glob(f, "testdata/inputs/*") {
		f.Add(contents(f, path), uint8(0))
	}
	for _, table := range []string{"language", "control", "processes"} {
		for row := range strings.Lines(contents(f, "testdata/tables/"+table+".tsv")) {
			f.Add(strings.Split(row, "\t")[0], uint8(len(row)))
		}
	}
	f.Fuzz(func(t *testing.T, program string, mode uint8) {
		for _, trouble := range panics(program, mode) {
			t.Error(trouble)
		}
	})
}

// Random bytes seldom get past the reader, so this calls every built-in on well-read nonsense.
func TestNonsenseCausesNoPanic(t *testing.T) {
	t.Parallel()
	var heads []string
	for _, entry := range session.Reference() {
		heads = append(heads, entry.Name)
	}
	for range 12 {
		heads = append(heads, "LAMBDA", "FUNARG", "EVAL", "APPLY", "PROG", "RPLACA", "RPLACD")
	}
	atoms := strings.Fields("X Y G A C K U S T NIL 0 1 -1 2.5 7Q 4611686018427387904 99999999999999999999 'X 'G 'EXPR 'APVAL 'CAR 'TRACE '(X) '((X.1))")
	var form func(t *rapid.T, depth int) string
	form = func(t *rapid.T, depth int) string {
		pick := func(from []string) string {
			return from[rapid.Uint64().Draw(t, "pick")*2654435761>>7%uint64(len(from))]
		}
		if depth == 0 || rapid.IntRange(0, 2).Draw(t, "atom") == 2 {
			return pick(atoms)
		}
		list := pick([]string{"(", "(", "(", "(", "'(", "((", "(("})
		closer := strings.Repeat(")", strings.Count(list, "(")-1)
		list += pick(heads)
		for range rapid.IntRange(0, 4).Draw(t, "length") {
			list += " " + form(t, depth-1)
		}
		return list + closer + pick([]string{")", ")", ")", ")", ")", " X)", " . X)"})
	}
	// A is an a-list, C a circular list, K a continuation, U a future and S a semaphore.
	const prelude = "(DF HERE (L A) A) (DE G (X) X) (SETQ C (LIST 'LAMBDA '(X) 1)) (ATOM (RPLACD (CDDR C) C)) (SETQ S (SEMAPHORE 0))\n"
	seeded.Check(t, func(t *rapid.T) {
		program := prelude
		for range 10 {
			program += "((LAMBDA (X Y U) ((LAMBDA (A K) " + form(t, 3) + " " + form(t, 2) + ") (HERE) (CALLCC '(LAMBDA (K) K)))) (LIST 1 2) 'Y " +
				rapid.SampledFrom([]string{"1", "2", "(FUTURE (LIST 1))"}).Draw(t, "u") + ")\n"
		}
		if trouble := panics(program, rapid.Uint8().Draw(t, "mode")); len(trouble) > 0 {
			t.Fatal(program, trouble)
		}
	})
}
