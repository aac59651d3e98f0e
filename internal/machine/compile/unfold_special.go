// The special forms at compile time, apart from the program feature.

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
	case syntax == SyntaxSetq && u.rules.SetqTakes(n):
		var values []term
		for pair := range slices.Chunk(args, 2) {
			values = append(values, u.evalSetq(x.env.find(pair[0]), u.eval(pair[1], x), x))
		}
		return u.last(values, x)
	case syntax == SyntaxProg && n > 0:
		return u.evalProg(form, u.elements(args[0]), args[1:], x)
	case syntax == SyntaxGo && n == 1 && !args[0].IsCons():
		return u.evalGo(args[0], form.Cell().Pos, x)
	case syntax == SyntaxReturn && n <= 1:
		return u.evalReturn(u.evalEach(args, term{}, x), form.Cell().Pos, x)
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
			x.branched = true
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
		case u.rules.ValuedConnectives && (i == len(args)-1 || t.kind != residual && t.isTrue() != and):
			return t
		case t.kind == residual:
			u.nesting++
			defer func() { u.nesting-- }()
			x.branched = true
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
