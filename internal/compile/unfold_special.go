// The special forms, at compile time.

package compile

import (
	"slices"

	"lisp15/internal/core"
)

func (u *unfolder) special(syntax Syntax, form core.Value, args []core.Value, statement bool, x context) term {
	switch n := len(args); {
	case syntax == SyntaxQuote && n > 0:
		return term{Value: args[0]}
	case syntax == SyntaxFunction && n > 0:
		u.conses += 3
		return term{args[0], funarg, x.env}
	case syntax == SyntaxCond:
		return u.evcon(args, statement, x)
	case syntax == SyntaxIf:
		test, then, otherwise := IfParts(form)
		require(test != nil)
		clauses := []core.Value{core.List(test.Car, then.Car)}
		if otherwise != nil {
			clauses = append(clauses, core.List(core.Integer(1), otherwise.Car))
		}
		return u.evcon(clauses, statement, x)
	case syntax == SyntaxAnd || syntax == SyntaxOr:
		return u.evalConnective(syntax == SyntaxAnd, args, x)
	case syntax == SyntaxProg2 && n == 2, syntax == SyntaxProgn:
		return u.evalEach(args, term{}, x)
	case syntax == SyntaxSelect && n >= 2:
		return u.evalSelect(u.eval(args[0], x), args[1:], x)
	case syntax == SyntaxSetq && n == 2:
		b, t := x.env.find(args[0]), u.eval(args[1], x)
		require(b != nil && b.since == u.residues && b.kind != residual)
		b.term = t
		u.changes++
		return t
	case syntax == SyntaxProg && n > 0:
		return u.evalProg(form.Cell().Pos, u.elements(args[0]), args[1:], x)
	case syntax == SyntaxGo && n == 1:
		for p := x.prog; p != nil && p.since == u.residues; p = p.outer {
			if i := p.labelled(args[0]); i >= 0 {
				panic(jump{prog: p, to: i})
			}
		}
		return u.action(x.call, form.Cell().Pos, u.original("GO"), args[0])
	case syntax == SyntaxReturn && n <= 1:
		t := u.evalEach(args, term{}, x)
		if x.prog != nil && x.prog.since == u.residues {
			panic(jump{x.prog, len(x.prog.statements), t})
		}
		return u.residue(x.call, form.Cell().Pos, u.original("RETURN"), u.seal(t, x))
	}
	panic(refusal{})
}

func (u *unfolder) evcon(clauses []core.Value, statement bool, x context) term {
	for i, clause := range clauses {
		parts := u.elements(clause)
		require(len(parts) > 0)
		switch test := u.eval(parts[0], x); {
		case test.kind == residual:
			u.nesting++
			defer func() { u.nesting-- }()
			first := []core.Value{u.seal(test, x)}
			if len(parts) > 1 {
				first = append(first, u.seal(u.evalEach(parts[1:], term{}, x), x))
			}
			others := u.seal(u.evcon(clauses[i+1:], statement, x), x)
			return u.residue(x.call, 0, u.original("COND"), core.List(first...), core.List(core.Integer(1), others))
		case test.isTrue():
			return u.evalEach(parts[1:], test, x)
		}
	}
	require(statement || u.rules.CondMayRunOut)
	return term{}
}

// isTrue is for a term that is not residual. The a-list may be empty, so nothing can be said of that.
func (t term) isTrue() bool {
	require(t.kind != alist)
	return t.kind == funarg || !t.IsNil()
}

func (u *unfolder) evalConnective(and bool, args []core.Value, x context) term {
	for i, arg := range args {
		switch t := u.eval(arg, x); {
		case t.kind == residual:
			u.nesting++
			defer func() { u.nesting-- }()
			name := map[bool]string{true: "AND", false: "OR"}[and]
			return u.residue(x.call, 0, u.original(name), u.seal(t, x), u.seal(u.evalConnective(and, args[i+1:], x), x))
		case t.isTrue() != and:
			return u.truth(!and)
		}
	}
	return u.truth(and)
}

func (u *unfolder) truth(b bool) term {
	if b {
		return term{Value: u.world.True()}
	}
	return term{}
}

func (u *unfolder) evalSelect(key term, clauses []core.Value, x context) term {
	require(key.kind == known)
	for _, clause := range clauses[:len(clauses)-1] {
		parts := u.elements(clause)
		require(len(parts) >= 2)
		same := u.builtin(u.original("EQUAL"), []term{key, u.eval(parts[0], x)}, 0, x)
		require(same.kind == known)
		if same.isTrue() {
			return u.eval(parts[1], x)
		}
	}
	return u.eval(clauses[len(clauses)-1], x)
}

// unfoldedProg is a PROG in progress.
type unfoldedProg struct {
	statements []core.Value
	since      int // how many residual forms there had been
	outer      *unfoldedProg
}

func (p *unfoldedProg) labelled(name core.Value) int {
	for i, s := range slices.Backward(p.statements) {
		if !s.IsCons() && core.Eq(s, name) {
			return i
		}
	}
	return -1
}

// jump is the panic of a GO to a label, or of a RETURN to the end.
type jump struct {
	prog  *unfoldedProg
	to    int
	value term
}

func (u *unfolder) evalProg(at core.Pos, variables, statements []core.Value, x context) (value term) {
	x.prog = &unfoldedProg{statements, u.residues, x.prog}
	for _, name := range slices.Backward(variables) {
		x.env = u.bind(name, term{}, x)
	}
	for i := 0; i < len(statements); i++ {
		conses, changes := u.conses, u.changes
		u.conses = 0
		t, jumped := u.statement(statements[i], conses, x)
		switch {
		case jumped != nil:
			i, value = jumped.to, jumped.value
		case t.kind == residual:
			form := u.residualProg(i, u.seal(t, x), changes != u.changes, x)
			u.conses = conses
			return u.action(x.call, at, u.original("PROG"), form...)
		}
	}
	return value
}

// statement evaluates one, or passes over a label. Unless that is residual, the earlier conses are still to be counted.
func (u *unfolder) statement(form core.Value, conses int, x context) (t term, jumped *jump) {
	defer func() {
		if t.kind != residual {
			u.conses += conses
		}
		trouble := recover()
		if j, ok := trouble.(jump); ok && j.prog == x.prog {
			jumped = &j
		} else if trouble != nil {
			panic(trouble)
		}
	}()
	if form.IsCons() {
		t = u.evalAs(form, true, x)
	}
	return t, nil
}

// residualProg returns the parts of a PROG that starts with first, the residue of the statement at start.
// It keeps every label and what follows it, since a GO may come from anywhere.
func (u *unfolder) residualProg(start int, first core.Value, changed bool, x context) []core.Value {
	statements, parts := x.prog.statements, []core.Value{core.Nil}
	from := slices.IndexFunc(statements[:start], func(s core.Value) bool { return !s.IsCons() })
	require(from < 0 || !changed)
	if from < 0 {
		from = start
	}
	entry := slices.ContainsFunc(statements[from:start], core.Value.IsCons)
	if entry {
		parts = append(parts, core.List(u.original("GO"), u.original("the start")))
	}
	for i, s := range statements[from:] {
		switch {
		case from+i == start && entry:
			parts = append(parts, u.original("the start"), first)
		case from+i == start:
			parts = append(parts, first)
		case s.IsCons():
			parts = append(parts, u.residue(x.call, 0, u.original("PROGN"), u.seal(u.evalAs(s, true, x), x)).Value)
		default:
			parts = append(parts, s)
		}
	}
	return parts
}
