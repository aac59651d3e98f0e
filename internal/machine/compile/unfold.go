// Unfolding: running a macro or a FEXPR at compile time.
//
// At any one call of a macro or a FEXPR, the arguments are constants. The unfolder is a small eval and apply
// that does as much of the body as depends only on those constants and has no effect. For a macro that must be
// the whole body. For a FEXPR, what cannot be done yet is left as a form, called the residue, which is compiled
// in place of the call. The unfolder refuses any call that it is in doubt about, and the walker then makes the call.
//
// # A worked example
//
// The program has a FEXPR, and a function that calls it:
//
//	(DF UNLESS (L A)
//	  (COND ((EVAL (CAR L) A) NIL)
//	        (T (EVAL (CADR L) A))))
//	(DE REST (X) (UNLESS (ATOM X) (CDR X)))
//
// REST runs often enough to be compiled. The unfolder then gives each form in UNLESS a term, which is either
// "known", and has the form's value, or "residual", and has a form that will compute the value at run time.
//
//  1. [compiler.compound] finds that UNLESS is a FEXPR, and gives the call to [compiler.inPlace].
//  2. [compiler.unfold] starts an unfolder. [unfolder.source] and [unfolder.given] note each cell of the
//     definition and of the call, so that the code is handed back if the program changes one.
//  3. [unfolder.invoke] makes the two arguments. L is known to be ((ATOM X) (CDR X)). A is a term of the
//     kind "alist", which stands for the environment of REST. [unfolder.applyLambda] binds L and A.
//  4. [unfolder.evalAs] passes the COND through [unfolder.special] to [unfolder.evcon], which evaluates the first test.
//  5. CAR is Pure and L is known, so [unfolder.builtin] has [unfolder.fold] work out (CAR L) now. It is (ATOM X).
//  6. [unfolder.evalIn] does the EVAL. The form is known, and is to be evaluated in the environment of REST,
//     which is just where the residue will run. So the term is the residual form (PROGN (ATOM X)). The PROGN
//     is a new cell, on which [unfolder.residue] notes that the form is part of a call of UNLESS, for backtraces.
//  7. The test is residual, so [unfolder.evcon] unfolds both branches. NIL is known, and [unfolder.lift] quotes it.
//     In the second clause T is known to be true, and the EVAL becomes (PROGN (CDR X)) as in steps 5 and 6.
//  8. [unfolder.evcon] joins the parts in a new COND, where 1 is a true test that no program can redefine.
//
// So the residue is:
//
//	(COND ((PROGN (ATOM X)) (QUOTE NIL)) (1 (PROGN (CDR X))))
//
// Its COND, PROGN and QUOTE come from [unfolder.original], so they too keep their meanings whatever the program
// redefines. Finally [compiler.inPlace] compiles the residue like any other form, and the code of REST is:
//
//	0  load X; Atom; else 3  (in UNLESS)
//	1  Quote NIL  (in UNLESS)
//	2  Return
//	3  load X; Cdr; goto 2  (in UNLESS)
//
// L and A are never bound at run time. That is right because each EVAL would have gone back to the caller's a-list.
// If UNLESS had looked inside A, as with (CAR A), then [require] would have refused the call.
//
// # The other files
//
// in_place.go starts the unfolder. fold.go has the built-ins, unfold_special.go and unfold_prog.go have the
// special forms, and residue.go builds residual forms.

package compile

import (
	"fmt"
	"slices"

	"lisp15/internal/core"
)

// term is what the unfolder knows of a form's value. The zero term is the known value NIL.
type term struct {
	core.Value
	kind kind
	env  *binding // for the kinds alist and funarg
}

// kind says how to read a term.
type kind uint8

const (
	known    kind = iota // Value is the value itself
	residual             // Value is a form that will compute the value at run time
	alist                // the value is an a-list: the bindings of env, on top of the caller's a-list
	funarg               // the value is a closure of the function Value over env
	lost                 // the value depends on a path that is chosen at run time, so any use of it is refused
)

// binding is a variable of the macro or FEXPR, or of a function that it calls.
// A chain of bindings is an environment at compile time, and nil is the caller's environment.
type binding struct {
	name core.Value
	term
	since int // unfolder.residues when the variable was bound
	older *binding
}

// find returns the newest binding of name in the chain b, or nil.
func (b *binding) find(name core.Value) *binding {
	for b != nil && b.name != name {
		b = b.older
	}
	return b
}

// has reports whether other is in the chain b.
func (b *binding) has(other *binding) bool {
	for b != nil && b != other {
		b = b.older
	}
	return b != nil
}

