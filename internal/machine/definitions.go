// What the program has defined, as source that defines it again.

package machine

import (
	"lisp15/internal/core"
	"lisp15/vcell"
)

// Definitions returns forms that give s the properties and the top-level value that the program gave it.
// It reports false if it had to leave out something that cannot be written, such as an array or a cycle.
func (m *Machine) Definitions(s *core.Symbol) (forms []Value, whole bool) {
	name, whole := m.heap.Intern(s.Name), true
	call := func(fn string, args ...Value) {
		form := core.Cons(m.heap.Intern(fn), core.List(args...))
		if writable(form) {
			forms = append(forms, form)
		} else {
			whole = false
		}
	}
	quote := func(v Value) Value { return core.List(m.heap.Intern("QUOTE"), v) }
	var others []Value
	for items, _ := core.Elements(s.Cdr); len(items) > 0; items = items[1:] {
		indicator := items[0]
		if len(items) == 1 || indicator == m.trace || indicator == m.setting || !m.isIndicator(indicator) && !indicator.Is("PNAME") {
			others = append(others, indicator)
			continue
		}
		items = items[1:]
		def := items[0]
		if b, ok := def.Host().(*subr); ok && !b.compiled.IsNil() {
			def, indicator = b.compiled, map[bool]Value{false: m.expr, true: m.fexpr}[b.special]
		} else if ok && b.builtin && b.name == s.Name || indicator.Is("PNAME") || indicator == m.apval && m.standard(s, def) {
			continue
		}
		switch definition := quote(core.List(core.List(name, def))); {
		case indicator == m.expr:
			call("DEFINE", definition)
		case indicator == m.apval && def.IsCons():
			call("CSETQ", name, quote(def.Car()))
		default:
			call("DEFLIST", definition, quote(indicator))
		}
	}
	if len(others) > 0 {
		call("ATTRIB", quote(name), quote(core.List(others...)))
	}
	if v, ok := vcell.Of(s.Value()).Get(); ok {
		call("SETQ", name, quote(v))
	}
	return forms, whole
}

// standard reports whether apval is a constant of the system's that the program has left alone.
func (m *Machine) standard(s *core.Symbol, apval Value) bool {
	spelling, ok := constants()[s.Name]
	return ok && apval.IsCons() && (apval.Car() == m.heap.Intern(spelling) || apval == m.oblist || s.Name == "CURCHAR" || s.Name == "CHARCOUNT")
}

// writable reports whether v prints as text that reads back, and is of a sane length.
func writable(v Value) bool {
	objects := false
	if core.Walk(v, func(c *core.Cell) { objects = objects || c.Car.Host() != nil || c.Cdr.Host() != nil }) || objects {
		return false
	}
	budget := 50_000_000 // shared structure is written out each time
	for todo := []Value{v}; len(todo) > 0 && budget > 0; budget-- {
		if v, todo = todo[len(todo)-1], todo[:len(todo)-1]; v.IsCons() {
			todo = append(todo, v.Cdr(), v.Car())
		}
	}
	return budget > 0
}
