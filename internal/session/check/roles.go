// Telling what a part is for, where its place in a shape leaves a choice.

package check

import (
	"lisp15/internal/core/shapes"
	"lisp15/internal/dialect/source"
)

// slotAt returns the slot of the latest part, which starts with token i.
func (p *parser) slotAt(i int) shapes.Slot {
	switch s := p.latest(); {
	case p.isOverfull() && (s.Role == shapes.Datum || p.literal) && !p.at(i).entry:
		return shapes.Slot{Role: shapes.Datum}
	case p.isOverfull():
		return shapes.Slot{Role: shapes.Doubtful}
	case s.Role == shapes.Value && p.in("pair") && p.at(p.start).entry:
		return shapes.Slot{Role: shapes.Definition}
	case p.literal && s.Role == shapes.Form: // a doublet's arguments are their own values
		return shapes.Slot{Role: shapes.Datum}
	case p.literal:
		return shapes.Slot{Role: s.Role}
	case p.in("QUOTE") && p.want.Quoted: // what is quoted has the role that was wanted of the form's value
		return shapes.Slot{Role: p.want.Role}
	default:
		return s
	}
}

// isOverfull reports whether the innermost list already has more parts than its shape takes.
func (p *parser) isOverfull() bool { return p.n > p.shape.Min && !p.shape.Takes(p.n) }

// startsDoublet reports whether the item at token i is a doublet. The reader's opinion is believed if it began an item there.
// If it did not, a slip has misled it, and the tokens must tell.
func (p *parser) startsDoublet(i int) bool {
	switch t, next := p.at(i), p.at(i+1); {
	case t.item != source.Auto:
		return t.item == source.Doublets
	case t.mark == '(':
		return p.operator(next.word).IsFunction()
	default:
		return t.symbol != "" && (next.mark == '(' || next.text == "NIL")
	}
}

// listShape returns the shape of the innermost list, or nil if it is a form or a LAMBDA expression.
// The list's first element is at token i, and is the atom t, or a list if t is nil.
func (p *parser) listShape(i int, t *token) *shapes.Shape {
	var s *shapes.Shape
	if t != nil {
		s = p.operator(t.word)
	}
	isLambda := s.IsFunction() && p.at(i+1).mark != ')'
	switch r := p.want.Role; {
	case p.want.Quoted: // the list is a form, whatever role its value has
	case r == shapes.Argument && t == nil && p.body == nil && p.outer.n == 1 && p.at(i).entry: // for a DEFINE of the program's own
		return p.Shapes["pairs"]
	case r == shapes.Datum, r == shapes.Indicator,
		(r == shapes.Value || r == shapes.Callee) && !isLambda,
		r == shapes.Argument && (!isLambda || p.body == nil || p.defines): // a LAMBDA expression may be data for an interpreter
		p.judgeData(s)
		p.defines = p.defines && r != shapes.Value || s != nil && s.Has(shapes.Variables)
		return p.Shapes["data"]
	case r == shapes.Choice && t == nil && !p.operator(p.at(i+1).word).IsFunction(),
		r == shapes.Choice && t != nil && (s == nil || t.local):
		return p.Shapes["clause"]
	case r == shapes.Doubtful && (t == nil || s == nil && !p.seemsCalled(i)):
		return p.Shapes["unknown"]
	}
	return nil
}

// listsVariables reports whether token i starts a list that could be the variables of a LAMBDA, and a form follows.
func (p *parser) listsVariables(i int) bool {
	end := i + 1
	for ; p.at(end).symbol != "" && end < i+mostShown; end++ {
		s := p.operator(p.at(end).word)
		if s.IsFunction() || s != nil && s.Special && !p.at(end).bound {
			return false
		}
	}
	return p.at(i).mark == '(' && p.at(end).mark == ')' && p.at(end+1).mark != ')' && !p.at(end+1).entry
}

// seemsCalled reports whether the atom at i, which is no function, is more likely meant for one than for data.
func (p *parser) seemsCalled(i int) bool {
	return !p.at(i).isKnown() && (p.at(i+1).local || p.meant(p.at(i).word).Name != "")
}

// callAt returns the shape of the form whose operator is token i, or nil if nothing can be told of it.
func (p *parser) callAt(i int) *shapes.Shape {
	t := p.at(i)
	inner := p.at(i + 2) // the first element of the first argument, if that argument is a list
	switch s := p.operator(t.word); {
	case t.bound && (s == nil || t.yields && (t.local || !s.Special)): // the operator is a variable
		return p.Shapes["call"]
	case s == nil && !t.isKnown() && p.meant(t.word).Name == "QUOTE": // QUOTE is misspelt, so what follows may be no form
		return p.Shapes["data"]
	case t.shape == nil && s != nil && !p.meant(t.word).Sure && inner.shape != nil && !inner.bound && !inner.yields:
		return nil // the operator is spelt nearly like PROG, but has a form where the variables would be
	default:
		return s
	}
}
