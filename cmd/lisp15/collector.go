// Tuning Go's collector, which only the command may do.
//
// Left alone it starts every few megabytes and marks in the background. On one
// core that takes milliseconds, during which each store of a pointer is slow. So
// the machine collects in one go, and a ballast keeps Go from starting first.

package main

import "os"

const nursery = 32 << 20

// ballast is never touched, so it takes no real memory.
var ballast []byte

// tuneCollector returns the machine's nursery size. It does nothing if the user has set GOGC.
func tuneCollector() int64 {
	if os.Getenv("GOGC") != "" {
		return 0
	}
	ballast = make([]byte, 2*nursery)
	return int64(len(ballast) / 2)
}
