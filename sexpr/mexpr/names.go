// What an identifier stands for: a variable, a function, or one that must be renamed.

package mexpr

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"lisp15/internal/text"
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
	scanned    int             // the number of the last line that those were taken from
}

func newNames(isFunction func(string) bool) names {
	return names{isFunction: isFunction, defined: map[string]bool{}, variables: map[string]bool{}}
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
	return !n.bound(name) && (n.defined[name] || !n.variables[name] && n.isFunction(name))
}

// spelling returns the atom for name as a variable, or as a function.
func (n *names) spelling(name string, function bool) string {
	if isConstant(name) && (n.bound(name) || n.variables[name] && (!function || !n.defined[name] && !n.isFunction(name))) {
		return name + renamed
	}
	return name
}

var declarations = sync.OnceValue(func() *regexp.Regexp {
	const name, list = `([\pL][\pL\d_-]*)`, `\[([\pL\d_;,\s-]*)\]`
	return regexp.MustCompile(`(?m)(?:^|;|define\[)\s*` + name + `\s*(?:` + list + `\s*=|=\s*(?:λ|lambda|label))` +
		`|(?:λ|lambda|prog)\s*\[\s*` + list + `|` + name + `\s*:=`)
})

// scan looks ahead for declarations, since a function may be passed before it is defined,
// and a variable may be used far from where it is bound.
func (n *names) scan(lines []text.Line) {
	first := len(lines)
	for first > 0 && lines[first-1].Number > n.scanned {
		first--
	}
	for _, line := range lines[first:] {
		n.scanned = line.Number
		for _, match := range declarations().FindAllStringSubmatchIndex(line.Text, -1) {
			group := func(i int) string {
				return strings.ToUpper(line.Text[max(match[2*i], 0):max(match[2*i+1], 0)])
			}
			// Inside a conditional, f[x] = y is a comparison, and an arrow follows it.
			if rest := line.Text[match[1]:]; group(1) != "" && startsWithTest(rest) {
				continue
			}
			n.defined[group(1)] = true
			for _, v := range strings.FieldsFunc(group(2)+" "+group(3)+" "+group(4), func(r rune) bool { return strings.ContainsRune(";, \t", r) }) {
				n.variables[v] = true
			}
		}
	}
}

// startsWithTest reports whether an arrow comes in s before the bracket around it closes.
func startsWithTest(s string) bool {
	depth := 0
	for i, c := range s {
		switch {
		case c == '[' || c == '(':
			depth++
		case c == ']' || c == ')':
			if depth--; depth < 0 {
				return false
			}
		case depth > 0:
		case c == ';' || c == ',':
			return false
		case arrowAt(s[i:]) != "":
			return true
		}
	}
	return false
}
