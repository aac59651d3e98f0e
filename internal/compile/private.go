// Library code. As in the 7090's compiled functions, its variables are private
// cells on the stack. So it puts nothing on the a-list, a program's RETURN passes
// through its PROGs, and a continuation that re-enters it finds them as they were.

package compile

import (
	"slices"

	"lisp15/internal/core"
)

type local struct {
	name core.Value
	slot int
}

// Library compiles a LAMBDA expression of the library, which is trusted to be well formed.
func Library(w World, name *core.Symbol, fn core.Value) *Code { return library(w, name, fn, nil) }

// library compiles fn to find a copy of the stack of the function around it, if any, above its arguments.
func library(w World, name *core.Symbol, fn core.Value, outer *compiler) *Code {
	c := newCompiler(w, fn)
	c.code.Name, c.code.Private = name, true
	parts, _ := c.list(fn)
	params, _ := c.list(parts[1].Value)
	c.code.Arity, c.depth = len(params), len(params)
	if outer != nil {
		for _, l := range outer.locals {
			c.locals = append(c.locals, local{l.name, c.depth + l.slot})
		}
		c.depth += outer.depth
	}
	for slot, param := range params {
		c.locals = append(c.locals, local{param.Value, slot})
	}
	c.code.Entry = c.sequence(parts[2:], c.returning())
	c.code.read, c.code.assumed = nil, nil // no program can reach them
	return c.code
}

// local returns the slot of the private variable e, or -1.
func (c *compiler) local(e expr) int {
	for _, l := range slices.Backward(c.locals) {
		if l.name == e.Value {
			return l.slot
		}
	}
	return -1
}

// closure compiles (FUNCTION fn). The closure gets copies of the variables, so SETQ is not shared.
func (c *compiler) closure(fn expr, d dest) *Instr {
	return c.emit(Instr{Op: Close, N: int32(c.depth), Body: library(c.world, c.code.Name, fn.Value, c)}, fn, d)
}

func (c *compiler) privateProg(args []expr, d dest) *Instr {
	vars, _ := c.list(args[0].Value)
	defer func(n int) { c.locals = c.locals[:n] }(len(c.locals))
	for _, v := range vars {
		c.locals = append(c.locals, local{v.Value, c.depth})
		c.depth++
	}
	c.prog = &prog{body: new(Code), depth: c.depth, exit: dest{next: c.drop(len(vars), d)}}
	entry := c.statements(args[1:], c.quote(core.Nil, c.prog.exit))
	for range vars {
		entry = c.quote(core.Nil, dest{entry, true})
	}
	return entry
}
