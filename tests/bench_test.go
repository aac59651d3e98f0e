package tests

import (
	"strings"
	"testing"

	"lisp15/internal/machine"
	"lisp15/internal/testing/transcript"
)

// BenchmarkPrograms is for profiling. The figures in the docs come from ./measure.
func BenchmarkPrograms(b *testing.B) {
	for _, path := range append(glob(b, "testdata/bench/*.lisp"), glob(b, "testdata/bench/*/*.lisp")...) {
		program := contents(b, path)
		b.Run(strings.TrimSuffix(strings.TrimPrefix(path, "testdata/bench/"), ".lisp"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if output := transcript.New(machine.Options{}).Run(program); strings.Contains(output, "ERROR") {
					b.Fatal(output)
				}
			}
		})
	}
}
