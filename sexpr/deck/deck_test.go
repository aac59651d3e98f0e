package deck

import (
	"fmt"
	"strings"
	"testing"

	"lisp15/internal/core/text"
)

func joined(lines []text.Line) string {
	var b strings.Builder
	for _, line := range lines {
		b.WriteString(line.Text)
		if !line.Joined {
			b.WriteString(" ")
		}
	}
	return strings.Join(strings.Fields(b.String()), " ")
}

func summary(source string) string {
	var packets []string
	for _, p := range Split(text.Lines(source, 1)) {
		packets = append(packets, strings.TrimSuffix(p.Direction+":"+joined(p.Program)+"/"+joined(p.Data), "/"))
	}
	return strings.Join(packets, " | ")
}

func card(code, field string) string { return fmt.Sprintf("%-72s%s\n", code, field) }

var decks = map[string]string{
	"g[stop] = stop\n// stop\nstop := 1\nh[x] = x + stop":              "",
	"CAR ((A))\n(PRINT 'STOP)\n(LIST\n STOP)\n(A)":                     "",
	"DEFINE (((TEST (LAMBDA (X) X))))\nTEST (A)\nTEST\n(B)\nSET (X 1)": "",
	"CAR ((A)) STOP)))": ":CAR ((A))",
	"MY ID CARD, 12 (B)\n       TEST    (1960)\nA ()\n FIN":                                                     "TEST:A () | FIN:",
	"tst\nA ()\nsetset x\nB ()\nstop\ndebug\nC NIL\nfin":                                                        "TST:A () | SETSET:B () | DEBUG:C NIL | FIN:",
	"       SET\nA ((\nSTOP)))\n       TEST\nB ()\nSTOP":                                                        "SET:A (( | TEST:B ()",
	"       SET\nA ((\n       TEST\nB ()\nSTOP)))":                                                              "SET:A (( | TEST:B ()",
	"       TEST\nPROG (()\n       TEST\nSTOP\n(G))\nSTOP":                                                      "TEST:PROG (() TEST STOP (G))",
	"       TEST\nA ($$$($)\n* A REMARK HERE\nSTOP)))\n)))\nSET OF WORDS\nFIN\n1\n       FIN":                   "TEST:A ($$$($)/SET OF WORDS FIN 1 | FIN:",
	card("       TEST", "AB000010") + card("A (1", "") + card(strings.Repeat(" ", 69)+"XYZ", "AB000030") + "W)": "TEST:A (1 XYZW)",
	card("       TEST", "WANG") + card("A ()", "WANG"):                                                          "TEST:A ()",
	"       TEST\n" + card("A ("+strings.Repeat("1 ", 34)+"7", "12345678") + ")":                                "TEST:A (" + strings.Repeat("1 ", 34) + "712345678 )",
}

func TestSplit(t *testing.T) {
	for source, want := range decks {
		if got := summary(source); got != want {
			t.Errorf("%q splits as\n%s, want\n%s", source, got, want)
		}
	}
}

func TestTrimLeavesModernLinesAlone(t *testing.T) {
	for _, line := range []string{
		card("(LIST"+strings.Repeat(" 1", 33), "12345678"), card("(LIST 1", "2 3)"), card("(LIST"+strings.Repeat(" A", 33), "ITEM0001"),
	} {
		if got := Trim(text.Lines(line, 1), false)[0].Text; got+"\n" != line {
			t.Errorf("%q became %q", line, got)
		}
	}
}

func FuzzSplit(f *testing.F) {
	for source := range decks {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		var last text.Line
		for _, p := range Split(text.Lines(source, 1)) {
			for _, cards := range [][]text.Line{p.Monitor, p.Program, p.Data} {
				for _, card := range cards {
					if card.Number < last.Number || card.Number == last.Number && card.Start <= last.Start { // The pieces of a line share its number.
						t.Fatalf("card %d:%d comes after card %d:%d", card.Number, card.Start, last.Number, last.Start)
					}
					last = card
				}
			}
		}
	})
}
