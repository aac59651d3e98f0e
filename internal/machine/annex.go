// The built-ins that are written in Lisp.
//
// A file of Lisp is read on first use, with an object list of its own. So its symbols
// are not the program's, and nothing that the program defines or binds can reach them.

package machine

import (
	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/machine/compile"
	"lisp15/sexpr"
)

func (m *Machine) annex() *core.Heap {
	if m.builtins.annex == nil {
		annex := m.heap.Annex()
		m.builtins.t = annex.Intern("T")
		m.defineConstant(m.builtins.t.Symbol(), m.t)
		for _, b := range m.builtins.library.Builtins {
			annex.Intern(b.Name).Symbol().Meaning.Addition = m.heap.Object(b)
		}
		m.builtins.annex, m.builtins.read, m.builtins.sources = annex, map[string]bool{}, map[*Builtin]Value{}
	}
	return m.builtins.annex
}

// original returns a symbol that no program can name. If name is a built-in, it stands for that.
func (m *Machine) original(name string) *core.Symbol {
	return m.annex().SymbolOf(m.annex().Intern(name))
}

func (m *Machine) codeOfBuiltin(b *Builtin) *compile.Code {
	if b.code == nil {
		name := m.original(b.Name)
		m.readLisp(m.builtins.library.Base)
		m.readLisp(b.File)
		b.code = compile.Private(world{m}, name, m.builtins.sources[builtinOf(name.Meaning.Addition)], true)
	}
	return b.code
}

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
		m.builtins.sources[builtinOf(name.Meaning.Addition)] = def.Cdr() // the name stands where LAMBDA would
	}
}
