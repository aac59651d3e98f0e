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
	Opaque      Folding = iota // nothing: it may have an effect, or read something other than its arguments
	Pure                       // it may be called then, or else later
	Destructive                // the same, but it changes the cells of all its arguments but the last

	// Expanding marks a macro that is built in. It is given its form, and looks at nothing else.
	Expanding

	// The compiler itself does these.
	Evaluating // EVAL; or a special form that only evaluates its arguments, and keeps none
	Applying
	Evlis
	Mapcar
	Maplist
	Mapcon
	Mapcan
	Map
)

// builtin calls one that is not Opaque. If that cannot be done now, as when it fails, the call is residual.
func (u *unfolder) builtin(name core.Value, args []term, at core.Pos, x context) term {
	role := u.role(name)
	switch how := role.Folding; {
	case how == Applying:
		return u.applyTo(args, at, x)
	case how == Evaluating:
		require(len(args) == 2)
		return u.evalIn(args[0], args[1], at, x)
	case how == Evlis, how == Mapcar, how == Maplist, how == Mapcon, how == Mapcan, how == Map:
		require(len(args) == 2)
		list, fn := args[0], args[1]
		if role.FunctionFirst || how != Evlis && u.swapped(list, fn) {
			require(role.FunctionFirst || how == Mapcar)
			list, fn = fn, list
		}
		return u.mapping(how, list, fn, at, x)
	}
	values := make([]core.Value, len(args))
	for i, arg := range args {
		values[i] = arg.Value
	}
	if role.Folding == Destructive {
		require(len(args) > 0 && u.residues == 0)
		for _, list := range values[:len(args)-1] {
			require(u.owns(list, role.Op == Rplaca || role.Op == Rplacd))
		}
		u.changes++
	}
	if !slices.ContainsFunc(args, func(t term) bool { return t.kind != known }) {
		if v, ok := u.fold(name, role, values); ok {
			return term{Value: v}
		}
	}
	for i, arg := range args {
		values[i] = u.lift(arg)
		if i == len(args)-1 { // the call may fail
			values[i] = u.seal(arg, x)
		}
	}
	return u.action(x.call, at, name, values...)
}

// applyTo is APPLY.
func (u *unfolder) applyTo(args []term, at core.Pos, x context) term {
	require((len(args) == 2 || len(args) == 3 && args[2].kind == alist && args[2].env != nil) && args[1].kind == known)
	if len(args) == 3 {
		x.env = args[2].env
	}
	var spread []term
	for _, v := range u.elements(args[1].Value) {
		spread = append(spread, term{Value: v})
	}
	return u.apply(args[0], spread, at, x)
}

func (u *unfolder) fold(name core.Value, role Role, args []core.Value) (core.Value, bool) {
	if bits, isPath := map[Op]uint32{Car: PathBits("A"), Cdr: PathBits("D"), Path: role.Bits}[role.Op]; isPath {
		require(len(args) == 1)
		return u.follow(bits, args[0])
	}
	v, conses, ok := u.world.Fold(name.Symbol(), slices.Clone(args))
	// Each new float is EQ only to itself, and a bignum may grow without bound.
	if k := v.Kind(); !ok || (k == core.KindFloat || k == core.KindBignum) && !slices.Contains(args, v) {
		return core.Nil, false
	}
	u.conses += conses
	u.spend(conses)
	u.trace(v, func(cell core.Value) { u.makers[cell] = u })
	return v, true
}

// follow takes CARs and CDRs of conses. The CDR of a symbol is its property list, which may change.
func (u *unfolder) follow(bits uint32, v core.Value) (core.Value, bool) {
	for ; bits > 1 && v.IsCons(); bits >>= 1 {
		v = [2]core.Value{v.Car(), v.Cdr()}[bits&1]
	}
	return v, bits == 1 || v.IsNil() && u.rules.NilHasParts
}

// mapping unrolls a functional, or EVLIS, over a list that is known.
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
		if how != Map { // the results are gathered, and then reversed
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
			u.headRole(t.Car()) // the answer may depend on it
		}
		values = append(values, t.Value)
	}
	answer, _, ok := u.world.Fold(u.world.Original("SWAPPED"), values)
	require(ok)
	return !answer.IsNil()
}

// trace calls meet on each cell of v that is not yet among the makers, and must put it there.
func (u *unfolder) trace(v core.Value, meet func(cell core.Value)) {
	for todo := []core.Value{v}; len(todo) > 0; {
		v, todo = todo[len(todo)-1], todo[:len(todo)-1]
		require(!v.IsFuture())
		if _, met := u.makers[v]; v.IsCons() && !met {
			meet(v)
			todo = append(todo, v.Cdr(), v.Car())
		}
	}
}

// given notes that the code depends on all the cells of v. Those of an environment change without notice.
func (u *unfolder) given(v core.Value) {
	u.trace(v, func(cell core.Value) {
		require(cell.Cell().Marks&(core.Link|core.Binding) == 0 && len(u.code.read) < maxCells)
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
	if d := (definition{name, fn}); !slices.Contains(u.code.unfolded, d) {
		u.code.unfolded = append(u.code.unfolded, d)
	}
	return fn
}

// isMade reports whether v is a cell that would be made anew at each call, but that the code has only one of.
func (u *unfolder) isMade(v core.Value) bool { return u.makers[v] != nil }

// owns reports whether this call made the first cell of a list, or else all its cells, and so may change them.
func (u *unfolder) owns(list core.Value, first bool) bool {
	if first {
		return u.makers[list] == u
	}
	for ; list.IsCons() && u.makers[list] == u; list = list.Cdr() {
		u.spend(1)
	}
	return list.IsNil()
}

// keepsItsCells refuses a form that could give the program a cell that isMade, to change or to compare.
func (u *unfolder) keepsItsCells(form core.Value) {
	if !u.isMade(form) {
		return
	}
	u.nesting++
	defer func() { u.nesting-- }()
	switch role := u.headRole(form.Car()); {
	case role.Syntax == SyntaxQuote:
		require(!form.Cdr().IsCons() || !u.isMade(form.Cdr().Car()))
	case role.Special && role.Syntax == NoSyntax && role.Folding == Opaque:
		_, ok := u.unfold(form, 0, role)
		require(ok)
	default:
		for ; u.isMade(form); form = form.Cdr() {
			u.spend(1)
			u.keepsItsCells(form.Car())
		}
	}
}
