// Splitting text into lines.

package text

import "strings"

// Line is a line of a file, or a card.
type Line struct {
	Text   string
	Number int
	File   string // if not the scanner's
	Joined bool   // an atom at its end goes on in the next line
	// Unended says that only half of a line end follows it, in a file that has whole ones. On ITS that ended no comment.
	Unended bool
	Guessed bool // it was not UTF-8, and was read as Latin-1
}

// IsBlank reports whether l has nothing on it.
func (l Line) IsBlank() bool { return strings.TrimSpace(l.Text) == "" }

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n",
	"\u0085", "\n", "\u2028", "\n", "\u2029", "\n", "\ufeff", "", "\u200b", "", "\u00a0", " ", "/\x1a", "/\x1a", "\x1a", "")

// Lines splits text at any kind of line end, numbering the lines from first. A #! line comes out blank.
// The ^Z with which DOS ended a file is dropped, unless a slash comes before it, since MACLISP then means the character.
func Lines(text string, first int) []Line {
	var lines []Line
	for rest := lineEnds.Replace(text); rest != ""; {
		whole, after, ended := strings.Cut(rest, "\n")
		for more := true; more && (ended || whole != ""); {
			line := Line{Number: first + len(lines)}
			line.Text, whole, more = strings.Cut(whole, "\r")
			if line.Unended = more && ended; line.Number == 1 && strings.HasPrefix(line.Text, "#!") {
				line.Text = ""
			}
			lines = append(lines, line)
		}
		rest = after
	}
	return lines
}
