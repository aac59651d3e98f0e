// Charging a reading for indentation that disagrees with it.

package check

import "lisp15/internal/core/shapes"

// judgeLine charges for token i if it starts a line, and seems to belong to another list than the innermost.
// Such a token is a ) that ends anything but a list of definitions, or a label outside the statements of a PROG.
func (p *parser) judgeLine(i int) {
	switch t := p.at(i); {
	case t.mark == ')' && t.leads && !p.listsDefinitions():
		p.cost += misaligned
	case p.looksLikeLabel(i) && (p.shape == nil || !p.shape.Has(shapes.Statement)):
		p.cost += mistaken
	}
}

// judgeIndentation charges for a part that starts at token i and is not where indentation would put it, and keeps p.align up to date.
// In a deck with no indentation, all readings pay much the same.
func (p *parser) judgeIndentation(i int) {
	t := p.at(i)
	s := p.shape.Slot(p.n)
	afterLabel := s.Role == shapes.Statement && p.at(i-1).leads && p.at(i-1).mark == 0
	switch {
	case s.Role == shapes.Statement && t.mark == 0: // a label may stand in any column
	case !t.leads && !afterLabel: // the part is in the middle of a line, where an item or an entry seldom is
		if s.Role == shapes.Item || t.entry {
			p.cost += outdented
		} else if p.align == 0 && s.Role != shapes.Variables {
			p.align = t.col()
		}
	case p.outer != nil && p.body == nil && p.looksLikeDoublet(i): // the next item seems to have been taken into this one
		p.cost += unusual
	default:
		if t.col() <= p.col && t.col() != p.align && !t.entry {
			p.cost += outdented
		} else if t.col() != p.align && p.align != 0 && !t.entry {
			p.cost += misaligned
		}
		p.align = t.col()
	}
}
