package session_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/machine"
	"lisp15/internal/session"
	"lisp15/sexpr"
	"lisp15/sexpr/deck"
)

// log notes what an Observer is told: each value, each error as its code and place, and each packet in brackets.
type log struct {
	session.Silent
	events []string
}

func (l *log) Packet(p deck.Packet) { l.events = append(l.events, "["+p.Direction) }
func (l *log) EndPacket()           { l.events = append(l.events, "]") }
func (l *log) String() string       { return strings.Join(l.events, " ") }

func (l *log) Error(err *machine.Error) {
	l.events = append(l.events, fmt.Sprintf("%s@%s:%d", err.Code, err.Pos.File, err.Pos.Line))
}

func (l *log) Value(_ context.Context, v core.Value) *machine.Error {
	l.events = append(l.events, sexpr.String(v, 80))
	return nil
}

func newRun(o session.Options) (*session.Run, *log) {
	l := new(log)
	return &session.Run{Session: session.New(o), Observer: l}, l
}

// files names the programs a, b and so on. In each, | stands for a line end.
func files(programs ...string) (all []session.File) {
	for i, program := range programs {
		all = append(all, session.File{Name: string(rune('a' + i)), Lines: text.Lines(strings.ReplaceAll(program, "|", "\n"), 1)})
	}
	return all
}

func TestAnErrorSpoilsOnlyItsOwnItem(t *testing.T) {
	run, l := newRun(session.Options{})
	finished := run.Files(t.Context(), files("(ADD1 1)|(ADD1 X)|)|(ADD1 2)|(ADD1", "(ADD1 3)")...)
	if want := "2 A8@a:2 R1@a:3 3 R4@a:5 4"; l.String() != want || !finished || run.Session.Errors() != 3 {
		t.Errorf("got %s, want %s; finished is %v, with %d errors", l, want, finished, run.Session.Errors())
	}
}

func TestWhichPacketsAreKept(t *testing.T) {
	for _, c := range []struct {
		deck     string
		keepLast bool
		want     string
	}{
		{"TEST|SETQ (X 1)|STOP", false, "0"},
		{"SET|SETQ (X 1)|STOP", false, "1"},
		{"SET|SETQ (X 1)|ERROR (E)|STOP", false, "0"},
		{"SETSET|SETQ (X 1)|ERROR (E)|STOP", false, "1"},
		{"TEST|ERROR (E)|STOP|SET|SETQ (X 1)|STOP", false, "1"},
		{"SET|SETQ (X 1)|STOP|TEST|SETQ (X 2)|STOP", false, "1"},
		{"TEST|SETQ (X 1)|STOP|FIN", true, "1"},
		{"TEST|SETQ (X 1)|STOP|TEST|CAR ((A))|STOP", true, "0"},
	} {
		run, l := newRun(session.Options{})
		run.KeepLast = c.keepLast
		if run.Files(t.Context(), files("(SETQ X 0)", c.deck, "X")...); l.events[len(l.events)-1] != c.want {
			t.Errorf("%s gives %s, want %s at the end", c.deck, l, c.want)
		}
	}
}

func TestAPacketReadsOnlyItsOwnDataCards(t *testing.T) {
	run, l := newRun(session.Options{})
	run.Session.Machine.SetInput(text.NewScanner("stdin", text.Lines("TYPED", 1)))
	run.Files(t.Context(), files("TEST|READ ()|STOP|(ONE) (UNREAD)|TEST|READ ()|STOP|FIN")...)
	if want := "[TEST (ONE) ] [TEST TYPED ] [FIN"; l.String() != want {
		t.Errorf("got %s, want %s", l, want)
	}
}

type brokenPipe struct{}

func (brokenPipe) Write([]byte) (int, error) { return 0, errors.New("broken") }

func TestARunHaltsWhenItIsCancelledOrCannotWrite(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for name, c := range map[string]struct {
		ctx     context.Context
		options machine.Options
	}{"cancelled": {cancelled, machine.Options{}}, "cannot write": {t.Context(), machine.Options{Output: brokenPipe{}}}} {
		run, l := newRun(session.Options{Options: c.options})
		if finished := run.Files(c.ctx, files("(PRINT 1) (PRINT 2)", "(PRINT 3)")...); finished || len(l.events) != 1 {
			t.Errorf("%s: got %s, and finished is %v", name, l, finished)
		}
	}
}

const startOfLisp360 = "OPEN (COMPILE SYSFILE INPUT)|"

func TestAFileChoosesTheDialectUnlessTheUserHas(t *testing.T) {
	for _, c := range []struct{ chosen, program, want string }{
		{"", "ATOM (A)", "lisp1.5"},
		{"", startOfLisp360, "lisp360"},
		{"lisp1.5", startOfLisp360, "lisp1.5"},
		{"lisp360", "ATOM (A)", "lisp360"},
	} {
		run, _ := newRun(session.Options{Dialect: c.chosen})
		if run.Files(t.Context(), files(c.program, "ATOM (A)")...); run.Session.Dialect().Name != c.want {
			t.Errorf("with %q chosen, %s is run in %s", c.chosen, c.program, run.Session.Dialect().Name)
		}
	}
}

func TestInOneStreamOfCardsAProgramReadsTheNextFile(t *testing.T) {
	var notes []string
	run, l := newRun(session.Options{Note: func(note string) { notes = append(notes, note) }})
	run.Files(t.Context(), files(startOfLisp360+"READ NIL", "(DATA)|) LEFT OVER|CAR ((SKIPPED))", "ADD1 (X)")...)
	if want := "COMPILE (DATA) I3@c:1"; l.String() != want || fmt.Sprint(notes) != "[b was left unread from line 2 on]" {
		t.Errorf("got %s, want %s; the notes are %q", l, want, notes)
	}
}

func TestParseRunsNothingAndSkipsData(t *testing.T) {
	s := session.New(session.Options{})
	var got []string
	for item, err := range s.Parse(t.Context(), files("SET|SETQ (X 1)|)|CAR ((A))|STOP|(DATA)")[0]) {
		if err != nil {
			got = append(got, err.Code)
		} else {
			got = append(got, item.Text())
		}
	}
	if want := "[SETQ (X 1) R1 CAR ((A))]"; fmt.Sprint(got) != want || s.Machine.HasValue(s.Machine.Heap().Find("X")) {
		t.Errorf("got %s, want %s and no value for X", got, want)
	}
}
