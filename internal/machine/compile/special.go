// The special forms, apart from the program feature. A method that returns nil leaves its form to the walker.

package compile

import (
	"slices"

	"lisp15/internal/core"
)

// special compiles the special form e. It returns nil if e is malformed, or is not a form that is compiled in place.
func (c *compiler) special(syntax Syntax, e expr, args []expr, d dest) *Instr {
	n := len(args)
	switch {
	case syntax == SyntaxCond:
		return c.cond(e, args, d)
	case syntax == SyntaxIf:
		return c.ifForm(e, d)
	case (syntax == SyntaxAnd || syntax == SyntaxOr) && c.rules.ValuedConnectives && n > 0:
		return c.valuedConnective(syntax == SyntaxAnd, args, d)
	case syntax == SyntaxAnd || syntax == SyntaxOr:
		yes, no := c.truthValues(d)
		return c.connective(syntax == SyntaxAnd, args, yes, no)
	case syntax == SyntaxFunction && n > 0:
		return c.function(e, args[0], d)
	case syntax == SyntaxSetq && c.rules.SetqTakes(n):
		return c.setqs(e, args, d)
	case syntax == SyntaxCsetq && n == 2:
		return c.csetq(e, args[0], args[1], d)
	case syntax == SyntaxProg && n > 0:
		return c.progForm(e, args, d)
	case syntax == SyntaxGo && n == 1 && !args[0].IsCons():
		return c.goForm(e, args[0].Value)
	case syntax == SyntaxReturn && n == 0:
		return c.returnForm(e, expr{Value: core.Nil, cell: core.List(core.Nil)})
	case syntax == SyntaxReturn && n == 1:
		return c.returnForm(e, args[0])
	case syntax == SyntaxSelect && n >= 2:
		return c.selectForm(e, args, d)
	case syntax == SyntaxCatch && n >= 2 && !c.code.Private:
		return c.catch(e, args[0], args[1:], d)
	case syntax == SyntaxProg2 && n == 2, syntax == SyntaxProgn && n > 0:
		return c.sequence(args, d)
	}
	return nil
}

// runOut compiles what the conditional e does when no test is true.
func (c *compiler) runOut(e expr, d dest) *Instr {
	switch {
	case e.statement:
		return d.next
	case c.rules.CondMayRunOut:
		return c.quote(core.Nil, d)
	}
	return c.emit(Instr{Op: NoClause, Value: e.Value}, e, dest{})
}

func (c *compiler) cond(e expr, clauses []expr, d dest) *Instr {
	otherwise := c.runOut(e, d)
	for _, clause := range slices.Backward(clauses) {
		parts, ok := c.list(clause.Value)
		switch {
		case !ok || len(parts) == 0:
			return nil
		case len(parts) == 1:
			otherwise = c.unlessNil(parts[0], d, otherwise)
		default:
			otherwise = c.test(parts[0], c.sequence(parts[1:], d), otherwise)
		}
	}
	return otherwise
}

// unlessNil sends the value of e to d, or goes to otherwise if the value is NIL.
func (c *compiler) unlessNil(e expr, d dest, otherwise *Instr) *Instr {
	keep := c.emit(Instr{Op: Move}, e, d)
	return c.into(e, c.emit(Instr{Op: Test, Else: otherwise}, e, dest{next: keep}))
}

// valuedConnective compiles AND, or else OR, under the rule ValuedConnectives.
func (c *compiler) valuedConnective(and bool, args []expr, d dest) *Instr {
	tests := args[:len(args)-1]
	entry := c.form(args[len(args)-1], d)
	if and {
		return c.connective(and, tests, entry, c.quote(core.Nil, d))
	}
	for _, test := range slices.Backward(tests) {
		entry = c.unlessNil(test, d, entry)
	}
	return entry
}

// IfParts returns the cells of the parts of Appendix I's (IF a THEN b ELSE c), whose THEN and ELSE may be left out.
// If the form has no ELSE part, otherwise is nil. If the form is malformed, all three results are nil.
func IfParts(form core.Value) (test, then, otherwise *core.Cell) {
	var cells [5]*core.Cell
	n := 0
	rest := form.Cdr()
	for ; rest.IsCons() && n < len(cells); rest = rest.Cdr() {
		cells[n] = rest.Cell()
		n++
	}
	switch {
	case !rest.IsNil(): // the form is dotted, or too long
	case n == 5 && cells[1].Car.Is("THEN") && cells[3].Car.Is("ELSE"), n == 3 && cells[1].Car.Is("THEN"):
		return cells[0], cells[2], cells[4]
	case n == 2 || n == 3:
		return cells[0], cells[1], cells[2]
	}
	return nil, nil, nil
}

