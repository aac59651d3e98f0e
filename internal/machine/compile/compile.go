// Forms, variables and calls.

package compile

import (
	"cmp"
	"math"
	"slices"

	"lisp15/internal/core"
	"lisp15/vcell"
)

// Forms beyond these bounds are left to the walker, so that deep or circular code takes bounded time.
const (
	maxNesting = 500
	maxCells   = 200_000
)

type compiler struct {
	world   World
	rules   Rules
	code    *Code
	roles   map[*core.Symbol]Role
	depth   int // values on the stack, since the function began
	nesting int
	spare   [2][]Instr // for what runs, and for what is bypassed
	scope   *Local
	shared  map[core.Value]bool // private code only: variables that the walker may need
	prog    *prog               // the innermost PROG in this code
	unfolding
}

// expr is a form, where it was written, and the cell that it is the CAR of.
type expr struct {
	core.Value
	at        core.Pos
	cell      core.Value
	statement bool
}

// dest says what becomes of a value.
type dest struct {
	next *Instr
	push bool
}

func newCompiler(w World, source core.Value) *compiler {
	return &compiler{world: w, rules: w.Rules(), code: &Code{Source: source}, roles: map[*core.Symbol]Role{}}
}

// Form compiles a form.
func Form(w World, form core.Value) *Code {
	c := newCompiler(w, form)
	return c.code.finish(c.form(expr{Value: form, cell: core.List(form)}, c.returning()))
}

// Lambda compiles a LAMBDA expression. It returns nil if that is malformed.
func Lambda(w World, fn core.Value) *Code {
	c := newCompiler(w, fn)
	params, body, ok := c.signature()
	if !ok {
		return nil
	}
	if c.code.Lexpr {
		params = append(params, expr{Value: w.Original(Arguments).Value()})
	}
	c.code.Params = c.cells(params)
	return c.code.finish(c.sequence(body, c.returning()))
}

// Arguments names the variable that a lexpr binds to the list of its arguments. No program can name it.
const Arguments = "the arguments"

// signature takes apart the LAMBDA expression that is being compiled, and notes how many arguments it takes.
func (c *compiler) signature() (params, body []expr, ok bool) {
	fn := c.code.Source
	if c.rules.FreeArguments && fn.IsCons() && fn.Cdr().IsCons() && fn.Cdr().Car().IsSymbol() {
		parts, ok := c.list(fn)
		c.code.Lexpr, c.code.Arity = true, math.MaxInt32
		return parts[1:2:2], parts[2:], ok && len(parts) > 2
	}
	params, body, ok = c.lambda(fn)
	c.code.Arity = len(params)
	return params, body, ok
}

// lambda takes a LAMBDA expression apart.
func (c *compiler) lambda(fn core.Value) (params, body []expr, ok bool) {
	parts, ok := c.list(fn)
	if !ok || len(parts) < 3 {
		return nil, nil, false
	}
	params, ok = c.variables(parts[1])
	return params, parts[2:], ok
}

func (c *compiler) variables(list expr) (names []expr, ok bool) {
	names, ok = c.list(list.Value)
	return names, ok && !slices.ContainsFunc(names, expr.IsCons)
}

func (c *compiler) cells(names []expr) (cells []*vcell.Cell) {
	for _, name := range names {
		cells = append(cells, c.world.Variable(name.Value))
	}
	return cells
}

// list returns the elements of a proper list, and notes that the code depends on its cells.
func (c *compiler) list(v core.Value) (items []expr, ok bool) {
	var loop core.LoopCheck
	items = make([]expr, 0, 4)
	for ; v.IsCons() && !loop.Again(v); v = v.Cdr() {
		items = append(items, expr{Value: v.Car(), at: cmp.Or(c.read(v).Pos, c.site), cell: v})
	}
	return items, v.IsNil()
}

func (c *compiler) read(v core.Value) *core.Cell {
	c.code.read = append(c.code.read, reading{v.Cell(), v.Car(), v.Cdr()})
	return v.Cell()
}

// role returns what symbol means, and notes that the code depends on that.
func (c *compiler) role(symbol core.Value) Role {
	role, known := c.roles[symbol.Symbol()]
	if !known {
		role = c.world.Role(symbol.Symbol())
		c.roles[symbol.Symbol()] = role
		c.code.assumed = append(c.code.assumed, assumption{symbol.Symbol(), role})
	}
	return role
}

