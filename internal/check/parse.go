// Following the shapes through the tokens, one at a time, and adding up what does not fit.
// The parser is a small value with a stack that is never changed, so that many readings can be tried at once.

package check

import (
	"cmp"
	"slices"

	"lisp15/internal/machine"
	"lisp15/internal/source"
)

// frame is a list that is open.
type frame struct {
	outer *frame
	want  slot   // what the list is for
	shape *shape // nil until its first element has told
	n     int    // how many parts it has had
	start int    // its first token
	depth int    // in parentheses
	// takes is the shape of a call of the function that this list is, or that this doublet has.
	takes *shape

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
	atom(p *parser, r role, t *token)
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
}

func (c *checker) newParser(u *unit, o observer) parser {
	return parser{checker: c, unit: u, frame: frame{shape: c.shapes[u.root], defines: c.shapes[u.root].defines}, observer: o}
}

// take reads token i.
func (p *parser) take(i int) {
	switch t := &p.tokens[i]; t.mark {
	case '(':
		p.open(i)
	case ')':
		if t.leads && !p.listsDefinitions() {
			p.cost += misaligned
		}
		p.close(i)
	case '\'':
		if !p.brief || p.shape.name != "QUOTE" { // ''X is as much data as 'X
			p.open(i)
			p.brief, p.depth = true, p.depth-1
			p.call(p.shapes["QUOTE"])
		}
	case '.':
		p.dot(i)
	default:
		if p.looksLikeLabel(i) && (p.shape == nil || !p.shape.has(statement)) {
			p.cost += miscounted
		}
		if p.shape != nil || !p.begin(i, t) {
			p.atom(i, t)
		}
	}
}

func (p *parser) tell(r role, t *token) {
	if p.observer != nil {
		p.observer.atom(p, r, t)
	}
}

// next counts a part that starts with token i, and returns its slot.
func (p *parser) next(i int) slot {
	if p.shape.name == "unknown" && p.n == 0 && p.body == nil && p.at(i).entry { // it is given to some other DEFINE
		p.shape = p.shapes["pairs"]
	}
	s := p.shape.slot(p.n)
	if p.listsDefinitions() {
		if p.base = p.depth; p.at(p.start+1).entry && !p.nearsLambda(i) {
			p.suspect(odd)
		}
	} else if t := p.at(i); t.anchor && (t.entry || p.outer != nil) {
		p.suspect(either(t.entry, miscounted, odd))
	}
	if s.role == item && p.startsDoublet(i) {
		p.layout(i, s)
		p.push(s, i)
		p.shape, p.brief, p.depth = p.shapes["doublet"], true, 0
		s = p.shape.slot(0)
	} else {
		p.layout(i, s)
	}
	p.n++
	switch {
	case p.shape.max != machine.Many && p.n > p.shape.max:
		p.suspect(either(p.at(p.start).entry && p.body == nil, malformed, either(p.n == p.shape.max+1, miscounted, unusual)))
		return slot{role: either((p.shape.slot(0).role == datum || p.literal) && !p.at(i).entry, datum, doubtful)}
	case p.shape.usual > 0 && p.n > p.shape.usual, p.ended:
		p.suspect(unusual)
	case s.role == variables && p.body == nil && !s.quoted:
		p.body, p.defines = &p.tokens[p.start], false
	case s.role == argument && p.n > 1 && p.body != nil: // it is the first that names what is defined
		p.defines = p.outer.defines
	}
	switch {
	case s.role == value && p.shape.name == "pair" && p.at(p.start).entry:
		return slot{role: definition}
	case p.literal && s.role == form:
		return slot{role: datum}
	case p.literal:
		return slot{role: s.role}
	case s.role == datum && p.want.quoted && p.shape.name == "QUOTE":
		return slot{role: p.want.role}
	}
	return s
}

// listsDefinitions reports whether the innermost list is one of definitions, outside any other.
func (p *parser) listsDefinitions() bool {
	return p.body == nil && p.shape != nil && (p.shape.name == "entries" || p.shape.name == "pairs" || p.shape.name == "macros")
}

