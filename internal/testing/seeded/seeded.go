// Package seeded runs property tests on a fixed seed, so that every run tries the same cases.
// It also defines the flag -thorough, which .ci/run passes to the tests of every package that imports this one.
package seeded

import (
	"flag"
	"testing"

	"pgregory.net/rapid"
)

var thorough = flag.Bool("thorough", false, "run the long versions of the tests")

// Thorough reports whether the long versions of the tests were asked for.
func Thorough() bool { return *thorough }

// Check checks a property. The flags -rapid.seed and -rapid.checks try other cases.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	given := map[string]bool{}
	flag.Visit(func(f *flag.Flag) { given[f.Name] = true })
	checks := "50"
	if Thorough() {
		checks = "300"
	}
	for name, value := range map[string]string{"rapid.seed": "1978", "rapid.checks": checks, "rapid.nofailfile": "true"} {
		if given[name] {
			continue
		}
		if err := flag.Set(name, value); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}
