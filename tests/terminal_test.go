//go:build unix

package tests

import (
	"bufio"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
)

// terminal is the command on a pseudo-terminal.
type terminal struct {
	*testing.T
	command *exec.Cmd
	pty     *os.File
	output  chan string
	unread  string
}

var escapes = regexp.MustCompile(`\x1b\[[0-9;?]*[A-Za-z]|\r`)

func startTerminal(t *testing.T, kind, state string, args ...string) *terminal {
	t.Helper()
	return startOnTerminal(t, exec.Command(binary, args...), kind, state)
}

func startOnTerminal(t *testing.T, command *exec.Cmd, kind, state string) *terminal {
	t.Helper()
	command.Env = append(os.Environ(), "TERM="+kind, "XDG_STATE_HOME="+state)
	f, err := pty.StartWithSize(command, &pty.Winsize{Rows: 24, Cols: 60})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = command.Process.Kill(); f.Close() })
	term := &terminal{T: t, command: command, pty: f, output: make(chan string, 1000)}
	go func() {
		defer close(term.output)
		for buffer := make([]byte, 4096); ; {
			n, err := f.Read(buffer)
			if err != nil {
				return
			}
			term.output <- string(buffer[:n])
		}
	}()
	return term
}

// send types keys, and waits to see each of the texts in turn.
func (t *terminal) send(keys string, texts ...string) {
	t.Helper()
	if _, err := t.pty.WriteString(keys); err != nil {
		t.Fatal(err)
	}
	for _, text := range texts {
		for !strings.Contains(t.unread, text) {
			select {
			case more, open := <-t.output:
				if t.unread = escapes.ReplaceAllString(t.unread+more, ""); open {
					continue
				}
			case <-time.After(15 * time.Second):
			}
			t.Fatalf("after %q, wanted %q but saw:\n%s", keys, text, t.unread)
		}
		_, t.unread, _ = strings.Cut(t.unread, text)
	}
}

func TestREPL(t *testing.T) {
	state := t.TempDir()
	term := startTerminal(t, "xterm", state, "-i", "../examples/wang.job")
	term.send("", "> ")
	term.send("THEOREM ((IMPLIES Q Q))\r", "\n*T*\n> ")
	term.send("(DE SPIN (X)\r", "... ")
	term.send("  (PRINT 'GOING) (PROG () L (SHALLOW) (GO L)))\r", "\nSPIN\n> ")
	term.send("(SPIN 1)\r", "\nGOING\n")
	term.send("\x03", "interrupted", "in SPIN", "> ")
	term.send("X\r", "unbound variable X\n> ")
	term.send("(CONS 1\r", "... ")
	term.send("\x03", "^C", "> ")
	term.send("(REVE\t '(A B))\r", "\n(B A)\n> ")
	term.send("twice[x] =\r\tcons[x;\tx]\rtwice[A]\r", "(TWICE)", "\n(A . A)\n> ")
	term.send("       TEST    PASTED\rCDR\r((A B))\rSTOP)))\r(LIST 'DATA)\r", "\n(B)\nnote: repl: line 15 was skipped, as data after STOP that the program did not read\nnote: what a TEST", "> ")
	term.send("(GET 'WITH 'EXPR)\r", "\n(LAMBDA (MORELEFT MORERIGHT)\n  (PROVE (APPEND MORELEFT LEFT)\n", "> ")
	term.send("(DE G (F) F)\r", "note: F is used as a variable", "> ")
	term.send("(READ)\r", "read> ")
	term.send("(data)\r", "\n(DATA)\n> ")
	term.send("\x04")
	if err := term.command.Wait(); err != nil {
		t.Error(err)
	}

	again := startTerminal(t, "xterm", state)
	again.send("", "> ")
	again.send("\x12REVERSE\r", "\n(B A)\n> ")
}

func TestREPLOnADumbTerminal(t *testing.T) {
	term := startTerminal(t, "dumb", t.TempDir())
	term.send("", "> ")
	term.send("(CONS 1\r", "... ")
	term.send("\x03", "\n> ")
	term.send("(CONS 2 3)\r", "(2 . 3)\n> ")
	term.send("\x04")
	if err := term.command.Wait(); err != nil {
		t.Error(err)
	}
}

