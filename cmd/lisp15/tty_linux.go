// Help for liner on Linux.

package main

import "golang.org/x/sys/unix"

// holdSignals makes Ctrl-C a key rather than a signal, until release is called.
// liner does so too, but only after it has shown the prompt, and would miss a Ctrl-C in between.
func holdSignals() (release func()) {
	mode, err := unix.IoctlGetTermios(unix.Stdin, unix.TCGETS)
	if err != nil {
		return func() {}
	}
	held := *mode
	held.Lflag &^= unix.ISIG
	_ = unix.IoctlSetTermios(unix.Stdin, unix.TCSETS, &held) // if it fails, liner's own switch remains
	return func() { _ = unix.IoctlSetTermios(unix.Stdin, unix.TCSETS, mode) }
}

// assumeSize gives a size to a terminal that has none, as in some containers. liner cannot edit without one.
func assumeSize() {
	if size, err := unix.IoctlGetWinsize(unix.Stdout, unix.TIOCGWINSZ); err == nil && size.Col == 0 {
		_ = unix.IoctlSetWinsize(unix.Stdout, unix.TIOCSWINSZ, &unix.Winsize{Row: 24, Col: 80}) // or else there is no editing
	}
}
