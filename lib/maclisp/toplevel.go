// The top level: this is the source.Notation by which a session reads MACLISP.

package maclisp

import (
	"slices"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/sexpr"
)

// fileOn returns a file object for one of the session's scanners.
func (s *system) fileOn(scanner *text.Scanner) *file {
	if scanner == s.m.Input() {
		return s.tty()
	} else if f := s.fileIn(s.valueOf(s.infile)); f != nil && f.scanner == scanner {
		return f
	} else if s.resumed != nil {
		return s.newFile(s.resumed.open(scanner))
	}
	return s.newFile(&file{name: nameOfPath(scanner.File), scanner: scanner})
}

// Begin makes the program's READ take what follows in a file, as it would under LOAD.
func (s *system) Begin(scanner *text.Scanner) (end func()) {
	f := s.fileOn(scanner)
	infile := s.valueOf(s.infile)
	f.noEndMark = true
	s.m.SetTopLevel(s.infile, f.object)
	s.m.SetTopLevel(s.ctrlQ, s.m.Truth(true))
	return func() {
		if infile != f.object && s.valueOf(s.infile) == f.object {
			s.m.SetTopLevel(s.infile, infile)
			s.m.SetTopLevel(s.ctrlQ, core.Nil)
		} else {
			s.close(f)
		}
	}
}

// Answered keeps the latest value in the variable *.
func (s *system) Answered(v value) { s.m.SetTopLevel(s.symbol("*"), v) }

// Diverted returns the file that the top level is now to read, as after UREAD and ^Q, or else nil.
func (s *system) Diverted() *text.Scanner {
	if f := s.source(); f != s.terminal && f.peek() != text.EOF {
		return f.scanner
	}
	return nil
}

// More skips blanks, comments and stray parentheses, and reports whether an item follows.
func (s *system) More(scanner *text.Scanner) bool {
	in := s.fileOn(scanner)
	for table := s.tableFor(in); in.peek() != text.EOF; {
		switch syntax := table.of(in.peek()); {
		case syntax == standard(';'):
			in.line()
		case syntax == standard('#') && !scanner.Interactive && len(in.unread) == 0 && strings.HasPrefix(scanner.Rest(), "#|"):
			start, returned := scanner.Place, in.returned
			scanner.Accept("#|")
			closed := in.skipComment()
			if !closed { // The reader must meet the comment too, in order to report it.
				scanner.Place, in.returned = start, returned
				return true
			}
		case !table.startsObject(in.peek()) || syntax == standard(','):
			in.next()
		default:
			return true
		}
	}
	return false
}

// Read reads an item, and calls the functions of its macro characters. The item is NIL if all that is left is skipped, as by #+.
func (s *system) Read(scanner *text.Scanner) (value, *text.Error) {
	r := s.newReader(request{in: s.fileOn(scanner)})
	r.run()
	for !r.calling.IsNil() {
		v, err := s.m.Apply(s.m.Context(), s.c.Original("CALL-MACRO"), []value{s.heap.Object(r)})
		if err != nil && err.Cause != nil {
			panic(err)
		} else if err != nil {
			r.fail(r.calledAt, err.Code, "in the function of this macro character: "+err.Message)
		}
		r.resume(v)
		r.run()
	}
	return r.object, r.err
}

// readingInto returns a copy of s whose reader leaves the program's obarray alone.
func (s *system) readingInto(heap *core.Heap) *system {
	scratch := *s
	scratch.heap = heap
	return &scratch
}

// Token reads a token for the checker, and runs no Lisp. An object that the checker could not check, such as a backquoted list, is read as NIL.
func (s *system) Token(scanner *text.Scanner, heap *core.Heap) sexpr.Token {
	scratch := s.readingInto(heap)
	in := &file{scanner: scanner, table: standardTable()}
	for {
		char := in.peek()
		isSkipped := char == ';' || char == ',' || char != text.EOF && char != ')' && !in.table.startsObject(char)
		if !isSkipped {
			break
		}
		in.next()
		if char == ';' {
			in.line()
		}
	}
	t := sexpr.Token{Mark: in.peek(), At: scanner.Place}
	rest := scanner.Rest()
	isDot := t.Mark == '.' && (len(rest) < 2 || !isDigit(rune(rest[1])))
	switch {
	case strings.HasPrefix(rest, "#'"):
		scanner.Accept("#'")
		t.Mark = '\''
	case strings.ContainsRune("()'", t.Mark) || t.Mark == text.EOF || isDot:
		in.next()
	default:
		r := scratch.newReader(request{in: in})
		r.run()
		for !r.calling.IsNil() {
			r.resume(core.Nil)
			r.run()
		}
		t.Mark = 0
		t.Err = r.err
		if !r.object.IsCons() && !s.isString(r.object) {
			t.Atom = r.object
		}
	}
	return t
}

// Definitions returns forms that would give name the value and the properties that it has.
func (s *system) Definitions(name *core.Symbol) (forms []value) {
	if v, ok := s.m.TopLevel(name); ok && v != name.Value() {
		forms = append(forms, s.form("SETQ", name.Value(), s.quote(v)))
	}
	properties, _ := core.Elements(name.Cdr)
	seen := map[value]bool{}
	for pair := range slices.Chunk(properties[:len(properties)&^1], 2) {
		indicator, v := pair[0], pair[1]
		if s.isTracing(indicator, v) || seen[indicator] { // a function that is redefined while traced keeps its old definition behind the new
			continue
		}
		seen[indicator] = true
		switch {
		case v.Host() != nil: // a built-in or an array cannot be written
		case !s.remarkIn(v).IsNil():
			forms = append(forms, s.remarkIn(v))
		case isDefining(indicator) && v.IsCons() && v.Car().Is("LAMBDA"):
			rest := v.Cdr()
			if !indicator.Is("EXPR") {
				rest = s.heap.Cons(indicator, rest)
			}
			forms = append(forms, s.dotted("DEFUN", name.Value(), rest))
		default:
			forms = append(forms, s.form("DEFPROP", name.Value(), v, indicator))
		}
	}
	slices.Reverse(forms) // each form puts its property in front of the earlier ones
	return forms
}

// isTracing reports whether a property is one of the two that TRACE adds: a variable with no name that can be read, or a definition.
func (s *system) isTracing(indicator, v value) bool {
	if indicator.Is("TRACED") {
		return s.heap.IsUninterned(v) && !s.isString(v)
	}
	return element(element(v, 2), 0) == s.c.Original("TRACED")
}