func TestATypedCloseIsObeyedAfterAnError(t *testing.T) {
	folder := t.TempDir()
	kept, program := filepath.Join(folder, "k.txt"), filepath.Join(folder, "fails.lsp")
	if err := os.WriteFile(program, []byte("(or (boundp 'f) (setq f (open '(k txt) 'out))) (print 'half f) (car 5)"), 0o666); err != nil {
		t.Fatal(err)
	}
	for _, before := range []string{"", ":load " + program + "\r", "(break x t) (car 5)\r"} {
		if err := os.WriteFile(kept, []byte("precious"), 0o666); err != nil {
			t.Fatal(err)
		}
		term := startTerminal(t, "dumb", t.TempDir(), "--dialect", "maclisp", "--files", folder, "--force", program)
		term.send("", "error", "> ")
		if before != "" {
			term.send(before, "error", "> ")
		}
		term.send("(list (close f) 'closed)\r", "(T CLOSED)")
		if data, _ := os.ReadFile(kept); !strings.Contains(string(data), "HALF") {
			t.Errorf("after %q, the file has %q", before, data)
		}
	}
}

func TestACloseThatWasTypedBeforeAnErrorIsRefused(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "k.txt"), []byte("precious"), 0o666); err != nil {
		t.Fatal(err)
	}
	term := startTerminal(t, "dumb", t.TempDir(), "--dialect", "maclisp", "--files", folder, "--force")
	term.send("", "> ")
	term.send("(setq f (open '(k txt) 'out)) (car 5) (close f)\r", "the old one is kept")
}

func TestExploreShowsProgressOnATerminal(t *testing.T) {
	startTerminal(t, "xterm", t.TempDir(), "--explore", "3", "-e", "1").send("", "3 of 3 seeds", "1 outcome in 3 runs")
}

func TestInterruptsAndClosedPipes(t *testing.T) {
	for _, interrupt := range []bool{true, false} {
		var stderr strings.Builder
		command := exec.Command(binary, "-e", "(UNWIND-PROTECT (PROG () L (PRINT 1) (GO L)) (ERROR 'POSTLUDE)) (ERROR 'NEXT)")
		command.Stderr = &stderr
		stdout, _ := command.StdoutPipe()
		if err := command.Start(); err != nil {
			t.Fatal(err)
		}
		lines := bufio.NewScanner(stdout)
		lines.Scan()
		if interrupt {
			_ = command.Process.Signal(syscall.SIGINT)
			for lines.Scan() {
				continue
			}
		}
		stdout.Close()
		_ = command.Wait()
		said, status := stderr.String(), command.ProcessState.ExitCode()
		if interrupt && (status != 130 || !strings.Contains(said, "POSTLUDE") || strings.Contains(said, "NEXT")) || !interrupt && said != "" {
			t.Errorf("interrupt %v: status %d, and %q", interrupt, status, said)
		}
	}
}

func TestWholeItemsAreRecalledAndEdited(t *testing.T) {
	state := t.TempDir()
	editor := filepath.Join(state, "editor")
	// It breaks a definition, and the next time mends it.
	script := "#!/bin/sh\nif grep -q BROKEN \"$1\"; then e='s/(BROKEN/3/'; else e='s/2/(BROKEN/'; fi\nsed \"$e\" \"$1\" >\"$1.new\" && mv \"$1.new\" \"$1\"\n"
	err := errors.Join(os.WriteFile(editor, []byte(script), 0o777), os.Mkdir(filepath.Join(state, "lisp15"), 0o777),
		os.WriteFile(filepath.Join(state, "lisp15", "history"), []byte("(ADD1 1977)\n"), 0o666), // format 1
		os.WriteFile(filepath.Join(state, "quiet.lisp"), []byte("(SETQ Q 'LOUD)"), 0o666))
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("VISUAL", editor)
	t.Setenv("HOME", state)
	term := startTerminal(t, "xterm", state)
	term.send("", "> ")
	term.send("\x1b[A\r", "\n1978\n> ")
	term.send("(DE N () ; a comment\r", "... ")
	term.send("  1)\r", "\nN\n> ")
	term.send("\x1b[A\x7f\x7f2)\r", "\nN\n> ")
	term.send("(N)\r", "\n2\n> ")
	term.send(":edit n\r", "error R4", "not lost", "> ")
	term.send(":edit n\r", "\nN\n> ")
	term.send("(N)\r", "\n3\n> ")
	term.send("'(A\tB)\r", "\n(A B)\n> ")
	term.send("(CAR '(A]\r", "this ] cannot close a (", "> ")
	term.send(":load -q ~/quiet.lisp\r", "lisp\n> ")
	term.send("((LAMBDA (X) (BREAK) (CAR X Q)) 1)\r", "paused", "break LAMBDA> ")
	term.send(":c\r", "error F2", "\n> ")
	term.send(":debug\r", "debug LAMBDA> ")
	term.send("(LIST X Q)\r", "\n(1 LOUD)\ndebug LAMBDA> ")
	term.send("\x04", "> ")
}

