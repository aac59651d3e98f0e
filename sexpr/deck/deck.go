// Package deck splits a deck of cards into packets, as the 1962 system's monitor,
// Overlord, did (see the manual's section 6.1 and Appendix E).
//
// Most decks have been retyped, so a direction card such as TEST may start in any column
// and be in either case. A PROG label or a function could have the same name. To tell
// them apart, the package looks at whether a list is open there, and at what follows.
package deck

import (
	"slices"
	"strings"

	"lisp15/internal/core/text"
)

// Packet is a direction card and what follows it.
type Packet struct {
	Direction string      // TEST, TST, DEBUG, SET or SETSET; FIN; or empty for cards before any of those
	Monitor   []text.Line // the cards for Overlord that lead up to the program, the direction last
	Program   []text.Line
	Data      []text.Line // after the STOP, or after the FIN
}

// Strays returns the cards before the direction, from the first that looks like part of a program. Overlord ignores them.
func (p Packet) Strays() []text.Line {
	for i, card := range p.Monitor {
		if i < len(p.Monitor)-1 && !isBlank(card.Text) && strings.ContainsAny(card.Text, "([") && startsItem(card.Text) {
			return p.Monitor[i : len(p.Monitor)-1]
		}
	}
	return nil
}

// Substance returns cards without the blank ones and the comments.
func Substance(cards []text.Line) []text.Line {
	return slices.DeleteFunc(slices.Clone(cards), func(l text.Line) bool { return isBlank(l.Text) || l.Text[0] == '*' })
}

// Keeps reports whether memory stays as the packet leaves it.
func (p Packet) Keeps(failed bool) bool {
	return p.Direction == "" || p.Direction == "SETSET" || p.Direction == "SET" && !failed
}

// Split returns the packets of a deck, or nil if the lines are no deck.
func Split(lines []text.Line) []Packet {
	if !slices.ContainsFunc(lines, func(l text.Line) bool {
		return direction(l.Text) != "" || strings.Contains(strings.ToUpper(l.Text), "STOP")
	}) {
		return nil
	}
	s := splitter{cards: Trim(lines, true)}
	var packets []Packet
	for s.at < len(s.cards) {
		p := s.packet(len(packets) == 0)
		packets = append(packets, p)
		if p.Direction == "FIN" {
			break
		}
	}
	if len(packets) == 1 && packets[0].Direction == "" && !s.stopped {
		return nil
	}
	return packets
}

// Begins reports whether a file whose first line with anything on it is line could be a deck.
func Begins(line string) bool {
	f, _ := fieldOf(line)
	return direction(line) != "" || f.shape != "" || !startsItem(line)
}

// IsMonitorCard reports whether a line that is in no list is surely for Overlord, or is a STOP.
func IsMonitorCard(line string) bool {
	word := direction(line)
	if word != "" && (inColumn(line, word) || word == "FIN" && strings.Contains(strings.ToUpper(line), "END")) {
		return true
	}
	return strings.EqualFold(strings.Trim(line, " \t)"), "STOP") || strings.HasPrefix(line, "* ") && !startsItem(line)
}

var (
	openers = []string{"TEST", "TST", "DEBUG", "SET", "SETSET"}
	setups  = []string{"TAPE", "SIZE", "DUMP"}
)

// direction returns the Overlord direction that a line starts with, unless a list follows it closely.
func direction(line string) string {
	fields := strings.Fields(strings.ToUpper(line[:min(len(line), 2*cardColumns)]))
	if len(fields) == 0 || fields[0] != "FIN" && !slices.Contains(openers, fields[0]) && !slices.Contains(setups, fields[0]) {
		return ""
	}
	if len(fields) > 1 && (strings.ContainsAny(fields[1][:1], "([=:") && !inColumn(line, fields[0]+strings.Repeat(" ", 8-len(fields[0]))) ||
		len(fields) == 2 && fields[1] == "NIL") {
		return ""
	}
	return fields[0]
}

// inColumn reports whether a line has the given text in column 8, where directions were punched.
func inColumn(line, word string) bool {
	return strings.HasPrefix(strings.ToUpper(line), "       "+word)
}

// startsItem reports whether a line looks like the start of a doublet, form or M-expression, or is a lone word.
func startsItem(line string) bool {
	line = strings.TrimSpace(line)
	first := strings.IndexAny(line, "([")
	if first < 0 {
		return len(strings.Fields(line)) == 1 && line[0] != '*' || strings.HasSuffix(strings.ToUpper(line), " NIL") || strings.ContainsAny(line, "=+")
	}
	return len(strings.Fields(line[:first])) <= 1 && !strings.HasPrefix(line, "* ") || strings.Contains(line, "[")
}

