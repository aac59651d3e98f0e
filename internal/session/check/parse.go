// Following the shapes through the tokens, one at a time, and adding up what does not fit.
// The parser is a small value with a stack that is never changed, so that many readings can be tried at once.

package check

import (
	"cmp"
	"slices"

	"lisp15/internal/core/shapes"
)

// frame is a list that is open.
type frame struct {
	outer *frame
	want  shapes.Slot   // what the list is for
	shape *shapes.Shape // nil until its first element has told
	n     int           // how many parts it has had
	start int           // its first token
	depth int           // in parentheses
	// takes is the shape of a call of the function that this list is, or that this doublet has.
	takes *shapes.Shape

	body    *token // where the outermost function around it starts
	prog    *token // and the innermost PROG
	defines bool   // it is among the arguments of something that defines
	literal bool   // it is the arguments of a doublet, which are not evaluated
	brief   bool   // it ends with its last part, and has no parentheses: it is 'x or a doublet
	guessed bool   // its operator is misspelt
	ended   bool   // it has had a clause that is always true

	col, align int    // of its parenthesis, and of the parts that start lines
	below      uint64 // the key of outer
}

// observer is told how the tokens are understood.
type observer interface {
	atom(p *parser, r shapes.Role, t *token)
	closed(p *parser, i int) // the innermost list ends before token i+1
	fault(p *parser, f fault, i int)
	edited(p *parser, e edit)
}

// parser is one reading of a unit's tokens so far.
type parser struct {
	*checker
	*unit
	frame
	observer observer // may be nil

	cost   int
	faulty bool // there is more to that cost than matters of style
	last   *trail
	owed   int // the balance of the last edit, unless that cancelled another
	base   int // the depth of the latest list of definitions

	hadProg *token // the latest body that has a PROG as one of its forms
}

func (c *checker) newParser(u *unit, o observer) parser {
	return parser{checker: c, unit: u, frame: frame{shape: c.Shapes[u.root], defines: c.Shapes[u.root].Defines}, observer: o}
}

// in reports whether the innermost list follows the given row of the table.
func (p *parser) in(row string) bool { return p.shape != nil && p.shape.Name == row }

// listsDefinitions reports whether the innermost list is one of definitions, outside any other.
func (p *parser) listsDefinitions() bool {
	return p.body == nil && (p.in("entries") || p.in("pairs") || p.in("macros"))
}

// latest returns the slot of the latest part.
func (p *parser) latest() shapes.Slot { return p.shape.Slot(max(p.n-1, 0)) }

// take reads token i.
func (p *parser) take(i int) {
	p.judgeLine(i)
	switch t := &p.tokens[i]; t.mark {
	case '(':
		p.open(i)
	case ')':
		p.close(i)
	case '\'':
		if !p.brief || !p.in("QUOTE") { // two quotes make data as one does
			p.open(i)
			p.brief, p.depth = true, p.depth-1
			p.call(p.Shapes["QUOTE"])
		}
	case '.':
		p.dot(i)
	default:
		if p.in("entry") && p.n == 0 && t.text == "LAMBDA" && p.listsVariables(i+1) {
			p.shape = nil
			p.fail(lostName, i)
		} else if p.shape == nil {
			p.shape = p.listShape(i, t)
		}
		if p.shape == nil {
			p.operate(i, t)
		} else if !slices.Contains(p.shape.Keywords, t.text) || p.n == 0 && p.shape.Has(shapes.Name) {
			p.atom(i, t)
		} else if p.observer != nil {
			p.observer.atom(p, shapes.Keyword, t)
		}
	}
}

// next counts a part that starts with token i, and returns its slot.
func (p *parser) next(i int) shapes.Slot {
	if p.in("unknown") && p.n == 0 && p.body == nil && p.at(i).entry { // it is given to some other DEFINE
		p.shape = p.Shapes["pairs"]
	}
	if p.listsDefinitions() {
		p.base = p.depth
	}
	if p.in("entry") && p.n == 1 && p.listsVariables(i) {
		p.shape = p.Shapes["bare"]
		p.fail(lostLambda, i)
	}
	p.judgePart(i)
	if p.in("items") && p.startsDoublet(i) {
		p.push(shapes.Slot{Role: shapes.Item}, i)
		p.shape, p.brief, p.depth = p.Shapes["doublet"], true, 0
	}
	p.n++
	switch s := p.latest(); {
	case s.Role.StartsBody() && !s.Quoted && p.body == nil:
		p.body, p.defines = &p.tokens[p.start], false
	case s.Role == shapes.Argument && p.n > 1 && p.body != nil: // it is the first that names what is defined
		p.defines = p.outer.defines
	}
	return p.slotAt(i)
}

