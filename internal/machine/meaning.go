// What a symbol means: its definition or constant on its property list, or else the addition of that name.

package machine

import (
	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
	"lisp15/vcell"
)

// calling is how a definition takes its arguments.
type calling uint8

const (
	byValue calling = iota // The arguments are evaluated.
	byFexpr                // The definition is given the unevaluated arguments.
	byMacro                // The definition is given the form, and its value is evaluated in the form's place.
)

// meaning returns what the property list of s says to the evaluator. The list is searched at most once in each epoch.
func (m *Machine) meaning(s *core.Symbol) *core.Meaning {
	if s.Meaning.Epoch != m.epoch {
		m.search(s)
	}
	return &s.Meaning
}

// These are the places of the properties that search collects. Definitions come first, in the order that eval tries them.
const (
	exprProperty = iota
	fexprProperty
	subrProperty
	fsubrProperty
	apvalProperty
	macroProperty
	propertyCount
)

// search reads the property list of s, and marks what it read so that a change is noticed.
func (m *Machine) search(s *core.Symbol) {
	meaning := &s.Meaning
	if meaning.Epoch == 0 && meaning.Addition.IsNil() {
		m.invent(s)
	}
	meaning.Epoch = m.epoch
	meaning.Traced = false
	meaning.SetqTraced = false
	s.Marks |= core.Property
	if m.rules.PairedProperties {
		m.searchPairs(s)
		return
	}
	var properties [propertyCount]Value
	var loop core.LoopCheck
	for c := nextIndicator(s.Cdr); c != nil && !loop.Again(c.Value()); c = nextIndicator(c.Cdr) {
		meaning.Traced = meaning.Traced || c.Car == m.trace
		meaning.SetqTraced = meaning.SetqTraced || c.Car == m.traceset
		for i, indicator := range [propertyCount]Value{m.expr, m.fexpr, m.subr, m.fsubr, m.apval, m.macro} {
			if c.Car == indicator && c.Cdr.IsCons() && properties[i].IsNil() {
				c.Cdr.Cell().Marks |= core.Watched
				properties[i] = c.Cdr.Car()
			}
		}
	}
	m.tracing.setq = m.tracing.setq || meaning.SetqTraced
	forgetProperties(meaning)
	for i, def := range properties[:apvalProperty] {
		if !def.IsNil() {
			meaning.Definition = def
			meaning.Special = i == fexprProperty || isSpecial(def)
			break
		}
	}
	if properties[apvalProperty].IsCons() {
		meaning.Apval = properties[apvalProperty]
	}
	if m.isFunctionList(properties[macroProperty]) {
		meaning.Macro = properties[macroProperty]
	}
}

func forgetProperties(meaning *core.Meaning) {
	meaning.Definition = core.Nil
	meaning.Special = false
	meaning.Apval = core.Nil
	meaning.Macro = core.Nil
}

// searchPairs does the work of search under the rule PairedProperties, where the first definition of any kind counts.
func (m *Machine) searchPairs(s *core.Symbol) {
	meaning := &s.Meaning
	forgetProperties(meaning)
	if s.Value() == m.t || s.Value() == m.builtins.t {
		meaning.Apval = core.List(m.t)
	}
	var loop core.LoopCheck
	for rest := s.Cdr; rest.IsCons() && !loop.Again(rest); rest = rest.Cdr().Cdr() {
		rest.Cell().Marks |= core.Property
		if !rest.Cdr().IsCons() {
			return
		}
		rest.Cdr().Cell().Marks |= core.Property
		indicator, def := rest.Car(), rest.Cdr().Car()
		defines := isIndicator(indicator) && indicator != m.apval && indicator != m.trace && indicator != m.traceset
		if !defines {
			continue
		}
		rest.Cdr().Cell().Marks |= core.Watched
		b := builtinOf(def)
		needsBuiltin := indicator != m.expr && indicator != m.fexpr && indicator != m.macro
		switch {
		case def.IsNil(), needsBuiltin && b == nil:
			continue
		case indicator == m.macro || b != nil && b.Folding == compile.Expanding:
			meaning.Macro = def
		case def.IsSymbol() && m.isFexpr(def.Symbol()): // s is a synonym of a special form.
			other := &def.Symbol().Meaning
			meaning.Definition = other.Definition
			meaning.Special = other.Special
			meaning.Macro = other.Macro
		default:
			meaning.Definition = def
			meaning.Special = indicator == m.fexpr || isSpecial(def)
		}
		return
	}
}

// isFexpr reports whether s names a FEXPR, or a special form that is built in.
func (m *Machine) isFexpr(s *core.Symbol) bool {
	meaning := m.meaning(s)
	return meaning.Special || builtinOf(meaning.Macro) != nil
}

// mayYield reports whether a variable could hide the addition or the macro of the same name.
func (m *Machine) mayYield(meaning *core.Meaning) bool {
	switch {
	case !meaning.Bound:
		return false
	case !meaning.Macro.IsNil():
		return !m.rules.PairedProperties
	}
	addition := builtinOf(meaning.Addition)
	return addition == nil || !addition.Firm
}