// context is where a form is evaluated.
type context struct {
	env  *binding
	call *Activation   // the innermost unfolded call
	prog *unfoldedProg // the innermost unfolded PROG, or nil
	// branched says that a residual test decides whether the form is evaluated. Inside a PROG, only the tests of the current statement count.
	branched bool
}

// unfolder unfolds one call.
type unfolder struct {
	*compiler
	// residues counts the residual forms so far. If the count is the same at two points of
	// the unfolding, then nothing will happen between those points at run time.
	residues int
	changes  int // how many calls of Destructive built-ins there have been
	// conses is how many conses have been made at compile time, and not yet charged to a residual form.
	// The compiled code counts them at each call, so that COUNT and SPEAK give what the walker would.
	conses int
}

// refusal is the panic that gives up unfolding a call. compiler.unfold recovers it.
type refusal struct{}

// require refuses the call unless ok is true.
func require(ok bool) {
	if !ok {
		panic(refusal{})
	}
}

// spend uses up fuel, and refuses the call if the unfolding has gone on too long or too deep.
func (u *unfolder) spend(steps int) {
	u.fuel -= steps
	require(u.fuel > 0 && u.nesting <= maxNesting)
}

// elements returns the elements of a list, and refuses the call unless the list is proper.
func (u *unfolder) elements(list core.Value) []core.Value {
	items, proper := core.Elements(list)
	u.spend(len(items))
	require(proper)
	return items
}

// eval is the manual's eval, at compile time.
func (u *unfolder) eval(form core.Value, x context) term { return u.evalAs(form, false, x) }

// evalAs is eval for a form that may be a statement of a PROG, where a COND is allowed to run out of clauses.
func (u *unfolder) evalAs(form core.Value, statement bool, x context) term {
	if !form.IsCons() {
		return u.atom(form, x)
	}
	u.nesting++
	defer func() { u.nesting-- }()
	parts := u.elements(form)
	at := form.Cell().Pos
	fn := term{Value: parts[0]}
	role := u.headRole(parts[0])
	switch {
	case role.Syntax != NoSyntax:
		return u.special(role.Syntax, form, parts[1:], statement, x)
	case role.Folding == Ignoring:
		return term{}
	case role.Special && role.Defined: // a FEXPR
		return u.invoke(form, at, role, x)
	case role.Special: // a macro
		expansion := u.invoke(form, at, role, x)
		require(expansion.kind == known)
		return u.evalAs(expansion.Value, statement, x)
	case parts[0].IsSymbol() && !role.Defined:
		fn = u.function(parts[0], x)
	}
	args := make([]term, len(parts)-1)
	for i, arg := range parts[1:] {
		args[i] = u.eval(arg, x)
	}
	return u.apply(fn, args, at, x)
}

// atom evaluates a constant or a variable. A free variable is refused, because its value may differ from call to call.
func (u *unfolder) atom(atom core.Value, x context) term {
	if v, ok := u.literal(expr{Value: atom}); ok {
		return term{Value: v}
	}
	b := x.env.find(atom)
	require(b != nil && b.kind != lost && !u.role(atom).Constant)
	if b.kind == residual {
		u.residues++ // reading a private variable is something that happens at run time
	}
	return b.term
}

// function returns the value of a variable that stands for a function.
func (u *unfolder) function(name core.Value, x context) term {
	b := x.env.find(name)
	require(b != nil)
	return b.term
}

// invoke applies the FEXPR or the macro that form calls. It returns the value of a FEXPR, or the expansion of a macro.
func (u *unfolder) invoke(form core.Value, at core.Pos, role Role, x context) term {
	if role.Folding == Expanding {
		expansion, ok := u.fold(form.Car(), role, []core.Value{form})
		require(ok)
		return term{Value: expansion}
	}
	name := form.Car().Symbol()
	fn := u.source(name)
	// A macro is given the whole form. A FEXPR is given the rest of the form, and the a-list.
	args := []term{{Value: form}}
	if role.Defined {
		args = []term{{Value: form.Cdr()}, {kind: alist, env: x.env}}
		if u.rules.FreeArguments && HasOneVariable(fn) {
			args = args[:1]
		}
	}
	return u.applyLambda(fn, name, args, at, x)
}

