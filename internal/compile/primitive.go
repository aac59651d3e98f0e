// Built-in functions that have instructions of their own.

package compile

import "strings"

var primitives = map[string]struct {
	op    Op
	arity int
}{
	"CAR": {Car, 1}, "CDR": {Cdr, 1}, "CONS": {Cons, 2}, "RPLACA": {Rplaca, 2}, "RPLACD": {Rplacd, 2},
	"ADD1": {Add1, 1}, "SUB1": {Sub1, 1}, "PLUS": {Plus, 2}, "DIFFERENCE": {Difference, 2},
	"TIMES": {Times, 2}, "QUOTIENT": {Quotient, 2}, "REMAINDER": {Remainder, 2}, "MAX": {Max, 2}, "MIN": {Min, 2},
	"ATOM": {Atom, 1}, "NULL": {Null, 1}, "NOT": {Null, 1}, "EQ": {Eq, 2}, "EQUAL": {Equal, 2},
	"ZEROP": {Zerop, 1}, "MINUSP": {Minusp, 1}, "NUMBERP": {Numberp, 1}, "LESSP": {Lessp, 2}, "GREATERP": {Greaterp, 2},
}

// PathOf returns the As and Ds of a name such as CADR, or "" for any other name.
func PathOf(name string) string {
	if len(name) < 3 || name[0] != 'C' || name[len(name)-1] != 'R' || strings.Trim(name[1:len(name)-1], "AD") != "" {
		return ""
	}
	return name[1 : len(name)-1]
}

// primitive returns the instruction for a call of the named built-in with n arguments, if there is one.
func primitive(name string, n int) (Instr, bool) {
	in := Instr{N: int32(n)}
	if p, ok := primitives[name]; ok {
		switch in.Op = p.op; {
		case p.op == Plus && n > 2:
			in.Op = Sum
		case p.op == Times && n > 2:
			in.Op = Product
		}
		return in, n == p.arity || in.Op != p.op
	}
	if name == "LIST" {
		in.Op = List
		return in, n > 0
	}
	path := PathOf(name)
	in.Op, in.Bits = Path, 1
	for _, letter := range path {
		if in.Bits <<= 1; letter == 'D' {
			in.Bits |= 1
		}
	}
	return in, n == 1 && path != "" && len(path) < 32
}

// inline compiles a call of a primitive. A second argument that is a constant or a variable skips the stack.
func (c *compiler) inline(in Instr, e, head expr, args []expr, d dest) *Instr {
	in.Name = head.Symbol()
	if len(args) == 2 && in.Op != List {
		in.Operand = OnStack
		if v, ok := c.literal(args[1]); ok {
			in.Operand, in.Value, args = InValue, v, args[:1]
		} else if v := c.variable(args[1]); v != nil {
			in.Operand, in.Var, in.VarAt, args = InVar, v, args[1].at, args[:1]
		}
	}
	return c.arguments(args, c.emit(in, e, d))
}

// test compiles e for its truth alone.
func (c *compiler) test(e expr, yes, no *Instr) *Instr {
	if v, ok := c.literal(e); ok {
		if v.IsNil() {
			return no
		}
		return yes
	}
	branch := c.emit(Instr{Op: Test, Else: no}, e, dest{next: yes})
	if !e.IsCons() {
		return c.into(e, branch)
	}
	return c.compound(e, dest{next: branch}, func(e, head expr, args []expr, d dest) *Instr {
		if entry := c.predicate(e, head, args, yes, no); entry != nil {
			return entry
		}
		return c.combination(e, head, args, d)
	})
}

// predicate compiles a connective or a primitive predicate as a branch. It returns nil for any other form.
func (c *compiler) predicate(e, head expr, args []expr, yes, no *Instr) *Instr {
	name := c.builtin(head)
	if name == "AND" || name == "OR" {
		return c.connective(name == "AND", args, yes, no)
	}
	in, ok := primitive(name, len(args))
	switch {
	case !ok || in.Op < Atom:
		return nil
	case name == "NOT":
		return c.test(args[0], no, yes)
	}
	in.Else = no
	return c.inline(in, e, head, args, dest{next: yes})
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

// truth compiles a predicate for its value, *T* or NIL.
func (c *compiler) truth(e, head expr, args []expr, d dest) *Instr {
	yes, no := c.truthValues(d)
	return c.predicate(e, head, args, yes, no)
}
