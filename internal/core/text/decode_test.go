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
		want[0].Guessed = name == "Latin-1"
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
