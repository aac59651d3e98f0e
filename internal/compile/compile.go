// Forms, variables and calls.

package compile

import (
	"lisp15/internal/core"
	"lisp15/sexpr"
	"lisp15/vcell"
)

// Forms beyond these bounds are left for Eval, so that deep or circular code is compiled a piece at a time.
const (
	maxNesting = 500
	maxCells   = 200_000
)

type compiler struct {
	world   World
	code    *Code
	depth   int // values on the stack, since the innermost frame
	nesting int
	spare   []Instr
	locals  []local
	prog    *prog // the innermost PROG in this code
}

// expr is a form and where it was written.
type expr struct {
	core.Value
	at core.Pos
}

// dest says what becomes of a value.
type dest struct {
	next *Instr
	push bool
}

func newCompiler(w World, source core.Value) *compiler {
	return &compiler{world: w, code: &Code{Source: source,
		Instrs: make([]*Instr, 0, 8), read: make([]reading, 0, 16), assumed: make([]assumption, 0, 4)}}
}

// Form compiles a form.
func Form(w World, form core.Value) *Code {
	c := newCompiler(w, form)
	c.code.Entry = c.form(expr{Value: form}, c.returning())
	return c.code
}

// Lambda compiles a LAMBDA expression.
func Lambda(w World, fn core.Value) *Code {
	c := newCompiler(w, fn)
	c.code.Entry = c.lambda(fn)
	return c.code
}

func (c *compiler) lambda(fn core.Value) *Instr {
	whole := expr{fn, fn.Cell().Pos}
	parts, ok := c.list(fn)
	if !ok || len(parts) < 3 {
		c.code.Arity = -1
		return c.malformed(whole, "(LAMBDA (variable ...) form ...)")
	}
	if c.code.Params, ok = c.variables(parts[1].Value); !ok {
		c.code.Params, c.code.Arity = nil, -1
		return c.malformed(whole, "(LAMBDA (variable ...) form ...), where each variable is an atomic symbol")
	}
	c.code.Arity = len(c.code.Params)
	return c.sequence(parts[2:], c.returning())
}

// list returns the elements of a proper list, and notes that the code depends on its cells.
func (c *compiler) list(v core.Value) (items []expr, ok bool) {
	var loop core.LoopCheck
	items = make([]expr, 0, 4)
	for ; v.IsCons() && !loop.Again(v); v = v.Cdr() {
		items = append(items, expr{v.Car(), c.read(v).Pos})
	}
	return items, v.IsNil()
}

func (c *compiler) read(v core.Value) *core.Cell {
	c.code.read = append(c.code.read, reading{v.Cell(), v.Car(), v.Cdr()})
	return v.Cell()
}

func (c *compiler) role(symbol core.Value) Role {
	for _, a := range c.code.assumed[max(len(c.code.assumed)-8, 0):] {
		if a.symbol == symbol.Symbol() {
			return a.role
		}
	}
	role := c.world.Role(symbol.Symbol())
	c.code.assumed = append(c.code.assumed, assumption{symbol.Symbol(), role})
	return role
}

func (c *compiler) variables(list core.Value) (cells []*vcell.Cell, ok bool) {
	names, ok := c.list(list)
	for _, name := range names {
		switch {
		case name.IsCons():
			return nil, false
		case !name.IsSymbol(): // NIL or a number, as in (PROG (NIL) ...): bound, but never looked up
			name.Value = c.world.Original(sexpr.Text(name.Value)).Value()
		}
		c.world.Binds(name.Symbol())
		cells = append(cells, vcell.Of(name.Value))
	}
	return cells, ok
}

func (c *compiler) emit(in Instr, e expr, d dest) *Instr {
	in.Code, in.At, in.Next, in.Push = c.code, e.at, d.next, d.push
	if len(c.spare) == 0 {
		c.spare = make([]Instr, 8)
	}
	placed := &c.spare[0]
	*placed, c.spare = in, c.spare[1:]
	c.code.Instrs = append(c.code.Instrs, placed)
	c.code.Stack = max(c.code.Stack, c.depth+2)
	return placed
}

func (c *compiler) returning() dest { return dest{next: c.emit(Instr{Op: Return}, expr{}, dest{})} }

func (c *compiler) quote(v core.Value, d dest) *Instr {
	return c.emit(Instr{Op: Quote, Value: v}, expr{}, d)
}

// Failure is the error that a Fail instruction raises.
type Failure struct{ Code, Message string }

func (f Failure) String() string { return f.Message }

func (c *compiler) fail(e expr, code, message string) *Instr {
	return c.emit(Instr{Op: Fail, Value: core.Cons(core.Object(Failure{code, message}), e.Value)}, e, dest{})
}

func (c *compiler) malformed(e expr, shape string) *Instr { return c.fail(e, "", "expected "+shape) }

