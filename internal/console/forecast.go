// What names a program would define, as far as can be told without running it.

package console

import (
	"iter"
	"maps"
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/core/shapes"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
	"lisp15/internal/session"
	"lisp15/sexpr/deck"
)

// forecast implements source.Names.
type forecast struct {
	session   *session.Session
	machine   *machine.Machine      // the session's
	special   map[*core.Symbol]bool // for each function so far, whether it is a FEXPR or a macro
	variables map[*core.Symbol]bool
	ever      map[string]bool       // the names that may be functions at some time
	fexprs    map[*core.Symbol]bool // those that are FEXPRs or macros at some time
	// Some item may make or unmake a FEXPR in a way that only running it would show.
	unsure bool
}

func newForecast(s *session.Session) *forecast {
	return &forecast{session: s, machine: s.Machine, special: map[*core.Symbol]bool{}, variables: map[*core.Symbol]bool{},
		ever: map[string]bool{}, fexprs: map[*core.Symbol]bool{}}
}

func (f *forecast) IsFunction(s *core.Symbol) bool {
	_, defined := f.special[s]
	return defined || f.machine.IsFunction(s)
}

// Meaning gives a function that the program will have defined some definition, so that it is not taken for one of ours.
func (f *forecast) Meaning(s *core.Symbol) *core.Meaning {
	meaning := *f.machine.Meaning(s)
	if special, defined := f.special[s]; defined {
		meaning.Definition, meaning.Special = s.Value(), special
	}
	return &meaning
}

func (f *forecast) HasValue(s *core.Symbol) bool { return f.variables[s] || f.machine.HasValue(s) }

func (f *forecast) mayBeFunction(name string) bool {
	return f.ever[name] || source.FunctionNames(f.machine.Heap(), f)(name)
}

// packets yields each packet of a file with a reader for it. What a TEST defines is forgotten at its end.
func (f *forecast) packets(file session.File, syntax source.Syntax) iter.Seq2[deck.Packet, *source.Reader] {
	return func(yield func(deck.Packet, *source.Reader) bool) {
		f.session.Recognize(file.Lines, f)
		packets, isDeck := f.session.Split(file.Lines, syntax)
		for _, packet := range packets {
			r := source.NewReader(text.NewScanner(file.Name, packet.Program), f.machine.Heap(), f)
			r.Syntax, r.InDeck, r.Notation = syntax, isDeck, f.session.Notation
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
	understood := false
	for _, d := range f.session.Shapes().Defines(item.Form, item.Syntax == source.Doublets) {
		if d.As == shapes.Variable {
			f.variables[d.Name] = true
		} else {
			f.define(d.Name, d.As == shapes.Fexpr)
			understood = true
		}
	}
	f.suspect(item.Form, understood)
	return form
}

// define notes that an item defines a function, which may be a FEXPR or a macro.
func (f *forecast) define(name *core.Symbol, special bool) {
	was, defined := f.special[name]
	changesKind := defined && was != special
	f.unsure = f.unsure || changesKind || isOneOf(name.Value(), "QUOTE", "DEFINE", "DEFLIST") // our forecast relies on those
	f.special[name] = special
	f.ever[name.Name] = true
	f.fexprs[name] = f.fexprs[name] || special
}

// suspect looks through an item for definitions that are made as the program runs.
// understood says that the item is itself a definition, which accounts for its first element and its last.
func (f *forecast) suspect(item core.Value, understood bool) {
	core.Walk(item, func(c *core.Cell) {
		explained := understood && (c == item.Cell() || c.Cdr.IsNil())
		if !explained && f.mayMakeFexpr(c.Car) {
			f.unsure = true
		}
		if name := f.mayDefine(c); name.IsSymbol() {
			f.ever[name.Symbol().Name] = true
		}
	})
}

// mayMakeFexpr reports whether atom is an indicator for a FEXPR or a macro, or a form that defines one.
func (f *forecast) mayMakeFexpr(atom core.Value) bool {
	return atom.IsSymbol() && shapes.RoleGivenBy(atom.Symbol().Name) == shapes.Fexpr || f.session.Shapes().Named(atom).Has(shapes.Fexpr)
}

// mayDefine returns the name of the function that would be defined by the list that starts at c, or else NIL.
func (f *forecast) mayDefine(c *core.Cell) core.Value {
	if !c.Cdr.IsCons() {
		return core.Nil
	}
	shape, next := f.session.Shapes().Named(c.Car), c.Cdr.Car()
	switch {
	case f.session.Shapes().Of(next).IsFunction() && !isOneOf(c.Car, "QUOTE", "FUNCTION"): // it is an entry, as for DEFINE
		return c.Car
	case shape.DefinesFunction() || shape.Has(shapes.Key):
		return next
	case (shape.Attaches || shape.Slot(0).Role == shapes.Key) && next.IsCons() && next.Cdr().IsCons(): // the name is quoted
		return next.Cdr().Car()
	}
	return core.Nil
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
		if special, defined := f.special[fn.Symbol()]; special || !defined && f.machine.IsSpecialForm(fn.Symbol()) {
			return item.Form
		}
	}
	for i, arg := range args {
		if !arg.IsNil() && !arg.IsNumber() {
			args[i] = core.List(f.machine.Heap().Intern("QUOTE"), arg)
		}
	}
	return core.Cons(item.Form.Car(), core.List(args...))
}
