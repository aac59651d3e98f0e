// Built-in functions that have instructions of their own.

package compile

import "lisp15/internal/core"

// PathBits returns the Bits of a chain of As and Ds, such as CADR has: from the lowest, 1 for CDR, under a leading 1.
// It returns 0 for one that is too long.
func PathBits(path string) uint32 {
	if len(path) >= 32 {
		return 0
	}
	bits := uint32(1)
	for _, letter := range path {
		bits <<= 1
		if letter == 'D' {
			bits |= 1
		}
	}
	return bits
}

// Does reports whether in does in line what a built-in compiles to.
func (in *Instr) Does(builtin Inline) bool {
	same, ok := primitive(builtin, int(in.N))
	return ok && same.Op == in.Op && same.Bits == in.Bits
}

// primitive returns the instruction for a call of a built-in with n arguments, if there is one.
func primitive(builtin Inline, n int) (Instr, bool) {
	in := Instr{Op: builtin.Op, Bits: builtin.Bits, N: int32(n)}
	if wider := ops[in.Op].wider; wider.takes(n) {
		in.Op = wider
	}
	tooLong := in.Op == Path && in.Bits == 0
	return in, in.Op.takes(n) && !tooLong
}

// inline compiles a call of a primitive. A second argument that is a constant or a variable skips the stack.
func (c *compiler) inline(in Instr, e, head expr, args []expr, d dest) *Instr {
	in.Name = head.Symbol()
	if len(args) == 2 && in.Op != List {
		// If the first argument does anything, it may give T or F another value.
		v, known := c.literal(args[1])
		known = known && !(args[1].IsSymbol() && args[0].IsCons())
		switch second := args[1]; {
		case known:
			in.Operand, in.Value, args = InValue, v, args[:1]
		case c.slot(second) != 0:
			in.Operand, in.VarSlot, args = InSlot, c.slot(second), args[:1]
		case c.variable(second) != nil:
			in.Operand, in.Var, in.VarAt, args = InVar, c.variable(second), second.at, args[:1]
		default:
			in.Operand = OnStack
		}
	}
	return c.arguments(args, 0, c.emit(in, e, d))
}

// test compiles e for its truth alone.
func (c *compiler) test(e expr, yes, no *Instr) *Instr {
	branch := dest{next: c.emit(Instr{Op: Test, Else: no}, e, dest{next: yes})}
	switch v, known := c.literal(e); {
	case known && v.IsNil():
		return c.walk(e, branch, no)
	case known:
		return c.walk(e, branch, yes)
	case !e.IsCons():
		return c.into(e, branch.next)
	}
	return c.compound(e, branch, func(e, head expr, args []expr, d dest) *Instr {
		if entry := c.predicate(e, head, args, yes, no); entry != nil {
			return entry
		}
		return c.combination(e, head, args, d)
	}, func(e expr) *Instr { return c.test(e, yes, no) })
}

// predicate compiles a connective or a primitive predicate as a branch. It returns nil for any other form.
func (c *compiler) predicate(e, head expr, args []expr, yes, no *Instr) *Instr {
	role := c.headRole(head.Value)
	if role.Syntax == SyntaxAnd || role.Syntax == SyntaxOr {
		return c.connective(role.Syntax == SyntaxAnd, args, yes, no)
	}
	in, ok := primitive(role.Inline, len(args))
	switch {
	case role.Syntax == SyntaxProgn && len(args) == 1:
		return c.test(args[0], yes, no)
	case !ok || !in.Op.Branches():
		return nil
	case in.Op == Null && c.branchesItself(args[0]):
		return c.test(args[0], no, yes)
	}
	in.Else = no
	return c.inline(in, e, head, args, dest{next: yes})
}

// branchesItself reports whether e is a form whose truth can be had without making its value.
func (c *compiler) branchesItself(e expr) bool {
	if !e.IsCons() {
		return false
	}
	role := c.headRole(e.Car())
	return role.Op.Branches() || role.Syntax == SyntaxAnd || role.Syntax == SyntaxOr
}

func (c *compiler) connective(and bool, args []expr, yes, no *Instr) *Instr {
	for i := len(args) - 1; i >= 0; i-- {
		if and {
			yes = c.test(args[i], yes, no)
		} else {
			no = c.test(args[i], yes, no)
		}
	}
	if and {
		return yes
	}
	return no
}

func (c *compiler) truthValues(d dest) (yes, no *Instr) {
	return c.quote(c.world.True(), d), c.quote(core.Nil, d)
}
