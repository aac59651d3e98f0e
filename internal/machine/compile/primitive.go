// Built-in functions that have instructions of their own.

package compile

import "lisp15/internal/core"

// PathBits encodes a chain of As and Ds, such as the AD of CADR. Each letter is a bit, 0 for A and 1 for D.
// The lowest bit is the step to take first, and a 1 above the others marks the end. So AD is binary 101.
// PathBits returns 0 if the chain is too long.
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

// Does reports whether in is the instruction that a call of the built-in would compile to.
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
		first, second := args[0], args[1]
		v, known := c.literal(second)
		mayChange := second.IsSymbol() && first.IsCons() // the first argument might give T or F another value
		switch {
		case known && !mayChange:
			in.Operand = InValue
			in.Value = v
		case c.slot(second) != 0:
			in.Operand = InSlot
			in.VarSlot = c.slot(second)
		case c.variable(second) != nil:
			in.Operand = InVar
			in.Var = c.variable(second)
			in.VarAt = second.at
		default:
			in.Operand = OnStack
		}
		if in.Operand != OnStack {
			args = args[:1]
		}
	}
	return c.arguments(args, 0, c.emit(in, e, d))
}

// test compiles e for its truth alone. The code goes to no if e is NIL, and otherwise to yes.
func (c *compiler) test(e expr, yes, no *Instr) *Instr {
	branch := dest{next: c.emit(Instr{Op: Test, Else: no}, e, dest{next: yes})}
	v, known := c.literal(e)
	switch {
	case known && v.IsNil():
		return c.walk(e, branch, no)
	case known:
		return c.walk(e, branch, yes)
	case !e.IsCons():
		return c.into(e, branch.next)
	}
	compile := func(e, head expr, args []expr, d dest) *Instr {
		if entry := c.predicate(e, head, args, yes, no); entry != nil {
			return entry
		}
		return c.combination(e, head, args, d)
	}
	instead := func(e expr) *Instr { return c.test(e, yes, no) }
	return c.compound(e, branch, compile, instead)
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

// connective compiles AND, or else OR, as a chain of tests.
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

// truthValues returns one instruction that sends truth to d, and one that sends NIL.
func (c *compiler) truthValues(d dest) (yes, no *Instr) {
	return c.quote(c.world.True(), d), c.quote(core.Nil, d)
}
