package text

import (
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
		decoded, err := Decode([]byte(data))
		if diff := cmp.Diff(want, Lines(decoded, 1)); err != nil || diff != "" {
			t.Errorf("%s: %v %s", name, err, diff)
		}
	}
	if _, err := Decode([]byte("\x7fELF\x02\x00\x01")); err == nil {
		t.Error("a binary file was taken for text")
	}
}
