// M-expressions whose brackets do not balance. Their reader is tried on each way of adding or dropping one.

package check

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect/source"
	"lisp15/sexpr"
	"lisp15/sexpr/mexpr"
)

// broken is an M-expression that cannot be read.
type broken struct {
	text  string // without comments, and indented as it was
	start core.Position
	err   *text.Error
}

const (
	mostPieces   = 100     // that one item may have been read as
	mostBrackets = 4       // that are mended in one item
	mostReread   = 1 << 21 // bytes, in all
)

var header = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[\w-]+\s*(\[[\w\s;,-]*\]?)?\s*[=≡][^→>\n]*($|\n|\[)`)
})

// addMexpr adds the M-expression that items start with, and returns the rest.
// If it is broken, what was read as further items may be pieces of it.
func (c *checker) addMexpr(items []source.Item) (rest []source.Item) {
	heap, u := items[0].Heap(), c.newUnit("items")
	whole, start, n := items[0], heap.Unpack(items[0].At), 1
	for ; n < min(len(items), mostPieces) && isPiece(items[n], items[n-1], start); n++ {
		whole = whole.Through(items[n])
	}
	u.brackets = true
	if written := uncommented(whole.Text()); whole.Err != nil && (items[0].Err != nil || imbalance(written) != 0) {
		u.broken = &broken{strings.Repeat(" ", max(start.Col-1, 0)) + written, start, whole.Err}
		return items[n:]
	}
	c.makeRoom(u, countValue(items[0].Form))
	c.addValue(u, items[0].Form, heap, start)
	return items[1:]
}

// isPiece reports whether item may belong to the M-expression at start, as the one before does.
func isPiece(item, before source.Item, start core.Position) bool {
	if at := item.Heap().Unpack(item.At); at.Col > start.Col {
		return at.Line > start.Line || item.Err != nil
	}
	last, _ := utf8.DecodeLastRuneInString(uncommented(before.Text()))
	return !header().MatchString(item.Text()) && (item.Err != nil || strings.ContainsRune(";,=[→>", last)) && before.Err != nil
}

func uncommented(s string) string {
	lines := strings.Split(s, "\n")
	for i, line := range lines {
		for j := range line {
			if mexpr.IsComment(line[j:]) {
				lines[i] = line[:j]
				break
			}
		}
	}
	return strings.TrimRightFunc(strings.Join(lines, "\n"), unicode.IsSpace)
}

func inWord(c rune) bool { return unicode.IsLetter(c) || unicode.IsDigit(c) }

func imbalance(s string) int { return strings.Count(s, "[") - strings.Count(s, "]") }

// mendBrackets gives a unit that is broken the tokens of its best reading, and its findings.
func (c *checker) mendBrackets(u *unit) {
	b := u.broken
	if b == nil {
		return
	}
	u.findings = nil
	mended := b.text
	for len(u.findings) < mostBrackets && imbalance(mended) != 0 {
		e, ok := c.bestBracket(b, mended)
		if !ok {
			break
		}
		u.findings, mended = append(u.findings, b.finding(mended, e)), e.made(mended)
	}
	u.findings = slices.CompactFunc(u.findings, func(x, y Finding) bool { return x.Pos.Line == y.Pos.Line && x.bracket == y.bracket })
	if u.root = "items"; len(u.findings) > 0 && c.reading(u, b, mended) {
		return
	}
	// Nothing can be told of its names, so none of them is to be missed elsewhere.
	u.root, u.tokens = "vouched", nil
	u.findings = []Finding{{Pos: b.err.Pos, Length: 1, Problem: b.err.Message}}
	for name := range strings.FieldsFuncSeq(b.text, func(c rune) bool { return !inWord(c) }) {
		c.add(u, sexpr.Token{Atom: c.scratch.Intern(strings.ToUpper(name))}, b.start)
	}
}

// bestBracket returns the edit that brings s nearer to balance and leaves the cheapest reading.
func (c *checker) bestBracket(b *broken, s string) (best edit, ok bool) {
	edits, least := bracketEdits(s), math.MaxInt
	if c.reread+len(edits)*len(s) > mostReread {
		return best, false
	}
	c.reread += len(edits) * len(s)
	for _, e := range edits {
		c.Spend(len(s))
		// Any other slips are put at the end for now.
		trial, u := e.made(s), newUnit("items")
		u.isTrial = true
		for range -imbalance(trial) {
			trial = strings.TrimSuffix(strings.TrimRight(trial, "; \n"), "]")
		}
		if !c.reading(u, b, trial+strings.Repeat("]", max(imbalance(trial), 0))) {
			continue
		}
		p := c.newParser(u, nil)
		for i := range u.tokens {
			p.take(i)
		}
		if e.add != 0 && !strings.HasSuffix(s[:e.at], "]") { // one is most easily lost among others
			p.cost += slight
		}
		if u.at(1).text != "DEFINE" { // it is more likely a definition than a comparison
			p.cost += 4 * malformed
		}
		if p.cost < least {
			best, least = e, p.cost
		}
	}
	return best, least < math.MaxInt
}

// bracketEdits returns the edits of s that bring it nearer to balance. Each is at an offset.
func bracketEdits(s string) (edits []edit) {
	surplus, lacking := '[', ']'
	if imbalance(s) < 0 {
		surplus, lacking = lacking, surplus
	}
	before := ' '
	for i, c := range s + " " {
		if c == surplus && !strings.HasPrefix(s[i+1:], string(c)) {
			edits = append(edits, edit{at: i, dropped: c})
		}
		ends := (inWord(before) || before == ']' || before == ')') && !inWord(c) && c != ']' && c != '['
		if ends || lacking == '[' && !inWord(before) && inWord(c) {
			edits = append(edits, edit{at: i, add: lacking})
		}
		before = c
	}
	return edits
}

// made returns s with the edit made at its offset.
func (e edit) made(s string) string {
	if e.add == 0 {
		return s[:e.at] + " " + s[e.at+1:]
	}
	return s[:e.at] + string(e.add) + s[e.at:]
}

// reading reads s, which is b with some edits, into u. It reports whether that is one M-expression.
func (c *checker) reading(u *unit, b *broken, s string) bool {
	heap := c.scratch
	r := mexpr.NewReader(text.NewScanner(b.start.File, text.Lines(s, b.start.Line)), heap, func(name string) bool {
		return c.words[name] != nil && c.words[name].shape != nil && !c.words[name].bound
	})
	form, err := r.Read()
	if err != nil || r.SkipSpace() != text.EOF {
		return false
	}
	u.tokens, u.brackets = nil, true
	c.addValue(u, form, heap, b.start)
	return true
}

func (b *broken) finding(s string, e edit) Finding {
	before := s[:e.at]
	f := Finding{Pos: b.start, Length: 1, from: b.start, to: b.start, Problem: fmt.Sprintf("a %c is missing here", e.add)}
	f.bracket = edit{add: e.add, dropped: e.dropped}
	f.Pos.Line, f.to.Line, f.to.Col = b.start.Line+strings.Count(before, "\n"), b.start.Line+strings.Count(s, "\n"), math.MaxInt
	f.Pos.Col = 1 + utf8.RuneCountInString(before[strings.LastIndex(before, "\n")+1:])
	if e.add == 0 {
		f.Problem = fmt.Sprintf("this %c is one too many", e.dropped)
	}
	return f
}