func isBlank(line string) bool {
	line = strings.TrimSpace(line)
	return line == "" || line[0] == ';' || line[0] == '#' || strings.HasPrefix(line, "//")
}

type splitter struct {
	cards   []text.Line
	at      int
	stopped bool // a STOP has been seen
}

// following returns the next card after i that has something on it, or "".
func (s *splitter) following(i int) string {
	for _, card := range s.cards[min(i+1, len(s.cards)):] {
		if !isBlank(card.Text) {
			return card.Text
		}
	}
	return ""
}

// directs reports whether card i, which is in no list, is a direction card.
func (s *splitter) directs(i int) bool {
	line := s.cards[i].Text
	word := direction(line)
	if word == "" || inColumn(line, word) {
		return word != ""
	}
	next, alone := strings.TrimSpace(s.following(i)), len(strings.Fields(line)) == 1
	switch {
	case word == "FIN":
		return next == "" || !alone && !strings.ContainsAny(next, "()") && direction(next) == "" && strings.Contains(strings.ToUpper(line), "END")
	case slices.Contains(setups, word):
		return strings.Contains(line, ",") && !strings.Contains(line, "(")
	}
	// TEST, and then a list that starts no doublet, is a call of a function of that name.
	soon := strings.ToUpper(next + s.following(i+1) + s.following(i+2))
	return next != "" && startsItem(next) && (strings.ContainsAny(soon, "([") || strings.Contains(soon, "NIL")) && (!alone || next[0] != '(' || !s.defines(word, i))
}

// defines reports whether some card before i seems to define the function name.
func (s *splitter) defines(name string, i int) bool {
	return slices.ContainsFunc(s.cards[max(i-2000, 0):i], func(l text.Line) bool {
		return strings.Contains(strings.ToUpper(l.Text), "("+name+" ") && name != "SET"
	})
}

func (s *splitter) packet(first bool) (p Packet) {
	start := s.at
	for ; s.at < len(s.cards); s.at++ {
		line := s.cards[s.at].Text
		if s.directs(s.at) {
			if word := direction(line); !slices.Contains(setups, word) {
				p.Direction = word
				s.at++
				break
			}
		} else if first && !isBlank(line) && startsItem(line) && (strings.ContainsAny(line, "([") || !s.directionNear()) {
			s.at = start
			break
		}
	}
	if first && p.Direction == "" {
		s.at = start
	}
	p.Monitor = s.cards[start:s.at]
	if p.Direction == "FIN" {
		p.Data = s.cards[s.at:]
	} else {
		p.Program, p.Data = s.program()
	}
	return p
}

// directionNear reports whether a direction card comes before any list does.
func (s *splitter) directionNear() bool {
	for i := s.at; i < min(s.at+10, len(s.cards)) && !strings.ContainsAny(s.cards[i].Text, "(["); i++ {
		if s.directs(i) {
			return true
		}
	}
	return false
}

// program returns the cards up to the end of the packet, and the data cards after its STOP.
func (s *splitter) program() (program, data []text.Line) {
	start, candidate := s.at, -1
	var n nesting
	for ; s.at < len(s.cards); s.at++ {
		line := s.cards[s.at].Text
		if n.closed() {
			candidate = -1
			if s.directs(s.at) {
				return s.cards[start:s.at], nil
			}
			if strings.HasPrefix(line, "* ") && !startsItem(line) || strings.TrimSpace(line) == "*" {
				s.cards[s.at].Text = ""
				continue
			}
		} else if candidate < 0 && !strings.ContainsAny(line, "()") && s.directs(s.at) {
			candidate = s.at // a PROG label, unless the list that it is in never ends
		}
		stop := n.scan(line, func() bool { next := s.following(s.at); return next == "" || direction(next) != "" })
		if stop < 0 {
			continue
		}
		if candidate >= 0 && !n.closed() {
			break
		}
		s.stopped = true
		program = slices.Clone(s.cards[start : s.at+1])
		last := &program[len(program)-1]
		last.Text, last.Joined = line[:stop], false
		return program, s.data()
	}
	if candidate >= 0 && !n.closed() {
		s.at = candidate
	}
	return s.cards[start:s.at], nil
}

func (s *splitter) data() []text.Line {
	for s.at++; s.at < len(s.cards) && strings.Contains(s.cards[s.at].Text, ")") && strings.Trim(s.cards[s.at].Text, ") ") == ""; {
		s.at++
	}
	start := s.at
	for s.at < len(s.cards) && !s.directs(s.at) {
		s.at++
	}
	if data := s.cards[start:s.at]; slices.ContainsFunc(data, func(l text.Line) bool { return !isBlank(l.Text) }) {
		return data
	}
	return nil
}
