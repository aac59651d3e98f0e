// Built-in functions at compile time, and the cells that they are given and make.

package compile

import (
	"slices"

	"lisp15/internal/core"
)

// Folding says what may be done with a built-in at compile time.
type Folding uint8

// The foldings.
const (
	// Opaque may have an effect, or read something other than its arguments, so the compiler must not call it.
	Opaque Folding = iota
	// Pure marks a function that has no effects, so the compiler may call it on constant arguments.
	Pure
	// Destructive is like Pure, except that it changes the cells of all its arguments but the last.
	Destructive
	// Expanding marks a macro that is built in. The macro is given its form, and looks at nothing else.
	Expanding
	// Ignoring marks a special form that does nothing and gives NIL, as COMMENT does.
	Ignoring

	// Evaluating marks EVAL. It also marks a special form that only evaluates its arguments, and keeps none of their cells.
	Evaluating
	// The remaining foldings mark APPLY, EVLIS and the functionals. These call Lisp, so the unfolder does their work itself.
	Applying
	Evlis
	Mapcar
	Maplist
	Mapcon
	Mapcan
	Map
)

// builtin applies a built-in that is not Opaque. If an argument is not known, or if the call fails, the call becomes residual.
func (u *unfolder) builtin(name core.Value, args []term, at core.Pos, x context) term {
	role := u.role(name)
	switch role.Folding {
	case Applying:
		return u.applyTo(args, at, x)
	case Evaluating:
		require(len(args) == 2)
		return u.evalIn(args[0], args[1], at, x)
	case Evlis, Mapcar, Maplist, Mapcon, Mapcan, Map:
		require(len(args) == 2)
		list, fn := args[0], args[1]
		functionFirst := role.FunctionFirst || role.Folding != Evlis && u.swapped(list, fn)
		if functionFirst {
			require(role.FunctionFirst || role.Folding == Mapcar) // only MAPCAR takes its arguments in either order
			list, fn = fn, list
		}
		return u.mapping(role.Folding, list, fn, at, x)
	}
	values := make([]core.Value, len(args))
	for i, arg := range args {
		values[i] = arg.Value
	}
	if role.Folding == Destructive {
		require(len(args) > 0 && u.residues == 0)
		firstCellOnly := role.Op == Rplaca || role.Op == Rplacd
		for _, list := range values[:len(args)-1] {
			require(u.owns(list, firstCellOnly))
		}
		u.changes++
	}
	allKnown := !slices.ContainsFunc(args, func(t term) bool { return t.kind != known })
	if allKnown {
		if v, ok := u.fold(name, role, values); ok {
			return term{Value: v}
		}
	}
	for i, arg := range args {
		values[i] = u.lift(arg)
		if i == len(args)-1 { // the call may fail, so the conses made so far are counted before it
			values[i] = u.seal(arg, x)
		}
	}
	return u.action(x.call, at, name, values...)
}

// applyTo is APPLY. It refuses to go back to the caller's a-list, where nothing is known of the variables.
func (u *unfolder) applyTo(args []term, at core.Pos, x context) term {
	require(len(args) == 2 || len(args) == 3)
	require(args[1].kind == known)
	if len(args) == 3 {
		require(args[2].kind == alist && args[2].env != nil)
		x.env = args[2].env
	}
	var spread []term
	for _, v := range u.elements(args[1].Value) {
		spread = append(spread, term{Value: v})
	}
	return u.apply(args[0], spread, at, x)
}

// fold calls a built-in now, on known values. It reports false if the call must wait until run time.
func (u *unfolder) fold(name core.Value, role Role, args []core.Value) (core.Value, bool) {
	if bits, isPath := role.path(); isPath {
		require(len(args) == 1)
		return u.follow(bits, args[0])
	}
	v, conses, ok := u.world.Fold(name.Symbol(), slices.Clone(args))
	// A new float is EQ only to itself, so calls cannot share one, and a bignum may grow without bound.
	isNewNumber := (v.Kind() == core.KindFloat || v.Kind() == core.KindBignum) && !slices.Contains(args, v)
	if !ok || isNewNumber {
		return core.Nil, false
	}
	u.conses += conses
	u.spend(conses)
	u.trace(v, func(cell core.Value) { u.makers[cell] = u })
	return v, true
}

// path returns the PathBits of a built-in that is CAR, CDR or a chain of them.
func (builtin Inline) path() (bits uint32, isPath bool) {
	switch builtin.Op {
	case Car:
		return PathBits("A"), true
	case Cdr:
		return PathBits("D"), true
	case Path:
		return builtin.Bits, true
	}
	return 0, false
}

