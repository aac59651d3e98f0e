package text

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestFilesAsPeopleSaveThem(t *testing.T) {
	want := []Line{{Text: "é", Number: 1}, {Text: "B", Number: 2}}
	for name, data := range map[string]string{
		"UTF-8": "é\nB\n", "BOM and CRLF": "\xef\xbb\xbfé\r\nB", "CR and Ctrl-Z": "é\rB\r\x1a", "Latin-1": "\xe9\nB",
		"UTF-16LE": "\xff\xfe\xe9\x00\n\x00B\x00", "UTF-16BE": "\xfe\xff\x00\xe9\x00\n\x00B", "UTF-16 with no BOM": "\xe9\x00\n\x00B\x00",
		"UTF-32": "\xff\xfe\x00\x00\xe9\x00\x00\x00\n\x00\x00\x00B\x00\x00\x00",
	} {
		lines, err := Decode([]byte(data), 1)
		want[0].Charset = Unicode
		if name == "Latin-1" {
			want[0].Charset = Latin1
		}
		if diff := cmp.Diff(want, lines); err != nil || diff != "" {
			t.Errorf("%s: %v %s", name, err, diff)
		}
	}
}

func TestWhatCannotBeReadIsNamed(t *testing.T) {
	for data, want := range map[string]string{
		"\x7fELF\x02\x00\x01":                      "not text",
		"\xc3\xc1\xd9\x40\x4d\x4d\xc1\x5d\x5d\x25": "EBCDIC",
		"A\n(QUOTE \xef\xf0\xe8\xe2\xe5\xf2)":      "line 2 is neither UTF-8 nor Latin-1, but perhaps Windows-1251",
		"g[x] = [x \x81\xa8 1]":                    "Shift-JIS",
		"(CAR X) ; \xef\xf0\xe8\xe2\xe5\xf2":       "<nil>",
	} {
		if _, err := Decode([]byte(data), 1); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: %v, want %s", data, err, want)
		}
	}
}

func TestLinesAreCountedAsAnEditorCountsThem(t *testing.T) {
	for data, want := range map[string]string{
		"A\nB\rC\nD\n":        "1:1 2:1 2:3 3:1",
		"A\r\nBB\u2028C\r\nD": "1:1 2:1 2:4 3:1",
		"A\rB\rC\r\n":         "1:1 2:1 3:1",
		"/\r/\r/\rA\n":        "1:1 1:3 1:5 1:7",
	} {
		s := NewScanner("", Lines(data, 1))
		var starts []string
		for ; s.Peek() != EOF; s.SkipLine() {
			starts = append(starts, s.Position(s.Place).String()[1:])
		}
		if got := strings.Join(starts, " "); got != want {
			t.Errorf("%q: the lines start at %s, want %s", data, got, want)
		}
	}
}

func TestTheWholeFileDecidesWhatItsBytesMean(t *testing.T) {
	for _, c := range []struct{ data, meant, remark string }{
		{"(A na\xefve bo\xeete)", "(A naïve boîte)", ""},
		{"; \xee \n; d\xe9j\xe0 vu", "; î ", ""},
		{"; i/\xee (A)", "; i/î (A)", ""},
		{"'|/\xeeA\xef|", "'|/\rA\x7f|", ""},
		{"\"\xee\"\n\f", "\"\r\"", ""},
		{"; \xee (A) CONNA\xeeTRE/\xeele\n\f", "; î (A) CONNAîTRE/île", ""},
		{"\"\xee\"", "\"î\"", "f:1: the bytes EE and EF were read as the letters"},
		{"; a\xee(B)", "; a\r(B)", "f:1: the bytes EE and EF were read as the carriage return"},
		{"(A B C)\n'|a\x00b|", "(A B C)", "f:2: this line has a zero byte"},
		{"A\n; b\r(C)\n", "A", "f:2: a lone carriage return does not end the comment"},
		{"A\rB\rC\n", "A", "f:1: some lines end in a line feed"},
	} {
		lines, err := Decode([]byte(c.data), 1)
		if err != nil {
			t.Fatal(err)
		}
		meant, remarks := strings.Map(lines[0].Meant, lines[0].Text), strings.Join(Remarks("f", lines, true), "\n")
		if meant != c.meant || !strings.HasPrefix(remarks, c.remark) || c.remark == "" && remarks != "" {
			t.Errorf("%q starts %q, with the remarks %q", c.data, meant, remarks)
		}
	}
}