// isRaw reports whether the terminal has stopped echoing.
func (t *terminal) isRaw() bool {
	command := exec.Command("stty", "-a")
	command.Stdin = t.pty
	modes, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	return slices.Contains(strings.Fields(string(modes)), "-echo")
}

func TestTheTerminalIsLeftAsItWasFound(t *testing.T) {
	term := startTerminal(t, "xterm", t.TempDir())
	term.send("", "> ")
	term.send("1\r", "1\n> ")
	wasRaw := term.isRaw()
	_ = term.command.Process.Signal(syscall.SIGTERM)
	_ = term.command.Wait()
	if !wasRaw || term.isRaw() {
		t.Error("raw before SIGTERM:", wasRaw, "and after:", term.isRaw())
	}

	bash, err := exec.LookPath("bash")
	if err != nil {
		t.Skip("there is no bash to suspend it from")
	}
	shell := startOnTerminal(t, exec.Command(bash, "--norc"), "xterm", t.TempDir())
	shell.send(binary+"\r", "\n> ")
	shell.send("(PROG () (PRINT 'GOING) L (GO L))\r", "\nGOING\n")
	shell.send("\x1a", "Stopped")
	shell.send("fg\r", "fg\n", "lisp15\n")
	time.Sleep(300 * time.Millisecond) // bash names the job before it hands over the terminal
	shell.send("\x03", "interrupted", "> ")
	shell.send("(ADD1 4\x1a", "Stopped")
	shell.send("fg\r", "(ADD1 4")
	shell.send("\x1b[D1\x05)\r", "\n15\n> ")
}

