// Package lib holds the built-ins that are written in Lisp.
//
// This is LISP 1.5 with the variables of a compiled function: they are private
// and lexical, FUNCTION copies them, and none goes on the a-list. It may also call
// the machine's private primitives. A file is read when one of its functions is
// first called.
package lib

import (
	"embed"
	"strings"
)

//go:embed *.lisp
var files embed.FS

// Base is the file whose helpers the others use.
const Base = "functionals"

// Entry is a function or special form that programs may use.
type Entry struct {
	Name, File      string
	Special, Manual bool
}

// Index lists what programs may use, so that start-up need not read any file.
func Index() (index []Entry) {
	for _, group := range []Entry{
		{Name: "MAPLIST MAPCON MAP SEARCH SASSOC PROP EVLIS", File: Base, Manual: true},
		{Name: "MAPCAR", File: Base},
		{Name: "PRINTPROP PUNCHDEF", File: "forms", Manual: true},
		{Name: "SELECT", File: "forms", Manual: true, Special: true},
		{Name: "FOR", File: "forms", Special: true},
		{Name: "CALLCC CALLCC-ONE-SHOT CALLCC-STACK-BASED THROW RAISE SIGNAL", File: "control"},
		{Name: "CATCH LET-FLUID FLUID DOMAIN EXIT-ONLY-DOMAIN UNWIND-PROTECT WIND-UNWIND DYNAMIC-WIND HANDLE MONITOR", File: "control", Special: true},
	} {
		for _, name := range strings.Fields(group.Name) {
			index = append(index, Entry{name, group.File, group.Special, group.Manual})
		}
	}
	return index
}

// Source returns the text of a file that Index names.
func Source(file string) string {
	data, err := files.ReadFile(file + ".lisp")
	if err != nil {
		panic(err)
	}
	return string(data)
}
