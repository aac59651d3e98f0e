// Writing forms so that they read back, whatever the program has done to BASE, IBASE or the readtable.
//
// Each way of spelling an atom is tried on the reader, and the first that gives the atom back is used.

package maclisp

import (
	"fmt"
	"slices"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect/source"
	"lisp15/sexpr"
)

// conventions implements source.Conventions.
type conventions struct {
	system *system
	base   int
	table  readtable
}

// Conventions returns IBASE and the readtable by which the top level is reading.
func (s *system) Conventions() source.Conventions { return s.conventions() }

func (s *system) conventions() *conventions {
	if s.resumed != nil {
		return s.resumed
	}
	now := conventions{s, s.radix(s.ibase), *s.table()}
	if s.latest == nil || *s.latest != now { // callers compare the pointers
		s.latest = new(now)
	}
	return s.latest
}

// Resume implements source.Conventions.
func (c *conventions) Resume() (end func()) {
	s := c.system
	outer := s.resumed
	// If the conventions are in force already, they are not fixed, so the forms that are read can change them as in any file.
	if *c != *s.conventions() {
		s.resumed = c
	}
	return func() { s.resumed = outer }
}

// open returns a file object for scanner that is read by these conventions.
func (c *conventions) open(scanner *text.Scanner) *file {
	return &file{name: nameOfPath(scanner.File), scanner: scanner, base: c.base, table: new(c.table)}
}

// writer spells the atoms of some forms.
type writer struct {
	*conventions
	isStandard bool    // the readtable is the standard one, so #. can be used
	scratch    *system // a copy of the system, which tries out spellings in a heap of its own
	spellings  map[value]string
	failed     bool // this readtable cannot express some atom, or lists
	remarks    []string
}

// Write implements source.Notation.
func (s *system) Write(forms []value, width int) source.Writing {
	w := s.newWriter(s.conventions())
	writing := w.write(forms, width)
	if w.failed && !w.isStandard {
		w = s.newWriter(&conventions{s, w.base, *standardTable()})
		w.remark("this is written in the standard syntax, since the program's own cannot express it")
		writing = w.write(forms, width)
	}
	return writing
}

func (s *system) newWriter(c *conventions) *writer {
	return &writer{conventions: c, isStandard: c.table == *standardTable(), scratch: s.readingInto(core.NewHeap()), spellings: map[value]string{}}
}

func (w *writer) write(forms []value, width int) source.Writing {
	writing := source.Writing{Conventions: w.conventions}
	for _, form := range forms {
		isDotted, isUnreadable := false, false
		core.Walk(form, func(cell *core.Cell) {
			isDotted = isDotted || !cell.Cdr.IsCons() && !cell.Cdr.IsNil()
			isUnreadable = isUnreadable || cell.Car.Host() != nil || cell.Cdr.Host() != nil
		})
		w.failed = w.failed || !w.hasLists(isDotted)
		writing.Texts = append(writing.Texts, sexpr.Pretty(form, 0, width, w.spell, shapeTable()))
		writing.Unreadable = append(writing.Unreadable, isUnreadable)
	}
	writing.Remarks = w.remarks
	return writing
}

func (w *writer) spell(atom value) string {
	spelling, known := w.spellings[atom]
	if !known {
		spelling = w.choose(atom)
		w.spellings[atom] = spelling
	}
	return spelling
}

// choose returns the first spelling of atom that reads back. If there is none, it makes a remark and returns the usual spelling.
func (w *writer) choose(atom value) string {
	s := w.system
	if atom.Host() != nil {
		w.remark(s.plain(atom) + " cannot be read back")
		return s.plain(atom)
	}
	isString := s.isString(atom)
	if !isString && s.heap.IsUninterned(atom) {
		w.remark(s.m.Abridged(atom, 100) + " is on no obarray, and will be read back as the ordinary symbol of that name")
	}
	for _, spelling := range w.candidates(atom) {
		spelling = withLineFeeds(spelling)
		if w.readsAs(spelling, atom) {
			return spelling
		}
	}
	if w.isStandard && atom.IsSymbol() && !isString {
		return computed(atom.Symbol().Name)
	}
	w.failed = true
	w.remark(s.m.Abridged(atom, 100) + " will not be read back as it is")
	return s.spell(atom)
}

// candidates returns the ways of spelling an atom, the usual one first.
func (w *writer) candidates(atom value) []string {
	s := w.system
	switch {
	case atom.IsNil():
		return []string{"NIL", "()"}
	case atom.IsInteger():
		return []string{s.plain(atom), s.digits(atom, 10) + ".", s.digits(atom, w.base)}
	case atom.IsNumber() || s.isString(atom):
		return []string{s.spell(atom)}
	}
	name := atom.Symbol().Name
	return []string{spellName(name, &w.table), between('|', name), "/" + strings.Join(strings.Split(name, ""), "/")}
}

// computed returns a text that makes the reader compute a symbol, whose name may have any characters.
func computed(name string) string {
	var codes []string
	for _, char := range name {
		codes = append(codes, fmt.Sprintf("%d.", char))
	}
	return "#.(IMPLODE '(" + strings.Join(codes, " ") + "))"
}

// mostRemarks is the most remarks that one writing may have.
const mostRemarks = 3

func (w *writer) remark(remark string) {
	if len(w.remarks) < mostRemarks && !slices.Contains(w.remarks, remark) {
		w.remarks = append(w.remarks, remark)
	}
}

// read returns the one object that a text stands for. It runs no function of a macro character.
func (w *writer) read(written string) (object value, ok bool) {
	in := w.open(text.NewScanner("", text.Lines(written+" ", 2))) // not line 1, which may be for the shell
	r := w.scratch.newReader(request{in: in})
	r.run()
	return r.object, r.done && r.err == nil && in.scanner.Line == len(in.scanner.Lines)-1 && in.scanner.Rest() == " "
}

// readsAs reports whether a text reads back as atom. For a symbol, the same name is enough.
func (w *writer) readsAs(written string, atom value) bool {
	read, ok := w.read(written)
	switch {
	case !ok || read.Kind() != atom.Kind():
		return false
	case atom.IsNil() || read.IsNil():
		return read == atom
	case atom.IsSymbol():
		return read.Symbol().Name == atom.Symbol().Name && w.system.isString(read) == w.system.isString(atom)
	case atom.IsInteger():
		return read.Big().Cmp(atom.Big()) == 0
	}
	return read.Float64() == atom.Float64()
}

// hasLists reports whether parentheses, blanks and line ends have their usual meanings. If dotted is true, it also tests the dot.
func (w *writer) hasLists(dotted bool) bool {
	sample := "(()\n ())"
	if dotted {
		sample = "(() .\n (()))"
	}
	read, ok := w.read(sample)
	return ok && sexpr.String(read, 20) == "(NIL NIL)"
}
