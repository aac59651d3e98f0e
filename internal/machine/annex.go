// The built-ins that are written in Lisp.
//
// A file of Lisp is read on first use, into the annex, which is an object list of its own. So the file's symbols are
// not the program's, and nothing that the program defines or binds can reach them.

package machine

import (
	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/machine/compile"
	"lisp15/sexpr"
)

// annex returns the annex, and makes it on first use. Every built-in of the library is an addition there.
func (m *Machine) annex() *core.Heap {
	if m.builtins.annex == nil {
		annex := m.heap.Annex()
		m.builtins.t = annex.Intern("T")
		m.defineConstant(m.builtins.t.Symbol(), m.t)
		for _, b := range m.builtins.library.Builtins {
			annex.Intern(b.Name).Symbol().Meaning.Addition = m.heap.Object(b)
		}
		m.builtins.annex = annex
		m.builtins.read = map[string]bool{}
		m.builtins.sources = map[*Builtin]Value{}
	}
	return m.builtins.annex
}

// original returns the annex's symbol of that name, which no program can name. If the library has a built-in of that
// name, the symbol stands for it.
func (m *Machine) original(name string) *core.Symbol {
	return m.annex().SymbolOf(m.annex().Intern(name))
}

// codeOfBuiltin returns the code of b. A built-in that is written in Lisp is read and compiled on first use.
func (m *Machine) codeOfBuiltin(b *Builtin) *compile.Code {
	if b.code == nil {
		name := m.original(b.Name)
		m.readLisp(m.builtins.library.Base)
		m.readLisp(b.File)
		b.code = compile.Private(world{m}, name, m.builtins.sources[builtinOf(name.Meaning.Addition)], true)
	}
	return b.code
}

// readLisp reads the definitions in a file, unless it has done so already. A helper that the library does not list
// becomes a built-in that only the annex has.
func (m *Machine) readLisp(file string) {
	if m.builtins.read[file] {
		return
	}
	m.builtins.read[file] = true
	r := sexpr.Reader{Scanner: text.NewScanner(file, text.Lines(m.builtins.library.Source(file), 1)), Heap: m.annex()}
	for r.SkipSpace() != text.EOF {
		def, err := r.Read()
		if err != nil {
			panic(err)
		}
		name := def.Cdr().Car().Symbol()
		if name.Meaning.Addition.IsNil() {
			name.Meaning.Addition = m.heap.Object(&Builtin{Name: name.Name, File: file})
		}
		m.builtins.sources[builtinOf(name.Meaning.Addition)] = def.Cdr() // The name stands where LAMBDA would.
	}
}
