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

package compile

import (
	"fmt"
	"slices"

	"lisp15/internal/core"
)

// term is what a form comes to at compile time.
type term struct {
	core.Value
	kind kind
	env  *binding // of an alist or a funarg
}

type kind uint8

const (
	known    kind = iota // Value is its value
	residual             // Value is a form that will give its value
	alist                // it is env, on top of the caller's a-list
	funarg               // it is a closure of the function Value
	lost                 // nothing can be said of it
)

// binding is a variable of the macro or FEXPR, or of what that calls.
type binding struct {
	name core.Value
	term
	since int // how many residual forms there had been
	older *binding
}

func (b *binding) find(name core.Value) *binding {
	for b != nil && b.name != name {
		b = b.older
	}
	return b
}

func (b *binding) has(other *binding) bool {
	for b != nil && b != other {
		b = b.older
	}
	return b != nil
}

// context is where a form is evaluated.
type context struct {
	env  *binding
	call *Activation
	prog *unfoldedProg
	// branched says that it depends on a residual test whether this part of the statement is done.
	branched bool
}

// unfolder unfolds one call.
type unfolder struct {
	*compiler
	residues int // how many residual forms there have been
	changes  int // to cells
	conses   int // made, and not yet counted by any residual form
}

// refusal is the panic that gives a call up.
type refusal struct{}

func require(ok bool) {
	if !ok {
		panic(refusal{})
	}
}

func (u *unfolder) spend(steps int) {
	u.fuel -= steps
	require(u.fuel > 0 && u.nesting <= maxNesting)
}

func (u *unfolder) elements(list core.Value) []core.Value {
	items, proper := core.Elements(list)
	u.spend(len(items))
	require(proper)
	return items
}

func (u *unfolder) eval(form core.Value, x context) term { return u.evalAs(form, false, x) }

// evalAs is eval of what may be a statement of a PROG.
func (u *unfolder) evalAs(form core.Value, statement bool, x context) term {
	if !form.IsCons() {
		return u.atom(form, x)
	}
	u.nesting++
	defer func() { u.nesting-- }()
	parts, at := u.elements(form), form.Cell().Pos
	fn, role := term{Value: parts[0]}, u.headRole(parts[0])
	switch {
	case role.Syntax != NoSyntax:
		return u.special(role.Syntax, form, parts[1:], statement, x)
	case role.Special && role.Folding == Pure: // COMMENT
		return term{}
	case role.Special:
		t := u.invoke(form, at, role, x)
		if role.Defined {
			return t
		}
		require(t.kind == known)
		return u.evalAs(t.Value, statement, x)
	case parts[0].IsSymbol() && !role.Defined:
		fn = u.function(parts[0], x)
	}
	args := make([]term, len(parts)-1)
	for i, arg := range parts[1:] {
		args[i] = u.eval(arg, x)
	}
	return u.apply(fn, args, at, x)
}

func (u *unfolder) atom(atom core.Value, x context) term {
	if v, ok := u.literal(expr{Value: atom}); ok {
		return term{Value: v}
	}
	b := x.env.find(atom)
	require(b != nil && b.kind != lost && !u.role(atom).Constant)
	if b.kind == residual {
		u.residues++
	}
	return b.term
}

// function returns the value of a variable that stands for a function.
func (u *unfolder) function(name core.Value, x context) term {
	b := x.env.find(name)
	require(b != nil)
	return b.term
}

// invoke applies the FEXPR or the macro that form calls.
func (u *unfolder) invoke(form core.Value, at core.Pos, role Role, x context) term {
	if role.Folding == Expanding {
		expansion, ok := u.fold(form.Car(), role, []core.Value{form})
		require(ok)
		return term{Value: expansion}
	}
	name, args := form.Car().Symbol(), []term{{Value: form}}
	fn := u.source(name)
	if role.Defined {
		args = []term{{Value: form.Cdr()}, {kind: alist, env: x.env}}
		if u.rules.FreeArguments && HasOneVariable(fn) {
			args = args[:1]
		}
	}
	return u.applyLambda(fn, name, args, at, x)
}

func (u *unfolder) apply(fn term, args []term, at core.Pos, x context) term {
	for name := (*core.Symbol)(nil); ; {
		u.spend(1)
		if fn.kind == funarg {
			fn, x.env = term{Value: fn.Value}, fn.env
		}
		require(fn.kind == known)
		switch role := u.headRole(fn.Value); {
		case fn.IsCons() && fn.Car().Is("LABEL"):
			parts := u.elements(fn.Value)
			require(len(parts) == 3)
			fn = term{Value: parts[2]}
			x.env, name = u.bind(parts[1], fn, x), parts[1].Symbol()
		case fn.IsCons():
			return u.applyLambda(fn.Value, name, args, at, x)
		case role.Folding != Opaque && !role.Special:
			return u.builtin(fn.Value, args, at, x)
		case role.Defined && !role.Special:
			return u.applyLambda(u.source(fn.Symbol()), fn.Symbol(), args, at, x)
		default:
			require(!role.Special)
			fn, name = u.function(fn.Value, x), nil
		}
	}
}

func (u *unfolder) bind(name core.Value, t term, x context) *binding {
	require(name.IsSymbol())
	require(!name.Symbol().Meaning.Preset) // a built-in in the residue might read it, as an error's message reads BASE
	u.world.Variable(name)
	return &binding{name, t, u.residues, x.env}
}

// applyLambda keeps each argument that is residual in a private variable.
func (u *unfolder) applyLambda(fn core.Value, name *core.Symbol, args []term, at core.Pos, x context) term {
	parts := u.elements(fn)
	require(len(parts) >= 3 && parts[0].Is("LAMBDA"))
	params, outer := u.elements(parts[1]), x.call
	require(len(params) == len(args))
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
	return u.residue(outer, at, core.List(u.original("LAMBDA"), core.List(privates...), u.lift(body)), values...)
}

// evalEach gives the value of the last of the forms, or latest if there are none.
func (u *unfolder) evalEach(forms []core.Value, latest term, x context) term {
	terms := []term{latest}
	for _, form := range forms {
		terms = append(terms, u.eval(form, x))
	}
	return u.last(terms, x)
}

// last gives the last of the terms, after doing whatever is residual in the others.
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

// evalIn is EVAL with an a-list.
func (u *unfolder) evalIn(form, a term, at core.Pos, x context) term {
	require(a.kind == alist)
	if form.kind == residual && a.env == nil && x.prog == nil {
		return u.residue(x.call, at, u.original("EVAL"), form.Value)
	}
	require(form.kind == known)
	x.env, x.call = a.env, &Activation{Caller: x.call, CalledAt: at}
	if a.env != nil || !form.IsCons() && !form.IsSymbol() {
		return u.eval(form.Value, x)
	}
	u.keepsItsCells(form.Value)
	x.call.unbound = u.unbound(x.prog)
	return u.action(x.call, 0, u.original("PROGN"), form.Value)
}
