// Telling MACLISP from LISP 1.5 by the text of a file.
//
// A sign is a form that LISP 1.5 does not have, and a file is MACLISP if it would evaluate a sign. To find out, the file is read
// as LISP 1.5 would read it. Only from the first syntax error on is it read by MACLISP's rules for slashes and bars.

package maclisp

import (
	"cmp"
	"slices"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/core/shapes"
	"lisp15/internal/dialect"
	"lisp15/internal/dialect/source"
)

// signs maps each special form that only MACLISP has to the words that may come next. Inside another form, the special form is a sign
// only if one of those words follows. A DEFUN with FEXPR or MACRO after the name is a sign too.
var signs = map[string]string{
	"DECLARE":   "SPECIAL UNSPECIAL FIXNUM FLONUM NOTYPE ARRAY* *EXPR *LEXPR *FEXPR",
	"EVAL-WHEN": "EVAL COMPILE LOAD",
	"STATUS":    "FEATURE FEATURES NOFEATURE UREAD GCTIME LISPVERSION TTYSIZE DAYTIME UDIR UNAME",
	"SSTATUS":   "FEATURE NOFEATURE MACRO SYNTAX CHTRAN TOPLEVEL TTYINT",
	"SETSYNTAX": "QUOTE",
}

const (
	// older are the heads of items that show a file to be LISP 1.5.
	older = "DEFINE DEFLIST DE DF CSET CSETQ LAMBDA LABEL"
	// evaluating are the special forms of both dialects whose arguments are all forms, or atoms.
	evaluating = "AND OR IF SETQ PROGN FUNCTION CATCH THROW UNWIND-PROTECT"
)

// survey is what has been seen of a file so far.
type survey struct {
	dialect.Sample
	found     []sighting
	own       map[string]bool // the names that the file may define or bind
	inData    map[string]bool // the names in quoted lists, outside definitions
	uses      map[string]int  // how often each name occurs in a list
	fexprs    int             // how many of the uses of FEXPR only define a function whose name is written there
	lists     int             // how many of the items are lists
	afterAtom bool            // the latest item was an atom, and so a list would be the arguments of a doublet
	isOlder   bool            // something that only LISP 1.5 has came before any sign
}

// sighting is a sign that has been found. within is the name of the function that it is in, or "".
type sighting struct{ name, within string }

// tells reports whether a file is surely MACLISP.
func tells(sample dialect.Sample) bool {
	lines := sample.Lines
	mayHaveSign := mentions(lines, "DECLARE", "STATUS", "EVAL-WHEN", "SETSYNTAX") || mentions(lines, "DEFUN") && mentions(lines, "FEXPR", "MACRO")
	if !mayHaveSign {
		return false
	}
	s := &survey{Sample: sample, own: map[string]bool{}, inData: map[string]bool{}, uses: map[string]int{}}
	for form, isDoublet := range s.items {
		s.note(form, isDoublet)
		if s.isOlder {
			return false
		}
	}
	s.found = slices.DeleteFunc(s.found, func(sign sighting) bool { return s.own[sign.name] || s.Knows(sign.name).Own })
	// A function with a sign in it is good LISP 1.5 as long as nothing calls it. So unless the sign is a DECLARE
	// in a function that is named elsewhere, the file must have two of MACLISP's habits as well.
	isSure := func(sign sighting) bool {
		return sign.within == "" || sign.name == "DECLARE" && s.uses[sign.within] > 1
	}
	if len(s.found) == 0 || slices.ContainsFunc(s.found, isSure) {
		return len(s.found) > 0
	}
	n, _ := habitsIn(lines)
	return n > 1
}

// items yields each item, and whether it is a doublet.
func (s *survey) items(yield func(value, bool) bool) {
	for item := range s.Items {
		if item.Err != nil && strings.Trim(item.Text(), ") ") != "" { // either dialect goes on after a ) too many
			for form := range roughForms(s.Lines, item.Heap().Unpack(item.At).Line) {
				if !yield(form, false) {
					break
				}
			}
			return
		}
		if !yield(item.Form, item.Syntax == source.Doublets) {
			return
		}
	}
}

