// What it costs a reading to have a fault, an oddity or poor indentation. The cheapest reading is believed.

package check

import "hash/maphash"

// What an edit costs. Only faults that cost more than this together can be blamed on a parenthesis.
const (
	firstEdit  = 100
	repeated   = 45 // the same again, in the same place
	cancelling = 45 // the opposite of the one before, on the same line
	distant    = 70 // or on another
)

// What faults cost, and oddities, which a correct program may have.
const (
	malformed = 240
	miscounted = 120

	odd        = 90
	unusual    = 45
	unknown    = 25

	codeInData = 10
	outdented  = 8
	misaligned = 4
)

// fault is something that no correct program has.
type fault uint8

const (
	tooMany fault = iota
	tooFew
	lostQuote
	functionAsVariable
	notAName
	notAList
	notAFunction
	givesNoFunction
	notADefinition
	bareLambda
	swallowed
	strayDot
	closesNothing
)

func (f fault) cost() int {
	switch f {
	case tooMany:
		return 0 // each part has paid as it came
	case tooFew, lostQuote, bareLambda, strayDot:
		return miscounted
	case closesNothing:
		return 1000
	}
	return malformed
}

func (p *parser) fail(f fault, i int) {
	p.suspect(f.cost())
	if p.observer != nil {
		p.observer.fault(p, f, i)
	}
}

func (p *parser) suspect(cost int) { p.cost, p.faulty = p.cost+cost, p.faulty || cost >= miscounted }

// layout charges for a part that starts at token i and is not where indentation would put it.
// In a deck with no indentation, all readings pay much the same.
func (p *parser) layout(i int, s slot) {
	t := p.at(i)
	afterLabel := s.role == statement && p.at(i-1).leads && p.at(i-1).mark == 0
	switch {
	case s.role == statement && t.mark == 0:
	case !t.leads && !afterLabel:
		if s.role == item || t.entry {
			p.cost += outdented
		} else if p.align == 0 && s.role != variables {
			p.align = t.pos.Col
		}
	case p.outer != nil && p.body == nil && p.looksLikeDoublet(i):
		p.cost += unusual
	default:
		if t.pos.Col <= p.col && t.pos.Col != p.align && !t.entry {
			p.cost += outdented
		} else if t.pos.Col != p.align && p.align != 0 && !t.entry {
			p.cost += misaligned
		}
		p.align = t.pos.Col
	}
}

// nearsLambda reports whether a definition starts at token i, perhaps with a parenthesis lost or added.
func (p *parser) nearsLambda(i int) bool {
	for j := i + 2; j <= i+4; j++ {
		if p.operator(p.at(j).word).isFunction() {
			return true
		}
	}
	return false
}

// looksLikeLabel reports whether a line starts at token i with an atom that is gone to, and a list.
func (u *unit) looksLikeLabel(i int) bool {
	t := u.at(i)
	return t.leads && t.goneTo && !t.local && u.at(i+1).mark == '('
}

// looksLikeDoublet reports whether a line starts at token i with a function and a list.
func (u *unit) looksLikeDoublet(i int) bool {
	t, next := u.at(i), u.at(i+1)
	return t.leads && t.shape != nil && !t.local && !t.goneTo && !next.leads && (next.mark == '(' || next.text == "NIL")
}

var seed = maphash.MakeSeed()

// key is the same for two stacks from which the rest of the text would be read alike.
func (f *frame) key() uint64 {
	type likeness struct {
		below           uint64
		shape           string
		want            role
		n               int
		quoted, literal bool
	}
	l := likeness{below: f.below, want: f.want.role, quoted: f.want.quoted, literal: f.literal}
	if f.shape != nil {
		l.shape, l.n = f.shape.name, min(f.n, max(len(f.shape.slots), f.shape.max+1))
	}
	return maphash.Comparable(seed, l)
}
