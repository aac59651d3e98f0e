// What the compiler may ask of the machine.

package machine

import (
	"cmp"
	"math"

	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
	"lisp15/vcell"
)

// world is the machine as the compiler sees it. The interface compile.World says what each method is for.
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
	meaning := w.m.meaning(s)
	def := w.m.fixedDefinition(s)
	role := compile.Role{Defined: !def.IsNil(), Constant: meaning.Apval.IsCons()}
	role.Addition = role.Defined && meaning.Definition.IsNil()
	isMacro := !role.Defined && !meaning.Macro.IsNil()
	role.Special = meaning.Special || isSpecial(def) || isMacro
	if role.Constant && (s.Name == "T" || s.Name == "F" || s.Name == "*T*") {
		meaning.Apval.Cell().Marks |= core.Watched // the code will have the value built in, so a change must begin a new epoch
		role.Truth = meaning.Apval.Car() == w.m.Truth(s.Name != "F")
	}
	watched := meaning.Traced || meaning.Break // the user must see each call, unless the walker would not show it either
	if b := builtinOf(def); b != nil && b.Special == role.Special && (b.isWalked() || !watched) {
		role.Inline = b.Inline
	} else if b := builtinOf(meaning.Macro); b != nil && b.Folding == compile.Expanding {
		role.Inline = b.Inline
	}
	return role
}

func (w world) Source(s *core.Symbol) Value {
	meaning := w.m.meaning(s)
	def := w.m.fixedDefinition(s)
	b := builtinOf(def)
	switch {
	case meaning.Traced || meaning.SetqTraced || meaning.Break:
		return core.Nil
	case b != nil && b.code == nil: // if COMPILE made b without hiding its variables, b still means what its source does
		return b.Definition
	case def.IsNil() && !w.m.mayYield(meaning):
		return meaning.Macro
	}
	return def
}

// foldLimit is how many conses, and how much work, a built-in may take at compile time.
const foldLimit = 10_000

// Fold sets the program's limits and its cons counter aside, since the program has not made this call yet and may never make it.
func (w world) Fold(name *core.Symbol, args []Value) (v Value, conses int, ok bool) {
	m := w.m
	b := builtinOf(cmp.Or(m.directly(name), m.meaning(name).Macro))
	if b == nil || b.Fn == nil || !b.takes(len(args)) {
		return core.Nil, 0, false
	}
	m.pauseCounter()
	defer func(before int64, outer counter, workLeft int, budget int64) {
		ok = recover() == nil
		conses = int(m.heap.Conses() - before)
		m.folding = false
		m.heap.Discount(conses)
		m.setCounter(outer)
		m.workLeft = workLeft
		m.budget = budget
	}(m.heap.Conses(), m.counter, m.workLeft, m.budget)
	m.setCounter(counter{on: true, limit: foldLimit})
	m.workLeft = math.MaxInt
	m.budget = foldLimit
	m.folding = true
	return b.Fn(m.call(), args), 0, true // the deferred function sets conses and ok
}

// Impure says that a built-in which is Pure is about to read something that can change without notice, such as a property list.
// If the compiler is making the call, Impure abandons it, and the call is made when the program runs.
func (c *Call) Impure() {
	if c.folding {
		panic(Errorf("", "this call cannot be made at compile time"))
	}
}

// Unfolding starts with firstFuel, and earns one more step for each stepsPerFuel that the program takes.
// One piece of code is given at most mostFuel.
const (
	firstFuel    = 1 << 17
	stepsPerFuel = 64
	mostFuel     = 1 << 20
)

// Fuel keeps the time that is wasted on refused unfoldings to a small part of the whole run.
func (w world) Fuel(wasted int) int {
	w.m.wasted += int64(wasted)
	earned := firstFuel + w.m.Steps()/stepsPerFuel
	return int(min(earned-w.m.wasted, mostFuel))
}
