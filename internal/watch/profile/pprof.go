// pprof's format: a compressed protocol buffer, whose fields have the numbers of that project's profile.proto.

package profile

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"io"
)

type message []byte

func (m message) number(field int, n int64) message {
	return binary.AppendUvarint(append(m, byte(field<<3)), uint64(n))
}

func (m message) part(field int, part message) message {
	return append(binary.AppendUvarint(append(m, byte(field<<3|2)), uint64(len(part))), part...)
}

// The fields of a profile.
const (
	sampleType  = 1
	sample      = 2
	location    = 4
	functions   = 5
	stringTable = 6
	duration    = 10
)

// heading starts every profile of ours: its first strings, and the type of its samples.
func heading() message {
	var m message
	for _, s := range []string{"", "lisp", "nanoseconds"} {
		m = m.part(stringTable, message(s))
	}
	return m.part(sampleType, message{}.number(1, 1).number(2, 2))
}

// WritePprof writes the profile for go tool pprof and other viewers. Each function has one location, with the same number.
func (p *Profile) WritePprof(w io.Writer) error {
	m, strings := heading().number(duration, int64(p.root.total)), int64(3)
	for _, f := range p.all {
		id, line, name := int64(f.id), int64(f.at.Line), f.name
		if name == "LAMBDA" { // viewers take functions of one name for one
			name = f.title(" ")
		}
		m = m.part(stringTable, message(name)).part(stringTable, message(f.at.File))
		m = m.part(functions, message{}.number(1, id).number(2, strings).number(4, strings+1).number(5, line))
		m = m.part(location, message{}.number(1, id).part(4, message{}.number(1, id).number(2, line)))
		strings += 2
	}
	var add func(n *path, callers message)
	add = func(n *path, callers message) {
		stack := append(message{}.number(1, int64(n.id)), callers...)
		if n.time > 0 {
			m = m.part(sample, append(message{}.number(2, int64(n.time)), stack...))
		}
		for _, callee := range n.callees {
			add(callee, stack)
		}
	}
	add(&p.root, nil)
	compressed := gzip.NewWriter(w)
	_, err := compressed.Write(m)
	return errors.Join(err, compressed.Close())
}

// IsPprof reports whether data is from WritePprof.
func IsPprof(data []byte) bool {
	r, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return false
	}
	start, _ := io.ReadAll(io.LimitReader(r, int64(len(heading()))))
	return bytes.Equal(start, heading())
}
