// What the compiler may ask of the machine.

package machine

import (
	"cmp"
	"math"

	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
	"lisp15/vcell"
)

// world is the machine as the compiler sees it.
type world struct{ m *Machine }

func (w world) Rules() compile.Rules                     { return w.m.rules }
func (w world) Variable(name Value) *vcell.Cell          { return w.m.variable(name) }
func (w world) Declaration(s *core.Symbol) (Value, bool) { return w.m.declaration(s) }
func (w world) Original(name string) *core.Symbol        { return w.m.original(name) }
func (w world) Funarg() Value                            { return w.m.funarg }
func (w world) HasContinuations() bool                   { return w.m.captured }
func (w world) Expanded(form, expansion Value)           { w.m.tellExpanded(form, expansion) }
func (w world) True() Value                              { return w.m.t }

func (w world) Role(s *core.Symbol) compile.Role {
	meaning, def := w.m.meaning(s), w.m.fixedDefinition(s)
	role := compile.Role{Defined: !def.IsNil(), Constant: meaning.Apval.IsCons()}
	role.Addition = role.Defined && meaning.Definition.IsNil()
	role.Special = meaning.Special || isSpecial(def) || !role.Defined && !meaning.Macro.IsNil()
	if role.Constant && (s.Name == "T" || s.Name == "F" || s.Name == "*T*") {
		meaning.Apval.Cell().Marks |= core.Watched
		role.Truth = meaning.Apval.Car() == w.m.Truth(s.Name != "F")
	}
	if b := builtinOf(def); b != nil && b.Special == role.Special && (b.isWalked() || !meaning.Traced && !meaning.Break) {
		role.Inline = b.Inline
	} else if b := builtinOf(meaning.Macro); b != nil && b.Folding == compile.Expanding {
		role.Inline = b.Inline
	}
	return role
}

func (w world) Source(s *core.Symbol) Value {
	meaning, def := w.m.meaning(s), w.m.fixedDefinition(s)
	switch b := builtinOf(def); {
	case meaning.Traced || meaning.SetqTraced || meaning.Break:
		return core.Nil
	case b != nil && b.code == nil:
		return b.Definition
	case def.IsNil() && !w.m.mayYield(meaning):
		return meaning.Macro
	}
	return def
}

// foldable is how many conses and how much work a built-in may take at compile time.
const foldable = 10_000

// Fold sets the limits and the counter aside, since the program has not made this call yet and may never.
func (w world) Fold(name *core.Symbol, args []Value) (v Value, conses int, ok bool) {
	m, b := w.m, builtinOf(cmp.Or(w.m.directly(name), w.m.meaning(name).Macro))
	if b == nil || b.Fn == nil || !b.takes(len(args)) {
		return core.Nil, 0, false
	}
	m.pauseCounter()
	defer func(before int64, outer counter, workLeft int, budget int64) {
		ok, conses = recover() == nil, int(m.heap.Conses()-before)
		m.folding = false
		m.heap.Discount(conses)
		m.setCounter(outer)
		m.workLeft, m.budget = workLeft, budget
	}(m.heap.Conses(), m.counter, m.workLeft, m.budget)
	m.setCounter(counter{on: true, limit: foldable})
	m.workLeft, m.budget = math.MaxInt, foldable
	m.folding = true
	return b.Fn(m.call(), args), 0, true
}

// Impure says that a built-in which is Pure is about to read something that can change without notice, such as a property list.
// If the compiler is making the call, it is left to be made when the program runs.
func (c *Call) Impure() {
	if c.folding {
		panic(Errorf("", "this call cannot be made at compile time"))
	}
}

// Fuel keeps the time that is wasted on unfolding a small part of the run's.
func (w world) Fuel(wasted int) int {
	w.m.wasted += int64(wasted)
	return int(min(1<<17+w.m.Steps()/64-w.m.wasted, 1<<20))
}
