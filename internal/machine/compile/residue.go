// Building the residue: the forms that the unfolder leaves to be done at run time.

package compile

import "lisp15/internal/core"

// original returns a symbol that no program can name or redefine: see World.Original.
func (u *unfolder) original(name string) core.Value { return u.world.Original(name).Value() }

// residue builds the residual form (head args...), and notes which call it is part of.
func (u *unfolder) residue(within *Activation, at core.Pos, head core.Value, args ...core.Value) term {
	form := core.Cons(head, core.List(args...))
	form.Cell().Pos = at
	u.notes[form] = note{within: within}
	u.residues++
	return term{Value: form, kind: residual}
}

// action is like residue, but also has the conses made so far counted just before the form runs.
func (u *unfolder) action(within *Activation, at core.Pos, head core.Value, args ...core.Value) term {
	t := u.residue(within, at, head, args...)
	u.notes[t.Value] = note{within: within, conses: u.conses}
	u.conses = 0
	return t
}

// lift returns a form that gives the value of t at run time. It refuses a list that was
// made at compile time, because each call would have made a new one.
func (u *unfolder) lift(t term) core.Value {
	if t.kind == residual {
		return t.Value
	}
	require(t.kind == known && !u.isMade(t.Value))
	return core.List(u.original("QUOTE"), t.Value)
}

// seal is like lift, but the form also counts the conses made so far. It is used wherever
// control may go another way next, so that the conses are counted on the path that made them.
func (u *unfolder) seal(t term, x context) core.Value {
	form := u.lift(t)
	switch {
	case u.conses == 0:
		return form
	case t.kind == known:
		return u.action(x.call, 0, u.original("PROGN"), form).Value
	default: // the conses were made after the residual form, so they are counted after it
		return u.residue(x.call, 0, u.original("PROG1"), form, u.seal(term{}, x)).Value
	}
}
