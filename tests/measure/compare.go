// The checkout beside an earlier commit.

package main

import (
	"cmp"
	"fmt"
	"strings"
)

// A figure is worse if it has grown by more than a tenth, and by more than the noise in a small one.
const (
	tolerance = 1.1
	timeNoise = 0.005 // seconds
	peakNoise = 2e6   // bytes
)

// comparison gathers the rows of a table.
type comparison struct {
	commit       string
	times, peaks []float64 // ratios
	worse        []string
}

func (l *lab) compare(commit string, tables []table) {
	earlier, c := l.buildCommit(commit), comparison{commit: commit}
	heading("Benchmark", commit+", s", "now, s", "Ratio", commit+", MB", "now, MB", "Ratio", "Remark")
	for _, table := range tables {
		for _, b := range table.benchmarks {
			for _, t := range b.trials {
				name, r := strings.TrimSuffix(b.name+", "+t.detail, ", "), l.best(t.on(earlier), t.on(l.now))
				if r[1].trouble != "" {
					l.failed = append(l.failed, b.name)
				}
				fmt.Println(c.row(name, r[0], r[1]))
			}
		}
	}
	if len(c.times) > 0 {
		fmt.Printf("| geometric mean of %d | | | %.2f | | | %.2f | |\n", len(c.times), geometricMean(c.times), geometricMean(c.peaks))
	}
	fmt.Printf("\nworse: %s\n", cmp.Or(strings.Join(c.worse, "; "), "none"))
}

// row adds a trial. It has no ratios unless both builds ran it and agreed.
func (c *comparison) row(name string, then, now result) string {
	trouble := difference(then, now)
	if now.trouble != "" {
		trouble = "FAILS: " + now.trouble
	} else if then.trouble != "" {
		trouble = c.commit + " cannot run it: " + then.trouble
	}
	if trouble != "" {
		return fmt.Sprintf("| %s | | | | | | | %s |", name, trouble)
	}
	time, peak := now.Processor/then.Processor, now.Peak/then.Peak
	c.times, c.peaks = append(c.times, time), append(c.peaks, peak)
	var marks []string
	if time > tolerance && now.Processor-then.Processor > timeNoise {
		marks = append(marks, "SLOWER")
	}
	if peak > tolerance && now.Peak-then.Peak > peakNoise {
		marks = append(marks, "LARGER")
	}
	if marks != nil {
		c.worse = append(c.worse, name)
	}
	return fmt.Sprintf("| %s | %.3f | %.3f | %.2f | %.0f | %.0f | %.2f | %s |",
		name, then.Processor, now.Processor, time, then.Peak/1e6, now.Peak/1e6, peak, strings.Join(marks, ", "))
}

func difference(a, b result) string {
	if a.answer == b.answer {
		return ""
	}
	return fmt.Sprintf("the answers differ: %.40q and %.40q", a.answer, b.answer)
}
