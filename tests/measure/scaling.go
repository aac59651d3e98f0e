// How time grows with depth, and memory with what is kept.

package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"strconv"
	"strings"
)

var (
	depths    = []int{10, 100, 1000, 10000}
	plotModes = []string{"deep", "continuous", "auto"}
)

const prelude = `
(DE DIVE (D) (COND ((ZEROP D) (FUNCTION (LAMBDA (FN N) (FN N)))) (T (DIVE (SUB1 D)))))
(DE SUM (N) (PROG (S) (SETQ S 0) L (COND ((ZEROP N) (RETURN S))) (SETQ S (PLUS S FAR)) (SETQ N (SUB1 N)) (GO L)))
(DE VISIT (N) (PROG () L (COND ((ZEROP N) (RETURN 0))) (THERE 'ADD1 0) (SETQ N (SUB1 N)) (GO L)))
(DE KEEP (N) (PROG (X) L (COND ((ZEROP N) (RETURN X))) (SETQ X (CONS N X)) (SETQ N (SUB1 N)) (GO L)))
(DE CHURN (N) (PROG () L (COND ((ZEROP N) (RETURN 0))) (KEEP 100) (SETQ N (SUB1 N)) (GO L)))
(DE CROWD (N S) (PROG () L (COND ((ZEROP N) (RETURN (YIELD)))) (FORK (P S)) (SETQ N (SUB1 N)) (GO L)))
(SETQ FAR 1)
`

// depth times a turn of two loops: one reads a variable that far away, and one calls a closure that far away.
func (l lab) depth() {
	var panels [2][3][]float64
	for panel, loop := range []string{"((DIVE %d) 'SUM %d)", "((LAMBDA (THERE) (VISIT %[2]d)) (DIVE %[1]d))"} {
		heading([]string{"Links to the variable", "Links to the closure"}[panel], "deep, ns", "continuous, ns", "auto, ns")
		for _, depth := range depths {
			fmt.Printf("| %d |", depth)
			for i, mode := range plotModes {
				turns := 2_000_000
				if i == panel { // the mode that is slow at this
					turns = 50_000_000 / (depth + 25)
				}
				r := best(l.in(mode, "-e", prelude+fmt.Sprintf(loop, depth, turns)), l.in(mode, "-e", prelude+fmt.Sprintf(loop, depth, 0)))
				ns := 1e9 * (r[0].seconds - r[1].seconds) / float64(turns)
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
			label(x(0)+8, 58+16*float64(mode), "start", colour, plotModes[mode])
		}
	}
	return b.String() + "</svg>\n"
}

func (l lab) memory() {
	heading("Program", "Peak resident, MB", "Seconds")
	for _, c := range [][2]string{
		{"nothing", "1"},
		{"ten million live conses, then thirty million more", "(ATOM (SETQ X (KEEP 10000000))) (CHURN 300000)"},
		{"ten million conses, none kept", "(CHURN 100000)"},
		{"a hundred million conses, none kept", "(CHURN 1000000)"},
		{"10,000 waiting processes", "(CROWD 10000 (SEMAPHORE 0))"},
		{"100,000 waiting processes", "(CROWD 100000 (SEMAPHORE 0))"},
		{"1,000,000 waiting processes", "(CROWD 1000000 (SEMAPHORE 0))"},
	} {
		// The status is 1 where processes are left waiting, so only the figures on the last line are checked.
		out, _ := exec.Command("time", "-f", "%M %e", l.binary, "-q", "-e", prelude+c[1]).CombinedOutput()
		fields := strings.Fields("no figures " + string(out))
		kilobytes, err := strconv.Atoi(fields[len(fields)-2])
		check(err)
		fmt.Printf("| %s | %.0f | %s |\n", c[0], float64(kilobytes)*1024/1e6, fields[len(fields)-1])
	}
}
