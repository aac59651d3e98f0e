// The variables that MACLISP starts with. A program that has been running in another dialect loses none of its values to them.

package maclisp

import (
	"maps"
	"slices"
	"strings"

	"lisp15/internal/core"
)

// unused are variables that start as NIL, and that no built-in reads or sets. If a program has given one a value, it keeps that value.
const unused = "ERRLIST ^A ^D NOUUO PURE *PURE NORET ZUNDERFLOW PRIN1 READ DEFUN CAR CDR EVALHOOK ERRSET FAIL-ACT UNBND-VRBL " +
	"UNDF-FNCTN WRNG-TYPE-ARG WRNG-NO-ARGS UNSEEN-GO-TAG GC-DAEMON GC-OVERFLOW GC-LOSSAGE PDL-OVERFLOW IO-LOSSAGE ALARMCLOCK AUTOLOAD ECHOFILES " +
	"FASLOAD PUTPROP SYMBOLS + - /"

// arrayNames are the variables whose values are also their ARRAY properties.
var arrayNames = []string{"READTABLE", "OBARRAY"}

// preset is a variable that initialize has set. before is its earlier value, which may be UNBOUND, and initial is the value that it was given.
type preset struct {
	*core.Symbol
	before, initial value
}

func (s *system) initialValues() map[string]value {
	t := s.m.Truth(true)
	values := map[string]value{
		"BASE": integer(8), "IBASE": integer(8), "INFILE": t, "*RSET": t, "TERPRI": t, "MSGFILES": s.heap.List(t), "TYI": s.terminal.object, "TYO": s.terminal.object,
		"TTY": integer(0), "LINEL": integer(lineLength), "CHRCT": integer(lineLength), "DEFAULTF": s.namelist(newName("DSK", "USER", "@", ">")),
		"READTABLE": s.heap.Object(standardTable()), "OBARRAY": core.Constant(obarray{}),
	}
	for name := range strings.FieldsSeq(unused + " * *NOPOINT PRINLEVEL PRINLENGTH ^Q ^R ^W OUTFILES INSTACK UREAD UWRITE") {
		values[name] = core.Nil
	}
	return values
}

// initialize gives the variables their first values, and tells the user of any value that it has to put aside.
func (s *system) initialize() {
	values := s.initialValues()
	var shelved []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		variable := s.symbol(name)
		before := variable.TopLevel().Cdr
		switch {
		case before == core.Unbound():
		case isOneOf(name, unused):
			continue
		default:
			shelved = append(shelved, name)
		}
		s.presets = append(s.presets, preset{variable, before, values[name]})
		variable.Meaning.Preset = true
		s.m.SetTopLevel(variable, values[name])
	}
	if shelved != nil {
		s.host.Note("MACLISP has its own meaning for " + strings.Join(shelved, ", ") + ", so what you had there is put aside until the dialect changes again")
	}
	for _, name := range arrayNames {
		s.defprop(s.heap.Intern(name), values[name], s.heap.Intern("ARRAY"))
	}
	for name := range strings.FieldsSeq("MACLISP PDP10 BIGNUM NEWIO SORT LISP15 ITS") {
		s.features = append(s.features, s.heap.Intern(name))
	}
}

// withdraw undoes initialize when the dialect changes. It gives back the values that were put aside.
// Any other variable becomes unbound, unless the program has given it a value that makes sense in another dialect.
func (s *system) withdraw() {
	for _, p := range s.presets {
		p.Meaning.Preset = false
		now := p.TopLevel().Cdr
		wasPutAside := p.before != core.Unbound()
		isProgramsOwn := now != p.initial && now.Host() == nil && p.Name != "*" // the top level sets *
		if wasPutAside || !isProgramsOwn {
			s.m.SetTopLevel(p.Symbol, p.before)
		}
	}
	for _, name := range arrayNames {
		s.m.RemoveProperty(s.symbol(name), func(v value) bool { return typeOf(v) == "ARRAY" })
	}
}