func TestItemsOfAnyTextAreSearched(t *testing.T) {
	state := t.TempDir()
	history := filepath.Join(state, "lisp15", "history")
	full := strings.Repeat("1\n", 9_998) + "(CDR '(ÉÉÉÉÉÉÉÉÉÉÉÉ 6))\n(PLUS 70 ; format 2↵7⇥)\n"
	if err := errors.Join(os.Mkdir(filepath.Dir(history), 0o777), os.WriteFile(history, []byte(full), 0o666)); err != nil {
		t.Fatal(err)
	}
	term := startTerminal(t, "xterm", state)
	term.send("", "> ")
	for _, line := range []string{"(LIST 1", "2", "3", "4"} {
		term.send(line+"\r", "\n... ")
	}
	term.send("5)\r", "\n(1 2 3 4 5)\n> ")
	term.send("\x125\x1b[C0\r", "\n(1 2 3 4 50)\n> ")
	term.send("\x127⇥\x1b[C1\r", "\n141\n> ")
	term.send("\x126\x1b[C\x7f\x7f 8))\r", "\n(6 8)\n> ")

	term.send("(LIST 'λλ 'W\r", "\n... ")
	term.send("'B)\r", "B)\n> ")
	term.send("\x12W\x0cQ\r", "B)\n> ")
	if kept := contents(t, history); strings.Contains(kept, `\`) {
		t.Errorf("a line end has been broken: %q", kept[len(kept)-40:])
	}
	term.send("(CDR '(ÉÉÉÉÉÉÉÉÉÉÉÉ 6 8))\r", "\n(6 8)\n> ")

	// A second REPL cuts the file short, and the first goes on adding to it.
	startTerminal(t, "xterm", state).send("", "> ")
	term.send("'LATER\r", "\nLATER\n> ")
	if kept := contents(t, history); len(kept) > len(full)/2 || !strings.HasSuffix(kept, "'B)\n(CDR '(ÉÉÉÉÉÉÉÉÉÉÉÉ 6 8))\n'LATER\n") || !strings.Contains(kept, "↵71⇥)\n") {
		t.Errorf("%d bytes, ending in %q", len(kept), kept[len(kept)-80:])
	}
}

func TestNoKeyTypesItsEscapeSequence(t *testing.T) {
	term := startTerminal(t, "xterm", t.TempDir())
	term.send("", "> ")
	for keys, want := range map[string]string{
		"\x1b[1;3D": "A XBC", "\x1b\x1b[D": "A XBC", "\x1b[1;5D": "A XBC", "\x1bb": "A XBC", // a word to the left
		"\x1b[1;2D": "A BXC", "\x1bOD": "A BXC", "\x02\x1b[3;5~": "A BX", // Shift-Left, Left, Ctrl-Delete
		"\x1b[1;5A\x1b[15;2~\x1b[[A\x1bq\x1bé\x1b[I\x1b[3^\x1b[27;5;9u\x1b[<0;1;1M\x1b[201~": "A BCX",
	} {
		term.send("'(A BC"+keys+"X\x05)\r", "\n("+want+")\n> ")
	}
}

func TestJobControlUnderAnotherCommand(t *testing.T) {
	bash, err := exec.LookPath("bash")
	if err != nil {
		t.Skip("there is no bash to suspend it from")
	}
	shell := startOnTerminal(t, exec.Command(bash, "--norc"), "xterm", t.TempDir())
	shell.send("set -b; sh -c 'lisp15; true'\r", "\n> ")
	for range 5 {
		shell.send("(ADD1 4", "(ADD1 4")
		shell.send("\x1a", "Stopped")
		shell.send("fg\r", "true'\n", "(ADD1 4")
		shell.send("1)\r", "\n42\n> ")
	}
	shell.send("\x04")
	shell.send("", "\n")
	for _, job := range []string{"", "bg; "} {
		shell.send("lisp15\r", "Ctrl-D leaves.\n> ")
		shell.send("\x1a", "Stopped")
		shell.send(job+"kill %%\r", "Terminated")
	}
}

func TestCtrlCKeepsTheFileThatWasBeingReplaced(t *testing.T) {
	dir := t.TempDir()
	data := filepath.Join(dir, "data")
	if err := os.WriteFile(data, []byte("OLD"), 0o666); err != nil {
		t.Fatal(err)
	}
	for _, signal := range []os.Signal{os.Interrupt, os.Kill} {
		term := startTerminal(t, "xterm", t.TempDir(), "--dialect", "lisp360", "--files", dir, "--force", "-e",
			"(PROG () (OPEN 'DATA NIL 'OUTPUT) (WRS 'DATA) (XTAB 9000) (WRS NIL) (PRINT 'GOING) L (GO L))")
		term.send("", "GOING")
		_ = term.command.Process.Signal(signal)
		_ = term.command.Wait()
		if left, _ := os.ReadDir(dir); len(left) != 1 || contents(t, data) != "OLD" {
			t.Errorf("after %v: %v, and %.20q", signal, left, contents(t, data))
		}
	}
}

func TestADialectsProgramIsTalkedTo(t *testing.T) {
	term := startTerminal(t, "xterm", t.TempDir(), "-e", `OPEN (COMPILE SYSFILE INPUT)
(LAMBDA () (PROG (X) L (SETQ X (READ)) (COND ((EQ X 'EOF) (RETURN 'BYE))) (PRINT (LIST (BATCH) (ERRORSET X T))) (GO L))) NIL`)
	term.send("", "read> ")
	term.send("(PROG () (PRINT 'GOING) L (GO L))\r", " GOING\n")
	term.send("\x03", "(NIL NIL)", "read> ")
	term.send("(ADD1 2\x7f1)\r", "(NIL (2))", "read> ")
	term.send("\x04")
	_ = term.command.Wait()
}

func TestMACLISPWaitsAtItsTopLevelAndSurvivesCtrlC(t *testing.T) {
	program := filepath.Join(t.TempDir(), "echo.lsp")
	if err := os.WriteFile(program, []byte("(defun echo fexpr (l) (do () (nil) (print (eval (read)))))"), 0o644); err != nil {
		t.Fatal(err)
	}
	term := startTerminal(t, "xterm", t.TempDir(), program)
	term.send("", "MACLISP. Type a form", "> ")
	term.send("(echo)\r", "read> ")
	term.send("(+ 7 2\x7f1)\r", "10 ", "read> ")
	term.send("(prog () (print 'going) l (errset (go l)))\r", "\nGOING")
	term.send("\x03", "interrupted", "> ")
	term.send("(do () (nil) (tyi))\r", "read> ")
	term.send("\x03", "interrupted", "> ")
	term.send("(echo)\r", "read> ")
	term.send("\x1b[A\x1b[A\x1b[A\x1b[A\r", "10 ", "read> ")
	term.send("(quit)\r")
	if err := term.command.Wait(); err != nil {
		t.Error(err)
	}
}
