// The special forms, apart from the program feature.

package compile

import (
	"lisp15/internal/core"
	"lisp15/vcell"
)

// specialForm returns the compiler of the named built-in special form, or nil.
func specialForm(name string) func(*compiler, expr, []expr, dest) *Instr {
	switch name {
	case "QUOTE":
		return (*compiler).quoteForm
	case "COND":
		return func(c *compiler, e expr, args []expr, d dest) *Instr {
			return c.cond(args, d, c.unsatisfied(e))
		}
	case "IF":
		return func(c *compiler, e expr, args []expr, d dest) *Instr {
			return c.ifForm(e, args, d, c.unsatisfied(e))
		}
	case "AND", "OR":
		return func(c *compiler, _ expr, args []expr, d dest) *Instr {
			yes, no := c.truthValues(d)
			return c.connective(name == "AND", args, yes, no)
		}
	case "FUNCTION":
		return (*compiler).function
	case "LABEL":
		return (*compiler).label
	case "SETQ":
		return (*compiler).setq
	case "CSETQ":
		return (*compiler).csetq
	case "PROG":
		return (*compiler).progForm
	case "GO":
		return (*compiler).goForm
	case "RETURN":
		return (*compiler).returnForm
	}
	return nil
}

func (c *compiler) quoteForm(e expr, args []expr, d dest) *Instr {
	if len(args) == 0 {
		return c.malformed(e, "(QUOTE x)")
	}
	return c.quote(args[0].Value, d)
}

func (c *compiler) truthValues(d dest) (yes, no *Instr) {
	return c.quote(c.world.True(), d), c.quote(core.Nil, d)
}

// Unsatisfied is the message of error A3.
const Unsatisfied = "conditional unsatisfied: no test was true"

func (c *compiler) unsatisfied(e expr) *Instr { return c.fail(e, "A3", Unsatisfied) }

// cond compiles clauses, going to otherwise if none applies.
func (c *compiler) cond(clauses []expr, d dest, otherwise *Instr) *Instr {
	for i := len(clauses) - 1; i >= 0; i-- {
		parts, ok := c.list(clauses[i].Value)
		switch n := len(parts); {
		case !ok || n == 0:
			otherwise = c.malformed(clauses[i], "a COND clause, (test form ...)")
		case n == 1:
			keep := c.emit(Instr{Op: Move}, parts[0], d)
			otherwise = c.into(parts[0], c.emit(Instr{Op: Test, Else: otherwise}, parts[0], dest{next: keep}))
		default:
			otherwise = c.test(parts[0], c.sequence(parts[1:], d), otherwise)
		}
	}
	return otherwise
}

// ifForm compiles Appendix I's (IF a THEN b ELSE c), whose THEN and ELSE may be left out.
func (c *compiler) ifForm(e expr, args []expr, d dest, otherwise *Instr) *Instr {
	switch {
	case len(args) == 5 && args[1].Is("THEN") && args[3].Is("ELSE"):
		args = []expr{args[0], args[2], args[4]}
	case len(args) == 3 && args[1].Is("THEN"):
		args = []expr{args[0], args[2]}
	}
	if len(args) == 3 {
		otherwise = c.form(args[2], d)
	} else if len(args) != 2 {
		return c.malformed(e, "(IF test THEN form ELSE form)")
	}
	return c.test(args[0], c.form(args[1], d), otherwise)
}

func (c *compiler) function(e expr, args []expr, d dest) *Instr {
	switch {
	case len(args) == 0:
		return c.malformed(e, "(FUNCTION fn)")
	case c.code.Private:
		return c.closure(args[0], d)
	}
	return c.emit(Instr{Op: Function, Value: args[0].Value}, e, d)
}

// label compiles a LABEL that stands where a form should, as a functional argument.
func (c *compiler) label(e expr, _ []expr, d dest) *Instr {
	return c.emit(Instr{Op: Function, Value: e.Value}, e, d)
}

func (c *compiler) setq(e expr, args []expr, d dest) *Instr {
	if len(args) != 2 || !args[0].IsSymbol() {
		return c.malformed(e, "(SETQ variable form)")
	}
	if slot := c.local(args[0]); slot >= 0 {
		return c.into(args[1], c.emit(Instr{Op: SetLocal, N: int32(c.depth - slot)}, e, d))
	}
	c.world.Binds(args[0].Symbol())
	in := Instr{Op: Setq, Var: vcell.Of(args[0].Value)}
	if c.prog != nil && c.prog.statement == e.Value {
		in.N = 1
	}
	return c.into(args[1], c.emit(in, e, d))
}

func (c *compiler) csetq(e expr, args []expr, d dest) *Instr {
	if len(args) != 2 {
		return c.malformed(e, "(CSETQ name form)")
	}
	c.depth++
	value := c.into(args[1], c.emit(Instr{Op: Call, Name: c.world.Original("CSET"), N: 2}, e, d))
	c.depth--
	return c.quote(args[0].Value, dest{value, true})
}
