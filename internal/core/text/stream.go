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
	limit   int64
	ended   bool
	// Err is why the input ended, unless it simply ran out.
	Err error
}

type chunk struct {
	data []byte
	err  error
}

// NewStream returns a stream that has read nothing yet, and refuses a line of over limit bytes.
func NewStream(r io.Reader, limit int64) *Stream {
	return &Stream{reader: bufio.NewReaderSize(r, 1<<16), limit: limit}
}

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
			decoded, err := Decode(c.data, s.lines+1)
			s.reading, s.ended = nil, c.err != nil || err != nil
			if !errors.Is(c.err, io.EOF) {
				err = errors.Join(err, c.err)
			}
			lines, s.Err = decoded, err
			s.lines = Renumber(lines, s.lines)
		}
	}
	return lines
}

// Reopen lets a stream that has run out be read again, as a terminal can be.
func (s *Stream) Reopen() { s.ended = s.Err != nil }

// read reads a line and any whole ones that came with it, or everything if line ends are not single bytes.
func (s *Stream) read(result chan<- chunk, first bool) {
	var c chunk
	for more := true; more; {
		var piece []byte
		piece, c.err = s.reader.ReadSlice('\n')
		c.data = append(c.data, piece...)
		more = errors.Is(c.err, bufio.ErrBufferFull) || c.err == nil && (first && wideEncoding(c.data) != nil || s.hasLine())
		if int64(len(c.data)) > s.limit {
			c, more = chunk{err: errors.New("a line of the input is longer than the limit on memory")}, false
		}
	}
	result <- c
}

func (s *Stream) hasLine() bool {
	buffered, _ := s.reader.Peek(s.reader.Buffered())
	return bytes.IndexByte(buffered, '\n') >= 0
}
