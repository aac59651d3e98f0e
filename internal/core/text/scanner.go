// A cursor over lines that may arrive one at a time.

package text

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"lisp15/internal/core"
)

// RaisedDots are the dot of a pair as it was first printed, and what looks like it.
const RaisedDots = "\u00b7\u22c5\u2219\u2022\u2027\u0387\u30fb\u2e31"

// EOF is what a Scanner sees after the last line.
const EOF = -1

// Place is a place in a Scanner's lines.
type Place struct{ Line, Offset, Col int }

// Before reports whether p comes before q.
func (p Place) Before(q Place) bool {
	return p.Line < q.Line || p.Line == q.Line && p.Offset < q.Offset
}

// Scanner reads characters. It asks for another line only when it must look at one.
type Scanner struct {
	Place
	File  string
	Lines []Line
	More  func() []Line // supplies further lines, or none at the end; may be nil

	// Interactive says that More waits for a person, and so must be called only when there is no doubt.
	Interactive bool
	// Spend, if not nil, is told of the characters that have been read, every so often. It may panic.
	Spend func(characters int)
	read  int
}

const spendEvery = 1 << 10

// NewScanner returns a scanner at the start of lines.
func NewScanner(file string, lines []Line) *Scanner { return &Scanner{File: file, Lines: lines} }

// Peek returns the next character, '\n' at the end of a line, or EOF.
func (s *Scanner) Peek() rune {
	for {
		if s.Line == len(s.Lines) && s.More != nil {
			s.Lines = append(s.Lines, s.More()...)
		}
		if s.Line == len(s.Lines) {
			return EOF
		}
		if rest := s.Rest(); rest != "" {
			r, _ := utf8.DecodeRuneInString(rest)
			return r
		}
		if !s.Lines[s.Line].Joined {
			return '\n'
		}
		s.SkipLine()
	}
}

// Next consumes a character and returns it.
func (s *Scanner) Next() rune {
	s.read++
	if s.read%spendEvery == 0 && s.Spend != nil {
		s.Spend(spendEvery)
	}
	r := s.Peek()
	if _, size := utf8.DecodeRuneInString(s.Rest()); size > 0 {
		s.Offset += size
		s.Col++
	} else {
		s.SkipLine()
	}
	return r
}

// Rest returns what is left of the current line.
func (s *Scanner) Rest() string {
	if s.Line == len(s.Lines) {
		return ""
	}
	return s.Lines[s.Line].Text[s.Offset:]
}

// Accept consumes prefix if the rest of the line starts with it.
func (s *Scanner) Accept(prefix string) bool {
	if !strings.HasPrefix(s.Rest(), prefix) {
		return false
	}
	s.Offset += len(prefix)
	s.Col += utf8.RuneCountInString(prefix)
	return true
}

// SkipLine moves to the start of the next line.
func (s *Scanner) SkipLine() { s.Place = Place{Line: min(s.Line+1, len(s.Lines))} }

// Untouched returns the lines at hand of which nothing has been read.
func (s *Scanner) Untouched() []Line {
	if s.Offset > 0 {
		return s.Lines[s.Line+1:]
	}
	return s.Lines[s.Line:]
}

// Leads reports whether only blanks come before at on its line.
func (s *Scanner) Leads(at Place) bool {
	return at.Line >= len(s.Lines) || strings.TrimRightFunc(s.Lines[at.Line].Text[:at.Offset], unicode.IsSpace) == ""
}

// Position returns where at is in the file.
func (s *Scanner) Position(at Place) core.Position {
	if len(s.Lines) == 0 {
		return core.Position{File: s.File}
	}
	line := s.Lines[min(at.Line, len(s.Lines)-1)]
	return core.Position{File: cmp.Or(line.File, s.File), Line: line.Number, Col: int(line.Start) + at.Col + 1}
}

// Ahead returns the rest of the line and those at hand after it, up to about limit bytes.
func (s *Scanner) Ahead(limit int) string {
	ahead := s.Rest()
	for i := s.Line + 1; i < min(len(s.Lines), s.Line+limit/16) && len(ahead) < limit; i++ {
		ahead += "\n" + s.Lines[i].Text[:min(len(s.Lines[i].Text), limit)]
	}
	return ahead
}

// Since returns the text from start to here.
func (s *Scanner) Since(start Place) string {
	var b strings.Builder
	for i := start.Line; i <= s.Line && i < len(s.Lines); i++ {
		line := s.Lines[i].Text
		if i == s.Line {
			line = line[:s.Offset]
		}
		if i == start.Line {
			line = line[min(start.Offset, len(line)):]
		}
		b.WriteString(line)
		if i < s.Line && !s.Lines[i].Joined {
			b.WriteString(s.Lines[i].End())
		}
	}
	return b.String()
}

// IsLastLine reports whether the input is known to end with the current line.
func (s *Scanner) IsLastLine() bool {
	if s.Line+1 >= len(s.Lines) && s.More != nil && !s.Interactive {
		s.Lines = append(s.Lines, s.More()...)
	}
	return s.Line+1 >= len(s.Lines) && !s.Interactive
}

// Error is a syntax error.
type Error struct {
	Code    string // the manual's, if it has one
	Message string
	Pos     core.Position
	Notes   []Note // the line with a mark under the place, and any advice
	// Unfinished says that more text could make it right.
	Unfinished bool
}

// Note is a line that follows the message of an error.
type Note struct {
	Text      string
	IsExcerpt bool // it quotes the source, or marks a place in the line above; otherwise it is advice
}

// Hint adds a line of advice to e.
func (e *Error) Hint(advice string) { e.Notes = append(e.Notes, Note{Text: advice}) }

// Texts returns the text of each note.
func Texts(notes []Note) (texts []string) {
	for _, note := range notes {
		texts = append(texts, note.Text)
	}
	return texts
}

func (e *Error) Error() string { return fmt.Sprintf("%v: %s", e.Pos, e.Message) }

// Fail returns an error that shows the line at at.
func (s *Scanner) Fail(at Place, code, message string) *Error {
	return &Error{Code: code, Message: message, Pos: s.Position(at), Notes: s.Show(at)}
}

// RunOut returns error R4, for input that ends too soon.
func (s *Scanner) RunOut(at Place, message string) *Error {
	err := s.Fail(at, "R4", message)
	err.Unfinished = true
	return err
}

// Show returns the line at at, cut to fit a screen, and a line with a mark under the place.
func (s *Scanner) Show(at Place) []Note {
	if at.Line >= len(s.Lines) {
		return nil
	}
	line := s.Lines[at.Line].Text
	return show([]rune(line[max(at.Offset-240, 0):at.Offset]), []rune(line[at.Offset:min(at.Offset+240, len(line))]))
}

// Point is Show for a line and a column, which counts from 1.
func Point(line []rune, col int) []Note {
	offset := min(max(col-1, 0), len(line))
	return show(line[:offset], line[offset:])
}

func show(before, after []rune) []Note {
	before, after = before[max(len(before)-60, 0):], after[:min(len(after), 60)]
	shown := strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, string(before)+string(after))
	return []Note{{"  " + shown, true}, {strings.Repeat(" ", 2+len(before)) + "^", true}}
}
