// Building the residue: the forms that the unfolder leaves to be done at run time.

package compile

import "lisp15/internal/core"

func (u *unfolder) original(name string) core.Value { return u.world.Original(name).Value() }

// residue returns a residual form.
func (u *unfolder) residue(within *Activation, at core.Pos, head core.Value, args ...core.Value) term {
	form := core.Cons(head, core.List(args...))
	form.Cell().Pos, u.notes[form] = at, note{within: within}
	u.residues++
	return term{Value: form, kind: residual}
}

// action is residue for a form that has no residual part before it. It counts the conses so far.
func (u *unfolder) action(within *Activation, at core.Pos, head core.Value, args ...core.Value) term {
	t := u.residue(within, at, head, args...)
	u.notes[t.Value], u.conses = note{within: within, conses: u.conses}, 0
	return t
}

// lift returns a form for the value of t.
func (u *unfolder) lift(t term) core.Value {
	if t.kind == residual {
		return t.Value
	}
	require(t.kind == known && !u.isMade(t.Value))
	return core.List(u.original("QUOTE"), t.Value)
}

// seal is lift where control may go another way next, so that the conses so far have to be counted.
func (u *unfolder) seal(t term, x context) core.Value {
	switch form := u.lift(t); {
	case u.conses == 0:
		return form
	case t.kind == known:
		return u.action(x.call, 0, u.original("PROGN"), form).Value
	default:
		return u.residue(x.call, 0, u.original("PROG1"), form, u.seal(term{}, x)).Value
	}
}