// apply is the manual's apply, at compile time. It follows FUNARGs, LABELs and variables until it comes to a LAMBDA expression or a built-in.
func (u *unfolder) apply(fn term, args []term, at core.Pos, x context) term {
	var name *core.Symbol // the name that a LABEL has given to fn, for backtraces
	for {
		u.spend(1)
		if fn.kind == funarg {
			x.env = fn.env
			fn = term{Value: fn.Value}
		}
		require(fn.kind == known)
		role := u.headRole(fn.Value)
		switch {
		case fn.IsCons() && fn.Car().Is("LABEL"):
			parts := u.elements(fn.Value)
			require(len(parts) == 3)
			fn = term{Value: parts[2]}
			x.env = u.bind(parts[1], fn, x)
			name = parts[1].Symbol()
		case fn.IsCons():
			return u.applyLambda(fn.Value, name, args, at, x)
		case role.Folding != Opaque && !role.Special:
			return u.builtin(fn.Value, args, at, x)
		case role.Defined && !role.Special:
			return u.applyLambda(u.source(fn.Symbol()), fn.Symbol(), args, at, x)
		default:
			require(!role.Special)
			fn = u.function(fn.Value, x)
			name = nil
		}
	}
}

// bind returns the environment of x with one more binding.
func (u *unfolder) bind(name core.Value, t term, x context) *binding {
	require(name.IsSymbol())
	// A built-in in the residue might read a preset variable, as an error's message reads BASE, and would miss this binding.
	require(!name.Symbol().Meaning.Preset)
	u.world.Variable(name) // the machine must know that the name is used as a variable, just as if the call were walked
	return &binding{name: name, term: t, since: u.residues, older: x.env}
}

// applyLambda binds the variables of a LAMBDA expression, and evaluates its body. A residual argument must be computed
// just once, so it gets a private variable, and the result is then the residual form ((LAMBDA privates body) values...).
func (u *unfolder) applyLambda(fn core.Value, name *core.Symbol, args []term, at core.Pos, x context) term {
	parts := u.elements(fn)
	require(len(parts) >= 3 && parts[0].Is("LAMBDA"))
	params := u.elements(parts[1])
	require(len(params) == len(args))
	outer := x.call
	x.call = &Activation{Function: fn, Name: name, Caller: outer, CalledAt: at}
	var privates, values []core.Value
	for i, arg := range slices.Backward(args) {
		switch arg.kind {
		case known:
			x.call.Variables = slices.Insert(x.call.Variables, 0, core.Cons(params[i], arg.Value))
		case alist:
			x.call.Variables = slices.Insert(x.call.Variables, 0, core.Cons(params[i], core.Indirect()))
		case residual:
			u.privates++
			values = slices.Insert(values, 0, arg.Value)
			arg.Value = u.original(fmt.Sprint("value ", u.privates))
			privates = slices.Insert(privates, 0, arg.Value)
		}
		x.env = u.bind(params[i], arg, x)
	}
	body := u.evalEach(parts[2:], term{}, x)
	if privates == nil {
		return body
	}
	lambda := core.List(u.original("LAMBDA"), core.List(privates...), u.lift(body))
	return u.residue(outer, at, lambda, values...)
}

// evalEach evaluates forms in order, as PROGN does. If there are no forms, the value is ifNone.
func (u *unfolder) evalEach(forms []core.Value, ifNone term, x context) term {
	terms := []term{ifNone}
	for _, form := range forms {
		terms = append(terms, u.eval(form, x))
	}
	return u.last(terms, x)
}

// last returns the last of the terms. If any earlier terms are residual, it returns a PROGN that does them first.
func (u *unfolder) last(terms []term, x context) term {
	var forms []core.Value
	last := terms[len(terms)-1]
	for _, t := range terms[:len(terms)-1] {
		if t.kind == residual {
			forms = append(forms, t.Value)
		}
	}
	if forms == nil {
		return last
	}
	return u.residue(x.call, 0, u.original("PROGN"), append(forms, u.lift(last))...)
}

// evalIn is (EVAL form a). Here a FEXPR's unevaluated argument becomes a part of the residue.
func (u *unfolder) evalIn(form, a term, at core.Pos, x context) term {
	require(a.kind == alist)
	inCaller := a.env == nil // the a-list is the caller's, which is where the residue runs
	if form.kind == residual && inCaller && x.prog == nil {
		return u.residue(x.call, at, u.original("EVAL"), form.Value)
	}
	require(form.kind == known)
	x.env = a.env
	x.call = &Activation{Caller: x.call, CalledAt: at}
	selfEvaluating := !form.IsCons() && !form.IsSymbol()
	if !inCaller || selfEvaluating {
		return u.eval(form.Value, x)
	}
	u.keepsItsCells(form.Value)
	x.call.unbound = u.unbound(x.prog) // the form might GO to a label of the FEXPR's own PROG
	return u.action(x.call, 0, u.original("PROGN"), form.Value)
}
