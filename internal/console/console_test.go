package console

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"lisp15/internal/core/text"
	"lisp15/internal/session"
)

// user is a person at a terminal. The screen shows the prompts, what is typed, and both outputs.
type user struct {
	Host
	screen  strings.Builder
	history []string
}

func newUser(typed ...string) *user {
	u := new(user)
	u.Host = Host{Stdout: &u.screen, Stderr: &u.screen, Interactive: true, Remember: func(item string) { u.history = append(u.history, item) }}
	u.Read = func(_ context.Context, prompt string) ([]text.Line, error) {
		if len(typed) == 0 {
			return nil, io.EOF
		}
		line := typed[0]
		typed = typed[1:]
		u.screen.WriteString(prompt + line + "\n")
		if err := map[string]error{"^C": ErrDropped, "^D": io.EOF}[line]; err != nil {
			return nil, err
		}
		return text.Lines(line+"\n", 1), nil
	}
	return u
}

func (u *user) converse(t *testing.T, files ...session.File) *Console {
	c := New(Config{Converse: true}, u.Host)
	c.Run(t.Context(), files...)
	return c
}

func (u *user) expect(t *testing.T, lines ...string) {
	t.Helper()
	if diff := cmp.Diff(strings.Join(lines, "\n")+"\n", u.screen.String()); diff != "" {
		t.Error(diff)
	}
}

func file(name, program string) session.File {
	return session.File{Name: name, Lines: text.Lines(program, 1)}
}

func TestThePromptSaysWhoWantsTheLine(t *testing.T) {
	u := newUser("(CONS 1", "(READ))", "DATA", "CAR", "((A))")
	u.converse(t)
	u.expect(t, "> (CONS 1", "... (READ))", "read> DATA", "(1 . DATA)", "> CAR", "... ((A))", "A")
	if diff := cmp.Diff([]string{"(CONS 1\n(READ))", "DATA", "CAR\n((A))"}, u.history); diff != "" {
		t.Error("the history:", diff)
	}
}

func TestCtrlCAndCtrlDDropOnlyAnUnfinishedItem(t *testing.T) {
	u := newUser("(SETQ X 1)", "(SETQ X", "^C", "(SETQ X", "^D", "X", "^D", "'UNREAD")
	u.converse(t)
	u.expect(t, "> (SETQ X 1)", "1", "> (SETQ X", "... ^C", "> (SETQ X", "... ^D", "> X", "1", "> ^D")
}

func TestAnErrorFailsTheRunOnlyIfNobodyWasThere(t *testing.T) {
	for _, interactive := range []bool{false, true} {
		u := newUser("(ERROR 1)")
		u.Interactive = interactive
		if c := u.converse(t); c.session.Errors() != 1 || c.Failed() == interactive {
			t.Errorf("interactive is %v: %d errors, and Failed is %v", interactive, c.session.Errors(), c.Failed())
		}
	}
}

// The playground has no editor, and a front end may have no files.
func TestACommandSaysWhatTheHostLacks(t *testing.T) {
	u := newUser(":load a", ":save a", ":edit")
	u.converse(t)
	u.expect(t, "> :load a", "repl:1:1: error: there are no files here", "> :save a", "repl:2:1: error: there are no files here",
		"> :edit", "repl:3:1: error: there is no editor here")
}

func TestAPanicInTheHostLosesNoDefinitions(t *testing.T) {
	u := newUser("(SETQ X 'KEPT)", ":load a", "X")
	u.Load = func(string) (session.File, error) { panic("oops") }
	u.converse(t)
	if screen := u.screen.String(); !strings.Contains(screen, "internal error") || !strings.HasSuffix(screen, "> X\nKEPT\n") {
		t.Error(screen)
	}
}

func TestAnEditThatFailsIsOfferedAgain(t *testing.T) {
	var opened []string
	edits := []string{"(DE G () 2\n", "(DE G () 2)\n", "(DE G () 2)\n"}
	u := newUser("(DE G () 1)", ":edit g", ":edit g", ":edit g", "(G)")
	u.Edit = func(before string) (string, error) {
		opened = append(opened, before)
		return edits[len(opened)-1], nil
	}
	u.converse(t)
	if diff := cmp.Diff([]string{"(DE G () 1)\n", edits[0], edits[1]}, opened); diff != "" || !strings.HasSuffix(u.screen.String(), "> (G)\n2\n") {
		t.Error(diff, u.screen.String())
	}
}

func TestEditingAFileRunsOnlyTheDefinitionsThatChanged(t *testing.T) {
	const program = "(DE SAME () 1)\n(DE G () 1)\n(PRINT 'LOADED)\n"
	var opened string
	u := newUser(":edit g", "(G)")
	u.Edit = func(string) (string, error) { return "", errors.New("a scratch file was used") }
	u.EditFile = func(name string, line int) error {
		opened = fmt.Sprint(name, ":", line)
		return nil
	}
	u.Load = func(name string) (session.File, error) {
		return file(name, strings.Replace(program, "G () 1", "G () 2", 1)), nil
	}
	u.converse(t, file("a", program))
	u.expect(t, "SAME", "G", "LOADED", "LOADED", "> :edit g", "G", "note: only the functions that have changed were taken from a: :load runs all of it", "> (G)", "2")
	if opened != "a:2" {
		t.Error("the editor opened", opened)
	}
}

func TestEveryExploredRunGetsTheWholeInput(t *testing.T) {
	u := newUser("ONE", "TWO")
	var list strings.Builder
	u.Stdout = &list
	config := Config{}
	config.Seed = 5
	failed, err := Explore(t.Context(), config, u.Host, []session.File{file("a", "(LIST (READ) (READ))")}, 8, nil)
	if want := "1 outcome in 8 runs\n\n--seed 5 (8 runs)\n  (ONE TWO)\n"; list.String() != want || failed || err != nil {
		t.Errorf("got %q, %v, %v; want %q", list.String(), failed, err, want)
	}
}

func TestTheListingBreaksLinesBetweenCharacters(t *testing.T) {
	full := strings.Repeat("λ", printerColumns)
	var paper strings.Builder
	p := printer{paper: &paper}
	for _, b := range []byte(full + "\n" + full + "A\n") { // a write may end inside a character
		if _, err := p.Write([]byte{b}); err != nil {
			t.Fatal(err)
		}
	}
	if diff := cmp.Diff(" "+full+"\n "+full+"\n A\n", paper.String()); diff != "" {
		t.Error(diff)
	}
}

func TestCheckStopsAsSoonInSmallPacketsAsInOne(t *testing.T) {
	allocated := func(packets, cards int) uint64 {
		deck := strings.Repeat("       TEST\n"+strings.Repeat(")\n", cards)+"STOP)))\n", packets)
		files := []session.File{{Lines: text.Lines(deck, 1)}}
		var o session.Options
		o.MaxMemory = 4 << 20
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		if _, err := Check(t.Context(), o, files); err == nil {
			t.Errorf("%d packets fit in the limit", packets)
		}
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	if many, one := allocated(100, 1000), allocated(1, 100_000); many > one*3/2 {
		t.Errorf("small packets took %d bytes, and one took %d", many, one)
	}
}
