// Package text decodes a file into lines, whatever its encoding and line ends. Its Scanner reads
// those lines, and keeps track of the positions that error messages need.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Charset is how the bytes of a line were read.
type Charset uint8

// The charsets. The last two are guesses, for a line that is not UTF-8.
const (
	Unicode Charset = iota
	Latin1
	ITS // Latin-1, but the line has codes that Line.Meant knows
)

// GuessNote is advice for an error on a line whose Charset is a guess.
const GuessNote = "this is not UTF-8, so it was read as Latin-1 (Windows-1252): if it is in another code page, save it as UTF-8"

// Decode returns the lines of data, numbered from first, whether it was UTF-8, UTF-16, UTF-32 or Latin-1.
func Decode(data []byte, first int) ([]Line, error) {
	if wide := wideEncoding(data); wide != nil {
		decoded, err := wide.NewDecoder().Bytes(data)
		if err != nil {
			return nil, err
		}
		data = decoded
	}
	data = bytes.TrimRight(data, "\x1a\x00")
	zero := bytes.IndexByte(data, 0)
	isUTF8 := utf8.Valid(data)
	switch {
	case zero >= 0 && isBinary(data):
		return nil, fmt.Errorf("this is not text: line %d holds a zero byte, and much else cannot be printed", first+bytes.Count(data[:zero], []byte("\n")))
	case !isUTF8 && isEBCDIC(data):
		return nil, errors.New("this seems to be EBCDIC: convert it to UTF-8, as with iconv -f IBM037")
	}
	lines := Lines(string(data), first)
	for i := 0; zero >= 0 && i < len(lines); i++ {
		if strings.Contains(lines[i].Text, "\x00") {
			lines[i].Doubts |= zeroByte
		}
	}
	if isUTF8 {
		return lines, nil
	}
	for i, line := range lines { // one by one, since files pasted together may differ
		if utf8.ValidString(line.Text) {
			continue
		}
		if page := otherCodePage(line.Text); page != "" {
			return nil, fmt.Errorf("line %d is neither UTF-8 nor Latin-1, but perhaps %s: save the file as UTF-8", line.Number, page)
		}
		decoded, _ := charmap.Windows1252.NewDecoder().String(line.Text) // every byte has a meaning
		lines[i].Text = plainer.Replace(decoded)
		lines[i].Charset = Latin1
	}
	markITS(lines)
	return lines, nil
}

// SizeOfLines returns about how many bytes it takes to decode data and to keep its lines, of which a reader makes a copy.
func SizeOfLines(data []byte) int64 {
	lines := max(bytes.Count(data, []byte("\n")), bytes.Count(data, []byte("\r")))
	size := int64(len(data))
	if !utf8.Valid(data) {
		size *= 3
	}
	return size + 2*int64(lines)*int64(unsafe.Sizeof(Line{}))
}

// isBinary reports whether over a quarter of data is control characters, or is not UTF-8.
// A run of zero bytes counts as one, since that is how a tape was padded.
func isBinary(data []byte) bool {
	odd, all, before := 0, 0, ' '
	for _, char := range string(data) {
		if char == 0 && before == 0 {
			continue
		}
		if char == utf8.RuneError || char < ' ' && !strings.ContainsRune("\t\n\f\r", char) {
			odd++
		}
		all++
		before = char
	}
	return 4*odd > all
}

// isEBCDIC reports whether data has the blanks and brackets of that code, and hardly any of ASCII's.
func isEBCDIC(data []byte) bool {
	count := func(set string) (n int) {
		for _, b := range []byte(set) {
			n += bytes.Count(data, []byte{b})
		}
		return n
	}
	return count("\x40\x4d\x5d") > 20*count(" ()")+1
}

// otherCodePage names what a line that is not UTF-8 may be in, if what comes before any comment cannot be Latin-1.
func otherCodePage(line string) string {
	run := 0
	for i := range len(line) {
		switch b := line[i]; {
		case b == ';' && !strings.Contains(line[:i], "["), b == '#', strings.HasPrefix(line[i:], "//"), strings.HasPrefix(line[i:], ";;"):
			return ""
		case b == 0x81 || b == 0x8d || b == 0x8f || b == 0x90 || b == 0x9d: // Windows-1252 has no such character
			return "Shift-JIS, Mac Roman or code page 437"
		case b < utf8.RuneSelf:
			run = 0
		case run == 3: // no Western word has four accented letters in a row
			return "Windows-1251, KOI8-R, Shift-JIS or GBK"
		default:
			run++
		}
	}
	return ""
}

// wideEncoding returns the encoding of data if that is UTF-16 or UTF-32, and otherwise nil.
func wideEncoding(data []byte) encoding.Encoding {
	head := string(data[:min(len(data), 4)])
	switch {
	case len(head) < 2:
	case head == "\xff\xfe\x00\x00", head == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case head[:2] == "\xff\xfe", head[0] != 0 && head[1] == 0 && hasManyZeros(data):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case head[:2] == "\xfe\xff", head[0] == 0 && head[1] != 0 && hasManyZeros(data):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// hasManyZeros reports whether data has as many zero bytes as a program in UTF-16 would, even with comments in Chinese.
func hasManyZeros(data []byte) bool { return 8*bytes.Count(data, []byte{0}) > len(data) }
