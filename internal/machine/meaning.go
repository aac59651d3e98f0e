// What symbols mean: definitions and constants on property lists, and our additions.

package machine

import (
	"lisp15/internal/compile"
	"lisp15/internal/core"
	"lisp15/vcell"
)

func (m *Machine) meaning(s *core.Symbol) *core.Meaning {
	if s.Meaning.Epoch != m.epoch {
		m.search(s)
	}
	return &s.Meaning
}

// search reads the property list of s, and marks what it read so that a change is noticed.
func (m *Machine) search(s *core.Symbol) {
	var defs [4]Value // in the order that eval tries them
	meaning := &s.Meaning
	meaning.Epoch, meaning.Apval, meaning.Traced, meaning.SetqTraced = m.epoch, core.Nil, false, false
	s.Marks |= core.Property
	var loop core.LoopCheck
	for c := m.nextIndicator(s.Cdr); c != nil && !loop.Again(c.Value()); c = m.nextIndicator(c.Cdr) {
		meaning.Traced = meaning.Traced || c.Car == m.trace
		meaning.SetqTraced = meaning.SetqTraced || c.Car == m.setting
		if !c.Cdr.IsCons() || c.Car == m.trace || c.Car == m.setting {
			continue
		}
		c.Cdr.Cell().Marks |= core.Watched
		for i, indicator := range [...]Value{m.expr, m.fexpr, m.subr, m.fsubr} {
			if c.Car == indicator && defs[i].IsNil() {
				defs[i] = c.Cdr.Car()
			}
		}
		if c.Car == m.apval && meaning.Apval.IsNil() && c.Cdr.Car().IsCons() {
			meaning.Apval = c.Cdr.Car()
		}
	}
	meaning.Definition, meaning.Special = core.Nil, false
	for i, def := range defs {
		if !def.IsNil() {
			meaning.Definition, meaning.Special = def, i == 1 || isSpecial(def)
			break
		}
	}
}

func isSpecial(def Value) bool {
	s, ok := def.Host().(*subr)
	return ok && s.special
}

// isIndicator reports whether v means something to the interpreter on a property list.
func (m *Machine) isIndicator(v Value) bool {
	return v == m.expr || v == m.fexpr || v == m.subr || v == m.fsubr || v == m.apval || v == m.trace || v == m.setting
}

// nextIndicator returns the first cell of a property list that holds such an indicator, or nil.
func (m *Machine) nextIndicator(list Value) *core.Cell {
	var loop core.LoopCheck
	for ; list.IsCons() && !loop.Again(list); list = list.Cdr() {
		if list.Cell().Marks |= core.Property; m.isIndicator(list.Car()) {
			return list.Cell()
		}
	}
	return nil
}

// definition returns the function or special form that s names here and now, or NIL.
func (m *Machine) definition(s *core.Symbol) (def Value, special bool) {
	meaning := m.meaning(s)
	if !meaning.Definition.IsNil() {
		return meaning.Definition, meaning.Special
	}
	if def = m.addition(s); def.IsNil() || meaning.Bound && m.boundToFunction(s) {
		return core.Nil, false
	}
	return def, isSpecial(def)
}

// fixedDefinition returns the definition of s that no binding can hide, or NIL.
func (m *Machine) fixedDefinition(s *core.Symbol) Value {
	if meaning := m.meaning(s); !meaning.Definition.IsNil() || meaning.Bound {
		return meaning.Definition
	}
	return m.addition(s)
}

// addition returns our function of the name s, or NIL.
func (m *Machine) addition(s *core.Symbol) Value {
	if s.Meaning.Addition.IsNil() && len(s.Name) > 5 && compile.PathOf(s.Name) != "" {
		path := pathFunction(s.Name)
		s.Meaning.Addition = core.Object(&path)
	}
	return s.Meaning.Addition
}

// boundToFunction reports whether the program has bound s to a function, directly or through other names.
func (m *Machine) boundToFunction(s *core.Symbol) bool {
	var loop core.LoopCheck
	for name := s; !loop.Again(name.Value()); {
		v := m.lookup(vcell.Of(name.Value()))
		switch {
		case v == core.Unbound():
			return false
		case v.IsCons():
			return m.isFunctionList(v)
		case !v.IsSymbol():
			return isFunctionObject(v)
		}
		if name = v.Symbol(); name != s && m.IsFunction(name) {
			return true
		}
	}
	return false
}

func isFunctionObject(v Value) bool {
	switch v.Host().(type) {
	case *subr, *closure:
		return true
	}
	return false
}

// IsFunction reports whether s names a function or a special form, the program's or ours.
func (m *Machine) IsFunction(s *core.Symbol) bool {
	return !m.meaning(s).Definition.IsNil() || !m.addition(s).IsNil()
}

// HasValue reports whether s is a constant or has a value at top level.
func (m *Machine) HasValue(s *core.Symbol) bool {
	_, bound := vcell.Of(s.Value()).Get()
	return bound || m.meaning(s).Apval.IsCons()
}

// Role tells the compiler what s means.
func (m *Machine) Role(s *core.Symbol) compile.Role {
	meaning := m.meaning(s)
	role := compile.Role{Special: meaning.Special, Constant: meaning.Apval.IsCons()}
	if role.Constant && (s.Name == "T" || s.Name == "F" || s.Name == "*T*") {
		meaning.Apval.Cell().Marks |= core.Watched
		role.Truth = meaning.Apval.Car() == m.truth(s.Name != "F")
	}
	def := m.fixedDefinition(s)
	if role.Defined = !def.IsNil(); !role.Defined {
		return role
	}
	role.Special = role.Special || isSpecial(def)
	if b, ok := def.Host().(*subr); ok && b.builtin && (b.special || !meaning.Traced) {
		role.Builtin = b.name
	}
	return role
}

// Binds notes that s is used as a variable, and so might hide an addition.
func (m *Machine) Binds(s *core.Symbol) {
	if !s.Meaning.Bound {
		if s.Meaning.Bound = true; !s.Meaning.Addition.IsNil() {
			m.epoch++
		}
	}
}

// True returns *T*.
func (m *Machine) True() Value { return m.t }
