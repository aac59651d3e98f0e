// Package seeded runs property tests on a fixed seed, so that every run tries the same cases.
package seeded

import (
	"flag"
	"testing"

	"pgregory.net/rapid"
)

// Check checks a property. The flags -rapid.seed and -rapid.checks try other cases.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	given := map[string]bool{}
	flag.Visit(func(f *flag.Flag) { given[f.Name] = true })
	for name, value := range map[string]string{"rapid.seed": "1978", "rapid.checks": "300", "rapid.nofailfile": "true"} {
		if given[name] {
			continue
		}
		if err := flag.Set(name, value); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}
