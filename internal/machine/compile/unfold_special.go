// The special forms at compile time, apart from the program feature.

package compile

import (
	"slices"

	"lisp15/internal/core"
)

// FunargConses is how many conses FUNCTION makes, for the list (FUNARG function a-list).
const FunargConses = 3

// alwaysTrue returns the test for the last clause of a COND. T would not do, since a program can give T another value.
func alwaysTrue() core.Value { return core.Integer(1) }

// special evaluates a special form. It refuses one that is malformed, or that has no case here.
func (u *unfolder) special(syntax Syntax, form core.Value, args []core.Value, statement bool, x context) term {
	n := len(args)
	switch {
	case syntax == SyntaxQuote && n > 0:
		return term{Value: args[0]}
	case syntax == SyntaxFunction && n > 0:
		u.conses += FunargConses
		return term{Value: args[0], kind: funarg, env: x.env}
	case syntax == SyntaxCond:
		return u.evcon(args, statement, x)
	case syntax == SyntaxIf:
		test, then, otherwise := IfParts(form)
		require(test != nil)
		clauses := []core.Value{core.List(test.Car, then.Car)}
		if otherwise != nil {
			clauses = append(clauses, core.List(alwaysTrue(), otherwise.Car))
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
			variable := x.env.find(pair[0])
			value := u.eval(pair[1], x)
			values = append(values, u.evalSetq(variable, value, x))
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

// evcon evaluates the clauses of a COND. A known test chooses or skips its clause now. At the first
// residual test, both its clause and the remaining clauses are unfolded, and the result is a residual COND.
func (u *unfolder) evcon(clauses []core.Value, statement bool, x context) term {
	for i, clause := range clauses {
		parts := u.elements(clause)
		require(len(parts) > 0)
		test := u.eval(parts[0], x)
		switch {
		case test.kind == residual:
			u.nesting++
			defer func() { u.nesting-- }()
			x.branched = true
			first := []core.Value{u.seal(test, x)}
			if len(parts) > 1 {
				first = append(first, u.seal(u.evalEach(parts[1:], term{}, x), x))
			}
			others := u.seal(u.evcon(clauses[i+1:], statement, x), x)
			return u.residue(x.call, 0, u.original("COND"), core.List(first...), core.List(alwaysTrue(), others))
		case test.isTrue():
			return u.evalEach(parts[1:], test, x)
		}
	}
	require(statement || u.rules.CondMayRunOut)
	return term{}
}

// isTrue reports whether a term that is not residual is true. It refuses an a-list, which may or may not be empty.
func (t term) isTrue() bool {
	require(t.kind != alist)
	return t.kind == funarg || !t.IsNil()
}

// evalConnective evaluates AND, or else OR. Like evcon, it becomes residual at the first residual argument.
func (u *unfolder) evalConnective(and bool, args []core.Value, x context) term {
	for i, arg := range args {
		t := u.eval(arg, x)
		if u.rules.ValuedConnectives && i == len(args)-1 {
			return t
		}
		if t.kind == residual {
			u.nesting++
			defer func() { u.nesting-- }()
			x.branched = true
			name := "OR"
			if and {
				name = "AND"
			}
			head := u.original(name)
			first := u.seal(t, x)
			others := u.seal(u.evalConnective(and, args[i+1:], x), x)
			return u.residue(x.call, 0, head, first, others)
		}
		decides := t.isTrue() != and
		if decides && u.rules.ValuedConnectives {
			return t
		}
		if decides {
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

// evalSelect evaluates SELECT, whose key and cases must all be known.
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