func (c *compiler) ifForm(e expr, d dest) *Instr {
	part := func(cell *core.Cell) expr { return expr{Value: cell.Car, at: cell.Pos, cell: cell.Value()} }
	test, then, otherwise := IfParts(e.Value)
	switch {
	case test == nil:
		return nil
	case otherwise == nil:
		return c.test(part(test), c.form(part(then), d), c.runOut(e, d))
	default:
		return c.test(part(test), c.form(part(then), d), c.form(part(otherwise), d))
	}
}

// selectForm compiles SELECT. The key stays on the stack, as a private variable, until a clause is chosen.
func (c *compiler) selectForm(e expr, args []expr, d dest) *Instr {
	key := expr{Value: c.world.Original("the key").Value()}
	equal := expr{Value: c.world.Original("EQUAL").Value()}
	chosen := func(form expr) *Instr { return c.drop(1, dest{next: c.form(form, d)}) }
	otherwise := chosen(args[len(args)-1])
	for _, clause := range slices.Backward(args[1 : len(args)-1]) {
		parts, ok := c.list(clause.Value)
		if !ok || len(parts) < 2 {
			return nil
		}
		yes := chosen(parts[1])
		c.scope = &Local{Name: key.Value, Slot: c.depth, Outer: c.scope}
		c.depth++
		otherwise = c.inline(Instr{Op: Equal, N: 2, Else: otherwise}, e, equal, []expr{key, parts[0]}, dest{next: yes})
		c.depth--
		c.scope = c.scope.Outer
	}
	return c.form(args[0], dest{next: otherwise, push: true})
}

func (c *compiler) catch(e, tag expr, body []expr, d dest) *Instr {
	outer := c.prog
	c.prog = nil // a GO or a RETURN in the body must leave the frames of the CATCH, so it cannot be a plain jump
	first := c.sequence(body, c.returning())
	c.prog = outer
	return c.into(tag, c.emit(Instr{Op: Catch, Else: first}, e, d))
}

func (c *compiler) function(e, fn expr, d dest) *Instr {
	if c.code.Private {
		return c.closure(fn, d)
	}
	return c.emit(Instr{Op: Function, Value: fn.Value}, e, d)
}

// isFunction reports whether e is (FUNCTION fn), and would capture the environment.
func (c *compiler) isFunction(e expr) bool {
	return !c.code.Private && e.IsCons() && e.Cdr().IsCons() && c.headRole(e.Car()).Syntax == SyntaxFunction
}

// downward compiles a FUNCTION that will be called only where it is written, and so need capture nothing.
func (c *compiler) downward(e, _ expr, args []expr, d dest) *Instr {
	in := Instr{Op: Function, Value: args[0].Value}
	if args[0].IsSymbol() || args[0].IsCons() && args[0].Car().Is("LAMBDA") {
		in.N = 1 // the function itself will do in place of a FUNARG
	}
	return c.emit(in, e, d)
}

// SetqTakes reports whether SETQ may have n arguments.
func (r *Rules) SetqTakes(n int) bool { return n == 2 || r.FreeSetq && n > 0 && n%2 == 0 }

// setqs compiles a SETQ of any number of pairs.
func (c *compiler) setqs(e expr, args []expr, d dest) *Instr {
	for i := len(args) - 2; i >= 0; i -= 2 {
		if !args[i].IsSymbol() {
			return nil
		}
		d = dest{next: c.setq(e, args[i], args[i+1], d)}
	}
	return d.next
}

func (c *compiler) setq(e, name, value expr, d dest) *Instr {
	in := Instr{Op: Setq, Statement: e.statement}
	if slot := c.slot(name); slot != 0 {
		in.Op = SetLocal
		in.N = slot
	} else if cell := c.specialCell(name); !cell.IsNil() {
		in.Op = Store
		in.Value = cell
	} else {
		in.Var = c.world.Variable(name.Value)
	}
	return c.into(value, c.emit(in, e, d))
}

// csetq compiles CSETQ as a call of CSET.
func (c *compiler) csetq(e, name, value expr, d dest) *Instr {
	c.depth++
	entry := c.into(value, c.emit(Instr{Op: Call, Name: c.world.Original("CSET"), N: 2}, e, d))
	c.depth--
	return c.quote(name.Value, dest{next: entry, push: true})
}

// HasOneVariable reports whether fn is a list such as (LAMBDA (x) ...).
func HasOneVariable(fn core.Value) bool {
	return fn.IsCons() && fn.Cdr().IsCons() && fn.Cdr().Car().IsCons() && fn.Cdr().Car().Cdr().IsNil()
}
