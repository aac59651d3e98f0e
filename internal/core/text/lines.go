// Splitting text into lines.

package text

import (
	"strings"
	"unicode/utf8"
)

// Line is a line of a file, or a card.
//
// A lone carriage return in a file of line feeds splits a line into pieces. Each piece is a Line, and they all have
// the same Number, since an editor shows them as one.
type Line struct {
	Text   string
	Number int
	File   string // if not the scanner's
	Start  int32  // how many characters the earlier pieces have, with their carriage returns

	Joined  bool // an atom at its end goes on in the next line
	Unended bool // it is a piece that a lone carriage return ends
	Charset Charset
	Doubts  Doubts
}

// IsBlank reports whether l has nothing on it.
func (l Line) IsBlank() bool { return strings.TrimSpace(l.Text) == "" }

// End returns the character that ends l in a text: a carriage return for a piece, and otherwise a line feed.
func (l Line) End() string {
	if l.Unended {
		return "\r"
	}
	return "\n"
}

// Join returns a text that Lines would split into the given lines.
func Join(lines []Line) string {
	var b strings.Builder
	for _, line := range lines {
		b.WriteString(line.Text)
		b.WriteString(line.End())
	}
	return b.String()
}

// Head returns the first of lines, cut off after about so many bytes.
func Head(lines []Line, bytes int) []Line {
	for i, line := range lines {
		if len(line.Text) > bytes {
			line.Text = line.Text[:max(bytes, 0)]
			return append(lines[:i:i], line)
		}
		bytes -= len(line.Text) + 1
	}
	return lines
}

// plainer leaves two kinds of line end, the line feed and the lone carriage return, and drops what is invisible.
// The ^Z with which DOS ended a file is kept after a slash, since MACLISP then means the character.
var plainer = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\u0085", "\r", "\u2028", "\r", "\u2029", "\r",
	"\ufeff", "", "\u200b", "", "\u00a0", " ", "/\x1a", "/\x1a", "\x1a", "")

// Lines splits text into lines, and numbers them from first. A #! line comes out blank.
// Lone carriage returns count as line ends only if the text has more of them than it has line feeds.
func Lines(text string, first int) []Line {
	rest := plainer.Replace(text)
	feeds := strings.Count(rest, "\n")
	returns := strings.Count(rest, "\r")
	quoted := strings.Count(rest, "/\r") // MACLISP means the character
	returnsEndLines := feeds == 0 || returns-quoted > feeds

	lines := make([]Line, 0, feeds+returns+1)
	for next := (Line{Number: first}); rest != ""; {
		line := next
		end := strings.IndexAny(rest, "\r\n")
		if end < 0 {
			line.Text, rest = rest, ""
		} else {
			line.Unended = rest[end] == '\r' && !returnsEndLines
			line.Text, rest = rest[:end], rest[end+1:]
		}
		next = line.successor()
		lines = append(lines, line)
	}
	if first == 1 && len(lines) > 0 && strings.HasPrefix(lines[0].Text, "#!") {
		lines[0].Text = ""
	}
	if returnsEndLines && returns < clearMajority*feeds {
		lines[0].Doubts |= mixedLineEnds
	}
	return lines
}

// successor returns an empty Line at the place that follows l.
func (l Line) successor() Line {
	if l.Unended {
		return Line{Number: l.Number, Start: l.Start + int32(utf8.RuneCountInString(l.Text)) + 1}
	}
	return Line{Number: l.Number + 1}
}

// Renumber makes lines follow the line with the given number, and returns the number of the last.
func Renumber(lines []Line, before int) (last int) {
	for i := range lines {
		if lines[i].Start == 0 {
			before++
		}
		lines[i].Number = before
	}
	return before
}
