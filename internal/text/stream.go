// Lines from a pipe or a terminal, read without blocking an interrupt.

package text

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
)

// Stream supplies the lines of a reader as they arrive.
type Stream struct {
	reader  *bufio.Reader
	reading chan chunk // a read that was begun and not yet used
	lines   int
	ended   bool
	// Err is why the input ended, unless it simply ran out.
	Err error
}

type chunk struct {
	data []byte
	err  error
}

// NewStream returns a stream that has read nothing yet.
func NewStream(r io.Reader) *Stream { return &Stream{reader: bufio.NewReaderSize(r, 1<<16)} }

// Next returns at least one more line, or none at the end or once ctx is done.
func (s *Stream) Next(ctx context.Context) (lines []Line) {
	for len(lines) == 0 && !s.ended {
		if s.reading == nil {
			s.reading = make(chan chunk, 1)
			go s.read(s.reading, s.lines == 0)
		}
		select {
		case <-ctx.Done():
			return nil
		case c := <-s.reading:
			decoded, err := Decode(c.data)
			if s.reading, s.ended = nil, c.err != nil || err != nil; !errors.Is(c.err, io.EOF) {
				err = errors.Join(err, c.err)
			}
			lines, s.Err = Lines(decoded, s.lines+1), err
			s.lines += len(lines)
		}
	}
	return lines
}

// read reads a line and any whole ones that came with it, or everything if line ends are not single bytes.
func (s *Stream) read(result chan<- chunk, first bool) {
	data, err := s.reader.ReadBytes('\n')
	wide := first && wideEncoding(data) != nil
	for err == nil && (wide || s.hasLine()) {
		var more []byte
		more, err = s.reader.ReadBytes('\n')
		data = append(data, more...)
	}
	result <- chunk{data, err}
}

func (s *Stream) hasLine() bool {
	buffered, _ := s.reader.Peek(s.reader.Buffered())
	return bytes.IndexByte(buffered, '\n') >= 0
}
