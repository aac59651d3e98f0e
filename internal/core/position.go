// Source positions, small enough to fit in every cell.

package core

import "fmt"

// Position is a place in a program's text. Lines and columns count from 1.
type Position struct {
	File      string
	Line, Col int
}

func (p Position) String() string {
	if p.Line == 0 {
		return p.File
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Col)
}

// Pos is a packed Position: a page of 256 lines by 256 columns, and a place on it. Zero is unknown.
// The first cell of a list has the position of its parenthesis, any other that of its element.
type Pos uint32

type pages struct {
	corners []Position
	numbers map[Position]Pos
	last    Pos // most positions are on the page of the one before
}

// Pack returns the Pos for p, or zero when the pages have run out.
func (h *Heap) Pack(p Position) Pos {
	g := &h.pages
	corner := Position{p.File, p.Line &^ 255, p.Col &^ 255}
	if g.last == 0 || g.corners[g.last-1] != corner {
		if g.last = g.numbers[corner]; g.last == 0 {
			if len(g.corners) == 1<<16-1 {
				return 0
			}
			if g.numbers == nil {
				g.numbers = map[Position]Pos{}
			}
			g.corners = append(g.corners, corner)
			g.last = Pos(len(g.corners))
			g.numbers[corner] = g.last
		}
	}
	return g.last<<16 | Pos(p.Line&255)<<8 | Pos(p.Col&255)
}

// Unpack returns the Position for p.
func (h *Heap) Unpack(p Pos) Position {
	if p == 0 {
		return Position{}
	}
	corner := h.pages.corners[p>>16-1]
	return Position{corner.File, corner.Line + int(p>>8&255), corner.Col + int(p&255)}
}
