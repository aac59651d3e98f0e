// Building a name or a text of any length, within the limits on memory and time.

package maclisp

import "strings"

// copies is how many times the size of a text must be free before the text is made. Spelling or packing a name copies it a few times.
const copies = 8

// builder is a strings.Builder that asks for memory before it grows, and can be interrupted.
type builder struct {
	c    *call
	text strings.Builder
}

func (b *builder) add(piece string) {
	b.c.Spend(1 + len(piece)/64)
	if size := b.text.Len() + len(piece); size > b.text.Cap() {
		b.c.Reserve(copies * int64(size))
		b.text.Grow(len(piece))
	}
	b.text.WriteString(piece)
}

func (b *builder) String() string { return b.text.String() }