// headRole is role for the first element of a form, which may be anything. A private variable hides an addition.
func (c *compiler) headRole(head core.Value) Role {
	if !head.IsSymbol() {
		return Role{}
	}
	role := c.role(head)
	if role.Addition && c.local(head) != nil {
		return Role{}
	}
	return role
}

func (c *compiler) emit(in Instr, e expr, d dest) *Instr {
	in.CodeHeader, in.Code, in.Scope, in.Next, in.Push = core.NewCodeHeader(e.at), c.code, c.scope, d.next, d.push
	in.Within = c.within
	spare := &c.spare[0]
	if in.bypass != nil {
		spare = &c.spare[1]
	}
	if len(*spare) == 0 {
		*spare = make([]Instr, 8)
	}
	placed := &(*spare)[0]
	*placed, *spare = in, (*spare)[1:]
	c.code.Instrs = append(c.code.Instrs, placed)
	c.code.Stack = max(c.code.Stack, c.depth+2)
	return placed
}

func (c *compiler) returning() dest { return dest{next: c.emit(Instr{Op: Return}, expr{}, dest{})} }

func (c *compiler) quote(v core.Value, d dest) *Instr {
	return c.emit(Instr{Op: Quote, Value: v}, expr{}, d)
}

// drop returns code that takes n values off the stack, and leaves the accumulator for d.
func (c *compiler) drop(n int, d dest) *Instr {
	if !d.push && (n == 0 || d.next.Op == Return && d.next.loadsNothing()) {
		return d.next
	}
	return c.emit(Instr{Op: Drop, N: int32(n)}, expr{}, d)
}

func (in *Instr) loadsNothing() bool { return in.Load == nil && in.Slot == 0 }

// walk returns an instruction that leaves e to the walker. If compiled does the same, that is used until HandBack.
func (c *compiler) walk(e expr, d dest, compiled *Instr) *Instr {
	if compiled != nil && c.isFixed(e) {
		return compiled
	}
	return c.emit(Instr{Op: Eval, Value: e.cell, Statement: e.statement, bypass: compiled}, e, d)
}

// isFixed reports whether e is no cache of anything that the walker could do.
func (c *compiler) isFixed(e expr) bool { return c.code.Private || c.isResidual(e) }

// literal returns the value of e if that is known now.
func (c *compiler) literal(e expr) (core.Value, bool) {
	switch {
	case e.IsCons():
		if e.Cdr().IsCons() && e.Cdr().Cdr().IsNil() && c.headRole(e.Car()).Syntax == SyntaxQuote {
			return c.read(c.read(e.Value).Cdr).Car, true
		}
	case !e.IsSymbol():
		return e.Value, true
	case c.local(e.Value) == nil && c.role(e.Value).Truth:
		if e.Is("F") {
			return core.Nil, true
		}
		return c.world.True(), true
	}
	return core.Nil, false
}

// variable returns the value cell of e if it is a variable on the a-list.
func (c *compiler) variable(e expr) *vcell.Cell {
	if !e.IsSymbol() || c.slot(e) != 0 || !c.specialCell(e).IsNil() || c.role(e.Value).Constant || c.isAlist(e) {
		return nil
	}
	return vcell.Of(e.Value)
}

// into compiles e so that its value is in the accumulator for in, which nothing else leads to.
func (c *compiler) into(e expr, in *Instr) *Instr {
	in.Load, in.Slot, in.LoadAt = c.variable(e), c.slot(e), e.at
	if in.loadsNothing() {
		return c.form(e, dest{next: in})
	}
	return in
}

func (c *compiler) form(e expr, d dest) *Instr {
	if v, ok := c.literal(e); ok {
		return c.walk(e, d, c.quote(v, d))
	}
	switch {
	case e.IsCons():
		return c.compound(e, d, c.combination, func(e expr) *Instr { return c.form(e, d) })
	case !c.specialCell(e).IsNil():
		return c.emit(Instr{Op: Fetch, Value: c.specialCell(e)}, e, d)
	case c.isAlist(e):
		return c.emit(Instr{Op: Alist}, e, d)
	case c.variable(e) == nil && c.slot(e) == 0:
		return c.emit(Instr{Op: Constant, Name: e.Symbol()}, e, d)
	case d.next.Op == Return && d.next.loadsNothing() && !d.push:
		return c.into(e, c.returning().next)
	}
	return c.into(e, c.emit(Instr{Op: Move}, e, d))
}

