// What an identifier stands for: a variable, a function, or one that must be renamed.

package mexpr

import (
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/core/shapes"
	"lisp15/internal/core/text"
	"lisp15/sexpr"
)

// constants cannot be variables in LISP 1.5, so an M-expression's f becomes F*.
var constants = []string{"T", "F", "NIL", "BLANK", "COMMA", "DASH", "DOLLAR", "EQSIGN", "LPAR", "RPAR", "PERIOD",
	"PLUSS", "SLASH", "STAR", "EOF", "EOR", "OBLIST", "CURCHAR", "CHARCOUNT"}

const renamed = "*"

func isConstant(name string) bool { return slices.Contains(constants, name) }

type names struct {
	isFunction func(name string) bool
	scope      []string        // bound by the λs, labels and progs around
	defined    map[string]bool // as functions, anywhere in the text
	variables  map[string]bool // bound or assigned anywhere in the text
	assigned   map[string]bool // by csetq and its kin, which keep a constant's name
	elsewhere  map[string]bool // bound or assigned by an S-expression in the text
	scanned    int             // how many lines those were taken from

	// Yields, if not nil, reports whether a function is one of ours, and whether the program has taken its name already.
	Yields func(name string) (ours, taken bool)
}

func newNames(isFunction func(string) bool) names {
	return names{isFunction: isFunction, defined: map[string]bool{}, variables: map[string]bool{},
		assigned: map[string]bool{}, elsewhere: map[string]bool{}}
}

func (n *names) bound(name string) bool { return slices.Contains(n.scope, name) }

// within adds variables to the scope, until leave is called.
func (n *names) within(variables []string) (leave func()) {
	outer := len(n.scope)
	n.scope = append(n.scope, variables...)
	return func() { n.scope = n.scope[:outer] }
}

// namesFunction reports whether name, where a form should be, means a function.
func (n *names) namesFunction(name string) bool {
	switch {
	case n.bound(name) || n.defined[name]:
		return !n.bound(name)
	case n.variables[name] || n.assigned[name] || !n.isFunction(name):
		return false
	case n.Yields == nil:
		return true
	}
	ours, taken := n.Yields(name)
	return !ours || !taken && !n.elsewhere[name]
}

// spelling returns the atom for name as a variable, or as a function.
func (n *names) spelling(name string, function bool) string {
	if isConstant(name) && (n.bound(name) || n.variables[name] && (!function || !n.defined[name] && !n.isFunction(name))) {
		return name + renamed
	}
	return name
}

// lookAhead reads the rest of the text that is at hand, only to learn its names, since
// a function may be passed before it is defined, and a variable may be used far from where it is bound.
func (r *Reader) lookAhead() {
	if r.scanned >= len(r.Lines) {
		return
	}
	r.scanned = len(r.Lines)
	scout := *r
	scout.Reader = sexpr.Reader{Scanner: &text.Scanner{Place: r.Place, Lines: r.Lines, Spend: r.Spend}, Heap: core.NewHeap(), Stops: r.Stops}
	scout.unclosed = nil
	other := sexpr.Reader{Scanner: scout.Scanner, Heap: scout.Heap}
	for first := true; other.SkipSpace() != text.EOF; first = false {
		switch skipped, err := scout.SkipComment(); {
		case err != nil:
			return
		case skipped:
		case first || !r.Mixed || Starts(scout.Rest()[:min(len(scout.Rest()), 400)]):
			_, _ = scout.read() // an error is reported when its turn comes
		default:
			form, _ := other.Read()
			core.Walk(core.List(form), r.noteBinder)
		}
	}
}

// noteBinder notes the variables of an S-expression, if c begins one that binds or sets any.
func (n *names) noteBinder(c *core.Cell) {
	table := shapes.Standard()
	for _, v := range append(table.Bound(c.Value()), table.Variable(c.Value())) {
		if v.IsSymbol() {
			n.elsewhere[v.Symbol().Name] = true
		}
	}
}
