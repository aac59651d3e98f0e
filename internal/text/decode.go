// Package text turns files as people save them into lines, and scans those
// with the positions that error messages need.
package text

import (
	"bytes"
	"errors"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Line is a line of a file, or a card.
type Line struct {
	Text   string
	Number int
	Joined bool // an atom at its end goes on in the next line
}

// Decode returns data as UTF-8, whether it was that, UTF-16, UTF-32 or Latin-1.
func Decode(data []byte) (string, error) {
	if wide := wideEncoding(data); wide != nil {
		decoded, err := wide.NewDecoder().Bytes(data)
		if err != nil {
			return "", err
		}
		data = decoded
	}
	data = bytes.TrimRight(data, "\x1a\x00")
	if bytes.IndexByte(data, 0) >= 0 {
		return "", errors.New("this is not text: it holds a zero byte")
	}
	if utf8.Valid(data) {
		return string(data), nil
	}
	// Line by line, since files pasted together may differ.
	var decoded strings.Builder
	for line := range bytes.Lines(data) {
		if !utf8.Valid(line) {
			line, _ = charmap.Windows1252.NewDecoder().Bytes(line) // every byte has a meaning
		}
		decoded.Write(line)
	}
	return decoded.String(), nil
}

func wideEncoding(data []byte) encoding.Encoding {
	head := string(data[:min(len(data), 4)])
	switch {
	case len(head) < 2:
	case head == "\xff\xfe\x00\x00", head == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case head[:2] == "\xff\xfe", head[0] != 0 && head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case head[:2] == "\xfe\xff", head[0] == 0 && head[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n",
	"\u0085", "\n", "\u2028", "\n", "\u2029", "\n", "\ufeff", "", "\u200b", "", "\u00a0", " ", "\x1a", "")

// Lines splits text at any kind of line end, numbering the lines from first. A #! line comes out blank.
func Lines(text string, first int) []Line {
	var lines []Line
	for line := range strings.Lines(lineEnds.Replace(text)) {
		number := first + len(lines)
		if number == 1 && strings.HasPrefix(line, "#!") {
			line = ""
		}
		lines = append(lines, Line{Text: strings.TrimSuffix(line, "\n"), Number: number})
	}
	return lines
}
