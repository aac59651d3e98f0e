// Charging a reading for its faults, and for its oddities.

package check

import (
	"lisp15/internal/core/shapes"
	"lisp15/internal/dialect/source"
)

// fault is something that no correct program has.
type fault uint8

const (
	// These need no parenthesis to explain them.
	tooFew fault = iota
	lostQuote
	numberAsName
	notADefinition
	lostLambda
	lostName
	bareLambda
	strayDot

	// These mostly come of one.
	functionAsVariable
	notAName
	notAList
	notAFunction
	givesNoFunction
	swallowed
	closesNothing

	tooMany // for which each part has paid as it came
)

func (p *parser) fail(f fault, i int) {
	switch {
	case f <= strayDot:
		p.suspect(mistaken)
	case f < tooMany:
		p.suspect(malformed)
	}
	if p.observer != nil {
		p.observer.fault(p, f, i)
	}
}

func (p *parser) suspect(cost int) { p.cost, p.faulty = p.cost+cost, p.faulty || cost >= mistaken }

// judgePart is for a part that is about to start with token i.
func (p *parser) judgePart(i int) {
	switch t := p.at(i); {
	case p.listsDefinitions():
		if p.at(p.start+1).entry && !p.nearsLambda(i) {
			p.suspect(odd)
		}
	case t.anchor && t.entry:
		p.suspect(mistaken)
	case t.anchor && p.outer != nil, p.in("items") && t.item == source.Auto && p.align > 0 && t.col() > p.align:
		p.suspect(odd)
	}
	p.layout(i)
	switch isFull := p.n >= p.shape.Min && !p.shape.Takes(p.n+1); {
	case isFull && p.body == nil && p.at(p.start).entry:
		p.suspect(malformed)
	case isFull && !p.isOverfull():
		p.suspect(mistaken)
	case p.shape.Usual > 0 && p.n >= p.shape.Usual && p.at(i-1).mark == 0: // an atom is evaluated for nothing
		p.suspect(odd)
	case isFull, p.ended, p.shape.Usual > 0 && p.n >= p.shape.Usual:
		p.suspect(unusual)
	}
}

// judgeOperator is for the operator t, which gives its list the shape s.
func (p *parser) judgeOperator(i int, t *token, s *shapes.Shape) {
	r := either(p.want.Quoted, shapes.Form, p.want.Role)
	switch {
	case s == p.Shapes["call"] && p.start == i: // only an added ( makes a function of this variable
		p.suspect(mistaken)
	case s == p.Shapes["call"]:
		p.suspect(either(t.local, slight, odd))
	case t.symbol == "" || s == nil && (t.text == "T" || t.text == "F"):
		p.fail(notAFunction, i)
	case p.at(i-1).entry && (s == nil || t.first == t) && !s.IsFunction():
		p.fail(swallowed, i)
	case s == nil:
		if t.goneTo && p.prog != nil && r == shapes.Statement {
			p.suspect(malformed)
		} else if !t.vouched {
			p.suspect(either(t.hasValue, odd, slight))
		}
	case s.Name == "LAMBDA" && (r == shapes.Form || r == shapes.Statement || r == shapes.Choice || r == shapes.Item):
		p.fail(bareLambda, i)
	case s.Plain && (r == shapes.Function || r == shapes.Operator):
		p.fail(givesNoFunction, i)
	case (s.Has(shapes.Label) || s.Name == "RETURN") && p.prog == nil && p.body != nil && p.hadProg == p.body:
		p.suspect(malformed) // that PROG has ended too soon
	case s.Has(shapes.Label) && p.prog == nil, s.Has(shapes.Name) && p.body != nil:
		p.suspect(unusual)
	}
	switch {
	case s.IsFunction():
	case r == shapes.Definition && (s == nil || s.Name != "FUNCTION" && s.Name != "QUOTE"):
		p.fail(notADefinition, i)
	case r == shapes.Function || r == shapes.Operator:
		p.suspect(either(t.definitions != nil, mistaken, odd))
	}
}

// judgeAtom is for an atom in the role r.
func (p *parser) judgeAtom(i int, t *token, r shapes.Role) {
	isFunction := t.shape != nil && !t.local && !t.isLetter()
	switch r {
	case shapes.Form:
		switch {
		case isFunction && !t.mayBeVariable():
			s := p.latest()
			p.fail(either(t.quoted || s.Quoted && s.Role != shapes.Argument, lostQuote, functionAsVariable), i)
		case isFunction && !t.yields:
			p.suspect(odd)
		case !t.isKnown():
			p.suspect(either(t.goneTo, mistaken, slight))
		}
	case shapes.Statement:
		switch {
		case t.goneTo:
		case isFunction:
			p.suspect(mistaken)
		default:
			p.suspect(either(t.isKnown(), odd, slight))
		}
	case shapes.Definition:
		if t.shape.IsFunction() {
			p.suspect(malformed)
		}
	case shapes.Doubtful:
		if isFunction && (p.n > 1 || t.shape.IsFunction()) {
			p.suspect(odd)
		}
	case shapes.Variable, shapes.Target, shapes.Name, shapes.Fexpr:
		switch {
		case t.symbol == "":
			p.fail(numberAsName, i)
		case r == shapes.Target && isFunction && !t.mayBeVariable():
			p.suspect(mistaken)
		case t.shape != nil && t.shape.Special && r == shapes.Variable:
			// A PROG that starts with a SETQ has lost its variables.
			p.suspect(either(t.shape.Has(shapes.Target) && p.n == 1, malformed, slight))
		}
	}
}

// judgeData is for a list of data that would have the shape s as a form. Else a reading could hide faults in data.
func (p *parser) judgeData(s *shapes.Shape) {
	if s != nil {
		p.suspect(either(s.Special, slight, codeInData))
	}
}

// judgeList is for a list that ends at token i.
func (p *parser) judgeList(i int) {
	switch s := p.shape; {
	case s == nil: // it is NIL
		if p.want.Role == shapes.Operator {
			p.fail(givesNoFunction, i)
		}
	case p.n < s.Min && p.depth > 1 && p.last != nil && p.last.at == len(p.tokens): // the text was cut short, so more may have been meant
	case p.n < s.Min, s.Pairs && p.n%2 == 1:
		p.fail(tooFew, i)
	case !s.Takes(p.n):
		p.fail(tooMany, i)
	case p.n < s.Usual, p.n == 0 && s.Special && !s.Defines:
		p.suspect(unusual)
	}
}
