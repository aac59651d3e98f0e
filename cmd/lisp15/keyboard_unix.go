//go:build unix

// What comes between the terminal and liner, which knows nothing of pasting.
// While there is a prompt, keys are passed on to liner through a pipe, and a paste is taken whole.

package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"
	"time"
	"unicode"

	"github.com/peterh/liner"
	"golang.org/x/sys/unix"
)

// A terminal marks a paste if it is asked to. One that cannot gives it away by its speed.
const (
	markPastes, unmarkPastes = "\x1b[?2004h", "\x1b[?2004l"
	pasteStart, pasteEnd     = "\x1b[200~", "\x1b[201~"
	pasteGap                 = 40 * time.Millisecond
	ctrlZ, escape            = 26, 27
)

type keyboard struct {
	*modes
	toLiner     *os.File
	wake        [2]*os.File // a pipe, for ending a wait
	unread      []byte
	looksPasted *regexp.Regexp

	// Of a paste, after its first line:
	lines    []string
	unended  string
	complete bool // it was marked, so the rest of it is not to be run before the user says so
}

// newKeyboard returns nil if there can be no editing.
func newKeyboard() (*keyboard, *liner.State) {
	fromKeyboard, toLiner, err := os.Pipe()
	sleeper, waker, wakeErr := os.Pipe()
	if err != nil || wakeErr != nil {
		return nil, nil
	}
	k := &keyboard{toLiner: toLiner, wake: [2]*os.File{sleeper, waker}, looksPasted: regexp.MustCompile(`[\r\n]\n?[^\n]|\t[^ \t\r\n]`)}
	var l *liner.State
	k.modes = watchModes(func() {
		defer func(terminal *os.File) { os.Stdin = terminal }(os.Stdin)
		os.Stdin = fromKeyboard // liner has no other way to be told where to read
		l = liner.NewLiner()
	})
	return k, l
}

// read returns a line that is typed or recalled, or all the lines of a paste.
func (k *keyboard) read(l *liner.State, prompt string) (string, error) {
	var all []string
	for {
		k.lines, k.complete = nil, true
		line, err := k.prompt(l, prompt)
		if err != nil {
			k.unended = ""
			return "", err
		}
		all = append(append(all, fromOneLine(line)), k.lines...)
		prompt = "... "
		for _, pasted := range k.lines {
			fmt.Println(prompt + strings.Map(printable, pasted))
		}
		if k.complete {
			return strings.Join(all, "\n"), nil
		}
	}
}

func printable(c rune) rune {
	if c != '\t' && unicode.IsControl(c) {
		return ' '
	}
	return c
}

func (k *keyboard) prompt(l *liner.State, prompt string) (string, error) {
	k.want(k.prompting) // liner does so only after it has shown the prompt, and would miss a Ctrl-C in between
	defer k.hold()
	begun := k.unended
	k.unended = ""
	done, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		k.pass(done)
	}()
	defer func() {
		close(done)
		_, _ = k.wake[1].Write([]byte{0})
		<-stopped
		_, _ = k.wake[0].Read(make([]byte, 1))
	}()
	return l.PromptWithSuggestion(prompt, begun, -1)
}

// pass passes keys on until done is closed.
func (k *keyboard) pass(done <-chan struct{}) {
	for len(k.unread) > 0 || k.fill(0) {
		keys := k.take()
		if _, err := k.toLiner.WriteString(keys); err != nil || !strings.ContainsAny(keys, "\r\n\x03\x04") {
			continue
		}
		select { // the prompt has probably ended, and what follows is for the next
		case <-done:
			return
		case <-time.After(250 * time.Millisecond):
		}
	}
}

// fill reads more from the terminal. It reports false if nothing comes within patience, unless that is 0, or if it is woken.
func (k *keyboard) fill(patience time.Duration) bool {
	var timeout *unix.Timeval
	if patience > 0 {
		timeout = new(unix.NsecToTimeval(patience.Nanoseconds()))
	}
	var ready unix.FdSet
	sleeper := int(k.wake[0].Fd())
	ready.Set(unix.Stdin)
	ready.Set(sleeper)
	if _, err := unix.Select(sleeper+1, &ready, nil, nil, timeout); errors.Is(err, unix.EINTR) {
		return k.fill(patience)
	} else if err != nil || !ready.IsSet(unix.Stdin) || ready.IsSet(sleeper) {
		return false
	} else if inBackground() { // what has been typed is for the shell
		awaitForeground()
		return k.fill(patience)
	}
	data := make([]byte, 1<<12)
	n, err := os.Stdin.Read(data)
	k.unread = append(k.unread, data[:n]...)
	if err != nil {
		k.toLiner.Close() // the terminal has gone
	}
	return err == nil
}

// take returns what liner is to have of what has been read.
func (k *keyboard) take() string {
	for unfinished.Match(k.unread) && k.fill(pasteGap) {
		continue
	}
	if bytes.HasPrefix(k.unread, []byte(pasteStart)) {
		for !bytes.Contains(k.unread, []byte(pasteEnd)) && k.fill(time.Second) {
			continue
		}
		pasted, rest, _ := bytes.Cut(k.unread[len(pasteStart):], []byte(pasteEnd))
		k.unread = rest
		keys := k.paste(string(pasted))
		k.complete = k.unended == ""
		return keys
	}
	switch k.unread[0] {
	case escape:
		key, n := translateKey(k.unread)
		k.unread = k.unread[n:]
		return key
	case ctrlZ:
		k.unread = k.unread[1:]
		time.Sleep(pasteGap) // for liner to show what it has, before the shell does
		k.suspend()
		return ""
	}
	text := func() []byte { // up to the first key that is not
		if i := bytes.IndexFunc(k.unread, func(c rune) bool { return c < ' ' && !strings.ContainsRune("\t\r\n\f", c) || c == 0x7f }); i >= 0 {
			return k.unread[:i]
		}
		return k.unread
	}
	if k.looksPasted.Match(text()) {
		for k.fill(pasteGap) {
			continue
		}
		pasted := string(text())
		k.unread = k.unread[len(pasted):]
		return k.paste(pasted)
	}
	n := len(k.unread)
	if i := bytes.IndexAny(k.unread, "\r\n\x03\x04"); i >= 0 {
		n = i + 1
	}
	if i := bytes.IndexAny(k.unread[:n], "\x1a\x1b"); i > 0 {
		n = i
	}
	keys := string(k.unread[:n])
	k.unread = k.unread[n:]
	if keys[n-1] == '\r' {
		k.unread = bytes.TrimPrefix(k.unread, []byte("\n"))
	}
	return keys
}

// paste returns the first line of pasted as keys, and keeps the rest.
func (k *keyboard) paste(pasted string) (keys string) {
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(pasted), "\n")
	asKeys := func(line string) string { return toOneLine.Replace(strings.Map(printable, line)) }
	if len(lines) == 1 {
		return asKeys(lines[0])
	}
	k.lines, k.unended = lines[1:len(lines)-1], asKeys(lines[len(lines)-1])
	return asKeys(lines[0]) + "\r"
}
