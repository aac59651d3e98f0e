// Text and list structure, both as the tokens that are checked.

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

// token is kept small, since a program may have millions.
type token struct {
	*word
	unit *unit

	line, column int32
	// ahead is how many more lists the text opens than it closes, from here to the next anchor.
	ahead int32
	file  uint16 // an index into the unit's files

	item  source.Syntax // of the item that it starts when it is run, if it starts one
	leads bool          // it is the first on its line
	entry bool          // it starts (NAME (LAMBDA
	// tabled says that it is in a table of such entries, which is data.
	tabled bool
	// anchor says that it seems to start a definition or an item, whatever the parentheses before it say.
	anchor  bool
	toEntry bool // the next anchor starts a definition
	local   bool // it is a variable that the same definition binds

	isOperator, isForm bool // its role in the latest reading, if it is an atom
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

func opens(mark rune) int { return either(mark == '(', 1, either(mark == ')', -1, 0)) }

// unit is a run of tokens in which a slip can have consequences, such as a packet.
type unit struct {
	tokens []token
	files  []string                      // that the tokens are in, each as often as the tokens change to it
	errs   map[core.Position]*text.Error // in the atoms that could not be read
	edge   token                         // which stands before the first and after the last
	root   string                        // the row of the table that it follows
	// brackets says that it was written as an M-expression.
	brackets bool
	broken   *broken // if that cannot be read
	isTrial  bool    // it is one way of mending that, and will not be kept

	edits    []edit
	findings []Finding
}

func newUnit(root string) *unit {
	return &unit{root: root, edge: token{word: &word{mark: text.EOF}}}
}

func (u *unit) at(i int) *token {
	if i < 0 || i >= len(u.tokens) {
		return &u.edge
	}
	return &u.tokens[i]
}

func (c *checker) add(u *unit, t sexpr.Token, pos core.Position) {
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

// makeRoom lets u take n more tokens without growing.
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
		c.add(u, t, pos)
	}
	if first < len(u.tokens) {
		u.tokens[first].item = item.Syntax
	}
}

// addValue adds the tokens that v would be written with, from at on. A cell that is met again counts as NIL,
// so that a circular list has an end.
func (c *checker) addValue(u *unit, v core.Value, heap *core.Heap, at core.Position) {
	add := func(mark rune, atom core.Value, pos core.Pos) {
		if pos != 0 {
			at = heap.Unpack(pos)
		}
		c.add(u, sexpr.Token{Mark: mark, Atom: atom}, at)
		if mark == 0 || !u.brackets {
			at = u.tokens[len(u.tokens)-1].end()
		}
	}
	seen := map[core.Value]bool{}
	var rests []core.Value // of the lists that are open
	for pos := core.Pos(0); ; {
		for ; v.IsCons() && !seen[v]; v, pos = v.Car(), 0 {
			seen[v], rests = true, append(rests, v.Cdr())
			add('(', core.Nil, v.Cell().Pos)
		}
		if v.IsCons() {
			v = core.Nil
		}
		add(0, v, pos)
		for ; len(rests) > 0 && (!rests[len(rests)-1].IsCons() || seen[rests[len(rests)-1]]); rests = rests[:len(rests)-1] {
			if tail := rests[len(rests)-1]; !tail.IsNil() && !tail.IsCons() {
				add('.', core.Nil, 0)
				add(0, tail, 0)
			}
			add(')', core.Nil, 0)
		}
		if len(rests) == 0 {
			return
		}
		rest := rests[len(rests)-1]
		seen[rest], rests[len(rests)-1] = true, rest.Cdr()
		v, pos = rest.Car(), rest.Cell().Pos
	}
}
