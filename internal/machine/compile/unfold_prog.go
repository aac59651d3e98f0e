// The program feature, at compile time.
//
// A FEXPR may step along its arguments with SETQ and GO. The unfolder follows such a loop, and gives a label a new
// residual label for each set of known values that the variables have there. That unrolls a loop over the arguments,
// while a loop whose variables come back to the same values stays a loop. A variable that is given a residual value
// gets a private variable, called a slot. A PROG inside another PROG must come to a value with nothing residual.

package compile

import (
	"fmt"
	"slices"

	"lisp15/internal/core"
)

// maxEntries bounds the residual labels of a PROG, since a loop that counts would need one for every number.
const maxEntries = 200

// unfoldedProg is a PROG that is being unfolded.
type unfoldedProg struct {
	form       core.Value
	statements []core.Value
	call       *Activation
	env        *binding // the environment inside the PROG
	since      int      // unfolder.residues when the current statement began
	outer      *unfoldedProg

	entries []entry
	slots   []*binding   // the variables that have been given a residual value
	stepped bool         // a variable has been set after a residual form
	body    []core.Value // the statements of the residual PROG so far
	conses  int          // how many conses to count before the residual PROG begins
}

// entry is one way of arriving at a label. Each entry has a residual label of its own.
type entry struct {
	statement int        // where the label is in unfoldedProg.statements
	terms     []term     // the values of the variables, the newest first
	changes   int        // unfolder.changes, since a list that has been changed is no longer the same value
	label     core.Value // the residual label
	done      bool       // the residual label is in unfoldedProg.body
}

// jump is the panic with which a GO or a RETURN is done at compile time. unfolder.statement recovers it.
type jump struct {
	prog  *unfoldedProg
	to    int  // the statement to go on from, which is past the last one for a RETURN
	value term // the argument of a RETURN
}

// labelled returns where the label name is in p.statements, or -1. The last of equal labels wins.
func (p *unfoldedProg) labelled(name core.Value) int {
	for i, s := range slices.Backward(p.statements) {
		if isLabel(s) && core.Eq(s, name) {
			return i
		}
	}
	return -1
}

func isLabel(statement core.Value) bool { return !statement.IsCons() }

// evalProg evaluates a PROG. If any part of it is residual, the result is a residual PROG whose variables are the slots.
func (u *unfolder) evalProg(form core.Value, variables, statements []core.Value, x context) term {
	p := &unfoldedProg{form: form, statements: statements, call: x.call, outer: x.prog, conses: u.conses}
	u.conses = 0
	before := u.residues
	outside := x.env
	inBranch := x.branched
	x.prog = p
	x.branched = false
	for b := x.env; b != nil; b = b.older {
		require(b.kind != residual) // a residual value is on the stack, where the PROG's frame would put it out of reach
	}
	for _, name := range slices.Backward(variables) {
		x.env = u.bind(name, term{}, x)
	}
	p.env = x.env
	defer func() {
		severalPaths := inBranch && p.stepped || u.residues > before
		u.leave(p, outside, severalPaths)
	}()

	value := u.run(0, before, x)
	if u.residues == before {
		return value
	}
	require(p.outer == nil)
	for i := 0; i < len(p.entries); i++ { // run may add entries
		if e := p.entries[i]; !e.done {
			p.restore(e.terms)
			u.run(e.statement, before, x)
		}
	}
	slots := make([]core.Value, len(p.slots))
	for i := range slots {
		slots[i] = u.slot(i)
	}
	parts := append([]core.Value{core.List(slots...)}, p.body...)
	t := u.residue(x.call, form.Cell().Pos, u.original("PROG"), parts...)
	u.notes[t.Value] = note{within: x.call, conses: p.conses, prog: form}
	p.conses = 0
	return t
}

// restore gives the variables the terms that they have at an entry.
func (p *unfoldedProg) restore(terms []term) {
	for b := p.env; b != nil; b = b.older {
		b.term = terms[0]
		terms = terms[1:]
	}
}

// leave ends p, whether by its RETURN or by a jump further out. If the PROG may have taken several paths, for
// example to a label that only an argument's GO names, then nothing more is known of the variables outside it.
func (u *unfolder) leave(p *unfoldedProg, outside *binding, severalPaths bool) {
	u.conses += p.conses
	if severalPaths {
		for b := outside; b != nil; b = b.older {
			b.term = term{kind: lost}
		}
	}
	if p.stepped && p.outer != nil {
		p.outer.stepped = true
	}
}

