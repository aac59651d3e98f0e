// What code assumes, and what becomes of the code when an assumption stops being true.

package compile

import "lisp15/internal/core"

// reading is a cell that the compiler has read, with what the cell held then.
type reading struct {
	cell     *core.Cell
	car, cdr core.Value
}

// assumption is the role that a symbol had when the code was compiled.
type assumption struct {
	symbol *core.Symbol
	role   Role
}

// definition is a function, a FEXPR or a macro that was unfolded into the code.
type definition struct {
	name   *core.Symbol
	source core.Value
}

// Changed reports whether a cell that c was compiled from has been altered, or a definition that was unfolded
// into c has been replaced. It also marks the cells, so that the next RPLACA or RPLACD of one begins a new epoch.
func (c *Code) Changed(w World) bool {
	for _, d := range c.unfolded {
		if w.Source(d.name) != d.source {
			return true
		}
	}
	for _, r := range c.read {
		if r.cell.Car != r.car || r.cell.Cdr != r.cdr {
			return true
		}
		r.cell.Marks |= core.Watched
	}
	return false
}

// Outdated reports whether a symbol in c has taken on another role, or the program has made a continuation that c cannot allow for.
func (c *Code) Outdated(w World) bool {
	for _, a := range c.assumed {
		if w.Role(a.symbol) != a.role {
			return true
		}
	}
	return c.noContinuations && w.HasContinuations()
}

// HandBack leaves to the walker each form in c that has not yet begun. Calls of c that are in
// progress can still finish, but c can never be entered again.
func (c *Code) HandBack() {
	for _, in := range c.Instrs {
		in.Next = in.next
		in.Else = in.orElse
	}
	c.Entry = nil
	c.labels = labels{}
	c.read = nil
	c.assumed = nil
	c.unfolded = nil
}

// HandedBack reports whether HandBack has been called.
func (c *Code) HandedBack() bool { return c.Entry == nil }

// finish makes every link bypass the instructions that call the walker, and keeps the original links for HandBack.
func (c *Code) finish(entry *Instr) *Code {
	for _, in := range c.Instrs {
		in.next = in.Next
		in.orElse = in.Else
	}
	for _, in := range c.Instrs {
		in.Next = in.Next.bypassed()
		in.Else = in.Else.bypassed()
	}
	c.Entry = entry.bypassed()
	if c.Private { // private code is not a cache, so it is never handed back
		c.read = nil
		c.assumed = nil
	}
	return c
}

func (in *Instr) bypassed() *Instr {
	for in != nil && in.bypass != nil {
		in = in.bypass
	}
	return in
}
