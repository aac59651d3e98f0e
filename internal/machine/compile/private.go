// Code whose variables are private, as those of the 7090's compiled functions were:
// the built-ins that are written in Lisp, and what a dialect's COMPILE makes.
//
// The variables are on the stack. So such code puts nothing on the a-list, an interpreted
// RETURN passes through its PROGs, and a continuation that re-enters it finds them as they
// were. Private code is not a cache: it keeps the meaning that its source had when it was compiled.

package compile

import (
	"slices"

	"lisp15/internal/core"
	"lisp15/vcell"
)

// Local is a variable that private code binds.
type Local struct {
	Name   core.Value
	Slot   int         // where the value is pushed, counting up from 0 for the function's first argument
	Cell   core.Value  // for a SPECIAL variable, the cell that holds the value once it is bound
	Common *vcell.Cell // for a COMMON variable, the value cell, since the variable is bound on the a-list
	Outer  *Local
}

// OnStack reports whether the value of l stays in its Slot.
func (l *Local) OnStack() bool { return l.Cell.IsNil() && l.Common == nil }

// Private compiles a LAMBDA expression, or a DE without its first word. It returns nil if fn is malformed.
// The variable of a private lexpr has the list of the arguments, and not their number.
func Private(w World, name *core.Symbol, fn core.Value, library bool) *Code {
	c := newCompiler(w, fn)
	c.code.Name = name
	c.code.Library = library
	return c.private(nil)
}

// private compiles c.code.Source as private code. If the code is for a closure, a call
// pushes the values of the captured variables on top of the arguments.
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
	entry := c.bindAt(0, params, len(params)+len(captured), c.returning(), func(exit *Instr) *Instr {
		return c.sequence(body, dest{next: exit})
	})
	return c.code.finish(entry)
}

// block compiles a body in the scope of names, whose values are on top of the stack.
func (c *compiler) block(names []expr, d dest, body func(exit *Instr) *Instr) *Instr {
	return c.bindAt(c.depth, names, len(names), d, body)
}

// bindAt compiles a body in the scope of names, whose values are on the stack from slot upwards. The body must go to
// exit, which undoes the bindings, drops size values, and sends the body's value to d. There may be more values than names.
func (c *compiler) bindAt(slot int, names []expr, size int, d dest, body func(exit *Instr) *Instr) *Instr {
	outer := c.scope
	defer func() {
		c.scope = outer
		c.depth = slot
	}()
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
	exit := c.unbind(c.scope, outer, c.drop(size, d))
	entry := body(exit)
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
		args = append(args, expr{}) // a missing argument is NIL
	}
	entry := c.bindAt(base, names, len(args), d, func(exit *Instr) *Instr { return c.sequence(body, dest{next: exit}) })
	for i, arg := range slices.Backward(args) {
		c.depth = base + i
		entry = c.form(arg, dest{next: entry, push: true})
	}
	return entry
}

// closure compiles (FUNCTION fn). The closure gets copies of the private variables
// that it names, so a SETQ inside the closure is not seen outside it, nor the other way round.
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
	inner.code.Name = c.code.Name
	inner.code.Library = c.code.Library
	// The closure counts towards the same maxNesting and maxCells as the code around it.
	inner.nesting = c.nesting
	inner.code.read = c.code.read
	body := inner.private(captured)
	if body == nil {
		return c.quote(fn.Value, d)
	}
	entry := c.emit(Instr{Op: Close, N: int32(len(captured)), Body: body}, fn, d)
	for i, l := range slices.Backward(captured) {
		entry = c.emit(Instr{Op: Move, Slot: int32(c.depth + i - l.Slot)}, fn, dest{next: entry, push: true})
	}
	c.reach(c.depth + len(captured))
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

// walked returns the symbols in the parts of fn that a program expects to be compiled, but that are left to the walker.
// Those parts are LABEL, and our own special forms such as CATCH. The walker can see a variable only if it is COMMON.
func (c *compiler) walked(fn core.Value) map[core.Value]bool {
	var forms []core.Value
	core.Walk(fn, func(cell *core.Cell) {
		if form := cell.Car; c.declares() && form.IsCons() {
			role := c.headRole(form.Car())
			isOurSpecialForm := role.Addition && role.Special && role.Syntax != SyntaxIf
			if role.Syntax == SyntaxLabel || isOurSpecialForm {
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

// local returns the innermost private variable that has the given name, or nil.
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

// specialCell returns the cell of e if e is a SPECIAL variable, or else NIL.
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

// isAlist reports whether e is the name ALIST, in code where that stands for the current a-list.
func (c *compiler) isAlist(e expr) bool {
	return c.declares() && e.Is("ALIST") && c.local(e.Value) == nil
}

// isLateName reports whether head is neither a local nor a declared variable, in code that heeds
// declarations. Such a head must name a function, though the function may not be defined yet.
func (c *compiler) isLateName(head expr) bool {
	if !c.declares() || !head.IsSymbol() || c.local(head.Value) != nil {
		return false
	}
	cell, common := c.world.Declaration(head.Symbol())
	return cell.IsNil() && !common
}
