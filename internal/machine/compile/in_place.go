// Where the compiler meets the unfolder: compiling a call of a macro or a FEXPR in place.

package compile

import "lisp15/internal/core"

const (
	// Unfolding may take this many steps for one call. A piece of code may always take leastFuel.
	fuelForCall, leastFuel = 30_000, 500
	// maxCopies bounds how often one call is unfolded, since a macro may use an argument twice, and so on for those in it.
	maxCopies = 8
)

// Activation is a call that was unfolded. It has no frame, but a backtrace shows it all the same.
type Activation struct {
	Function  core.Value // NIL for a form that was given to EVAL
	Name      *core.Symbol
	Variables []core.Value // pairs, for those whose values are known; Indirect stands for the caller's a-list
	Caller    *Activation  // nil for the code's own
	CalledAt  core.Pos

	unbound *Unbound
}

// unfolding is the compiler's state for macros and FEXPRs.
type unfolding struct {
	fuel     int
	privates int
	makers   map[core.Value]*unfolder // of each cell that has been met; nil for the program's own
	copies   map[core.Value]int
	notes    map[core.Value]note // on each residual form

	syntaxRead map[core.Value]bool // the lists that readSyntax has been through

	within *Activation
	site   core.Pos // of the call of a macro, for the cells that it made
}

type note struct {
	within *Activation
	conses int        // that the cons counter is to count first
	prog   core.Value // that it is the residue of
}

// expansion is what takes the place of a call.
type expansion struct {
	form   core.Value
	conses int
}

// unfold returns the expansion of a macro, or the residue of a FEXPR. If it cannot, the code does not depend on the attempt.
func (c *compiler) unfold(form core.Value, at core.Pos, role Role) (_ expansion, ok bool) {
	if c.makers == nil {
		c.makers, c.copies, c.notes = map[core.Value]*unfolder{}, map[core.Value]int{}, map[core.Value]note{}
		c.fuel = max(c.world.Fuel(0), leastFuel)
	}
	read, unfolded, fuel, spare := len(c.code.read), len(c.code.unfolded), c.fuel, max(c.fuel-fuelForCall, 0)
	c.fuel -= spare
	defer func() {
		c.fuel += spare
		if trouble := recover(); trouble != nil && trouble != (refusal{}) {
			panic(trouble)
		} else if !ok {
			c.world.Fuel(fuel - c.fuel)
			for _, r := range c.code.read[read:] {
				delete(c.makers, r.cell.Value())
			}
			c.code.read, c.code.unfolded = c.code.read[:read], c.code.unfolded[:unfolded]
		}
	}()
	u, x := &unfolder{compiler: c}, context{call: c.within}
	c.copies[form]++
	require(c.copies[form] <= maxCopies)
	u.source(form.Car().Symbol())
	u.given(form)
	t := u.invoke(form, at, role, x)
	if role.Defined {
		return expansion{form: u.seal(t, x)}, true
	}
	require(t.kind == known && u.residues == 0)
	u.keepsItsCells(t.Value)
	return expansion{t.Value, u.conses}, true
}

// inPlace compiles the call e of a macro or a FEXPR, by giving compile what takes its place. It returns nil if nothing can.
func (c *compiler) inPlace(e expr, role Role, compile func(expr) *Instr) *Instr {
	if c.code.Private {
		return nil
	}
	x, ok := c.unfold(e.Value, e.at, role)
	if !ok {
		return nil
	}
	defer func(site core.Pos) { c.site = site }(c.site)
	c.site = e.at
	if role.Defined {
		c.site, e.at, e.statement = 0, 0, false
	} else {
		c.world.Expanded(e.Value, x.form)
	}
	e.Value, e.cell = x.form, core.List(x.form)
	return c.tally(x.conses, e, compile(e))
}

// expanded is inPlace for a built-in macro, which needs no unfolding and so no fuel.
func (c *compiler) expanded(e expr, compile func(expr) *Instr) *Instr {
	form, _, ok := c.world.Fold(e.Car().Symbol(), []core.Value{e.Value})
	if !c.readSyntax(e.Value, 0) || !ok {
		return nil
	}
	c.world.Expanded(e.Value, form)
	defer func(site core.Pos) { c.site = site }(c.site)
	c.site, e.Value, e.cell = e.at, form, core.List(form)
	return compile(e)
}

// readSyntax notes that the code depends on all the cells of a built-in macro's form, apart from those of constants,
// since a pattern of variables may be of any depth. It reports false if there are too many.
func (c *compiler) readSyntax(form core.Value, depth int) bool {
	if !form.IsCons() {
		return true
	}
	if depth == 1 {
		c.headRole(form.Car()) // SETF asks whether its place is a macro
	}
	if depth > 0 && c.syntaxRead[form] { // it is within a macro's form that has been read already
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

func (c *compiler) isResidual(e expr) bool {
	_, noted := c.notes[e.Value]
	return noted
}
