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

// instrsPerSlab is how many instructions are allocated at a time.
const instrsPerSlab = 8

// compiler makes one Code.
//
// Code is built backwards. So a method that compiles a form is given the instruction that comes
// after the form, usually in a dest, and returns the instruction with which the form begins.
type compiler struct {
	world   World
	rules   Rules
	code    *Code
	roles   map[*core.Symbol]Role // the symbols that are already in code.assumed
	depth   int                   // how many values the function has on the stack at this point
	nesting int                   // how many forms enclose the one being compiled
	scope   *Local                // the private variables, the innermost first
	shared  map[core.Value]bool   // in private code, the variables that the walker may need
	prog    *prog                 // the innermost PROG in this code

	// Instructions that are bypassed have their own slab, so that those which run are close together in memory.
	runningSlab, bypassedSlab []Instr

	unfolding
}

// expr is a form, with what the compiler knows of its place in the source.
type expr struct {
	core.Value
	at        core.Pos
	cell      core.Value // the cell that has the form in its CAR, which an Eval instruction reads afresh
	statement bool       // the form is a statement of a PROG
}

// dest says what becomes of a value: it is left in the accumulator, perhaps pushed, and then next is done.
type dest struct {
	next *Instr
	push bool
}

// onlyReturns reports whether nothing is done with the value but to return it.
func (d dest) onlyReturns() bool { return !d.push && d.next.Op == Return && d.next.loadsNothing() }

func newCompiler(w World, source core.Value) *compiler {
	return &compiler{world: w, rules: w.Rules(), code: &Code{Source: source}, roles: map[*core.Symbol]Role{}}
}

// Form compiles a form.
func Form(w World, form core.Value) *Code {
	c := newCompiler(w, form)
	return c.code.finish(c.form(expr{Value: form, cell: core.List(form)}, c.returning()))
}

// Lambda compiles a LAMBDA expression. It returns nil if the expression is malformed.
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
	isLexpr := c.rules.FreeArguments && fn.IsCons() && fn.Cdr().IsCons() && fn.Cdr().Car().IsSymbol()
	if isLexpr {
		parts, ok := c.list(fn)
		c.code.Lexpr = true
		c.code.Arity = math.MaxInt32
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

// variables returns the elements of a list of variables. It reports false unless they are all atoms.
func (c *compiler) variables(list expr) (names []expr, ok bool) {
	names, ok = c.list(list.Value)
	return names, ok && !slices.ContainsFunc(names, expr.IsCons)
}

// cells returns the value cells of variables.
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
		cell := c.read(v)
		items = append(items, expr{Value: cell.Car, at: cmp.Or(cell.Pos, c.site), cell: v})
	}
	return items, v.IsNil()
}

// read returns the cons v, and notes that the code depends on its CAR and its CDR.
func (c *compiler) read(v core.Value) *core.Cell {
	c.code.read = append(c.code.read, reading{v.Cell(), v.Car(), v.Cdr()})
	return v.Cell()
}

// role returns what symbol means, and notes that the code depends on that meaning.
func (c *compiler) role(symbol core.Value) Role {
	role, known := c.roles[symbol.Symbol()]
	if !known {
		role = c.world.Role(symbol.Symbol())
		c.roles[symbol.Symbol()] = role
		c.code.assumed = append(c.code.assumed, assumption{symbol.Symbol(), role})
	}
	return role
}

// headRole returns the role of the first element of a form, which need not be a symbol.
// A private variable hides an addition that has the same name.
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

// emit adds an instruction for the form e to the code, and sends its result to d.
func (c *compiler) emit(in Instr, e expr, d dest) *Instr {
	in.CodeHeader = core.NewCodeHeader(e.at)
	in.Code = c.code
	in.Scope = c.scope
	in.Within = c.within
	in.Next = d.next
	in.Push = d.push

	slab := &c.runningSlab
	if in.bypass != nil {
		slab = &c.bypassedSlab
	}
	if len(*slab) == 0 {
		*slab = make([]Instr, instrsPerSlab)
	}
	placed := &(*slab)[0]
	*slab = (*slab)[1:]
	*placed = in

	c.code.Instrs = append(c.code.Instrs, placed)
	c.reach(c.depth)
	return placed
}

// reach notes that an instruction may begin with depth values on the stack.
func (c *compiler) reach(depth int) {
	const pushedByOne = 2 // the accumulator and a second argument, when an inLine operation becomes a call
	c.code.Stack = max(c.code.Stack, depth+pushedByOne)
}

// returning emits a Return, and gives the dest that leads to it.
func (c *compiler) returning() dest { return dest{next: c.emit(Instr{Op: Return}, expr{}, dest{})} }

func (c *compiler) quote(v core.Value, d dest) *Instr {
	return c.emit(Instr{Op: Quote, Value: v}, expr{}, d)
}

// drop returns code that takes n values off the stack, and leaves the accumulator for d.
func (c *compiler) drop(n int, d dest) *Instr {
	if n == 0 && !d.push || d.onlyReturns() { // a Return drops the whole frame
		return d.next
	}
	return c.emit(Instr{Op: Drop, N: int32(n)}, expr{}, d)
}

func (in *Instr) loadsNothing() bool { return in.Load == nil && in.Slot == 0 }

