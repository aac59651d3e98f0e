// Tuning Go's collector, which only the command may do.

package main

import (
	"os"
	"runtime"
)

// ballast is memory that is never touched, so it costs nothing. Go collects when
// the heap has doubled, and counts this in, so a program that keeps little is
// not collected every 4 MB.
var ballast []byte

func tuneCollector() {
	if os.Getenv("GOGC") == "" {
		ballast = make([]byte, 16<<20)
		runtime.KeepAlive(ballast)
	}
}
