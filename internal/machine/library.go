// The built-ins that are written in Lisp, in package lib.
//
// A file is read on first use, into a heap of its own. So its symbols are not
// the program's, and nothing that the program defines or binds can reach them.

package machine

import (
	"strings"

	"lisp15/internal/compile"
	"lisp15/internal/core"
	"lisp15/internal/text"
	"lisp15/lib"
	"lisp15/sexpr"
)

type library struct {
	builtins       map[string]*subr
	touch, funcall *subr
	heap           *core.Heap
}

// libraryFunction is the part of a subr that says where in the library it is.
type libraryFunction struct {
	file   string
	source Value
	code   *compile.Code
}

// closure is a FUNCTION of library code.
type closure struct {
	code     *compile.Code
	captured []Value
}

func (c *closure) String() string { return "#<" + strings.ToLower(nameOf(c.code)) + ">" }

func inLibrary() (c chapter) {
	for _, e := range lib.Index() {
		s := subr{name: e.Name, special: e.Special, libraryFunction: libraryFunction{file: e.File}}
		if e.Manual {
			c.manual = append(c.manual, s)
		} else {
			c.additions = append(c.additions, s)
		}
	}
	// (SYMBOL 'X) is the program's X.
	c.private = []subr{unary("SYMBOL", func(m *Machine, x Value) Value { return m.heap.Intern(x.Symbol().Name) })}
	return c
}

func (m *Machine) privateHeap() *core.Heap {
	if m.library.heap == nil {
		h := core.NewHeap()
		m.defineConstant(h.Intern("T").Symbol(), m.t)
		for name, s := range m.library.builtins {
			h.Intern(name).Symbol().Meaning.Addition = core.Object(s)
		}
		m.library.heap = h
	}
	return m.library.heap
}

// Original returns a symbol that no program can name. If name is a built-in, it stands for that.
func (m *Machine) Original(name string) *core.Symbol {
	return m.privateHeap().SymbolOf(m.privateHeap().Intern(name))
}

func (m *Machine) libraryCode(s *subr) *compile.Code {
	if s.source.IsNil() {
		m.load(s.file)
	}
	if s.code == nil {
		s.code = compile.Library(m, m.Original(s.name), s.source)
	}
	m.refresh(s.code)
	return s.code
}

// load reads a file of definitions, each (DE name variables form ...) or the same with DF.
func (m *Machine) load(file string) {
	if file != lib.Base && m.library.builtins["MAPLIST"].source.IsNil() {
		m.load(lib.Base)
	}
	r := sexpr.Reader{Scanner: text.NewScanner(file, text.Lines(lib.Source(file), 1)), Heap: m.privateHeap()}
	for r.SkipSpace() != text.EOF {
		def, err := r.Read()
		if err != nil {
			panic(err)
		}
		name := def.Cdr().Car().Symbol()
		if name.Meaning.Addition.IsNil() {
			helper := &subr{name: name.Name, builtin: true, libraryFunction: libraryFunction{file: file}}
			name.Meaning.Addition = core.Object(helper)
		}
		name.Meaning.Addition.Host().(*subr).source = def.Cdr() // the name stands where LAMBDA would
	}
}
