// What names a program would define, as far as can be told without running it.

package console

import (
	"iter"
	"maps"
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect/source"
	"lisp15/internal/session"
	"lisp15/sexpr/deck"
)

// forecast implements source.Names.
type forecast struct {
	*session.Session
	special   map[*core.Symbol]bool // for each function so far, whether it is a FEXPR or a macro
	variables map[*core.Symbol]bool
	ever      map[string]bool       // the names that may be functions at some time
	fexprs    map[*core.Symbol]bool // those that are FEXPRs or macros at some time
	// Some item may make or unmake a FEXPR in a way that only running it would show.
	unsure bool
}

func newForecast(s *session.Session) *forecast {
	return &forecast{Session: s, special: map[*core.Symbol]bool{}, variables: map[*core.Symbol]bool{},
		ever: map[string]bool{}, fexprs: map[*core.Symbol]bool{}}
}

func (f *forecast) IsFunction(s *core.Symbol) bool {
	_, defined := f.special[s]
	return defined || f.Session.IsFunction(s)
}

// Meaning gives a function that the program will have defined some definition, so that it is not taken for one of ours.
func (f *forecast) Meaning(s *core.Symbol) *core.Meaning {
	meaning := *f.Session.Meaning(s)
	if special, defined := f.special[s]; defined {
		meaning.Definition, meaning.Special = s.Value(), special
	}
	return &meaning
}

func (f *forecast) HasValue(s *core.Symbol) bool { return f.variables[s] || f.Session.HasValue(s) }

func (f *forecast) mayBeFunction(name string) bool {
	return f.ever[name] || source.FunctionNames(f.Heap(), f)(name)
}

// packets yields each packet of a file with a reader for it. What a TEST defines is forgotten at its end.
func (f *forecast) packets(file session.File, syntax source.Syntax) iter.Seq2[deck.Packet, *source.Reader] {
	return func(yield func(deck.Packet, *source.Reader) bool) {
		f.Recognize(file.Lines, f)
		packets, isDeck := f.Split(file.Lines, syntax)
		for _, packet := range packets {
			r := source.NewReader(text.NewScanner(file.Name, packet.Program), f.Heap(), f)
			r.Syntax, r.InDeck, r.Notation = syntax, isDeck, f.Notation
			special, variables := f.special, f.variables
			if !packet.Keeps(false) {
				f.special, f.variables = maps.Clone(special), maps.Clone(variables)
			}
			if !yield(packet, r) {
				return
			}
			f.special, f.variables = special, variables
		}
	}
}

func isOneOf(v core.Value, names ...string) bool { return slices.ContainsFunc(names, v.Is) }

// note learns from an item, and returns the form that does the same, or UNBOUND if that cannot be told.
func (f *forecast) note(item source.Item) core.Value {
	form := f.asForm(item)
	parts, _ := core.Elements(item.Form)
	literal := true
	for i := 1; i < len(parts) && item.Syntax != source.Doublets; i++ {
		if quoted, _ := core.Elements(parts[i]); len(quoted) == 2 && quoted[0].Is("QUOTE") {
			parts[i] = quoted[1]
		} else {
			literal = literal && isOneOf(parts[0], "DE", "DF", "DEFUN", "DEFPROP", "SETQ", "CSETQ")
		}
	}
	understood := len(parts) > 1 && (literal || isOneOf(parts[0], "SET", "CSET")) && f.define(parts[0], parts[1], parts[len(parts)-1])
	f.suspect(item.Form, understood)
	return form
}

// define notes what a top-level call defines, and reports whether it was one that defines functions.
func (f *forecast) define(head, first, last core.Value) bool {
	names := []core.Value{first}
	if isOneOf(head, "DEFINE", "DEFLIST", "ARRAY", "MACRO") {
		names, _ = core.Elements(first)
	}
	properties := isOneOf(head, "DEFLIST", "DEFPROP", "PUTPROP")
	special := isOneOf(head, "DF", "MACRO") || properties && last.Is("FEXPR")
	function := special || isOneOf(head, "DE", "DEFUN", "DEFINE", "ARRAY") || properties && last.Is("EXPR")
	for _, name := range names {
		if name.IsCons() {
			name = name.Car()
		}
		switch {
		case !name.IsSymbol():
		case function:
			was, defined := f.special[name.Symbol()]
			f.unsure = f.unsure || defined && was != special || name.Is("QUOTE") || isOneOf(name, "DEFINE", "DEFLIST")
			f.special[name.Symbol()], f.ever[name.Symbol().Name] = special, true
			f.fexprs[name.Symbol()] = f.fexprs[name.Symbol()] || special
		case isOneOf(head, "SET", "SETQ", "CSET", "CSETQ"):
			f.variables[name.Symbol()] = true
		}
	}
	return function
}

// suspect looks through an item for definitions that are made as the program runs.
func (f *forecast) suspect(item core.Value, understood bool) {
	core.Walk(item, func(c *core.Cell) {
		if explained := understood && (c == item.Cell() || c.Cdr.IsNil()); !explained && isOneOf(c.Car, "FEXPR", "FSUBR", "DF", "MACRO") {
			f.unsure = true
		}
		if !c.Cdr.IsCons() {
			return
		}
		switch next := c.Cdr.Car(); {
		case c.Car.IsSymbol() && next.IsCons() && isOneOf(next.Car(), "LAMBDA", "LABEL") && !isOneOf(c.Car, "QUOTE", "FUNCTION"):
			f.ever[c.Car.Symbol().Name] = true
		case isOneOf(c.Car, "DE", "DF", "DEFUN", "DEFPROP") && next.IsSymbol():
			f.ever[next.Symbol().Name] = true
		case isOneOf(c.Car, "PUTPROP", "ATTRIB") && next.IsCons() && next.Cdr().IsCons() && next.Cdr().Car().IsSymbol():
			f.ever[next.Cdr().Car().Symbol().Name] = true
		}
	})
}

// asForm is note without the learning.
func (f *forecast) asForm(item source.Item) core.Value {
	if item.Syntax != source.Doublets {
		return item.Form
	}
	args, proper := core.Elements(item.Form.Cdr())
	switch fn := item.Form.Car(); {
	case f.unsure || !proper || !fn.IsCons() && (!fn.IsSymbol() || !f.IsFunction(fn.Symbol())):
		return core.Unbound()
	case fn.IsSymbol():
		if special, defined := f.special[fn.Symbol()]; special || !defined && f.IsSpecialForm(fn.Symbol()) {
			return item.Form
		}
	}
	for i, arg := range args {
		if !arg.IsNil() && !arg.IsNumber() {
			args[i] = core.List(f.Heap().Intern("QUOTE"), arg)
		}
	}
	return core.Cons(item.Form.Car(), core.List(args...))
}