// role returns that of the latest part.
func (p *parser) role() role { return p.shape.slot(max(p.n-1, 0)).role }

func either[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}

func (p *parser) startsDoublet(i int) bool {
	switch t, next := p.at(i), p.at(i+1); {
	case t.item != source.Auto:
		return t.item == source.Doublets
	case t.mark == '(':
		return p.operator(next.word).isFunction()
	default:
		return t.symbol != "" && (next.mark == '(' || next.text == "NIL")
	}
}

func (p *parser) push(want slot, i int) {
	outer := p.frame
	p.frame = frame{outer: &outer, want: want, start: i, depth: outer.depth + 1, body: outer.body, prog: outer.prog, defines: outer.defines,
		col: p.at(i).pos.Col, below: outer.key()}
}

// open starts a list at token i, or before it.
func (p *parser) open(i int) {
	if p.shape == nil {
		p.begin(i, nil)
	}
	s := p.next(i)
	p.push(s, i)
	switch {
	case s.quoted:
	case s.role == arguments:
		p.call(p.outer.takes)
		p.literal = !p.shape.special
	case slices.Contains([]role{variable, target, label, name, fexpr, key}, s.role):
		p.shape = p.shapes["data"]
		p.fail(notAName, i)
	default:
		p.shape = p.shapes[string(s.role)]
	}
}

// call gives the innermost list the shape of a call, which may be nil.
func (p *parser) call(s *shape) {
	if p.shape = cmp.Or(s, p.shapes["unknown"]); p.shape.has(statement) {
		p.prog = &p.tokens[p.start]
	}
	p.defines = p.defines || p.shape.defines
}

// begin tells the shape of a list from its first element, which is the atom t or else a list.
// It reports whether that was an operator.
func (p *parser) begin(i int, t *token) bool {
	var s *shape
	if t != nil {
		s = p.operator(t.word)
	}
	isFunction := s.isFunction() && (p.at(i+1).mark != ')' && p.want.role != datum)
	switch r := p.want.role; {
	case p.want.quoted:
	case r == argument && t == nil && p.body == nil && p.outer.n == 1 && p.at(i).entry:
		p.shape = p.shapes["pairs"]
	case r == datum, r == indicator, (r == value || r == callee || r == argument) && !isFunction, r == argument && (p.body == nil || p.defines):
		p.shape, p.defines = p.shapes["data"], p.defines && r != value || s != nil && s.has(variables)
		if s != nil {
			p.cost += either(s.special, unknown, codeInData)
		}
	case r == choice && (t == nil && !p.operator(p.at(i+1).word).isFunction() || t != nil && (s == nil || t.local)):
		p.shape = p.shapes["clause"]
	case r == doubtful && (t == nil || s == nil && !p.isCall(i)):
		p.shape = p.shapes["unknown"]
	}
	switch {
	case p.shape != nil:
		return false
	case t == nil:
		p.shape = p.shapes["computed"]
		if p.want.role == definition {
			p.fail(notADefinition, i)
		}
		return false
	}
	p.operate(i, t, s)
	return true
}

// isCall reports whether the unknown atom at i is more likely a function than part of some data.
func (p *parser) isCall(i int) bool {
	return !p.tokens[i].isKnown() && (p.at(i+1).local || p.meant(p.tokens[i].word).Name != "")
}

// operate starts a form, or a LAMBDA expression, whose operator t has the shape s.
func (p *parser) operate(i int, t *token, s *shape) {
	r := either(p.want.quoted, form, p.want.role)
	switch {
	case t.bound && (s == nil || t.yields && (t.local || !s.special)):
		s = p.shapes["call"]
		p.suspect(either(t.local, unknown, odd))
	case t.symbol == "" || s == nil && (t.text == "T" || t.text == "F"):
		p.fail(notAFunction, i)
	case p.at(i-1).entry && (s == nil || t.first == t) && !s.isFunction():
		p.fail(swallowed, i)
	case s == nil && !t.vouched:
		p.suspect(either(t.hasValue, odd, unknown))
	case s == nil:
	case s.name == "LAMBDA" && (r == form || r == statement || r == choice || r == item):
		p.fail(bareLambda, i)
	case s.plain && (r == function || r == operator):
		p.fail(givesNoFunction, i)
	case s.has(label) && p.prog == nil, s.defines && s.special && s.has(variables) && p.body != nil:
		p.suspect(unusual)
	}
	switch {
	case s.isFunction():
	case r == definition && (s == nil || s.name != "FUNCTION" && s.name != "QUOTE"):
		p.fail(notADefinition, i)
	case r == function || r == operator:
		p.suspect(either(t.definitions != nil, miscounted, odd))
	}
	p.call(s)
	p.guessed = t.shape == nil
	p.tell(operator, t)
}