// note adds one item to the survey.
func (s *survey) note(form value, isDoublet bool) {
	isDoublet = isDoublet || s.afterAtom && form.IsCons()
	s.afterAtom = form.IsSymbol() && !strings.HasPrefix(nameOf(form), "#")
	if !form.IsCons() {
		return
	}
	s.lists++
	s.isOlder = s.found == nil && (isDoublet && s.lists == 1 || isOneOf(nameOf(form.Car()), older))
	isDefinition := strings.HasPrefix(nameOf(form.Car()), "DEF")
	if !isDoublet && nameOf(form.Car()) == "DEFPROP" && nameOf(element(form, 3)) == "FEXPR" {
		s.fexprs++
	}
	core.Walk(form, func(cell *core.Cell) { s.learn(cell, isDefinition) })
	if !isDoublet {
		s.search(form, "", 0)
	}
}

// learn records any name to which a cell may give a meaning, whether the cell is code or data.
func (s *survey) learn(cell *core.Cell, inDefinition bool) {
	table := shapes.Standard()
	form := cell.Value()
	first := nameOf(cell.Car)
	second := element(form, 1)
	shape := table.Of(form)
	s.uses[first]++
	if first == "DEFUN" && kindOfDefun(form) == "FEXPR" {
		s.fexprs++
	}
	for _, variable := range append(table.Bound(form), table.Variable(form)) {
		s.own[nameOf(variable)] = true
	}
	if first == "QUOTE" && !inDefinition {
		for rest := second; rest.IsCons(); rest = rest.Cdr() {
			s.inData[nameOf(rest.Car())] = true
		}
	}
	switch {
	case shape.DefinesFunction() || shape.Has(shapes.Key):
		s.own[nameOf(second)] = true
	case first == "QUOTE" && (!inDefinition || signs[nameOf(second)] != "") && !s.Knows(nameOf(second)).Function: // the quoted name may be an argument of PUTPROP
		s.own[nameOf(second)] = true
	case table.Of(second).IsFunction() && !s.Knows(first).Function: // the form is an entry for DEFINE or the like
		s.own[first] = true
	}
}

// search looks for signs in the parts of a form that would be evaluated. within is the function that the form is in.
func (s *survey) search(form value, within string, depth int) {
	if !form.IsCons() || depth > maxNesting {
		return
	}
	head := nameOf(form.Car())
	forms := form.Cdr()
	if isSign(form, depth == 0) {
		s.found = append(s.found, sighting{head, within})
	}
	switch known := s.Knows(head); {
	case form.Car().IsCons():
		forms = form
	case known.Own && (known.Special || !known.Function), s.own[head] && head != "DEFUN": // head may be a FEXPR
		return
	case s.inData[head] && !known.Function && s.uses["FEXPR"] > s.fexprs: // the program may make head a FEXPR as it runs
		return
	case head == "AND" && element(form, 1).IsNil():
		return
	case head == "COND":
		for ; forms.IsCons(); forms = forms.Cdr() {
			if clause := forms.Car(); !element(clause, 0).IsNil() {
				s.searchEach(clause, within, depth+1)
			}
		}
	case head == "LAMBDA" || head == "PROG":
		forms = after(form, 2)
	case head == "DEFUN":
		forms = after(form, 3)
		if depth == 0 {
			within = cmp.Or(nameOf(element(form, 1)), "a property")
		}
	case known.Special && !isOneOf(head, evaluating):
		return
	}
	s.searchEach(forms, within, depth+1)
}

func (s *survey) searchEach(forms value, within string, depth int) {
	for ; forms.IsCons(); forms = forms.Cdr() {
		s.search(forms.Car(), within, depth)
	}
}

// kindOfDefun returns the word that follows the name in a DEFUN, or "".
func kindOfDefun(form value) string {
	if name := element(form, 1); name.IsCons() { // as in (DEFUN (name MACRO) ...)
		return nameOf(element(name, 1))
	}
	return nameOf(element(form, 2))
}

func isSign(form value, atTopLevel bool) bool {
	head := nameOf(form.Car())
	next := element(form, 1)
	if head == "DEFUN" {
		return isOneOf(kindOfDefun(form), "FEXPR MACRO")
	}
	if next.IsCons() {
		next = next.Car()
	}
	isCode := next.IsNumber() || nameOf(next) != "" && isDigit(rune(nameOf(next)[0]))
	follow, ok := signs[head]
	return ok && (atTopLevel || isOneOf(nameOf(next), follow) || head == "SETSYNTAX" && isCode)
}