// walk returns an instruction that leaves e to the walker. If compiled is not nil, it is code
// that does the same, and it runs in place of the walker until the code is handed back.
func (c *compiler) walk(e expr, d dest, compiled *Instr) *Instr {
	if compiled != nil && c.isFixed(e) {
		return compiled
	}
	return c.emit(Instr{Op: Eval, Value: e.cell, Statement: e.statement, bypass: compiled}, e, d)
}

// isFixed reports whether e can never be handed back. That is so of private code, and
// of the residue of a FEXPR, because the walker cannot see their private variables.
func (c *compiler) isFixed(e expr) bool { return c.code.Private || c.isResidual(e) }

// literal returns the value of e, if e is a quotation, a truth value, or an atom that evaluates to itself.
func (c *compiler) literal(e expr) (core.Value, bool) {
	switch {
	case e.IsCons():
		hasOneArgument := e.Cdr().IsCons() && e.Cdr().Cdr().IsNil()
		if hasOneArgument && c.headRole(e.Car()).Syntax == SyntaxQuote {
			rest := c.read(e.Value).Cdr
			return c.read(rest).Car, true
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

// variable returns the value cell of e if e is a variable on the a-list, and otherwise nil.
func (c *compiler) variable(e expr) *vcell.Cell {
	if !e.IsSymbol() || c.slot(e) != 0 || !c.specialCell(e).IsNil() || c.role(e.Value).Constant || c.isAlist(e) {
		return nil
	}
	return vcell.Of(e.Value)
}

// into compiles e so that its value is in the accumulator for the instruction in.
// If e is a variable then in is made to load it, so nothing else may lead to in.
func (c *compiler) into(e expr, in *Instr) *Instr {
	in.Load = c.variable(e)
	in.Slot = c.slot(e)
	in.LoadAt = e.at
	if in.loadsNothing() {
		return c.form(e, dest{next: in})
	}
	return in
}

// form compiles e, and sends its value to d.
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
	case d.onlyReturns(): // a Return of its own can load the variable, which saves a Move
		return c.into(e, c.returning().next)
	}
	return c.into(e, c.emit(Instr{Op: Move}, e, d))
}

// compound compiles a form that is a list. Usually it takes the list apart for compile, which may return nil to leave
// the form to the walker. If e calls a macro or a FEXPR, the form that takes the place of the call goes to instead.
func (c *compiler) compound(e expr, d dest, compile func(e, head expr, args []expr, d dest) *Instr, instead func(expr) *Instr) *Instr {
	e.at = cmp.Or(e.Cell().Pos, e.at)
	note, residual := c.notes[e.Value]
	if residual {
		defer func(outer *Activation) { c.within = outer }(c.within)
		c.within = note.within
	}
	var compiled *Instr
	c.nesting++
	role := c.headRole(e.Car())
	tooBig := c.nesting > maxNesting || len(c.code.read) > maxCells
	switch {
	case tooBig && !residual: // the walker takes the form, but it could not take a residue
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

// combination compiles a special form or a call for its value. It returns nil to leave the form to the walker.
func (c *compiler) combination(e, head expr, args []expr, d dest) *Instr {
	role := c.headRole(head.Value)
	entry := c.special(role.Syntax, e, args, d)
	if entry != nil || role.Special {
		return entry
	}
	if in, ok := primitive(role.Inline, len(args)); ok {
		in.Valued = in.Op.Branches()
		if in.Valued {
			yes, no := c.truthValues(d)
			in.Else = no
			d = dest{next: yes}
		}
		return c.inline(in, e, head, args, d)
	}
	call := Instr{Op: Call, N: int32(len(args))}
	isLambda := head.IsCons() && head.Car().Is("LAMBDA")
	switch {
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
	c.depth++ // the function is pushed under its arguments
	apply := c.emit(Instr{Op: Apply, N: int32(len(args))}, e, d)
	operands := dest{next: c.arguments(args, 0, apply), push: true}
	c.depth--
	switch {
	case head.IsCons():
		return c.quote(head.Value, operands)
	case c.slot(head) != 0 || !c.specialCell(head).IsNil():
		return c.into(head, c.emit(Instr{Op: Callee, Name: head.Symbol()}, e, operands))
	}
	return c.emit(Instr{Op: Head, Var: vcell.Of(head.Value), Else: c.walk(e, d, nil)}, e, operands)
}

// arguments compiles the arguments of the instruction in, and pushes all but the last. calls is the callee's Inline.Calls.
func (c *compiler) arguments(args []expr, calls uint8, in *Instr) *Instr {
	base := c.depth
	for i, arg := range slices.Backward(args) {
		c.depth = base + i
		c.reach(c.depth)
		d := dest{next: in, push: i < len(args)-1}
		onlyCalled := calls>>i&1 != 0
		if onlyCalled && c.isFunction(arg) {
			in = c.compound(arg, d, c.downward, nil)
			continue
		}
		calls = 0 // this argument might redefine the callee, so a FUNCTION before it must capture the environment
		if d.push {
			in = c.form(arg, d)
		} else {
			in = c.into(arg, in)
		}
	}
	return in
}

// sequence compiles forms to run in order, and sends the value of the last to d.
func (c *compiler) sequence(forms []expr, d dest) *Instr {
	for _, form := range slices.Backward(forms) {
		d = dest{next: c.form(form, d)}
	}
	return d.next
}