// literal returns the value of e if that is known now.
func (c *compiler) literal(e expr) (core.Value, bool) {
	switch {
	case e.IsCons():
		if e.Car().Is("QUOTE") && e.Cdr().IsCons() && c.role(e.Car()).Builtin == "QUOTE" {
			return c.read(c.read(e.Value).Cdr).Car, true
		}
	case !e.IsSymbol():
		return e.Value, true
	case c.local(e) < 0 && c.role(e.Value).Truth:
		if e.Is("F") {
			return core.Nil, true
		}
		return c.world.True(), true
	}
	return core.Nil, false
}

// variable returns the value cell of e if it is a variable on the a-list.
func (c *compiler) variable(e expr) *vcell.Cell {
	if !e.IsSymbol() || c.local(e) >= 0 || c.role(e.Value).Constant {
		return nil
	}
	return vcell.Of(e.Value)
}

// into compiles e so that its value is in the accumulator for in, which nothing else leads to.
func (c *compiler) into(e expr, in *Instr) *Instr {
	if v := c.variable(e); v != nil {
		in.Load, in.LoadAt = v, e.at
		return in
	}
	return c.form(e, dest{next: in})
}

func (c *compiler) form(e expr, d dest) *Instr {
	if v, ok := c.literal(e); ok {
		return c.quote(v, d)
	}
	switch {
	case e.IsCons():
		return c.compound(e, d, c.combination)
	case c.local(e) >= 0:
		return c.emit(Instr{Op: Local, N: int32(c.depth - c.local(e))}, e, d)
	case c.variable(e) == nil:
		return c.emit(Instr{Op: Constant, Name: e.Symbol()}, e, d)
	case d.next.Op == Return && d.next.Load == nil && !d.push:
		return c.into(e, c.returning().next)
	}
	return c.into(e, c.emit(Instr{Op: Move}, e, d))
}

// compound takes the list e apart for compile, if it is within bounds.
func (c *compiler) compound(e expr, d dest, compile func(e, head expr, args []expr, d dest) *Instr) *Instr {
	if pos := e.Cell().Pos; pos != 0 {
		e.at = pos
	}
	if c.nesting > maxNesting || c.nesting > 0 && len(c.code.read) > maxCells {
		return c.emit(Instr{Op: Eval, Value: e.Value}, e, d)
	}
	if head := e.Car(); head.IsSymbol() && c.local(expr{Value: head}) < 0 {
		if role := c.role(head); role.Special && specialForm(role.Builtin) == nil {
			c.read(e.Value)
			return c.emit(Instr{Op: Eval, Value: e.Value}, e, d)
		}
	}
	parts, ok := c.list(e.Value)
	if !ok {
		return c.malformed(e, "a form that is a proper list")
	}
	c.nesting++
	defer func() { c.nesting-- }()
	return compile(e, parts[0], parts[1:], d)
}

// builtin returns the name of the built-in that head stands for, if it does.
func (c *compiler) builtin(head expr) string {
	if !head.IsSymbol() || c.local(head) >= 0 {
		return ""
	}
	return c.role(head.Value).Builtin
}

func (c *compiler) combination(e, head expr, args []expr, d dest) *Instr {
	name := c.builtin(head)
	if special := specialForm(name); special != nil {
		return special(c, e, args, d)
	}
	if in, ok := primitive(name, len(args)); ok {
		if in.Op >= Atom {
			return c.truth(e, head, args, d)
		}
		return c.inline(in, e, head, args, d)
	}
	if head.IsSymbol() && c.local(head) < 0 && c.role(head.Value).Defined {
		return c.arguments(args, c.emit(Instr{Op: Call, Name: head.Symbol(), N: int32(len(args))}, e, d))
	}
	c.depth++
	operands := dest{c.arguments(args, c.emit(Instr{Op: Apply, N: int32(len(args))}, e, d)), true}
	c.depth--
	switch {
	case c.local(head) >= 0:
		return c.form(head, operands)
	case head.IsSymbol() || head.IsNil():
		whole := c.emit(Instr{Op: Eval, Value: e.Value}, e, d)
		in := Instr{Op: Head, Value: e.Value, Else: whole}
		if head.IsSymbol() {
			in.Operand, in.Var = InVar, vcell.Of(head.Value)
		}
		return c.emit(in, e, operands)
	}
	return c.quote(head.Value, operands)
}

// arguments compiles the arguments of in: all but the last are pushed.
func (c *compiler) arguments(args []expr, in *Instr) *Instr {
	base := c.depth
	for i := len(args) - 1; i >= 0; i-- {
		if c.depth = base + i; i == len(args)-1 {
			c.code.Stack = max(c.code.Stack, c.depth+2)
			in = c.into(args[i], in)
		} else {
			in = c.form(args[i], dest{in, true})
		}
	}
	return in
}

func (c *compiler) sequence(forms []expr, d dest) *Instr {
	for i := len(forms) - 1; i >= 0; i-- {
		d = dest{next: c.form(forms[i], d)}
	}
	return d.next
}
