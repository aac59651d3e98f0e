// The program feature, at compile time.
//
// A FEXPR may step along its arguments with SETQ. So a label gets a residual label for each set of known
// values that it is reached with, which unrolls such a loop, and a value that is not known gets a private variable.
// A PROG inside another must come to a value with nothing residual.

package compile

import (
	"fmt"
	"slices"

	"lisp15/internal/core"
)

// maxEntries bounds the residual labels of a PROG, since one that counts would have no end of them.
const maxEntries = 200

// unfoldedProg is a PROG in progress.
type unfoldedProg struct {
	form       core.Value
	statements []core.Value
	call       *Activation
	env        *binding
	since      int // how many residual forms there had been, when the statement in hand began
	outer      *unfoldedProg

	entries []entry
	slots   []*binding // the variables that have been given a residual value
	stepped bool       // a variable has been set after a residual form
	body    []core.Value
	conses  int // made before the body begins
}

// entry is a label, with the terms that the variables have there.
type entry struct {
	statement int
	terms     []term
	changes   int
	label     core.Value
	done      bool
}

// jump is the panic of a GO to a label, or of a RETURN to the end.
type jump struct {
	prog  *unfoldedProg
	to    int
	value term
}

func (p *unfoldedProg) labelled(name core.Value) int {
	for i, s := range slices.Backward(p.statements) {
		if !s.IsCons() && core.Eq(s, name) {
			return i
		}
	}
	return -1
}

func (u *unfolder) evalProg(form core.Value, variables, statements []core.Value, x context) term {
	p, before := &unfoldedProg{form: form, statements: statements, call: x.call, outer: x.prog, conses: u.conses}, u.residues
	outside, branched := x.env, x.branched
	x.prog, x.branched, u.conses = p, false, 0
	for b := x.env; b != nil; b = b.older { // such a value is on the stack, where the PROG's frame would put it out of reach
		require(b.kind != residual)
	}
	for _, name := range slices.Backward(variables) {
		x.env = u.bind(name, term{}, x)
	}
	p.env = x.env
	defer func() { u.leave(p, outside, branched && p.stepped || u.residues > before) }()
	if value := u.run(0, before, x); u.residues == before {
		return value
	}
	require(p.outer == nil)
	for i := 0; i < len(p.entries); i++ { // which grows
		if e := p.entries[i]; !e.done {
			for b, j := p.env, 0; b != nil; b, j = b.older, j+1 {
				b.term = e.terms[j]
			}
			u.run(e.statement, before, x)
		}
	}
	slots := make([]core.Value, len(p.slots))
	for i := range slots {
		slots[i] = u.slot(i)
	}
	t := u.residue(x.call, form.Cell().Pos, u.original("PROG"), append([]core.Value{core.List(slots...)}, p.body...)...)
	u.notes[t.Value], p.conses = note{x.call, p.conses, form}, 0
	return t
}

// leave ends p, whether by its RETURN or by a jump further out. If there are several ways that it may have gone,
// such as to a label that only an argument's GO names, nothing is known any more of the variables outside it.
func (u *unfolder) leave(p *unfoldedProg, outside *binding, several bool) {
	u.conses += p.conses
	for b := outside; several && b != nil; b = b.older {
		b.term = term{kind: lost}
	}
	if p.stepped && p.outer != nil {
		p.outer.stepped = true
	}
}

// run adds to the body the statements from i on, until they return or come to an entry that is done.
// If there are no more residual forms than before by then, it returns the value of the PROG.
func (u *unfolder) run(i, before int, x context) (value term) {
	p := x.prog
	for ; i < len(p.statements); i++ {
		if s := p.statements[i]; s.IsCons() {
			p.since = u.residues
			t, jumped := u.statement(s, x)
			if jumped != nil {
				i, value = jumped.to-1, jumped.value
			} else if t.kind == residual {
				p.body = append(p.body, u.residue(x.call, 0, u.original("PROGN"), t.Value).Value)
			}
			continue
		}
		if u.residues == before { // all so far is done with
			p.conses, u.conses, p.entries, p.body = p.conses+u.conses, 0, p.entries[:0], p.body[:0]
		} else if u.conses > 0 {
			p.body = append(p.body, u.seal(term{}, x))
		}
		e := u.entry(p, i)
		if e.done {
			p.body = append(p.body, u.residue(x.call, 0, u.original("GO"), e.label).Value)
			return value
		}
		e.done, p.body = true, append(p.body, e.label)
	}
	if u.residues > before {
		p.body = append(p.body, u.residue(x.call, 0, u.original("RETURN"), u.seal(value, x)).Value)
	}
	return value
}