// compound takes the list e apart for compile, which returns nil to leave it to the walker.
// If e calls a macro or a FEXPR, instead compiles what takes its place.
func (c *compiler) compound(e expr, d dest, compile func(e, head expr, args []expr, d dest) *Instr, instead func(expr) *Instr) *Instr {
	e.at = cmp.Or(e.Cell().Pos, e.at)
	note, residual := c.notes[e.Value]
	if residual {
		defer func(outer *Activation) { c.within = outer }(c.within)
		c.within = note.within
	}
	var compiled *Instr
	c.nesting++
	switch role := c.headRole(e.Car()); {
	case !residual && (c.nesting > maxNesting || len(c.code.read) > maxCells):
	case role.Folding == Expanding:
		compiled = c.expanded(e, instead)
	case role.Special && role.Syntax == NoSyntax:
		c.read(e.Value)
		compiled = c.inPlace(e, role, instead)
	default:
		if parts, ok := c.list(e.Value); ok {
			compiled = compile(e, parts[0], parts[1:], d)
		}
	}
	c.nesting--
	return c.tally(note.conses, e, c.walk(e, d, compiled))
}

func (c *compiler) combination(e, head expr, args []expr, d dest) *Instr {
	role := c.headRole(head.Value)
	if entry := c.special(role.Syntax, e, args, d); entry != nil || role.Special {
		return entry
	}
	if in, ok := primitive(role.Inline, len(args)); ok {
		in.Valued = in.Op.Branches()
		if in.Valued {
			d.next, in.Else = c.truthValues(d)
			d.push = false
		}
		return c.inline(in, e, head, args, d)
	}
	call := Instr{Op: Call, N: int32(len(args))}
	switch isLambda := head.IsCons() && head.Car().Is("LAMBDA"); {
	case role.Defined || c.isLateName(head):
		call.Name = head.Symbol()
	case isLambda && c.isFixed(e):
		return c.let(head, args, d)
	case isLambda:
		call.Value = head.Value
	default:
		return c.application(e, head, args, d)
	}
	return c.arguments(args, role.Calls, c.emit(call, e, d))
}

// application compiles a call of a function that is found as the program runs.
func (c *compiler) application(e, head expr, args []expr, d dest) *Instr {
	if !head.IsSymbol() && !head.IsCons() {
		return nil
	}
	c.depth++
	operands := dest{c.arguments(args, 0, c.emit(Instr{Op: Apply, N: int32(len(args))}, e, d)), true}
	c.depth--
	switch {
	case head.IsCons():
		return c.quote(head.Value, operands)
	case c.slot(head) != 0 || !c.specialCell(head).IsNil():
		return c.into(head, c.emit(Instr{Op: Callee, Name: head.Symbol()}, e, operands))
	}
	return c.emit(Instr{Op: Head, Var: vcell.Of(head.Value), Else: c.walk(e, d, nil)}, e, operands)
}

// arguments compiles the arguments of in: all but the last are pushed. calls is as in Inline.
func (c *compiler) arguments(args []expr, calls uint8, in *Instr) *Instr {
	base := c.depth
	for i, arg := range slices.Backward(args) {
		c.depth = base + i
		c.code.Stack = max(c.code.Stack, c.depth+2)
		d := dest{in, i < len(args)-1}
		switch {
		case calls>>i&1 != 0 && c.isFunction(arg):
			in = c.compound(arg, d, c.downward, nil)
		case d.push:
			in, calls = c.form(arg, d), 0 // what it does might make the callee another
		default:
			in, calls = c.into(arg, in), 0
		}
	}
	return in
}

func (c *compiler) sequence(forms []expr, d dest) *Instr {
	for _, form := range slices.Backward(forms) {
		d = dest{next: c.form(form, d)}
	}
	return d.next
}
