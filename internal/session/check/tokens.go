// Turning a program into tokens, either from its text or from list structure.

package check

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"
	"unsafe"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect/source"
	"lisp15/sexpr"
)

// token is one occurrence of a word. A program may have millions, so a token must stay within 40 bytes, which it now fills.
type token struct {
	*word
	unit *unit // nil for the edge of a unit

	line, column int32
	// ahead is how many more lists the text opens than it closes, from this token up to the next anchor. findStarts sets it.
	ahead int32
	file  uint16 // an index into the unit's files

	item  source.Syntax // the syntax of the item that the reader began at this token, or Auto if it began none
	leads bool          // the token is the first on its line

	// findStarts sets these three.
	entry   bool // the token is the first of (NAME (LAMBDA
	anchor  bool // the token seems to start a definition or an item, whatever the parentheses before it say
	toEntry bool // the next anchor is an entry

	// The learner sets these four, from the latest reading.
	tabled     bool // the token is an entry in a table that is only data
	local      bool // the atom is a variable that its own function binds; endProg also sets this on a label that is gone to
	isOperator bool // the atom is called
	isForm     bool // the atom is evaluated
}

// pos returns where t starts.
func (t *token) pos() core.Position {
	if t.unit == nil {
		return core.Position{}
	}
	return core.Position{File: t.unit.files[t.file], Line: int(t.line), Col: t.col()}
}

func (t *token) col() int { return int(t.column) }

// end returns the place after t.
func (t *token) end() core.Position {
	end := t.pos()
	end.Col += utf8.RuneCountInString(t.text)
	return end
}

// balance returns how many more lists are open after t.
func (t *token) balance() int { return opens(t.mark) }

// opens returns 1 for a (, -1 for a ), and 0 for any other mark.
func opens(mark rune) int { return either(mark == '(', 1, either(mark == ')', -1, 0)) }

// unit is a run of tokens that is mended as a whole, such as a packet. A lost parenthesis has no effect beyond its unit.
type unit struct {
	tokens []token
	files  []string                      // the files that the tokens are in, with a new element at each change of file
	errs   map[core.Position]*text.Error // the error in each atom that could not be read
	edge   token                         // what at returns before the first token and after the last
	root   string                        // the row of the table of shapes that the whole unit follows

	brackets bool    // the unit was written as an M-expression, and the tokens are those of its translation
	broken   *broken // the M-expression, if it cannot be read
	isTrial  bool    // the unit is one way of mending a broken M-expression, and will not be kept

	edits    []edit // what mend chose, in the order of the text
	findings []Finding
}

func newUnit(root string) *unit {
	return &unit{root: root, edge: token{word: &word{mark: text.EOF}}}
}

// at returns token i, or the edge if there is none, so that callers can look ahead and behind without a test.
func (u *unit) at(i int) *token {
	if i < 0 || i >= len(u.tokens) {
		return &u.edge
	}
	return &u.tokens[i]
}

// addToken appends a token to u.
func (c *checker) addToken(u *unit, t sexpr.Token, pos core.Position) {
	spelling := string(t.Mark)
	if t.Mark == 0 {
		spelling = c.Machine.Spell(t.Atom)
	}
	leads := len(u.tokens) == 0 || int(u.tokens[len(u.tokens)-1].line) < pos.Line
	w := c.word(spelling)
	w.mark = t.Mark
	if t.Mark == 0 && t.Atom.IsSymbol() {
		w.symbol = t.Atom.Symbol().Name
	}
	if len(u.files) == 0 || u.files[len(u.files)-1] != pos.File && len(u.files) < math.MaxUint16 {
		u.files = append(u.files, pos.File)
	}
	if t.Err != nil {
		if u.errs == nil {
			u.errs = map[core.Position]*text.Error{}
		}
		u.errs[pos] = t.Err
	}
	if len(u.tokens) == cap(u.tokens) {
		c.makeRoom(u, len(u.tokens)+1)
	}
	u.tokens = append(u.tokens, token{word: w, unit: u, line: int32(pos.Line), column: int32(pos.Col), file: uint16(len(u.files) - 1), leads: leads})
	c.Spend(1)
}

// makeRoom lets u take n more tokens without growing, and accounts for their memory.
func (c *checker) makeRoom(u *unit, n int) {
	if !u.isTrial {
		c.allocate(int64(n) * int64(unsafe.Sizeof(token{})))
	}
	u.tokens = slices.Grow(u.tokens, n)
}

// countTokens returns about how many tokens a text has, seldom fewer.
func countTokens(text string) (n int) {
	inAtom := false
	for _, char := range []byte(text) {
		isMark := char == '(' || char == ')' || char == '\'' || char == '.'
		isLetter := char > ' ' && !isMark && char != ','
		if isMark || isLetter && !inAtom {
			n++
		}
		inAtom = isLetter
	}
	return n
}

// countValue returns how many tokens v would be written with, if it has no dots.
func countValue(v core.Value) int {
	n := 2
	core.Walk(v, func(cell *core.Cell) { n += either(cell.Car.IsCons(), 2, 1) })
	return n
}

// addText adds the tokens of an item as it was written.
func (c *checker) addText(u *unit, item source.Item) {
	if err := item.Err; err != nil && !strings.ContainsAny(item.Text(), "()") { // such as a title among the items
		u.findings = append(u.findings, Finding{Pos: err.Pos, Length: 1, Problem: err.Message})
		return
	}
	first := len(u.tokens)
	for t, pos := range item.Tokens(c.scratch) {
		c.addToken(u, t, pos)
	}
	if first < len(u.tokens) {
		u.tokens[first].item = item.Syntax
	}
}

// addValue adds the tokens that v would be written with, starting at the position at. A cell that is met again counts as NIL,
// so that a circular list has an end. There is no recursion, since v may be nested to any depth.
func (c *checker) addValue(u *unit, v core.Value, heap *core.Heap, at core.Position) {
	add := func(mark rune, atom core.Value, pos core.Pos) {
		if pos != 0 {
			at = heap.Unpack(pos)
		}
		c.addToken(u, sexpr.Token{Mark: mark, Atom: atom}, at)
		if mark == 0 || !u.brackets {
			at = u.tokens[len(u.tokens)-1].end()
		}
	}
	seen := map[core.Value]bool{}
	var rests []core.Value // what remains of each list that is open
	var pos core.Pos       // where v was read, or 0 if that is not known
	for {
		for v.IsCons() && !seen[v] {
			seen[v] = true
			rests = append(rests, v.Cdr())
			add('(', core.Nil, v.Cell().Pos)
			v = v.Car()
			pos = 0
		}
		if v.IsCons() {
			v = core.Nil
		}
		add(0, v, pos)
		// Close each list that has no more elements.
		for len(rests) > 0 {
			tail := rests[len(rests)-1]
			if tail.IsCons() && !seen[tail] {
				break
			}
			if !tail.IsNil() && !tail.IsCons() {
				add('.', core.Nil, 0)
				add(0, tail, 0)
			}
			add(')', core.Nil, 0)
			rests = rests[:len(rests)-1]
		}
		if len(rests) == 0 {
			return
		}
		rest := rests[len(rests)-1]
		seen[rest] = true
		rests[len(rests)-1] = rest.Cdr()
		v = rest.Car()
		pos = rest.Cell().Pos
	}
}
