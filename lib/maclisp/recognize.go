// Telling MACLISP from LISP 1.5 by its text.
//
// A file is MACLISP if it would evaluate a sign, which is a form that LISP 1.5 does not have. So the file is read as
// LISP 1.5 would read it. Only from the first syntax error on is it read by MACLISP's rules for slashes and bars.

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

// signs are the special forms that only MACLISP has, each with what may follow it when it is within another form.
// A DEFUN with FEXPR or MACRO after the name is a sign too.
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
	own       map[string]bool // the names that the file may give a meaning
	inData    map[string]bool // the names in the quoted lists of items that are no definitions
	uses      map[string]int
	lists     int  // among its items
	afterAtom bool // the latest item was an atom, and so a list would be the arguments of a doublet
	isOlder   bool // something that only LISP 1.5 has came before any sign
}

// sighting is a sign, and the function that it is within, if any.
type sighting struct{ name, within string }

func tells(sample dialect.Sample) bool {
	lines := sample.Lines
	if !mentions(lines, "DECLARE", "STATUS", "EVAL-WHEN", "SETSYNTAX") && !(mentions(lines, "DEFUN") && mentions(lines, "FEXPR", "MACRO")) {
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
	// A sign in a function fails only if that is called.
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

// note takes in one item.
func (s *survey) note(form value, isDoublet bool) {
	isDoublet = isDoublet || s.afterAtom && form.IsCons()
	s.afterAtom = form.IsSymbol() && !strings.HasPrefix(nameOf(form), "#")
	if !form.IsCons() {
		return
	}
	s.lists++
	s.isOlder = s.found == nil && (isDoublet && s.lists == 1 || isOneOf(nameOf(form.Car()), older))
	isDefinition := strings.HasPrefix(nameOf(form.Car()), "DEF")
	core.Walk(form, func(cell *core.Cell) { s.learn(cell, isDefinition) })
	if !isDoublet {
		s.search(form, "", 0)
	}
}

// learn notes any name that a cell of code or of data may give a meaning.
func (s *survey) learn(cell *core.Cell, inDefinition bool) {
	table, form := shapes.Standard(), cell.Value()
	first, second, shape := nameOf(cell.Car), element(form, 1), table.Of(form)
	s.uses[first]++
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
	case first == "QUOTE" && (!inDefinition || signs[nameOf(second)] != "") && !s.Knows(nameOf(second)).Function: // it may be for PUTPROP
		s.own[nameOf(second)] = true
	case table.Of(second).IsFunction() && !s.Knows(first).Function: // it is an entry for DEFINE or the like
		s.own[first] = true
	}
}

// search looks for signs in the parts of a form that would be evaluated. within is the function that the form is in.
func (s *survey) search(form value, within string, depth int) {
	if !form.IsCons() || depth > maxNesting {
		return
	}
	head, forms := nameOf(form.Car()), form.Cdr()
	if isSign(form, depth == 0) {
		s.found = append(s.found, sighting{head, within})
	}
	switch known := s.Knows(head); {
	case form.Car().IsCons():
		forms = form
	case known.Own && (known.Special || !known.Function), s.own[head] && head != "DEFUN": // it may be a FEXPR
		return
	case s.inData[head] && !known.Function && s.uses["FEXPR"] > 0: // a function of the program's may have made it one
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

func isSign(form value, atTopLevel bool) bool {
	head, next := nameOf(form.Car()), element(form, 1)
	if head == "DEFUN" {
		kind := element(form, 2)
		if next.IsCons() { // as in (DEFUN (name MACRO) ...)
			kind = element(next, 1)
		}
		return isOneOf(nameOf(kind), "FEXPR MACRO")
	}
	if next.IsCons() {
		next = next.Car()
	}
	isCode := next.IsNumber() || nameOf(next) != "" && isDigit(rune(nameOf(next)[0]))
	follow, ok := signs[head]
	return ok && (atTopLevel || isOneOf(nameOf(next), follow) || head == "SETSYNTAX" && isCode)
}
