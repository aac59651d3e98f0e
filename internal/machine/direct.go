// A shortcut for forms that a program builds, evaluates once and throws away.
// Most only call built-ins, and compiling one costs ten times as much as doing it.

package machine

import "lisp15/internal/core"

// directCells bounds the size of a form that is evaluated without compiling it.
const directCells = 200

// evalDirectly evaluates a new call whose arguments call only built-ins, and reports whether form was one.
func (m *Machine) evalDirectly(form Value) bool {
	c := form.Cell()
	if c.Pos != 0 || c.Marks&core.Evaluated != 0 || m.futures || !c.Car.IsSymbol() {
		return false
	}
	role, budget := m.Role(c.Car.Symbol()), directCells
	if !role.Defined || role.Special || !m.allDirect(c.Cdr, &budget) {
		return false
	}
	c.Marks |= core.Evaluated
	m.apply(c.Car, m.pushDirect(c.Cdr))
	return true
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
		if form := forms.Car(); !form.IsCons() {
			m.push(m.evalAtom(form))
		} else if s := m.builtinAt(form); s.fn == nil {
			m.push(form.Cdr().Car())
		} else {
			count := m.pushDirect(form.Cdr())
			m.checkCount(s, count)
			m.pending = pendingCall{subr: s, n: count}
			v := s.fn(m, m.top(count))
			m.accept()
			m.push(v)
		}
		n++
	}
	return n
}
