// Code whose variables are private, as those of the 7090's compiled functions were:
// the built-ins that are written in Lisp, and what a dialect's COMPILE makes.
//
// The variables are on the stack. So such code puts nothing on the a-list, an interpreted
// RETURN passes through its PROGs, and a continuation that re-enters it finds them as they
// were. It is not a cache: it keeps the meaning that its source had when it was compiled.

package compile

import (
	"slices"

	"lisp15/internal/core"
	"lisp15/vcell"
)

// Local is a variable that private code binds.
type Local struct {
	Name   core.Value
	Slot   int         // where its first value is, counting up from the function's first argument
	Cell   core.Value  // if it is SPECIAL, where its value is instead
	Common *vcell.Cell // if it is COMMON, it is on the a-list instead
	Outer  *Local
}

// OnStack reports whether the value of l stays in its Slot.
func (l *Local) OnStack() bool { return l.Cell.IsNil() && l.Common == nil }

// Private compiles a LAMBDA expression, or a DE without its first word. It returns nil if that is malformed.
// The variable of a private lexpr has the list of the arguments, and not their number.
func Private(w World, name *core.Symbol, fn core.Value, library bool) *Code {
	c := newCompiler(w, fn)
	c.code.Name, c.code.Library = name, library
	return c.private(nil)
}

// private compiles the source, to find the values of the captured variables above its arguments.
func (c *compiler) private(captured []*Local) *Code {
	c.code.Private = true
	params, body, ok := c.signature()
	if !ok {
		return nil
	}
	c.shared = c.walked(c.code.Source)
	for i, l := range captured {
		c.scope = &Local{Name: l.Name, Slot: len(params) + i, Outer: c.scope}
	}
	return c.code.finish(c.bindAt(0, params, len(params)+len(captured), c.returning(), func(exit *Instr) *Instr {
		return c.sequence(body, dest{next: exit})
	}))
}

// block compiles a body in the scope of names, whose values are on top of the stack.
func (c *compiler) block(names []expr, d dest, body func(exit *Instr) *Instr) *Instr {
	return c.bindAt(c.depth, names, len(names), d, body)
}

// bindAt is block where the values start at slot, and are the first of size that go at the end.
func (c *compiler) bindAt(slot int, names []expr, size int, d dest, body func(exit *Instr) *Instr) *Instr {
	outer := c.scope
	defer func() { c.scope, c.depth = outer, slot }()
	for i, name := range slices.Backward(names) {
		c.scope = &Local{Name: name.Value, Slot: slot + i, Outer: c.scope}
		if c.declares() && name.IsSymbol() {
			cell, common := c.world.Declaration(name.Symbol())
			c.scope.Cell = cell
			if cell.IsNil() && (common || c.shared[name.Value]) {
				c.scope.Common = c.world.Variable(name.Value)
			}
		}
	}
	c.depth = slot + size
	entry := body(c.unbind(c.scope, outer, c.drop(size, d)))
	for l := c.scope; l != outer; l = l.Outer {
		if !l.OnStack() {
			entry = c.emit(Instr{Op: Bind, Slot: int32(c.depth - l.Slot), Value: l.Cell, Var: l.Common}, expr{}, dest{next: entry})
		}
	}
	return entry
}

// unbind returns code that undoes the SPECIAL and COMMON bindings from inner out to outer, and goes to next.
func (c *compiler) unbind(inner, outer *Local, next *Instr) *Instr {
	if inner == outer {
		return next
	}
	next = c.unbind(inner.Outer, outer, next)
	if inner.OnStack() {
		return next
	}
	return c.emit(Instr{Op: Unbind, Value: inner.Cell}, expr{}, dest{next: next})
}

// let compiles a LAMBDA expression that is applied where it stands.
func (c *compiler) let(fn expr, args []expr, d dest) *Instr {
	names, body, ok := c.lambda(fn.Value)
	if !ok {
		return nil
	}
	base := c.depth
	for len(args) < len(names) {
		args = append(args, expr{})
	}
	entry := c.bindAt(base, names, len(args), d, func(exit *Instr) *Instr { return c.sequence(body, dest{next: exit}) })
	for i, arg := range slices.Backward(args) {
		c.depth = base + i
		entry = c.form(arg, dest{entry, true})
	}
	return entry
}

