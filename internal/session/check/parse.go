// The parser, which follows the table of shapes through the tokens and adds up the cost of what does not fit.
//
// The parser builds no tree and never gives up. It is given one token at a time by take, and keeps a frame for each list that is open.
// A list gets its shape from its place in the list outside, or else from its first element. The shape then gives each part a role.
// Here is how (COND (X)) is read where a form is wanted:
//
//	token   method    what happens
//	(       open      A frame is pushed. A form may have any shape, so it has none yet.
//	COND    operate   The frame gets the shape of COND, whose parts are clauses.
//	(       open      startPart says that this part is a clause, so the new frame gets the shape "clause".
//	X       atom      startPart says that this part is a form, and judgeAtom charges if X is no variable.
//	)       close     judgeList charges if the clause has too few parts, and its frame is popped.
//	)       close     The same is done for the COND.
//
// Three rules let the search in mend.go try many readings at once:
//
//   - A parser is copied by assignment. Only the innermost frame is held by value and may be changed. The outer ones are shared.
//   - Without an observer, reading a token changes nothing that another reading could notice.
//   - A reading depends on nothing but the tokens, its edits, and what has been learnt of the words. So replay can repeat it.
//
// A new special form needs only a row in the table of shapes. A new kind of slip needs a fault and a case in one of the judge
// methods (faults.go), and a message (report.go). If a new field of frame changes how later tokens are read, consider it for key.

package check

import (
	"cmp"
	"slices"

	"lisp15/internal/core/shapes"
)

// frame is a list that is open. The outermost frame stands for the whole unit, and has no parentheses.
type frame struct {
	outer *frame        // the list that this one is in; nil for the outermost
	want  shapes.Slot   // the place that this list fills in the outer one
	shape *shapes.Shape // nil while the first element is still needed to tell the shape
	n     int           // how many parts have begun, not counting an operator
	start int           // the index of the list's first token
	depth int           // how many parentheses are open
	// takes is the shape of a call of this list, if it is a LAMBDA expression, or of the function that it holds, as a doublet does.
	takes *shapes.Shape

	// A function or a PROG is identified by its first token. The outermost function, LAMBDA or the like is called a body.
	body *token // the body that the list is in, or nil
	prog *token // the innermost PROG that the list is in, or nil

	defines bool // the list is among the arguments of something that may define the names in them
	literal bool // the list holds the arguments of a doublet, which are not evaluated
	brief   bool // the list is 'x or a doublet, which has no parentheses and ends with its last part
	guessed bool // the operator is no known function, so the shape is a guess
	ended   bool // the latest clause had the test T, so no other should follow

	col   int    // the column of the list's first token
	align int    // the column where a part that starts a line is expected, or 0 if none is known yet
	below uint64 // outer.key(), kept so that key need not walk the stack
}

// observer is told how replay understands the tokens. The learner and the reporter are the two observers, and the search has none.
type observer interface {
	atom(p *parser, r shapes.Role, t *token) // the atom t has the role r
	closed(p *parser, i int)                 // the innermost list ends with token i, and is about to be popped
	fault(p *parser, f fault, i int)         // there is a fault at token i
	edited(p *parser, e edit)                // the edit e is about to be made
}

// parser is one reading of a unit's tokens so far.
type parser struct {
	*checker
	*unit
	frame             // the innermost open list
	observer observer // may be nil

	cost   int    // the sum of all that the reading has been charged: see costs.go
	faulty bool   // some charge was for worse than an oddity or the layout
	last   *trail // the edits that the reading has made
	owed   int    // the balance of the last edit, which an opposite edit can cancel; 0 if it cancelled one itself
	base   int    // the depth of the latest list of definitions, or 0 if there has been none

	hadProg *token // the latest body that has a PROG as one of its forms
}

func (c *checker) newParser(u *unit, o observer) parser {
	return parser{checker: c, unit: u, frame: frame{shape: c.Shapes[u.root], defines: c.Shapes[u.root].Defines}, observer: o}
}

// in reports whether the innermost list follows the given row of the table.
func (p *parser) in(row string) bool { return p.shape != nil && p.shape.Name == row }

// listsDefinitions reports whether the innermost list is a list of definitions, and is in no function.
func (p *parser) listsDefinitions() bool {
	return p.body == nil && (p.in("entries") || p.in("pairs") || p.in("macros"))
}

// latest returns the slot of the latest part.
func (p *parser) latest() shapes.Slot { return p.shape.Slot(max(p.n-1, 0)) }

// take reads token i, which must be the one after the last that p took or dropped.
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
			p.brief = true
			p.depth-- // since no parenthesis was opened
			p.call(p.Shapes["QUOTE"])
		}
	case '.':
		p.dot(i)
	default:
		if p.in("entry") && p.n == 0 && t.text == "LAMBDA" && p.listsVariables(i+1) {
			p.shape = nil // so that the list is read as the LAMBDA expression that it is
			p.fail(lostName, i)
		} else if p.shape == nil {
			p.shape = p.listShape(i, t)
		}
		switch {
		case p.shape == nil:
			p.operate(i, t)
		case !slices.Contains(p.shape.Keywords, t.text), p.n == 0 && p.shape.Has(shapes.Name): // a keyword may be the name that is defined
			p.atom(i, t)
		case p.observer != nil:
			p.observer.atom(p, shapes.Keyword, t)
		}
	}
}