func (p *parser) push(want shapes.Slot, i int) {
	if p.depth > p.deepest {
		p.deepest = p.depth
		p.allocate(frameBytes)
	}
	outer := p.frame
	p.frame = frame{outer: &outer, want: want, start: i, depth: outer.depth + 1,
		body: outer.body, prog: outer.prog, defines: outer.defines, col: p.at(i).col(), below: outer.key()}
}

// open starts a list at token i, or before it.
func (p *parser) open(i int) {
	if p.shape == nil {
		p.shape = cmp.Or(p.listShape(i, nil), p.Shapes["computed"])
		switch isDefinition := p.in("computed") && p.want.Role == shapes.Definition; {
		case isDefinition && p.listsVariables(i):
			p.shape = p.Shapes["LAMBDA"]
			p.fail(lostLambda, i)
		case isDefinition:
			p.fail(notADefinition, i)
		}
	}
	s := p.next(i)
	p.push(s, i)
	switch {
	case s.Quoted:
	case s.Role == shapes.Arguments:
		p.call(p.outer.takes)
		p.literal = !p.shape.Special
	case s.Role.IsName():
		p.shape = p.Shapes["data"]
		p.fail(notAName, i)
	default:
		p.shape = p.Shapes[string(s.Role)]
	}
}

// call gives the innermost list the shape of a call, which may be nil.
func (p *parser) call(s *shapes.Shape) {
	if p.shape = cmp.Or(s, p.Shapes["unknown"]); p.shape.Has(shapes.Statement) {
		p.prog = &p.tokens[p.start]
		if p.at(p.outer.start) == p.body {
			p.hadProg = p.body
		}
	}
	p.defines = p.defines || p.shape.Defines
}

// operate starts a form, or a LAMBDA expression, with its operator.
func (p *parser) operate(i int, t *token) {
	s := p.callAt(i)
	p.judgeOperator(i, t, s)
	if next := p.at(i + 1); s != nil && (next.mark == '(' || next.text == "NIL") {
		s = p.Shapes.ForList(s)
	}
	p.call(s)
	p.guessed = t.shape == nil
	if p.observer != nil {
		p.observer.atom(p, shapes.Operator, t)
	}
}

// atom reads an atom that is no operator.
func (p *parser) atom(i int, t *token) {
	s := p.next(i)
	r := s.Role
	if s.Quoted || r == shapes.Item || r == shapes.Choice {
		r = shapes.Form
	} else if p.rules.FreeArguments && (r.StartsBody() || r == shapes.Binding) && t.text != "NIL" {
		r = either(t.symbol == "", shapes.Datum, shapes.Variable)
	}
	switch isList := p.Shapes[string(r)] != nil || r == shapes.Arguments; {
	case isList && t.text == "NIL":
		p.n--
		p.open(i)
		p.close(i)
		return
	case isList:
		p.fail(notAList, i)
		r = shapes.Doubtful
	default:
		p.judgeAtom(i, t, r)
	}
	if p.in("doublet") && p.n == 1 {
		p.takes, p.guessed = p.operator(t.word), t.shape == nil
	}
	if p.observer != nil {
		p.observer.atom(p, r, t)
	}
	p.endBrief(i)
}

func (p *parser) dot(i int) {
	if p.in("pattern") {
		return
	}
	inData := p.n > 0 && (p.latest().Role == shapes.Datum && p.shape.Takes(p.n+1) || p.want.Role == shapes.Doubtful)
	if !inData {
		p.fail(strayDot, i)
	}
	if inData || p.in("tail") {
		p.shape, p.n = p.Shapes["tail"], 0
	}
}

// close ends a list at token i, or before it.
func (p *parser) close(i int) {
	for p.brief {
		p.pop(i)
	}
	if p.outer == nil {
		p.fail(closesNothing, i)
		return
	}
	p.pop(i)
	p.endBrief(i)
}

func (p *parser) endBrief(i int) {
	for p.brief && p.n == p.shape.Max {
		p.pop(i)
	}
}

func (p *parser) pop(i int) {
	p.judgeList(i)
	p.shape = cmp.Or(p.shape, p.Shapes["data"])
	if p.observer != nil {
		p.observer.closed(p, i)
	}
	inner := p.frame
	p.frame = *p.outer
	switch r := inner.want.Role; {
	case r == shapes.Variables && p.shape.IsFunction():
		p.takes = call("this LAMBDA expression", inner.n, inner.n)
	case r == shapes.Operator:
		p.call(cmp.Or(inner.takes, p.Shapes["call"]))
		p.n = 0
	case r == shapes.Function:
		p.takes = inner.takes
		p.defines = p.defines || p.in("doublet") // such a LAMBDA is mostly there to declare or define
	case r == shapes.Clause:
		p.ended = p.at(inner.start+1).text == "T"
	}
}
