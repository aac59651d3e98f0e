// A shortcut for forms that a program builds, evaluates once and throws away.
// Most only call built-ins, and compiling one costs several times as much as doing it.

package machine

import (
	"lisp15/internal/compile"
	"lisp15/internal/core"
)

// directCells bounds the size of a form that is evaluated without compiling it.
const directCells = 200

// evalDirectly evaluates a new call or conditional whose parts call only built-ins, and reports whether form was one.
func (m *Machine) evalDirectly(form Value) bool {
	c := form.Cell()
	if c.Pos != 0 || c.Marks&core.Evaluated != 0 || m.futures || !c.Car.IsSymbol() {
		return false
	}
	role, budget := m.Role(c.Car.Symbol()), directCells
	switch {
	case role.Builtin == "COND" && m.allClausesDirect(c.Cdr, &budget):
		c.Marks |= core.Evaluated
		m.deliver(m.evcon(form))
	case role.Defined && !role.Special && m.allDirect(c.Cdr, &budget):
		c.Marks |= core.Evaluated
		m.apply(c.Car, m.pushDirect(c.Cdr))
	default:
		return false
	}
	return true
}

func (m *Machine) allClausesDirect(clauses Value, budget *int) bool {
	for ; clauses.IsCons(); clauses = clauses.Cdr() {
		if !clauses.Car().IsCons() || !m.allDirect(clauses.Car(), budget) {
			return false
		}
	}
	return clauses.IsNil()
}

func (m *Machine) evcon(form Value) Value {
	for clauses := form.Cdr(); clauses.IsCons(); clauses = clauses.Cdr() {
		if v := m.direct(clauses.Car().Car()); !v.IsNil() {
			for rest := clauses.Car().Cdr(); rest.IsCons(); rest = rest.Cdr() {
				v = m.direct(rest.Car())
			}
			return v
		}
	}
	panic(errorf("A3", "%s, in %s", compile.Unsatisfied, brief(form)))
}

func (m *Machine) allDirect(forms Value, budget *int) bool {
	for ; forms.IsCons(); forms = forms.Cdr() {
		if *budget--; *budget < 0 {
			return false
		}
		form := forms.Car()
		if !form.IsCons() {
			continue
		}
		switch s := m.builtinAt(form); {
		case s == nil:
			return false
		case s.name == "QUOTE" && form.Cdr().IsCons():
		case s.fn == nil || !s.pure || !m.allDirect(form.Cdr(), budget):
			return false
		}
	}
	return forms.IsNil()
}

// builtinAt returns the untraced built-in that form calls, or nil.
func (m *Machine) builtinAt(form Value) *subr {
	if !form.Car().IsSymbol() {
		return nil
	}
	meaning := m.meaning(form.Car().Symbol())
	if s, ok := meaning.Definition.Host().(*subr); ok && !meaning.Traced {
		return s
	}
	return nil
}

// pushDirect pushes the values of forms, and returns how many.
func (m *Machine) pushDirect(forms Value) (n int) {
	for ; forms.IsCons(); forms = forms.Cdr() {
		m.push(m.direct(forms.Car()))
		n++
	}
	return n
}

func (m *Machine) direct(form Value) Value {
	if !form.IsCons() {
		return m.evalAtom(form)
	}
	s := m.builtinAt(form)
	if s.fn == nil { // QUOTE
		return form.Cdr().Car()
	}
	n := m.pushDirect(form.Cdr())
	m.checkCount(s, n)
	return m.invoke(s, n)
}
