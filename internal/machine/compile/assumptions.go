// What code assumes, and what becomes of the code when an assumption stops being true.

package compile

import "lisp15/internal/core"

type (
	reading struct {
		cell     *core.Cell
		car, cdr core.Value
	}
	assumption struct {
		symbol *core.Symbol
		role   Role
	}
	definition struct {
		name   *core.Symbol
		source core.Value
	}
)

// Changed reports whether the lists that c was compiled from have been altered, or are no longer the definitions that they were.
// It marks their cells, so that the next RPLACA or RPLACD of one is noticed.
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

// Outdated reports whether a symbol in c has taken on another role, or anything else that c assumes is no longer so.
func (c *Code) Outdated(w World) bool {
	for _, a := range c.assumed {
		if w.Role(a.symbol) != a.role {
			return true
		}
	}
	return c.stepping && w.HasContinuations()
}

// HandBack leaves to the walker, for good, each form in c that has not begun.
func (c *Code) HandBack() {
	for _, in := range c.Instrs {
		in.Next, in.Else = in.next, in.orElse
	}
	c.Entry, c.labels, c.read, c.assumed, c.unfolded = nil, labels{}, nil, nil, nil
}

// HandedBack reports whether HandBack has been called.
func (c *Code) HandedBack() bool { return c.Entry == nil }

// finish links the instructions, bypassing the walker.
func (c *Code) finish(entry *Instr) *Code {
	for _, in := range c.Instrs {
		in.next, in.orElse = in.Next, in.Else
	}
	for _, in := range c.Instrs {
		in.Next, in.Else = in.Next.bypassed(), in.Else.bypassed()
	}
	c.Entry = entry.bypassed()
	if c.Private {
		c.read, c.assumed = nil, nil
	}
	return c
}

func (in *Instr) bypassed() *Instr {
	for in != nil && in.bypass != nil {
		in = in.bypass
	}
	return in
}
