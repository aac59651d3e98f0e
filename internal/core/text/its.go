// Telling a file that came from ITS, the system that MACLISP ran on, from one in Latin-1.
//
// ITS had only seven bits to a character. A file that is copied from it has the byte EE for a lone carriage return
// and EF for a rubout, and in Latin-1 those are the letters î and ï.

package text

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// The characters that Latin-1 makes of the two codes.
const (
	itsReturn = 'î'
	itsRubout = 'ï'
)

// Meant returns the character that char stands for in l, to a dialect that knows the codes of ITS.
func (l *Line) Meant(char rune) rune {
	switch {
	case l.Charset != ITS:
	case char == itsReturn:
		return '\r'
	case char == itsRubout:
		return '\x7f'
	}
	return char
}

// markITS weighs the evidence of a whole file, and marks the lines that have either code with the outcome.
func markITS(lines []Line) {
	var votes ballot
	var coded []*Line
	for i, line := range lines {
		votes.count(line)
		if line.Charset == Latin1 && strings.ContainsAny(line.Text, string(itsReturn)+string(itsRubout)) {
			coded = append(coded, &lines[i])
		}
	}
	if votes.hasControls {
		votes.its += strong
	}
	more, fewer := max(votes.its, votes.latin1), min(votes.its, votes.latin1)
	for _, line := range coded {
		if votes.its > votes.latin1 {
			line.Charset = ITS
		}
		if more < max(strong, clearMajority*fewer) {
			line.Doubts |= unclearCodes
		}
	}
}

// ballot is the evidence for each reading.
type ballot struct {
	its, latin1 int
	hasControls bool // the file has a page mark, an altmode or padding, as most files on ITS did
}

// The weights of evidence.
const weak, strong = 1, 2

func (b *ballot) count(line Line) {
	b.hasControls = b.hasControls || strings.ContainsAny(line.Text, "\f\x1b\x03")
	if line.Charset != Latin1 {
		return
	}
	inComment, before := false, '\n'
	for i, char := range line.Text {
		inComment = inComment || char == ';' && before != '/'
		if char > unicode.MaxASCII {
			after, size := utf8.DecodeRuneInString(line.Text[i+utf8.RuneLen(char):])
			if size == 0 {
				after = '\n'
			}
			b.weigh(before, char, after, inComment)
		}
		before = char
	}
}

// weigh counts one character that is not ASCII, going by its neighbours.
func (b *ballot) weigh(before, char, after rune, inComment bool) {
	isCode := char == itsReturn || char == itsRubout
	switch {
	case unicode.IsLetter(char) && unicode.IsLower(after) && (before != '/' || inComment): // it is in a word
		b.latin1 += strong
	case before == '/' && !inComment: // it is quoted, as a control character had to be
		b.its += strong
	case !isCode && unicode.IsLetter(char) && unicode.IsLower(before):
		b.latin1 += strong
	case char == itsReturn && after == '\n':
		b.its += strong
	case char == itsReturn && strings.ContainsRune("(;:/", after): // a new line might start so
		b.its += weak
	case isCode && inComment: // a mistake here would run the rest of the comment
		b.latin1 += strong
	case isCode && unicode.IsLower(before):
		b.latin1 += weak
	}
}