func (u *unfolder) statement(form core.Value, x context) (t term, jumped *jump) {
	defer func() {
		trouble := recover()
		if j, ok := trouble.(jump); ok && j.prog == x.prog {
			jumped = &j
		} else if trouble != nil {
			panic(trouble)
		}
	}()
	return u.evalAs(form, true, x), nil
}

// entry returns the one for a label, as the variables are now.
func (u *unfolder) entry(p *unfoldedProg, statement int) *entry {
	var terms []term
	for b := p.env; b != nil; b = b.older {
		terms = append(terms, b.term)
	}
	u.spend(len(terms) + len(p.entries))
	i := slices.IndexFunc(p.entries, func(e entry) bool {
		return e.statement == statement && e.changes == u.changes && slices.Equal(e.terms, terms)
	})
	if i < 0 {
		i = len(p.entries)
		require(i < maxEntries)
		p.entries = append(p.entries, entry{statement, terms, u.changes, u.original(fmt.Sprint("label ", i)), false})
	}
	return &p.entries[i]
}

func (u *unfolder) evalGo(label core.Value, at core.Pos, x context) term {
	for p := x.prog; p != nil; p = p.outer {
		switch i := p.labelled(label); {
		case i < 0:
		case p.since == u.residues:
			panic(jump{prog: p, to: i})
		default:
			require(p == x.prog)
			return u.action(x.call, at, u.original("GO"), u.entry(p, i).label)
		}
	}
	return u.action(x.call, at, u.original("GO"), label)
}

func (u *unfolder) evalReturn(t term, at core.Pos, x context) term {
	if x.prog != nil && x.prog.since == u.residues {
		panic(jump{x.prog, len(x.prog.statements), t})
	}
	return u.residue(x.call, at, u.original("RETURN"), u.seal(t, x))
}

// evalSetq sets a variable. After a residual form that is right only if the program cannot come back to that form by
// a continuation, and if whatever follows is unfolded for this branch alone.
func (u *unfolder) evalSetq(b *binding, t term, x context) term {
	require(b != nil)
	if b.since == u.residues && b.kind != residual {
		b.term = t
		return t
	}
	p := x.prog
	require(p != nil && !x.branched && p.env.has(b) && !u.world.HasContinuations())
	u.code.noContinuations, p.stepped, b.term = true, true, t
	if t.kind != residual {
		return t
	}
	if !slices.Contains(p.slots, b) {
		p.slots = append(p.slots, b)
	}
	b.Value = u.slot(slices.Index(p.slots, b))
	return u.residue(x.call, 0, u.original("SETQ"), b.Value, t.Value)
}

func (u *unfolder) slot(i int) core.Value { return u.original(fmt.Sprint("slot ", i)) }

// Unbound is the variables that an unfolded PROG has done without, at some point in it. A GO that comes from
// elsewhere to one of its labels binds them after all, and goes on in the PROG as it was written.
type Unbound struct {
	Variables []Variable // the oldest first

	form core.Value
	call *Activation
}

// Variable has a Value, or else is in a Slot of its PROG's frame, counting from 1. Indirect stands for the caller's a-list.
type Variable struct {
	Name, Value core.Value
	Slot        int
}

// unbound returns that of p, as the variables are now.
func (u *unfolder) unbound(p *unfoldedProg) *Unbound {
	if p == nil || !slices.ContainsFunc(p.statements, func(s core.Value) bool { return !s.IsCons() }) {
		return nil
	}
	var variables []Variable
	for b := p.env; b != nil; b = b.older {
		v := Variable{Name: b.name, Value: b.Value}
		switch {
		case b.kind == alist && b.env == nil:
			v.Value = core.Indirect()
		case b.kind == residual:
			v.Slot = 1 + slices.Index(p.slots, b)
			require(v.Slot > 0)
		default:
			require(b.kind == known && !u.isMade(b.Value))
		}
		variables = append(variables, v)
	}
	u.spend(len(variables))
	slices.Reverse(variables)
	return &Unbound{variables, p.form, p.call}
}

// Unbound returns what the PROG that prog has begun does without, while in is done. It is nil if in is no part of that.
func (in *Instr) Unbound(prog *Instr) *Unbound {
	for a := in.Within; a != nil; a = a.Caller {
		if u := a.unbound; u != nil && u.form == prog.Value && u.call == prog.Within {
			return u
		}
	}
	return nil
}