// startPart judges and counts a part of the innermost list that starts with token i, and returns the part's slot.
// The part may show that the list has another shape than it seemed to, or may begin a doublet, which gets a frame of its own.
func (p *parser) startPart(i int) shapes.Slot {
	if p.in("unknown") && p.n == 0 && p.body == nil && p.at(i).entry { // these are definitions for some DEFINE that is not known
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
		p.shape = p.Shapes["doublet"]
		p.brief = true
		p.depth = 0
	}
	p.n++
	switch s := p.latest(); {
	case s.Role.StartsBody() && !s.Quoted && p.body == nil:
		p.body = &p.tokens[p.start]
		p.defines = false
	case s.Role == shapes.Argument && p.n > 1 && p.body != nil: // in a function, only the first argument names what a call defines
		p.defines = p.outer.defines
	}
	return p.slotAt(i)
}

// push makes a new list the innermost. The list starts at token i, and fills the slot want.
func (p *parser) push(want shapes.Slot, i int) {
	if p.depth > p.deepest {
		p.deepest = p.depth
		p.allocate(frameBytes)
	}
	outer := p.frame
	p.frame = frame{outer: &outer, want: want, start: i, depth: outer.depth + 1,
		body: outer.body, prog: outer.prog, defines: outer.defines, col: p.at(i).col(), below: outer.key()}
}

// open starts a list at token i. That token is not a ( if the list is 'x or NIL, or if an edit adds the (.
func (p *parser) open(i int) {
	if p.shape == nil { // the new list is the first element of the innermost
		p.shape = cmp.Or(p.listShape(i, nil), p.Shapes["computed"])
		isDefinition := p.in("computed") && p.want.Role == shapes.Definition
		switch {
		case isDefinition && p.listsVariables(i):
			p.shape = p.Shapes["LAMBDA"]
			p.fail(lostLambda, i)
		case isDefinition:
			p.fail(notADefinition, i)
		}
	}
	s := p.startPart(i)
	p.push(s, i)
	switch {
	case s.Quoted: // the list is a form, so its operator will give the shape
	case s.Role == shapes.Arguments:
		p.call(p.outer.takes)
		p.literal = !p.shape.Special
	case s.Role.IsName():
		p.shape = p.Shapes["data"]
		p.fail(notAName, i)
	default:
		p.shape = p.Shapes[string(s.Role)] // nil if the role has no row, as a form has none
	}
}

// call makes the innermost list a call with the shape s, or a call of an unknown function if s is nil.
func (p *parser) call(s *shapes.Shape) {
	p.shape = cmp.Or(s, p.Shapes["unknown"])
	if p.shape.Has(shapes.Statement) {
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
	next := p.at(i + 1)
	if s != nil && (next.mark == '(' || next.text == "NIL") {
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
	s := p.startPart(i)
	r := s.Role
	if s.Quoted || r == shapes.Item || r == shapes.Choice {
		r = shapes.Form
	} else if p.rules.FreeArguments && (r.StartsBody() || r == shapes.Binding) && t.text != "NIL" {
		r = either(t.symbol == "", shapes.Datum, shapes.Variable) // one variable stands in place of a list of them
	}
	wantsList := p.Shapes[string(r)] != nil || r == shapes.Arguments
	switch {
	case wantsList && t.text == "NIL": // NIL is read as ()
		p.n-- // since open counts the part again
		p.open(i)
		p.close(i)
		return
	case wantsList:
		p.fail(notAList, i)
		r = shapes.Doubtful
	default:
		p.judgeAtom(i, t, r)
	}
	if p.in("doublet") && p.n == 1 {
		p.takes = p.operator(t.word)
		p.guessed = t.shape == nil
	}
	if p.observer != nil {
		p.observer.atom(p, r, t)
	}
	p.endBrief(i)
}

// dot reads a dot, which belongs only in a pattern or after an element of data. In data, exactly one element must follow.
func (p *parser) dot(i int) {
	if p.in("pattern") {
		return
	}
	inData := p.n > 0 && (p.latest().Role == shapes.Datum && p.shape.Takes(p.n+1) || p.want.Role == shapes.Doubtful)
	if !inData {
		p.fail(strayDot, i)
	}
	if inData || p.in("tail") {
		p.shape = p.Shapes["tail"]
		p.n = 0
	}
}

// close ends the innermost list that has parentheses, with any brief lists that are unfinished inside it.
// Token i is the list's ), or its last token if no ) was written.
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

// endBrief pops each brief list whose last part has ended with token i.
func (p *parser) endBrief(i int) {
	for p.brief && p.n == p.shape.Max {
		p.pop(i)
	}
}

// pop judges the innermost list, which ends with token i, and returns to the outer list with what the inner one has shown.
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
		p.takes = callShape("this LAMBDA expression", inner.n, inner.n)
	case r == shapes.Operator: // the arguments follow, as in ((LAMBDA (X) X) 1)
		p.call(cmp.Or(inner.takes, p.Shapes["call"]))
		p.n = 0
	case r == shapes.Function:
		p.takes = inner.takes
		p.defines = p.defines || p.in("doublet") // a doublet with a LAMBDA expression is mostly there to declare or define
	case r == shapes.Clause:
		p.ended = p.at(inner.start+1).text == "T"
	}
}
