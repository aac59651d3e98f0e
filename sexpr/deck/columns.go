// Columns 73 to 80, which on a card identify it and are not read.

package deck

import (
	"slices"
	"strings"
	"unicode"

	"lisp15/internal/core/text"
)

const (
	textColumns = 72
	cardColumns = 80
)

// field is what a line has in columns 73 to 80, if it ends there and that could identify a card.
type field struct {
	shape  string // with each digit as 0
	digits int    // at its end
	apart  bool   // blanks or a parenthesis set it off from the text
}

func fieldOf(line string) (f field, card []rune) {
	card = []rune(strings.TrimRightFunc(line, unicode.IsSpace))
	if len(card) <= textColumns || len(card) > cardColumns || slices.Contains(card[:textColumns], '\t') {
		return field{}, card
	}
	tail, before := string(card[textColumns:]), string(card[textColumns-2:textColumns])
	if strings.ContainsAny(tail, "()[];,'$") {
		return field{}, card
	}
	f.shape = strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) {
			return '0'
		}
		return unicode.ToUpper(r)
	}, tail)
	f.digits = len(f.shape) - len(strings.TrimRight(f.shape, "0"))
	f.apart = before == "  " || before[len(before)-1] == ')' && f.digits > 1 && tail[0] != ' '
	return f, card
}

// Trim removes sequence numbers, and joins a card that is full to the next.
//
// A line typed today may also end between columns 73 and 80, so a field is taken
// for a sequence number only on evidence: it stands apart and ends in digits, or
// it is a name and several digits in a deck, or other cards have the like.
func Trim(lines []text.Line, isDeck bool) []text.Line {
	numbering, repeats, long := map[string]bool{}, map[string]int{}, false
	for _, line := range lines {
		f, card := fieldOf(line.Text)
		long = long || len(card) > cardColumns
		repeats[f.shape]++
		if f.shape == "" {
			continue
		}
		full := len(card) == cardColumns && f.digits >= 3
		named := full && (f.digits < 8 && !strings.Contains(f.shape, " ") || card[textColumns] == '0')
		if f.apart && (f.digits > 0 && isDeck || full || isDeck && repeats[f.shape] > 1) || named && isDeck {
			numbering[f.shape] = true
		}
	}
	trimmed := slices.Clone(lines)
	for i, line := range trimmed {
		f, card := fieldOf(line.Text)
		if numbering[f.shape] {
			card = card[:textColumns]
			trimmed[i].Text = strings.TrimRight(string(card), " ")
		}
		if len(card) == textColumns && (numbering[f.shape] || isDeck && !long) && i+1 < len(lines) {
			trimmed[i].Joined = !unicode.IsSpace(card[textColumns-1]) && !strings.ContainsRune(trimmed[i].Text, ';') &&
				card[textColumns-1] != ')'
		}
	}
	return trimmed
}
