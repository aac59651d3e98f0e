package tests

import (
	"testing"

	"lisp15/internal/machine"
	"lisp15/internal/testing/seeded"
	"lisp15/internal/testing/transcript"
)

// These rows are apart from the other tables because running them in every way takes many seconds.
func TestDeepRecursion(t *testing.T) {
	t.Parallel()
	modes, tiers := transcript.Modes[:1], transcript.Tiers[:1]
	if seeded.Thorough() && !testing.Short() {
		modes, tiers = transcript.Modes, transcript.Tiers
	}
	for _, mode := range modes {
		for _, tier := range tiers {
			checkTable(t, "testdata/deep.tsv", machine.Options{Mode: mode, Tier: tier, MaxDepth: 1_100_000})
		}
	}
}
