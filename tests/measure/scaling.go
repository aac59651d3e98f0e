// How time grows with depth, and memory with what is kept.

package main

import (
	"fmt"
	"math"
	"os"
	"strings"
)

var depths = []int{10, 100, 1000, 10000}

const prelude = `
(DE DIVE (D) (COND ((ZEROP D) (FUNCTION (LAMBDA (FN N) (FN N)))) (T (DIVE (SUB1 D)))))
(DE SUM (N) (PROG (S) (SETQ S 0) L (COND ((ZEROP N) (RETURN S))) (SETQ S (PLUS S FAR)) (SETQ N (SUB1 N)) (GO L)))
(DE VISIT (N) (PROG () L (COND ((ZEROP N) (RETURN 0))) (THERE 'ADD1 0) (SETQ N (SUB1 N)) (GO L)))
(DE KEEP (N) (PROG (X) L (COND ((ZEROP N) (RETURN X))) (SETQ X (CONS N X)) (SETQ N (SUB1 N)) (GO L)))
(DE CHURN (N) (PROG () L (COND ((ZEROP N) (RETURN 0))) (KEEP 100) (SETQ N (SUB1 N)) (GO L)))
(DE CROWD (N S) (PROG () L (COND ((ZEROP N) (RETURN (YIELD)))) (FORK (P S)) (SETQ N (SUB1 N)) (GO L)))
(SETQ FAR 1)
`

// loops are two: one reads a variable that is far away, and one calls a closure that is.
var loops = [2]struct{ far, form string }{
	{"variable", "((DIVE %d) 'SUM %d)"},
	{"closure", "((LAMBDA (THERE) (VISIT %[2]d)) (DIVE %[1]d))"},
}

func turnsOf(loop, depth, mode int) int {
	if mode == loop { // the mode that is slow at this
		return 50_000_000 / (depth + 25)
	}
	return 2_000_000
}

func loopTrial(loop, depth, mode, turns int) trial {
	t := in(modes[mode], "-e", prelude+fmt.Sprintf(loops[loop].form, depth, turns))
	t.detail = fmt.Sprintf("%s %d away, %s", loops[loop].far, depth, t.detail)
	return t
}

// depthTrials are the ends of each line of the plot.
func depthTrials() (all []trial) {
	for loop := range loops {
		for _, depth := range []int{depths[0], depths[len(depths)-1]} {
			for mode := range modes {
				all = append(all, loopTrial(loop, depth, mode, turnsOf(loop, depth, mode)))
			}
		}
	}
	return all
}

// depth times a turn of each loop, and redraws the plot.
func (l *lab) depth([]benchmark) {
	var panels [2][3][]float64
	for panel, loop := range loops {
		heading("Links to the "+loop.far, "deep, ns", "continuous, ns", "auto, ns")
		for _, depth := range depths {
			fmt.Printf("| %d |", depth)
			for i := range modes {
				turns := turnsOf(panel, depth, i)
				s := l.seconds(loopTrial(panel, depth, i, turns), loopTrial(panel, depth, i, 0))
				ns := 1e9 * (s[0] - s[1]) / float64(turns)
				panels[panel][i] = append(panels[panel][i], ns)
				fmt.Printf(" %.0f |", ns)
			}
			fmt.Println()
		}
	}
	check(os.WriteFile("docs/depth.svg", []byte(plot(panels)), 0o644))
}

func plot(panels [2][3][]float64) string {
	var b strings.Builder
	b.WriteString(`<svg xmlns="http://www.w3.org/2000/svg" width="780" height="330" font-family="sans-serif" font-size="13">` + "\n" +
		`<rect width="780" height="330" fill="white"/>` + "\n")
	label := func(x, y float64, anchor, colour, text string) {
		fmt.Fprintf(&b, `<text x="%.0f" y="%.0f" text-anchor="%s" fill="%s">%s</text>`+"\n", x, y, anchor, colour, text)
	}
	y := func(ns float64) float64 { return 260 - 55*(math.Log10(ns)-1) }
	for panel, title := range []string{"Reading a far variable", "Calling a far closure"} {
		x := func(i int) float64 { return float64(70 + 385*panel + 95*i) }
		label(x(0), 22, "start", "black", title+": time for a turn of the loop")
		for i, tick := range []string{"10 ns", "100 ns", "1 µs", "10 µs", "100 µs"} {
			fmt.Fprintf(&b, `<path d="M%.0f %.0f h285" stroke="#ddd"/>`+"\n", x(0), y(math.Pow10(i+1)))
			label(x(0)-8, y(math.Pow10(i+1))+4, "end", "#555", tick)
		}
		for i, depth := range depths {
			label(x(i), 286, "middle", "#555", fmt.Sprint(depth))
		}
		label(x(0)+142, 310, "middle", "#555", "links away")
		for mode, colour := range []string{"#d1342f", "#1565c0", "#1b7f4b"} {
			points := ""
			for i, ns := range panels[panel][mode] {
				points += fmt.Sprintf("%.0f,%.0f ", x(i), y(ns))
			}
			fmt.Fprintf(&b, `<polyline points="%s" fill="none" stroke="%s" stroke-width="2.5" stroke-dasharray="%s"/>`+"\n",
				points, colour, []string{"none", "none", "6 5"}[mode])
			label(x(0)+8, 58+16*float64(mode), "start", colour, modes[mode])
		}
	}
	return b.String() + "</svg>\n"
}

func memoryBenchmarks() (all []benchmark) {
	for _, c := range [][3]string{
		{"empty", "nothing", "1"},
		{"live", "ten million live conses, then thirty million more", "(ATOM (SETQ X (KEEP 10000000))) (CHURN 300000)"},
		{"garbage", "ten million conses, none kept", "(CHURN 100000)"},
		{"more-garbage", "a hundred million conses, none kept", "(CHURN 1000000)"},
		{"crowd", "10,000 waiting processes", "(CROWD 10000 (SEMAPHORE 0))"},
		{"large-crowd", "100,000 waiting processes", "(CROWD 100000 (SEMAPHORE 0))"},
		{"huge-crowd", "1,000,000 waiting processes", "(CROWD 1000000 (SEMAPHORE 0))"},
	} {
		t := trial{detail: c[1], args: []string{"-e", prelude + c[2]}, allCores: true}
		if strings.Contains(c[2], "CROWD") {
			t.refusal = leftBlocked
		}
		all = append(all, benchmark{c[0], []trial{t}})
	}
	return all
}

func (l *lab) memory(benchmarks []benchmark) {
	heading("Program", "Peak resident, MB", "Seconds")
	for _, b := range benchmarks {
		t := b.trials[0]
		if r := l.run(t.on(l.now)); r.trouble != "" {
			fmt.Printf("| %s | | %s |\n", t.detail, l.verdict(b.name, r.trouble))
		} else {
			fmt.Printf("| %s | %.0f | %.2f |\n", t.detail, r.Peak/1e6, r.Seconds)
		}
	}
}