func isSpecial(def Value) bool {
	b := builtinOf(def)
	return b != nil && b.Special
}

func isIndicator(v Value) bool { return v.IsSymbol() && v.Symbol().Meaning.Indicator }

// nextIndicator returns the first cell of a property list that holds an indicator of the machine's, or nil. It marks
// each cell that it passes, so that RPLACA and RPLACD notice a change there.
func nextIndicator(list Value) *core.Cell {
	var loop core.LoopCheck
	for ; list.IsCons() && !loop.Again(list); list = list.Cdr() {
		list.Cell().Marks |= core.Property
		if isIndicator(list.Car()) {
			return list.Cell()
		}
	}
	return nil
}

// definition returns the function, special form or macro that s names here and now, or NIL.
func (m *Machine) definition(s *core.Symbol) (def Value, how calling) {
	meaning := m.meaning(s)
	switch {
	case meaning.Special:
		return meaning.Definition, byFexpr
	case !meaning.Definition.IsNil():
		return meaning.Definition, byValue
	case meaning.Addition.IsNil() && meaning.Macro.IsNil(), m.mayYield(meaning) && m.boundToFunction(s):
		return core.Nil, byValue
	case !meaning.Macro.IsNil():
		return meaning.Macro, byMacro
	case isSpecial(meaning.Addition):
		return meaning.Addition, byFexpr
	default:
		return meaning.Addition, byValue
	}
}

// fixedDefinition returns the definition of s that no binding can hide, or NIL.
func (m *Machine) fixedDefinition(s *core.Symbol) Value {
	meaning := m.meaning(s)
	if !meaning.Definition.IsNil() || meaning.Bound || !meaning.Macro.IsNil() {
		return meaning.Definition
	}
	return s.Meaning.Addition
}

// boundToFunction reports whether the value of s is something that the manual's eval could call:
// a function, a form that may give one, or the name of a variable with such a value.
func (m *Machine) boundToFunction(s *core.Symbol) bool {
	var loop core.LoopCheck
	for v := m.lookup(vcell.Of(s.Value()), 0); v != core.Unbound() && !loop.Again(v); {
		switch {
		case m.isFunctionList(v):
			return true
		case v.IsCons() && (m.isFunctionList(v.Car()) || v.Car().IsSymbol()):
			v = v.Car()
		case !v.IsSymbol():
			_, isClosure := v.Host().(*closure)
			return isClosure || builtinOf(v) != nil
		case v.Symbol() != s && m.IsFunction(v.Symbol()):
			return true
		default:
			v = m.lookup(vcell.Of(v), 0)
		}
	}
	return false
}

// isFunctionList reports whether v is a LAMBDA, LABEL or FUNARG expression.
func (m *Machine) isFunctionList(v Value) bool {
	return v.IsCons() && (v.Car() == m.lambda || v.Car() == m.label || v.Car() == m.funarg)
}

// IsFunction reports whether s names a function, a special form or a macro, whether the program's or built in.
func (m *Machine) IsFunction(s *core.Symbol) bool {
	meaning := m.meaning(s)
	return !meaning.Definition.IsNil() || !meaning.Addition.IsNil() || !meaning.Macro.IsNil()
}

// IsSpecialForm reports whether s names a FEXPR, an FSUBR or a macro, so that its doublet is a form.
func (m *Machine) IsSpecialForm(s *core.Symbol) bool {
	def, how := m.definition(s)
	return how != byValue || builtinOf(def) != nil && builtinOf(def).Fsubr
}

// Meaning returns what the property list of s says to the evaluator.
func (m *Machine) Meaning(s *core.Symbol) *core.Meaning { return m.meaning(s) }

// HasValue reports whether s is a constant, or has a value where the next item will be evaluated.
func (m *Machine) HasValue(s *core.Symbol) bool {
	_, ok := m.TopLevel(s)
	return ok || m.standsInBindingOf(s)
}

// declaration returns the SPECIAL cell of s, or NIL, and whether s is COMMON. Declarations count only under the rule
// PrivateVariables.
func (m *Machine) declaration(s *core.Symbol) (cell Value, common bool) {
	var loop core.LoopCheck
	for rest := s.Cdr; m.rules.PrivateVariables && rest.IsCons() && !loop.Again(rest); rest = rest.Cdr() {
		common = common || rest.Car().Is("COMMON")
		if cell.IsNil() && rest.Car().Is("SPECIAL") && rest.Cdr().IsCons() && rest.Cdr().Car().IsCons() {
			cell = rest.Cdr().Car()
		}
	}
	return cell, common
}

// SourceOf returns the list that a definition was compiled from, or else the definition itself.
func SourceOf(def Value) Value {
	if b := builtinOf(def); b != nil && !b.Definition.IsNil() {
		return b.Definition
	}
	return def
}

// Written returns the function or the macro that s has, as it was before any COMPILE.
func (m *Machine) Written(s *core.Symbol) Value {
	meaning := m.meaning(s)
	if meaning.Definition.IsNil() {
		return SourceOf(meaning.Macro)
	}
	return SourceOf(meaning.Definition)
}