// run unfolds the statements of x.prog from i on, and adds their residues to its body. It stops at the end of the PROG, or at an
// entry that is done. before is u.residues when the PROG began. If nothing has been residual since, run returns the PROG's value.
func (u *unfolder) run(i, before int, x context) (value term) {
	p := x.prog
	for ; i < len(p.statements); i++ {
		if s := p.statements[i]; !isLabel(s) {
			p.since = u.residues
			t, jumped := u.statement(s, x)
			if jumped != nil {
				i = jumped.to - 1 // the loop adds 1
				value = jumped.value
			} else if t.kind == residual {
				p.body = append(p.body, u.residue(x.call, 0, u.original("PROGN"), t.Value).Value)
			}
			continue
		}
		if u.residues == before { // nothing so far happens at run time, so the residual PROG can begin at this label
			p.conses += u.conses
			u.conses = 0
			p.entries = p.entries[:0]
			p.body = p.body[:0]
		} else if u.conses > 0 {
			p.body = append(p.body, u.seal(term{}, x))
		}
		e := u.entry(p, i)
		if e.done {
			p.body = append(p.body, u.residue(x.call, 0, u.original("GO"), e.label).Value)
			return value
		}
		e.done = true
		p.body = append(p.body, e.label)
	}
	if u.residues > before {
		p.body = append(p.body, u.residue(x.call, 0, u.original("RETURN"), u.seal(value, x)).Value)
	}
	return value
}

// statement evaluates a statement of x.prog. If a GO or a RETURN for that PROG ends the statement, jumped says where to.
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

// entry finds or makes the entry for arriving at a label with the variables as they are now.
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
		label := u.original(fmt.Sprint("label ", i))
		p.entries = append(p.entries, entry{statement: statement, terms: terms, changes: u.changes, label: label})
	}
	return &p.entries[i]
}

// evalGo jumps now, if nothing in the current statement has been residual. Otherwise the GO is residual.
func (u *unfolder) evalGo(label core.Value, at core.Pos, x context) term {
	for p := x.prog; p != nil; p = p.outer {
		i := p.labelled(label)
		if i < 0 {
			continue
		}
		if p.since == u.residues {
			panic(jump{prog: p, to: i})
		}
		require(p == x.prog)
		return u.action(x.call, at, u.original("GO"), u.entry(p, i).label)
	}
	return u.action(x.call, at, u.original("GO"), label) // the label is in a PROG of the caller's, if it is anywhere
}

// evalReturn returns now, if nothing in the current statement has been residual. Otherwise the RETURN is residual.
func (u *unfolder) evalReturn(t term, at core.Pos, x context) term {
	if x.prog != nil && x.prog.since == u.residues {
		panic(jump{prog: x.prog, to: len(x.prog.statements), value: t})
	}
	return u.residue(x.call, at, u.original("RETURN"), u.seal(t, x))
}

// evalSetq sets a variable at compile time. That is always right if nothing residual has happened since the variable was
// bound. After a residual form it is right only if no continuation can come back to that form, and only if
// the SETQ does not depend on a residual test, since what follows the test is unfolded just once for all its branches.
func (u *unfolder) evalSetq(b *binding, t term, x context) term {
	require(b != nil)
	if b.since == u.residues && b.kind != residual {
		b.term = t
		return t
	}
	p := x.prog
	require(p != nil && !x.branched && p.env.has(b) && !u.world.HasContinuations())
	u.code.noContinuations = true
	p.stepped = true
	b.term = t
	if t.kind != residual {
		return t
	}
	if !slices.Contains(p.slots, b) {
		p.slots = append(p.slots, b)
	}
	b.Value = u.slot(slices.Index(p.slots, b))
	return u.residue(x.call, 0, u.original("SETQ"), b.Value, t.Value)
}

// slot returns the name of the private variable for unfoldedProg.slots[i].
func (u *unfolder) slot(i int) core.Value { return u.original(fmt.Sprint("slot ", i)) }

// Unbound holds the variables of an unfolded PROG, as they are at one point in it. The compiled code never binds them.
// If a GO comes from elsewhere to a label of the PROG, the machine binds them after all, and goes on in the PROG as it was written.
type Unbound struct {
	Variables []Variable // the oldest first

	form core.Value  // the PROG as it was written
	call *Activation // the call that the PROG is part of
}

// Variable is a variable that is Unbound. If Slot is 0 it has Value, where Indirect stands for the caller's a-list.
// Otherwise its value is in that slot of the PROG's frame, counting from 1.
type Variable struct {
	Name, Value core.Value
	Slot        int
}

// unbound records the variables of p as they are now. It returns nil if there is no label that a GO could come to.
func (u *unfolder) unbound(p *unfoldedProg) *Unbound {
	if p == nil || !slices.ContainsFunc(p.statements, isLabel) {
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
	return &Unbound{Variables: variables, form: p.form, call: p.call}
}

// Unbound returns the variables of the unfolded PROG that the instruction prog began, as they are while in runs.
// It returns nil unless in is part of a form that the PROG gave to EVAL.
func (in *Instr) Unbound(prog *Instr) *Unbound {
	for a := in.Within; a != nil; a = a.Caller {
		if u := a.unbound; u != nil && u.form == prog.Value && u.call == prog.Within {
			return u
		}
	}
	return nil
}
