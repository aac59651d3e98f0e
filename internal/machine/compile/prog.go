// The program feature.

package compile

import (
	"slices"

	"lisp15/internal/core"
)

type prog struct {
	labels labels
	depth  int // of the stack between statements

	// A private PROG has no frame. So it is left by undoing what was bound, and going to exit.
	scope *Local
	exit  *Instr
	outer *prog
}

func (c *compiler) progForm(e expr, args []expr, d dest) *Instr {
	names, ok := c.variables(args[0])
	switch {
	case !ok:
		return nil
	case c.code.Private:
		return c.privateProg(e, names, args, d)
	}
	outer, in := c.prog, Instr{Op: Prog, Value: e.Value, Body: new(Code)}
	statements := func(end *Instr) *Instr {
		c.prog = &prog{depth: c.depth, scope: c.scope} // the depth goes on counting, so that Code.Stack covers the whole function
		return c.statements(e, args, c.quote(core.Nil, dest{next: end}))
	}
	if note, residual := c.notes[e.Value]; residual {
		in.Value, in.Else = note.prog, c.withNils(names, c.returning(), statements)
	} else {
		in.Body.Params, in.Else = c.cells(names), statements(c.returning().next)
	}
	if c.nesting == 1 && e.Value == c.code.Source {
		c.code.labels = c.prog.labels
	}
	c.prog = outer
	return c.emit(in, e, d)
}

func (c *compiler) privateProg(e expr, names, args []expr, d dest) *Instr {
	return c.withNils(names, d, func(exit *Instr) *Instr {
		c.prog = &prog{depth: c.depth, scope: c.scope, exit: exit, outer: c.prog}
		defer func() { c.prog = c.prog.outer }()
		return c.statements(e, args, c.quote(core.Nil, dest{next: exit}))
	})
}

// withNils is block for private variables that start as NIL.
func (c *compiler) withNils(names []expr, d dest, body func(exit *Instr) *Instr) *Instr {
	entry := c.block(names, d, body)
	for range names {
		entry = c.quote(core.Nil, dest{entry, true})
	}
	return entry
}

// statements compiles all but the first of the parts of the PROG e, and goes to end after the last.
func (c *compiler) statements(e expr, parts []expr, end *Instr) *Instr {
	jumps := make([]*Instr, len(parts))
	for i, s := range parts {
		if i > 0 && !s.IsCons() {
			jumps[i] = c.emit(Instr{Op: Jump, Value: s.Value}, s, dest{})
			c.prog.labels.add(jumps[i])
		}
	}
	for i, s := range slices.Backward(parts) {
		if !c.isFixed(e) {
			end = c.emit(Instr{Op: Statements, Value: s.cell, bypass: end}, s, dest{})
		}
		if jumps[i] != nil {
			jumps[i].Next = end
		} else if i > 0 {
			s.statement = true
			end = c.form(s, dest{next: end})
		}
	}
	return end
}

func (c *compiler) goForm(e expr, name core.Value) *Instr {
	for p := c.prog; p != nil; p = p.outer {
		if entry := p.labels.find(name); entry != nil {
			return c.backTo(p, entry)
		}
	}
	return c.emit(Instr{Op: Go, Value: name}, e, dest{})
}

func (c *compiler) returnForm(e, value expr) *Instr {
	switch {
	case c.prog == nil:
		return c.into(value, c.emit(Instr{Op: Leave}, e, dest{}))
	case c.code.Private:
		return c.form(value, dest{next: c.backTo(c.prog, c.prog.exit)})
	}
	return c.form(value, c.returning())
}

// backTo returns code that undoes all that was bound or pushed within a statement of p, and goes to next.
func (c *compiler) backTo(p *prog, next *Instr) *Instr {
	return c.unbind(c.scope, p.scope, c.drop(c.depth-p.depth, dest{next: next}))
}