// closure compiles (FUNCTION fn). It gets copies of the private variables that it names, so SETQ is not shared.
func (c *compiler) closure(fn expr, d dest) *Instr {
	if c.local(fn.Value) != nil && !c.headRole(fn.Value).Defined {
		return c.form(fn, d)
	}
	if !fn.IsCons() || !fn.Car().Is("LAMBDA") || c.nesting > maxNesting {
		return c.quote(fn.Value, d)
	}
	var captured []*Local
	for _, name := range mentioned(fn.Value) {
		if l := c.local(name); l != nil && l.OnStack() && !slices.Contains(captured, l) {
			captured = append(captured, l)
		}
	}
	inner := newCompiler(c.world, fn.Value)
	inner.code.Name, inner.code.Library, inner.nesting, inner.code.read = c.code.Name, c.code.Library, c.nesting, c.code.read
	body := inner.private(captured)
	if body == nil {
		return c.quote(fn.Value, d)
	}
	entry := c.emit(Instr{Op: Close, N: int32(len(captured)), Body: body}, fn, d)
	for i, l := range slices.Backward(captured) {
		entry = c.emit(Instr{Op: Move, Slot: int32(c.depth + i - l.Slot)}, fn, dest{entry, true})
	}
	c.code.Stack = max(c.code.Stack, c.depth+len(captured)+2)
	return entry
}

// mentioned returns the symbols in form, some perhaps more than once.
func mentioned(form core.Value) (symbols []core.Value) {
	core.Walk(form, func(cell *core.Cell) {
		if cell.Car.IsSymbol() {
			symbols = append(symbols, cell.Car)
		}
	})
	return symbols
}

// walked returns the symbols in those parts of fn that a program expects to be compiled but that are
// walked: LABEL, and our special forms such as CATCH. They have to be COMMON.
func (c *compiler) walked(fn core.Value) map[core.Value]bool {
	var forms []core.Value
	core.Walk(fn, func(cell *core.Cell) {
		if form := cell.Car; c.declares() && form.IsCons() {
			role := c.headRole(form.Car())
			if role.Syntax == SyntaxLabel || role.Addition && role.Special && role.Syntax != SyntaxIf {
				forms = append(forms, form)
			}
		}
	})
	shared := map[core.Value]bool{}
	for _, name := range mentioned(core.List(forms...)) {
		shared[name] = true
	}
	return shared
}

// declares reports whether SPECIAL, COMMON and ALIST mean anything in this code.
func (c *compiler) declares() bool { return c.code.Private && !c.code.Library }

func (c *compiler) local(name core.Value) *Local {
	for l := c.scope; l != nil && name.IsSymbol(); l = l.Outer {
		if l.Name == name {
			return l
		}
	}
	return nil
}

// slot returns how far down the stack the variable e is, or 0 if it is not there.
func (c *compiler) slot(e expr) int32 {
	if l := c.local(e.Value); l != nil && l.OnStack() {
		return int32(c.depth - l.Slot)
	}
	return 0
}

// specialCell returns the cell of e if that is a SPECIAL variable, or else NIL.
func (c *compiler) specialCell(e expr) core.Value {
	if l := c.local(e.Value); l != nil {
		return l.Cell
	}
	if !c.declares() || !e.IsSymbol() {
		return core.Nil
	}
	cell, _ := c.world.Declaration(e.Symbol())
	return cell
}

func (c *compiler) isAlist(e expr) bool {
	return c.declares() && e.Is("ALIST") && c.local(e.Value) == nil
}

// isLateName reports whether head is no variable, and so names a function that is yet to be defined.
func (c *compiler) isLateName(head expr) bool {
	if !c.declares() || !head.IsSymbol() || c.local(head.Value) != nil {
		return false
	}
	cell, common := c.world.Declaration(head.Symbol())
	return cell.IsNil() && !common
}
