// Charging a reading for its faults, and for its oddities.
//
// fail charges for a fault and tells the observer, so that the fault can become a finding. suspect only charges.

package check

import (
	"lisp15/internal/core/shapes"
	"lisp15/internal/dialect/source"
)

// fault is something that no correct program has.
type fault uint8

// The order of the faults matters, since fail tells the three groups apart by it.
const (
	// These faults need no parenthesis to explain them, and cost mistaken.
	tooFew         fault = iota // a list has too few parts
	lostQuote                   // a function's name is evaluated, and was probably meant to be quoted
	numberAsName                // a number or NIL stands for a variable, or for a name that is defined
	notADefinition              // a definition is some other list than a LAMBDA expression
	lostLambda                  // a definition has variables and a form, but no LAMBDA
	lostName                    // a LAMBDA expression stands for (name function)
	bareLambda                  // a LAMBDA expression stands for a form
	strayDot                    // a dot is outside data, or has no element before it

	// These faults mostly come of a parenthesis, and cost malformed.
	functionAsVariable // a function's name is evaluated, as in (T LIST X)
	notAName           // a list stands for a name
	notAList           // an atom stands for a list
	notAFunction       // a number, NIL, T or F is called
	givesNoFunction    // a form whose value is never a function stands for one
	swallowed          // (NAME (LAMBDA ...)) is read as a call
	closesNothing      // a ) has no list to close

	// This fault costs nothing more, since judgePart has charged for each extra part as it came.
	tooMany // a list has too many parts
)

// fail charges for the fault f at token i, and tells the observer.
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

// suspect charges a cost. A charge of mistaken or more also marks the reading as faulty, which can start a search.
func (p *parser) suspect(cost int) {
	p.cost += cost
	p.faulty = p.faulty || cost >= mistaken
}

// judgePart charges for a part that is about to start with token i, if that part seems not to belong in the innermost list.
func (p *parser) judgePart(i int) {
	switch t := p.at(i); {
	case p.listsDefinitions():
		if p.at(p.start+1).entry && !p.nearsLambda(i) { // the first part was a definition, and this one is not
			p.suspect(odd)
		}
	case t.anchor && t.entry: // a definition is outside any list of them
		p.suspect(mistaken)
	case t.anchor && p.outer != nil: // an item is inside another
		p.suspect(odd)
	case p.in("items") && t.item == source.Auto && p.align > 0 && t.col() > p.align: // an indented part of an item has become an item
		p.suspect(odd)
	}
	p.judgeIndentation(i)
	isFull := p.n >= p.shape.Min && !p.shape.Takes(p.n+1)
	isBeyondManual := p.shape.Usual > 0 && p.n >= p.shape.Usual
	switch {
	case isFull && p.body == nil && p.at(p.start).entry: // something follows the function in (name function)
		p.suspect(malformed)
	case isFull && !p.isOverfull(): // this is the first part too many
		p.suspect(mistaken)
	case isBeyondManual && p.at(i-1).mark == 0: // the atom before was evaluated for nothing
		p.suspect(odd)
	case isFull, p.ended, isBeyondManual:
		p.suspect(unusual)
	}
}

// judgeOperator charges for the operator t at token i, which gives its list the shape s. That shape is nil if t is unknown.
func (p *parser) judgeOperator(i int, t *token, s *shapes.Shape) {
	r := either(p.want.Quoted, shapes.Form, p.want.Role)
	switch {
	case s == p.Shapes["call"] && p.start == i: // only an added ( makes a function of this variable
		p.suspect(mistaken)
	case s == p.Shapes["call"]: // a variable is called
		p.suspect(either(t.local, slight, odd))
	case t.symbol == "" || s == nil && (t.text == "T" || t.text == "F"):
		p.fail(notAFunction, i)
	case p.at(i-1).entry && (s == nil || t.first == t) && !s.IsFunction():
		p.fail(swallowed, i)
	case s == nil:
		if t.goneTo && p.prog != nil && r == shapes.Statement { // a label has become an operator
			p.suspect(malformed)
		} else if !t.vouched {
			p.suspect(either(t.hasValue, odd, slight))
		}
	case s.Name == "LAMBDA" && (r == shapes.Form || r == shapes.Statement || r == shapes.Choice || r == shapes.Item):
		p.fail(bareLambda, i)
	case s.Plain && (r == shapes.Function || r == shapes.Operator):
		p.fail(givesNoFunction, i)
	case (s.Has(shapes.Label) || s.Name == "RETURN") && p.prog == nil && p.body != nil && p.hadProg == p.body:
		p.suspect(malformed) // a GO or RETURN follows the function's PROG, which has ended too soon
	case s.Has(shapes.Label) && p.prog == nil, s.Has(shapes.Name) && p.body != nil: // a GO is in no PROG, or a DE is in a function
		p.suspect(unusual)
	}
	// Where a function is wanted, anything but a LAMBDA or LABEL expression pays again.
	switch {
	case s.IsFunction():
	case r == shapes.Definition && (s == nil || s.Name != "FUNCTION" && s.Name != "QUOTE"):
		p.fail(notADefinition, i)
	case r == shapes.Function || r == shapes.Operator:
		p.suspect(either(t.definitions != nil, mistaken, odd))
	}
}

// judgeAtom charges for the atom t at token i, if it does not suit its role r.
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

// judgeData charges for a list of data that would have the shape s as a form. Without this charge, a reading could hide faulty
// code for nothing by making data of it.
func (p *parser) judgeData(s *shapes.Shape) {
	if s != nil {
		p.suspect(either(s.Special, slight, codeInData))
	}
}

// judgeList charges for the innermost list, which ends with token i, if it has the wrong number of parts.
func (p *parser) judgeList(i int) {
	switch s := p.shape; {
	case s == nil: // the list is (), which is NIL
		if p.want.Role == shapes.Operator {
			p.fail(givesNoFunction, i)
		}
	case p.isCutShort(): // more parts may have been meant
	case p.n < s.Min, s.Pairs && p.n%2 == 1:
		p.fail(tooFew, i)
	case !s.Takes(p.n):
		p.fail(tooMany, i)
	case p.n < s.Usual, p.n == 0 && s.Special && !s.Defines:
		p.suspect(unusual)
	}
}

// isCutShort reports whether the innermost list lacks parts, is inside another, and is being closed only because the text has ended.
func (p *parser) isCutShort() bool {
	return p.n < p.shape.Min && p.depth > 1 && p.last != nil && p.last.at == len(p.tokens)
}
