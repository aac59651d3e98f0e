// Naming MACLISP's forms that bind. The machine sees only the LAMBDA expression that a LET becomes, so the name comes from the source.

package film

import (
	"regexp"
	"strings"
	"sync"
)

var bindingForm = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^\(\s*(LET\*?|DO|DOLIST|DOTIMES|CASEQ|SELECTQ|PROGV)(?:[\s(]|$)`)
})

// nameForms gives the name of such a form to the calls and the bindings that it has made.
func (f *Film) nameForms() {
	for i := range f.Steps {
		s := &f.Steps[i]
		if c := &f.Calls[s.Call]; s.Kind == "call" && c.Name == "λ" {
			if form := f.formAt(s.place); form != "" {
				c.Name, s.Binder = form, form
			}
		} else if s.Kind == "bind" && f.formAt(s.place) == "PROGV" { // it binds before it calls
			s.Binder = "PROGV"
		}
	}
}

// formAt returns the name of the binding form that starts at a place, or "" if none does.
func (f *Film) formAt(at place) string {
	lines := f.Sources[at.File]
	if at.Line < 1 || at.Line > len(lines) {
		return ""
	}
	col := 0
	for i := range lines[at.Line-1] {
		if col++; col == at.Col {
			if match := bindingForm().FindStringSubmatch(lines[at.Line-1][i:]); match != nil {
				return strings.ToUpper(match[1])
			}
			break
		}
	}
	return ""
}
