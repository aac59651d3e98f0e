// The help of all the chapters.

package lib

import (
	"lisp15/internal/dialect"
	"lisp15/internal/machine"
)

// Help returns an entry for each built-in and constant, in the order of the reference.
func Help() (entries dialect.Help) {
	ours := map[string]bool{}
	for _, b := range New(nil).Builtins {
		ours[b.Name] = b.Origin == machine.Addition
	}
	for _, c := range chapters(nil, nil) {
		for _, e := range dialect.ParseHelp(embedded(c.name+".help"), dialect.Manual) {
			if ours[e.Name] {
				e.Whose = dialect.Ours
			}
			entries = append(entries, e)
		}
	}
	return entries
}

// HelpOnPath returns the entry for a name such as CADDAR.
func HelpOnPath(name string) (dialect.Entry, bool) {
	e, _ := Help().Find("CADR")
	if e.Name, e.Call = name, "("+name+" x)"; invent(name) != nil {
		e.Whose = dialect.Ours
	}
	return e, PathOf(name) != ""
}
