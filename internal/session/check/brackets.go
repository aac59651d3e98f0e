// Mending an M-expression whose brackets do not balance.
//
// The parser knows only S-expressions, so the search in mend.go cannot help until the text can be read. Here a trial is a copy of
// the text with one bracket added or dropped. Each trial is read from the start, and the parser says what its translation costs.
// The cheapest trial is kept, and the next bracket is then sought in the same way. In this file, an edit's at is an offset in bytes.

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
	text  string        // the text without its comments, and indented as it was
	start core.Position // where the text starts
	err   *text.Error   // what the reader said
}

// The bounds on the work of mending.
const (
	mostPieces   = 100     // how many of the reader's items may be joined into one broken M-expression
	mostBrackets = 4       // how many brackets are mended in one M-expression
	mostReread   = 1 << 21 // how many bytes the trials of one pass may read in all
)

// What a trial pays besides the cost of its reading. The sizes are borrowed from costs.go.
const (
	loneBracket  = slight        // the added bracket does not follow a ], though one is most easily lost among others
	noDefinition = 4 * malformed // the text is not read as a definition, though f[x] = ... is seldom meant for a comparison
)

// header matches the start of a definition, such as f[x; y] = [.
var header = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[\w-]+\s*(\[[\w\s;,-]*\]?)?\s*[=≡][^→>\n]*($|\n|\[)`)
})

// addMexpr adds the M-expression that items start with, and returns the rest.
// If the M-expression is broken, the items after it may be pieces of it, and are then taken too.
func (c *checker) addMexpr(items []source.Item) (rest []source.Item) {
	u := c.addUnit("items")
	heap := items[0].Heap()
	start := heap.Unpack(items[0].At)
	whole := items[0]
	n := 1 // how many items are in whole
	for ; n < min(len(items), mostPieces) && isPiece(items[n], items[n-1], start); n++ {
		whole = whole.Through(items[n])
	}
	u.brackets = true
	written := uncommented(whole.Text())
	if whole.Err != nil && (items[0].Err != nil || imbalance(written) != 0) {
		u.broken = &broken{strings.Repeat(" ", max(start.Col-1, 0)) + written, start, whole.Err}
		return items[n:]
	}
	c.makeRoom(u, countValue(items[0].Form))
	c.addValue(u, items[0].Form, heap, start)
	return items[1:]
}

// isPiece reports whether item may belong to the M-expression at start, as the item before does.
func isPiece(item, before source.Item, start core.Position) bool {
	if at := item.Heap().Unpack(item.At); at.Col > start.Col {
		return at.Line > start.Line || item.Err != nil
	}
	last, _ := utf8.DecodeLastRuneInString(uncommented(before.Text()))
	followsOn := item.Err != nil || strings.ContainsRune(";,=[→>", last)
	return !header().MatchString(item.Text()) && followsOn && before.Err != nil
}

// uncommented returns s without its comments, and without blanks at its end.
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

// imbalance returns how many more [ than ] there are in s.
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
		u.findings = append(u.findings, b.finding(mended, e))
		mended = e.appliedTo(mended)
	}
	u.findings = slices.CompactFunc(u.findings, func(x, y Finding) bool { return x.Pos.Line == y.Pos.Line && x.bracket == y.bracket })
	u.root = "items"
	if len(u.findings) > 0 && c.readMended(u, b, mended) {
		return
	}
	// The text cannot be mended, and may define any name in it. So its names are vouched for, and are not reported as missing elsewhere.
	u.root = "vouched"
	u.tokens = nil
	u.findings = []Finding{{Pos: b.err.Pos, Length: 1, Problem: b.err.Message}}
	for name := range strings.FieldsFuncSeq(b.text, func(c rune) bool { return !inWord(c) }) {
		c.addToken(u, sexpr.Token{Atom: c.scratch.Intern(strings.ToUpper(name))}, b.start)
	}
}

// bestBracket returns the edit that brings s nearer to balance and leaves the cheapest reading.
func (c *checker) bestBracket(b *broken, s string) (best edit, ok bool) {
	edits := bracketEdits(s)
	if c.reread+len(edits)*len(s) > mostReread {
		return best, false
	}
	c.reread += len(edits) * len(s)
	least := math.MaxInt
	for _, e := range edits {
		c.Spend(len(s))
		u := newUnit("items")
		u.isTrial = true
		// Any other slips are taken to be at the end for now, so that the trial can be read.
		trial := e.appliedTo(s)
		for range -imbalance(trial) {
			trial = strings.TrimSuffix(strings.TrimRight(trial, "; \n"), "]")
		}
		if !c.readMended(u, b, trial+strings.Repeat("]", max(imbalance(trial), 0))) {
			continue
		}
		p := c.newParser(u, nil)
		for i := range u.tokens {
			p.take(i)
		}
		if e.add != 0 && !strings.HasSuffix(s[:e.at], "]") {
			p.cost += loneBracket
		}
		if u.at(1).text != "DEFINE" {
			p.cost += noDefinition
		}
		if p.cost < least {
			best = e
			least = p.cost
		}
	}
	return best, least < math.MaxInt
}

// bracketEdits returns the edits of s that bring it nearer to balance. A bracket is dropped only at the end of a run.
// One is added only after a name or a bracketed part, or if it is a [, before a name.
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
		endsPart := (inWord(before) || before == ']' || before == ')') && !inWord(c) && c != ']' && c != '['
		startsName := !inWord(before) && inWord(c)
		if endsPart || lacking == '[' && startsName {
			edits = append(edits, edit{at: i, add: lacking})
		}
		before = c
	}
	return edits
}

// appliedTo returns s with the edit made at its offset. A dropped bracket becomes a blank, so that the columns stay as they were.
func (e edit) appliedTo(s string) string {
	if e.add == 0 {
		return s[:e.at] + " " + s[e.at+1:]
	}
	return s[:e.at] + string(e.add) + s[e.at:]
}

// readMended reports whether s, which is b's text with some edits, is one M-expression. If so, its tokens replace those of u.
func (c *checker) readMended(u *unit, b *broken, s string) bool {
	heap := c.scratch
	r := mexpr.NewReader(text.NewScanner(b.start.File, text.Lines(s, b.start.Line)), heap, func(name string) bool {
		return c.words[name] != nil && c.words[name].shape != nil && !c.words[name].bound
	})
	form, err := r.Read()
	if err != nil || r.SkipSpace() != text.EOF {
		return false
	}
	u.tokens = nil
	u.brackets = true
	c.addValue(u, form, heap, b.start)
	return true
}

// finding returns the finding for the edit e of s, which is b's text with the edits before e.
func (b *broken) finding(s string, e edit) Finding {
	before := s[:e.at]
	f := Finding{Pos: b.start, Length: 1, from: b.start, to: b.start, Problem: fmt.Sprintf("a %c is missing here", e.add)}
	f.bracket = edit{add: e.add, dropped: e.dropped}
	f.to.Line += strings.Count(s, "\n")
	f.to.Col = math.MaxInt
	f.Pos.Line += strings.Count(before, "\n")
	f.Pos.Col = 1 + utf8.RuneCountInString(before[strings.LastIndex(before, "\n")+1:])
	if e.add == 0 {
		f.Problem = fmt.Sprintf("this %c is one too many", e.dropped)
	}
	return f
}
