// Where a program prints.

package text

import (
	"bufio"
	"io"
	"strings"
	"unicode/utf8"
)

// Output is a buffered writer that knows where it is on its line.
type Output struct {
	// Margin is how many blanks begin each line that has anything on it.
	Margin int

	to     io.Writer
	buffer *bufio.Writer
	col    int
	prints int64
	err    error
}

// NewOutput returns an output at the start of a line.
func NewOutput(w io.Writer) *Output { return &Output{to: w, buffer: bufio.NewWriter(w)} }

// Print prints s. A failure is kept for Err.
func (o *Output) Print(s string) {
	o.prints++
	if o.Margin == 0 {
		o.put(s)
		return
	}
	for line := range strings.Lines(s) {
		if o.col == 0 && line != "\n" {
			_, o.err = o.buffer.WriteString(strings.Repeat(" ", o.Margin))
		}
		o.put(line)
	}
}

// Prints returns how often Print has been called.
func (o *Output) Prints() int64 { return o.prints }

func (o *Output) put(s string) {
	_, o.err = o.buffer.WriteString(s)
	if end := strings.LastIndexByte(s, '\n'); end >= 0 {
		o.col, s = 0, s[end+1:]
	}
	o.col += utf8.RuneCountInString(s)
}

// Column returns how many characters are on the line, after the margin.
func (o *Output) Column() int { return o.col }

// EndLine ends the line if anything is on it.
func (o *Output) EndLine() {
	if o.col > 0 {
		o.put("\n")
	}
}

// Flush writes out what has been printed.
func (o *Output) Flush() { o.err = o.buffer.Flush() }

// Err returns why printing has failed, if it has.
func (o *Output) Err() error { return o.err }

// Retry forgets a failure, and what could not be written.
func (o *Output) Retry() {
	if o.err != nil {
		o.buffer.Reset(o.to)
		o.col, o.err = 0, nil
	}
}
