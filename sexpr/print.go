// Printing on one line.

package sexpr

import (
	"strings"

	"lisp15/internal/core"
)

// Printer prints S-expressions. Where a list contains itself it prints #<cycle>.
type Printer struct {
	// Emit takes the next piece of text, and returns false to stop.
	Emit func(string) bool
	// Atom spells an atom. Nil means as PRINT does.
	Atom func(core.Value) string
}

// printing is a list whose cells from first to last have been printed, and are marked.
type printing struct{ first, last *core.Cell }

func (l printing) unmark() {
	for c := l.first; ; c = c.Cdr.Cell() {
		c.Marks &^= core.OnPath
		if c == l.last {
			return
		}
	}
}

// Print prints v, and reports whether it got to the end.
func (p Printer) Print(v core.Value) bool {
	var stack []printing
	defer func() {
		for _, list := range stack {
			list.unmark()
		}
	}()
	for {
		for ; fresh(v); v = v.Car() {
			v.Cell().Marks |= core.OnPath
			stack = append(stack, printing{v.Cell(), v.Cell()})
			if !p.Emit("(") {
				return false
			}
		}
		more := p.leaf(v)
		for ; more && len(stack) > 0 && !fresh(stack[len(stack)-1].last.Cdr); stack = stack[:len(stack)-1] {
			list := stack[len(stack)-1]
			more = (list.last.Cdr.IsNil() || p.Emit(" . ") && p.leaf(list.last.Cdr)) && p.Emit(")")
			list.unmark()
		}
		if !more || len(stack) == 0 || !p.Emit(" ") {
			return more && len(stack) == 0
		}
		list := &stack[len(stack)-1]
		list.last = list.last.Cdr.Cell()
		list.last.Marks |= core.OnPath
		v = list.last.Car
	}
}

func fresh(v core.Value) bool { return v.IsCons() && v.Cell().Marks&core.OnPath == 0 }

func (p Printer) leaf(v core.Value) bool {
	switch {
	case v.IsCons():
		return p.Emit("#<cycle>")
	case p.Atom != nil:
		return p.Emit(p.Atom(v))
	}
	return p.Emit(Text(v))
}

// String returns v as PRINT shows it, cut short with ... after about limit bytes.
func String(v core.Value, limit int) string { return Abridged(v, limit, Text) }

// longName is the length from which a name is cut short before it is spelled.
const longName = 1 << 16

// Abridged is String with atoms spelled by spell.
func Abridged(v core.Value, limit int, spell func(core.Value) string) string {
	text, whole := flat(v, limit, func(atom core.Value) string {
		if atom.Kind() == core.KindBignum && atom.Big().BitLen()/8 > limit {
			return "#<a very large integer>"
		}
		if atom.IsSymbol() && len(atom.Symbol().Name) > max(limit, longName) { // spelling it would copy all that is to be cut off
			return atom.Symbol().Name[:limit+1]
		}
		return spell(atom)
	})
	if !whole {
		text = strings.ToValidUTF8(text[:min(limit, len(text))], "") + "..."
	}
	return text
}

// Spell returns an atom spelled so that it reads back.
func Spell(atom core.Value) string {
	if atom.IsSymbol() {
		return escaped(atom.Symbol().Name)
	}
	return Text(atom)
}

func flat(v core.Value, limit int, atom func(core.Value) string) (text string, whole bool) {
	var b strings.Builder
	whole = Printer{Atom: atom, Emit: func(s string) bool {
		b.WriteString(s)
		return b.Len() <= limit
	}}.Print(v)
	return b.String(), whole
}
