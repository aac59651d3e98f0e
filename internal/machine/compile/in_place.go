// Where the compiler meets the unfolder: compiling a call of a macro or a FEXPR in place.

package compile

import "lisp15/internal/core"

const (
	// fuelForCall is the most steps that unfolding may take for one call.
	fuelForCall = 30_000
	// leastFuel is how many steps a piece of code may take, however much fuel has been wasted before.
	leastFuel = 500
	// maxCopies bounds how often one call is unfolded. A macro may use an argument twice,
	// and so may each macro inside that argument, so the copies could grow exponentially.
	maxCopies = 8
)

// Activation is a call that was unfolded. The call has no frame, but a backtrace shows it all the same.
type Activation struct {
	Function  core.Value // NIL for a form that was given to EVAL
	Name      *core.Symbol
	Variables []core.Value // a pair for each argument that is known; the value Indirect stands for the caller's a-list
	Caller    *Activation  // nil if the call is written in the compiled code itself
	CalledAt  core.Pos

	unbound *Unbound // for a form that was given to EVAL inside an unfolded PROG
}

// unfolding is the compiler's state for macros and FEXPRs. It lasts for all the calls in one piece of code.
type unfolding struct {
	fuel     int                      // how many more steps unfolding may take
	privates int                      // how many private variables applyLambda has invented
	makers   map[core.Value]*unfolder // which unfolder made each cell that has been met; nil for the program's own cells
	copies   map[core.Value]int       // how often each call has been unfolded
	notes    map[core.Value]note      // a note for each residual form

	syntaxRead map[core.Value]bool // the lists that readSyntax has been through

	within *Activation // the unfolded call whose residue is being compiled
	site   core.Pos    // where the macro being compiled was called, since the cells that it made have no position
}

// note is what the unfolder tells the compiler about a residual form.
type note struct {
	within *Activation // the call that the form is part of
	conses int         // how many conses to count before the form runs
	prog   core.Value  // for a residual PROG, the PROG as it was written
}

// expansion is the form that takes the place of a call, and how many conses to count before the form runs.
type expansion struct {
	form   core.Value
	conses int
}

// unfold returns the expansion of a macro, or the residue of a FEXPR. It reports false if the call
// is refused, and then the code does not depend on anything that the attempt has read.
func (c *compiler) unfold(form core.Value, at core.Pos, role Role) (_ expansion, ok bool) {
	if c.makers == nil {
		c.makers = map[core.Value]*unfolder{}
		c.copies = map[core.Value]int{}
		c.notes = map[core.Value]note{}
		c.fuel = max(c.world.Fuel(0), leastFuel)
	}
	readBefore := len(c.code.read)
	unfoldedBefore := len(c.code.unfolded)
	fuelBefore := c.fuel
	heldBack := max(c.fuel-fuelForCall, 0)
	c.fuel -= heldBack
	defer func() {
		c.fuel += heldBack
		trouble := recover()
		if trouble != nil && trouble != (refusal{}) {
			panic(trouble)
		}
		if !ok {
			c.world.Fuel(fuelBefore - c.fuel)
			c.forget(readBefore, unfoldedBefore)
		}
	}()

	u := &unfolder{compiler: c}
	x := context{call: c.within}
	c.copies[form]++
	require(c.copies[form] <= maxCopies)
	u.source(form.Car().Symbol())
	u.given(form)
	t := u.invoke(form, at, role, x)
	if role.Defined { // a FEXPR
		return expansion{form: u.seal(t, x)}, true
	}
	require(t.kind == known && u.residues == 0) // a macro may leave nothing for run time but its expansion
	u.keepsItsCells(t.Value)
	return expansion{form: t.Value, conses: u.conses}, true
}

// forget cuts the lists of cells and of definitions that the code depends on back to the given lengths.
func (c *compiler) forget(read, unfolded int) {
	for _, r := range c.code.read[read:] {
		delete(c.makers, r.cell.Value())
	}
	c.code.read = c.code.read[:read]
	c.code.unfolded = c.code.unfolded[:unfolded]
}

// inPlace unfolds the call e of a macro or a FEXPR, and gives compile the form that takes its place.
// It returns nil if the call cannot be unfolded.
func (c *compiler) inPlace(e expr, role Role, compile func(expr) *Instr) *Instr {
	if c.code.Private {
		return nil
	}
	x, ok := c.unfold(e.Value, e.at, role)
	if !ok {
		return nil
	}
	defer func(site core.Pos) { c.site = site }(c.site)
	if role.Defined { // a FEXPR's residue stands for its body, so it has neither the position of the call nor its place in a PROG
		c.site = 0
		e.at = 0
		e.statement = false
	} else {
		c.site = e.at
		c.world.Expanded(e.Value, x.form)
	}
	e.Value = x.form
	e.cell = core.List(x.form)
	return c.tally(x.conses, e, compile(e))
}

// expanded is inPlace for a built-in macro, which needs no unfolding and so no fuel.
func (c *compiler) expanded(e expr, compile func(expr) *Instr) *Instr {
	form, _, ok := c.world.Fold(e.Car().Symbol(), []core.Value{e.Value})
	allRead := c.readSyntax(e.Value, 0)
	if !allRead || !ok {
		return nil
	}
	c.world.Expanded(e.Value, form)
	defer func(site core.Pos) { c.site = site }(c.site)
	c.site = e.at
	e.Value = form
	e.cell = core.List(form)
	return compile(e)
}

// readSyntax notes that the code depends on all the cells of a built-in macro's form, except for quoted data. The macro
// may have looked at any of them, since a pattern of variables can be of any depth. It reports false if there are too many.
func (c *compiler) readSyntax(form core.Value, depth int) bool {
	if !form.IsCons() {
		return true
	}
	if depth == 1 {
		c.headRole(form.Car()) // SETF asks whether its place is a macro
	}
	if depth > 0 && c.syntaxRead[form] { // the form is part of an outer macro's form, which has been read already
		return true
	}
	if depth > maxNesting || len(c.code.read) > maxCells {
		return false
	}
	parts, _ := c.list(form)
	for _, part := range parts {
		if !form.Car().Is("QUOTE") && !c.readSyntax(part.Value, depth+1) {
			return false
		}
	}
	if c.syntaxRead == nil {
		c.syntaxRead = map[core.Value]bool{}
	}
	c.syntaxRead[form] = true
	return true
}

// tally returns code that counts the conses that were made at compile time, and goes to next.
func (c *compiler) tally(conses int, e expr, next *Instr) *Instr {
	if conses == 0 {
		return next
	}
	return c.emit(Instr{Op: Tally, N: int32(conses)}, e, dest{next: next})
}

// isResidual reports whether the unfolder built the form e.
func (c *compiler) isResidual(e expr) bool {
	_, noted := c.notes[e.Value]
	return noted
}
