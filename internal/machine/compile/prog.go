// The program feature.

package compile

import (
	"slices"

	"lisp15/internal/core"
)

// prog is a PROG that is being compiled.
type prog struct {
	labels labels
	depth  int    // the depth of the stack between statements
	scope  *Local // the private variables between statements

	// A PROG in private code has no frame. So RETURN undoes what was bound, and goes to exit, and
	// GO can jump straight to a label of an outer PROG. For any other PROG these fields are nil.
	exit  *Instr
	outer *prog
}

// progForm compiles the PROG e. The first of args is its list of variables.
func (c *compiler) progForm(e expr, args []expr, d dest) *Instr {
	names, ok := c.variables(args[0])
	switch {
	case !ok:
		return nil
	case c.code.Private:
		return c.privateProg(e, names, args, d)
	}
	outer := c.prog
	in := Instr{Op: Prog, Value: e.Value, Body: new(Code)}
	statements := func(end *Instr) *Instr {
		c.prog = &prog{depth: c.depth, scope: c.scope} // the depth goes on counting, so that Code.Stack covers the whole function
		return c.statements(e, args, c.quote(core.Nil, dest{next: end}))
	}
	if note, residual := c.notes[e.Value]; residual {
		in.Value = note.prog // a GO from elsewhere looks for its label in the PROG as it was written
		in.Else = c.withNils(names, c.returning(), statements)
	} else {
		in.Body.Params = c.cells(names)
		in.Else = statements(c.returning().next)
	}
	isWholeCode := c.nesting == 1 && e.Value == c.code.Source
	if isWholeCode { // the walker may enter this PROG at a label
		c.code.labels = c.prog.labels
	}
	c.prog = outer
	return c.emit(in, e, d)
}

// privateProg compiles a PROG in private code, which needs no Prog instruction because it has no frame.
func (c *compiler) privateProg(e expr, names, args []expr, d dest) *Instr {
	return c.withNils(names, d, func(exit *Instr) *Instr {
		c.prog = &prog{depth: c.depth, scope: c.scope, exit: exit, outer: c.prog}
		defer func() { c.prog = c.prog.outer }()
		return c.statements(e, args, c.quote(core.Nil, dest{next: exit}))
	})
}

// withNils compiles a body in the scope of private variables that start as NIL.
func (c *compiler) withNils(names []expr, d dest, body func(exit *Instr) *Instr) *Instr {
	entry := c.block(names, d, body)
	for range names {
		entry = c.quote(core.Nil, dest{next: entry, push: true})
	}
	return entry
}

// statements compiles the statements of the PROG e, and goes to end after the last. The first of parts is the
// list of variables. The Jump for each label is made first, because a GO may lead either forwards or backwards.
func (c *compiler) statements(e expr, parts []expr, end *Instr) *Instr {
	jumps := make([]*Instr, len(parts))
	for i, s := range parts {
		if i > 0 && !s.IsCons() {
			jumps[i] = c.emit(Instr{Op: Jump, Value: s.Value}, s, dest{})
			c.prog.labels.add(jumps[i])
		}
	}
	for i, s := range slices.Backward(parts) {
		if !c.isFixed(e) { // once the code is handed back, the walker does the statements after s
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

// goForm compiles GO as a plain jump if the label is in c.prog or its outer PROGs. Any other label is found at run time.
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
