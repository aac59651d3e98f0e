// A file object, and the characters that it gives.

package maclisp

import (
	"strings"
	"unicode/utf8"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect"
)

// file is a file object. It is for input if it has a scanner, and for output if it has an output. The terminal has both.
type file struct {
	name   fileName
	object value
	kept   int64 // how many bytes of the file's text are in memory

	scanner    *text.Scanner
	returned   int        // one more than the index of the last line whose carriage return has been read; see peek
	base       int        // the radix of the file's numbers, or 0 to follow IBASE
	table      *readtable // the file's own readtable, or nil to follow READTABLE
	replaced   *readtable // if not nil, table is used only while this is the value of READTABLE
	backquotes int        // how many backquotes enclose the macro character whose function is being called
	eoffn      value      // the function to call at the end of the file, or NIL
	unread     []rune     // the characters that have been put back; the last of them is read first
	// noEndMark makes TYIPEEK look past the end of the file, and not give an endMark.
	// It is set for the text of a program, and for any file once the mark has been given.
	noEndMark bool

	output    *text.Output
	writer    *dialect.Writer // the owner of output, if the file is in the granted folder
	draft     *draft          // where output goes, if the file has no name yet
	returning bool            // a carriage return has just been written
	linel     int             // the length of a line, as the function LINEL gives it
}

func (f *file) String() string {
	if f.scanner == nil {
		return "#FILE-OUT-|" + f.name.String() + "|"
	}
	return "#FILE-IN-|" + f.name.String() + "|"
}

// isWritable reports whether f is open for output.
func (f *file) isWritable() bool { return f.output != nil && (f.writer == nil || f.writer.IsOpen()) }

// Hold implements core.Holder.
func (f *file) Hold(t *core.Tracer) {
	t.Add(f.eoffn)
	t.Bytes += fileBytes + f.kept + 4*int64(len(f.unread))
	if f.draft != nil {
		t.Bytes += f.draft.size
	}
}

// fileBytes is about how much memory a file object takes, including a buffer.
const fileBytes = 4500

func (s *system) newFile(f *file) *file {
	f.object = s.heap.Object(f)
	f.linel = lineLength
	return f
}

// peek returns the next character, without taking it. Programs expect a line to end with a carriage return and then a line feed.
// The scanner gives only the line feed, so peek makes up the carriage return, and f.returned records that next has taken it.
func (f *file) peek() rune {
	if len(f.unread) > 0 {
		return f.unread[len(f.unread)-1]
	}
	s := f.scanner
	char := s.Peek()
	switch {
	case char == '\n' && s.Rest() == "" && f.returned != s.Line+1 && !s.Lines[s.Line].Unended:
		return '\r'
	case char >= ascii:
		return s.Lines[s.Line].Meant(char)
	}
	return char
}

func (f *file) next() rune {
	char := f.peek()
	switch {
	case len(f.unread) > 0:
		f.unread = f.unread[:len(f.unread)-1]
	case char == '\r' && f.scanner.Rest() == "":
		f.returned = f.scanner.Line + 1
	default:
		f.scanner.Next()
	}
	return char
}

// putBack makes char the next character. If char is the character that was just read, the scanner steps back, so that positions stay right.
func (f *file) putBack(char rune) {
	place, returned := f.scanner.Place, f.returned
	if len(f.unread) == 0 {
		f.back()
		moved := f.scanner.Place != place || f.returned != returned
		if moved && f.peek() == char {
			return
		}
	}
	f.scanner.Place, f.returned = place, returned
	f.unread = append(f.unread, char)
}

// back moves the scanner back over one character, if it has read any.
func (f *file) back() {
	switch s := f.scanner; {
	case f.returned == s.Line+1:
		f.returned = 0
	case s.Offset > 0:
		_, size := utf8.DecodeLastRuneInString(s.Lines[s.Line].Text[:s.Offset])
		s.Offset -= size
		s.Col--
	case s.Line > 0:
		line := s.Lines[s.Line-1].Text
		f.returned = s.Line // only the line feed is to be read again
		s.Place = text.Place{Line: s.Line - 1, Offset: len(line), Col: utf8.RuneCountInString(line)}
	}
}

// line returns the text up to the next carriage return. It also takes the carriage return and its line feed.
func (f *file) line() string {
	var b strings.Builder
	for char := f.next(); char != text.EOF && char != '\r'; char = f.next() {
		if char != '\n' {
			b.WriteRune(char)
		}
	}
	if f.returned == f.scanner.Line+1 {
		f.next()
	}
	return b.String()
}

// endMark is the control-C that TYIPEEK sees at the end of a file from UREAD or INPUSH. On ITS such characters filled out a file's last word.
const endMark = '\x03'

// isAtMark reports whether the next character is an endMark that TYIPEEK has put there.
func (f *file) isAtMark() bool { return len(f.unread) == 1 && f.unread[0] == endMark }

func (f *file) skipToEnd() {
	f.scanner.Place = text.Place{Line: len(f.scanner.Lines)}
	f.unread = nil
}