// atom reads an atom that is no operator.
func (p *parser) atom(i int, t *token) {
	if slices.Contains(p.shape.keywords, t.text) {
		return
	}
	s := p.next(i)
	r := either(s.quoted || s.role == item || s.role == choice, form, s.role)
	switch list := p.shapes[string(r)]; {
	case t.text == "NIL" && (list != nil || r == arguments):
		p.n--
		p.open(i)
		p.close(i)
		return
	case list != nil || r == arguments:
		p.fail(notAList, i)
		r = doubtful
	default:
		p.weigh(i, t, s, r)
	}
	if p.shape.name == "doublet" && p.n == 1 {
		p.takes, p.guessed = p.operator(t.word), t.shape == nil
	}
	p.tell(r, t)
	p.endBrief(i)
}

// weigh charges for an atom that does not suit its role.
func (p *parser) weigh(i int, t *token, s slot, r role) {
	isFunction := t.shape != nil && !t.local
	switch r {
	case form:
		switch {
		case isFunction && !t.mayBeVariable():
			p.fail(either(t.quoted || s.role != form && s.role != argument, lostQuote, functionAsVariable), i)
		case isFunction && p.body != nil:
			p.suspect(odd)
		case !t.isKnown():
			p.suspect(either(t.goneTo, miscounted, unknown))
		}
	case statement:
		if !t.goneTo {
			p.suspect(either(isFunction, miscounted, either(t.isKnown(), odd, unknown)))
		}
	case doubtful:
		if isFunction && (p.n > 1 || t.shape.isFunction()) {
			p.suspect(odd)
		}
	case variable, target, name, fexpr:
		if t.symbol == "" {
			p.fail(numberAsName, i)
		} else if t.shape != nil && t.shape.special && r == variable {
			p.cost += unknown
		}
	}
}

func (p *parser) dot(i int) {
	inData := p.n > 0 && (p.shape.slot(0).role == datum && p.shape.max == machine.Many || p.want.role == doubtful)
	if !inData {
		p.fail(strayDot, i)
	}
	if inData || p.n > 0 && p.shape.name == "tail" {
		p.shape, p.n = p.shapes["tail"], 0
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
	for p.brief && p.n == p.shape.max {
		p.pop(i)
	}
}

func (p *parser) pop(i int) {
	switch s := p.shape; {
	case s == nil: // it is NIL
		if p.shape = p.shapes["data"]; p.want.role == operator {
			p.fail(givesNoFunction, i)
		}
	case p.n < s.min:
		p.fail(tooFew, i)
	case p.n > s.max && s.max != machine.Many:
		p.fail(tooMany, i)
	case p.n < s.usual, p.n == 0 && s.special && !s.defines:
		p.suspect(unusual)
	}
	if p.observer != nil {
		p.observer.closed(p, i)
	}
	inner := p.frame
	p.frame = *p.outer
	switch r := inner.want.role; {
	case r == variables && p.shape.isFunction():
		p.takes = call("this LAMBDA expression", inner.n, inner.n)
	case r == operator:
		p.call(cmp.Or(inner.takes, p.shapes["call"]))
		p.n = 0
	case r == function:
		p.takes = inner.takes
		p.defines = p.defines || p.shape.name == "doublet" // such a LAMBDA is mostly there to declare or define
	case r == clause:
		p.ended = p.at(inner.start+1).text == "T"
	}
}
