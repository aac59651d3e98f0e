// Reading text a token at a time, whether or not its parentheses balance.

package sexpr

import (
	"lisp15/internal/core"
	"lisp15/internal/core/text"
)

// Token is an atom, a parenthesis, a dot or a quote.
type Token struct {
	Mark rune // one of ( ) . ' or text.EOF, or zero for an atom
	Atom core.Value
	At   text.Place
	Err  *text.Error // why the atom cannot be read
}

// Token reads a token.
func (r *Reader) Token() Token {
	t := Token{Mark: r.SkipSpace(), At: r.Place}
	switch c := t.Mark; {
	case c == '\'' || c == '‘' || c == '’':
		t.Mark = '\''
	case r.isRaisedDot(c):
		t.Mark = '.'
	case !r.ends(c):
		t.Mark = 0
		t.Atom, t.Err = r.Atom()
		return t
	}
	r.Next()
	return t
}
