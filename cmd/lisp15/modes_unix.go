//go:build unix

// Keeping the terminal in the right mode, whatever signal comes.
//
// A process that reads the terminal or sets its mode from the background is stopped, and then cannot answer
// even kill. So that is done only in the foreground.

package main

import (
	"fmt"
	"os"
	"os/signal"
	"sync"
	"time"

	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

type modes struct {
	sync.Mutex
	usual, editing, prompting *term.State // the shell's; liner's; and liner's with Ctrl-C as a key
	wanted                    *term.State // for now
}

// watchModes calls start, which puts the terminal in its mode for editing.
func watchModes(start func()) *modes {
	awaitForeground()
	m := &modes{usual: currentMode()}
	signals := make(chan os.Signal, 4)
	signal.Notify(signals, unix.SIGCONT, unix.SIGTERM, unix.SIGHUP, unix.SIGQUIT)
	// A shell waits for the leader of a job to stop. Any other process must stop at once, or it may miss the fg.
	if hasShell() && group() == os.Getpid() {
		signal.Notify(signals, unix.SIGTSTP)
	}
	start()
	m.editing = currentMode()
	holdSignals()
	m.prompting = currentMode()
	m.hold()
	go func() {
		for s := range signals {
			go m.handle(s.(unix.Signal))
		}
	}()
	return m
}

func currentMode() *term.State {
	mode, _ := term.GetState(unix.Stdin) // it is a terminal
	return mode
}

func group() int {
	id, _ := unix.Getpgid(0) // every process has one
	return id
}

// hasShell reports whether there is one to go back to.
func hasShell() bool {
	session, _ := unix.Getsid(0)
	return group() != session
}

func inBackground() bool {
	owner, err := unix.IoctlGetInt(unix.Stdin, unix.TIOCGPGRP)
	return err == nil && owner > 0 && owner != group()
}

// awaitForeground polls, since no signal says that a running job has been given the terminal.
func awaitForeground() {
	for inBackground() {
		time.Sleep(50 * time.Millisecond)
	}
}

func (m *modes) apply(mode *term.State) {
	if mode == nil || inBackground() {
		return
	}
	_ = term.Restore(unix.Stdin, mode) // there is nothing to be done if it has gone
	if mode == m.prompting {
		fmt.Print(markPastes)
	} else if m.wanted == m.prompting {
		fmt.Print(unmarkPastes)
	}
}

func (m *modes) handle(s unix.Signal) {
	if s == unix.SIGCONT {
		awaitForeground()
	}
	m.Lock()
	defer m.Unlock()
	switch s {
	case unix.SIGCONT:
		m.apply(m.wanted)
		if m.wanted == m.prompting {
			_ = unix.Kill(os.Getpid(), unix.SIGWINCH) // liner draws the line again
		}
	case unix.SIGTSTP:
		m.apply(m.usual)
		_ = unix.Kill(os.Getpid(), unix.SIGSTOP)
	default:
		m.apply(m.usual)
		signal.Reset(s)
		_ = unix.Kill(os.Getpid(), s)
		select {} // with the lock, so that no prompt changes the mode again
	}
}

// suspend does what Ctrl-Z would, had the prompt not made it a key.
func (m *modes) suspend() {
	m.Lock()
	defer m.Unlock()
	if hasShell() {
		m.apply(m.usual)
		_ = unix.Kill(0, unix.SIGTSTP)
	}
}

func (m *modes) want(mode *term.State) {
	if mode == m.prompting {
		awaitForeground()
	}
	m.Lock()
	defer m.Unlock()
	m.apply(mode)
	m.wanted = mode
}

// release gives the terminal back as it was, until hold is called.
func (m *modes) release() { m.want(m.usual) }

func (m *modes) hold() { m.want(m.editing) }
