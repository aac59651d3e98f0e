// The program feature.

package compile

import "lisp15/internal/core"

type prog struct {
	body  *Code
	depth int  // of the stack between statements
	exit  dest // library code only: where RETURN's value goes

	statement core.Value // the one being compiled
}

func (c *compiler) progForm(e expr, args []expr, d dest) *Instr {
	if len(args) == 0 {
		return c.malformed(e, "(PROG (variable ...) statement ...)")
	}
	defer func(outer *prog, depth int) { c.prog, c.depth = outer, depth }(c.prog, c.depth)
	if c.code.Private {
		return c.privateProg(args, d)
	}
	vars, ok := c.variables(args[0].Value)
	if !ok {
		return c.malformed(e, "(PROG (variable ...) statement ...), where each variable is an atomic symbol")
	}
	// The depth goes on counting, so that Code.Stack covers the whole function.
	c.prog = &prog{body: &Code{Params: vars}, depth: c.depth}
	first := c.statements(args[1:], c.quote(core.Nil, c.returning()))
	return c.emit(Instr{Op: Prog, Body: c.prog.body, Else: first}, e, d)
}

// statements compiles the body of c.prog, which goes to end after the last.
func (c *compiler) statements(body []expr, end *Instr) *Instr {
	entries := make([]*Instr, len(body))
	c.prog.body.labels = map[core.Value]*Instr{}
	for i, s := range body {
		if !s.IsCons() {
			entries[i] = c.emit(Instr{Op: Jump}, s, dest{})
			if c.prog.body.Label(s.Value) == nil {
				c.prog.body.labels[s.Value] = entries[i]
			}
		}
	}
	for i := len(body) - 1; i >= 0; i-- {
		if entries[i] != nil {
			entries[i].Next = end
		} else {
			c.prog.statement = body[i].Value
			end = c.statement(body[i], dest{next: end})
		}
	}
	return end
}

// statement compiles a form whose value is ignored. A COND there, but not one inside it, may run out of clauses.
func (c *compiler) statement(e expr, d dest) *Instr {
	if !e.Car().Is("COND") && !e.Car().Is("IF") {
		return c.form(e, d)
	}
	parts, ok := c.list(e.Value)
	switch name := c.builtin(parts[0]); {
	case ok && name == "COND":
		return c.cond(parts[1:], d, d.next)
	case ok && name == "IF":
		return c.ifForm(e, parts[1:], d, d.next)
	}
	entry := c.form(e, d)
	if ok && entry.Op == Head && entry.Value == e.Value { // the program has a variable IF, which may or may not hide ours
		entry.Body = &Code{Entry: c.ifForm(e, parts[1:], d, d.next)}
	}
	return entry
}

func (c *compiler) goForm(e expr, args []expr, _ dest) *Instr {
	if len(args) != 1 {
		return c.fail(e, "A6", "expected (GO label)")
	}
	if c.prog != nil {
		if entry := c.prog.body.Label(args[0].Value); entry != nil {
			return c.drop(c.depth-c.prog.depth, dest{next: entry})
		}
	}
	return c.emit(Instr{Op: Go, Value: args[0].Value}, e, dest{})
}

// drop returns code that takes n values off the stack, and leaves the accumulator for d.
func (c *compiler) drop(n int, d dest) *Instr {
	if n == 0 && !d.push {
		return d.next
	}
	return c.emit(Instr{Op: Jump, N: int32(n)}, expr{}, d)
}

func (c *compiler) returnForm(e expr, args []expr, _ dest) *Instr {
	value := expr{}
	if len(args) > 1 {
		return c.fail(e, "F2", "RETURN takes 1 argument")
	} else if len(args) == 1 {
		value = args[0]
	}
	switch {
	case c.prog == nil:
		return c.into(value, c.emit(Instr{Op: Leave}, e, dest{}))
	case c.code.Private:
		return c.form(value, dest{next: c.drop(c.depth-c.prog.depth, c.prog.exit)})
	}
	return c.form(value, c.returning())
}
