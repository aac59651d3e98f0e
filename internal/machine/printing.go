// Printing values as the dialect spells them.

package machine

import (
	"context"

	"lisp15/internal/core/text"
	"lisp15/sexpr"
)

// Text returns an atom as the dialect prints it.
func (m *Machine) Text(atom Value) string { return m.call().Text(atom) }

// Spell returns an atom so that the dialect reads it back.
func (m *Machine) Spell(atom Value) string {
	if spell := m.builtins.library.Spell; spell != nil {
		return spell(atom)
	}
	return sexpr.Spell(atom)
}

// Abridged returns v as the dialect prints it, cut short after about limit bytes.
func (m *Machine) Abridged(v Value, limit int) string { return sexpr.Abridged(v, limit, m.Text) }

// print prints v, and counts that as work, so that a vast or circular value can be interrupted.
func (m *Machine) print(out *text.Output, v Value) {
	sexpr.Printer{Atom: m.call().Text, Emit: func(s string) bool {
		out.Print(s)
		m.call().Spend(1 + len(s)/8)
		return true
	}}.Print(v)
}

// Show prints v on a line of its own, between items.
func (m *Machine) Show(ctx context.Context, v Value) *Error {
	v, err := m.Settle(ctx, v)
	if err != nil {
		return err
	}
	m.stdout.EndLine()
	defer m.stdout.EndLine()
	return m.Limited(ctx, func(func(int)) {
		m.print(m.stdout, v)
		m.stdout.Print("\n")
	})
}

func (m *Machine) flush() {
	m.out.Flush()
	m.stdout.Flush()
}