// follow takes the CARs and CDRs that bits names. It reports false if it must take apart an atom,
// because the CDR of a symbol is its property list, which may change.
func (u *unfolder) follow(bits uint32, v core.Value) (core.Value, bool) {
	for ; bits > 1 && v.IsCons(); bits >>= 1 {
		if bits&1 == 0 {
			v = v.Car()
		} else {
			v = v.Cdr()
		}
	}
	return v, bits == 1 || v.IsNil() && u.rules.NilHasParts
}

// mapping unrolls a functional over a list that is known. It also unrolls EVLIS, for which fn is the a-list.
func (u *unfolder) mapping(how Folding, list, fn term, at core.Pos, x context) term {
	require(list.kind == known && (list.IsCons() || list.IsNil()))
	var results []term
	for rest := list.Value; rest.IsCons(); rest = rest.Cdr() {
		u.spend(1)
		switch how {
		case Evlis:
			results = append(results, u.evalIn(term{Value: rest.Car()}, fn, at, x))
		case Mapcar, Mapcan:
			results = append(results, u.apply(fn, []term{{Value: rest.Car()}}, at, x))
		default:
			results = append(results, u.apply(fn, []term{{Value: rest}}, at, x))
		}
		if how != Map { // the library's functional would make one more cons for each result, as it gathers and reverses them
			u.conses++
		}
	}
	if how == Map {
		return u.last(append(results, term{}), x)
	}
	require(how != Evlis || fn.kind == alist)
	gathered := u.builtin(u.original("LIST"), results, at, x)
	if (how == Mapcon || how == Mapcan) && results != nil {
		return u.builtin(u.original("CONC"), results, at, x)
	}
	return gathered
}

// swapped asks the library whether a functional has been given its function first.
func (u *unfolder) swapped(args ...term) bool {
	var values []core.Value
	for _, t := range args {
		require(t.kind == known || t.kind == funarg)
		if t.kind == funarg {
			t.Value = core.List(u.world.Funarg(), t.Value, core.Nil)
		} else if t.IsCons() {
			u.headRole(t.Car()) // the answer may depend on what the CAR means, so the code must too
		}
		values = append(values, t.Value)
	}
	answer, _, ok := u.world.Fold(u.world.Original("SWAPPED"), values)
	require(ok)
	return !answer.IsNil()
}

// trace calls meet on each cell of v that is not yet in u.makers. meet must add the cell to u.makers.
func (u *unfolder) trace(v core.Value, meet func(cell core.Value)) {
	for todo := []core.Value{v}; len(todo) > 0; {
		v = todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		require(!v.IsFuture())
		if _, met := u.makers[v]; v.IsCons() && !met {
			meet(v)
			todo = append(todo, v.Cdr(), v.Car())
		}
	}
}

// given notes that the cells of v are the program's own, and that the code depends on them.
// It refuses a cell that is part of an environment, because such a cell changes without notice.
func (u *unfolder) given(v core.Value) {
	u.trace(v, func(cell core.Value) {
		require(cell.Cell().Marks&(core.Link|core.Binding) == 0)
		require(len(u.code.read) < maxCells)
		u.makers[cell] = nil
		u.read(cell)
		u.spend(1)
	})
}

// source returns the LAMBDA expression of a function, a FEXPR or a macro, and notes that the code depends on it.
func (u *unfolder) source(name *core.Symbol) core.Value {
	fn := u.world.Source(name)
	require(fn.IsCons())
	u.given(fn)
	d := definition{name, fn}
	if !slices.Contains(u.code.unfolded, d) {
		u.code.unfolded = append(u.code.unfolded, d)
	}
	return fn
}

// isMade reports whether v is a cell that was made at compile time. The walker would make
// a new cell at each call, but the code has only this one, so the program must never get hold of it.
func (u *unfolder) isMade(v core.Value) bool { return u.makers[v] != nil }

// owns reports whether this call made the cells of a list, and so may change them at compile time.
func (u *unfolder) owns(list core.Value, firstCellOnly bool) bool {
	if firstCellOnly {
		return u.makers[list] == u
	}
	for ; list.IsCons() && u.makers[list] == u; list = list.Cdr() {
		u.spend(1)
	}
	return list.IsNil()
}

// keepsItsCells refuses a form that could hand the program a cell that was made at compile time: see isMade.
func (u *unfolder) keepsItsCells(form core.Value) {
	if !u.isMade(form) {
		return
	}
	u.nesting++
	defer func() { u.nesting-- }()
	role := u.headRole(form.Car())
	switch {
	case role.Syntax == SyntaxQuote:
		require(!form.Cdr().IsCons() || !u.isMade(form.Cdr().Car()))
	case role.Special && role.Syntax == NoSyntax && role.Folding == Opaque:
		// A FEXPR or a macro is given the cells of its form, which is safe only if that call can be unfolded too.
		_, ok := u.unfold(form, 0, role)
		require(ok)
	default:
		for ; u.isMade(form); form = form.Cdr() {
			u.spend(1)
			u.keepsItsCells(form.Car())
		}
	}
}
