// Package lib holds the built-in functions of LISP 1.5, in groups called chapters. A chapter has up to three files.
// NAME.go lists its built-ins, and defines those that are written in Go. NAME.lisp defines those that call Lisp
// functions. NAME.help describes them all. [machine.Call] is what a built-in can see of the machine, and
// docs/contributing.md shows how to add one.
//
// The .lisp files are not quite ordinary LISP 1.5. Their variables are lexical and never go on the a-list, so that
// they cannot hide a program's variables, and FUNCTION copies their values. They may also call private built-ins,
// which programs cannot. Each file is read when one of its functions is first called.
package lib

import (
	"embed"
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/internal/machine/compile"
	"lisp15/internal/watch/picture"
)

type (
	value   = core.Value
	call    = machine.Call
	builtin = machine.Builtin
)

//go:embed *.lisp *.help
var files embed.FS

// Base is the file whose helpers the others use.
const Base = "functionals"

// chapter is a group of built-ins, by whose they are.
type chapter struct {
	name      string
	manual    []*builtin // Appendix A's, which are on property lists
	additions []*builtin // ours, which yield to the program's names
	private   []*builtin // for the Lisp here alone
}

func chapters(s *scribe, drawn func(*picture.Tree)) []chapter {
	return []chapter{
		elementary().pure(), interpreter(), forms(), properties(), lists().pure("EFFACE"), trees().pure(), functionals(),
		arithmetic().pure("DIVIDE", "EXPT"), logical().pure(), arrays(), inputOutput(), characters(s), system(), {name: "constants"}, tree(drawn), processes(), control(),
	}
}

// New returns the built-ins for one machine. drawn, if not nil, is given each tree that SHOWTREE prints.
func New(drawn func(*picture.Tree)) *machine.Library {
	s := new(scribe)
	library := &machine.Library{Constants: constants(), Invent: invent, Oblist: oblist, Source: Source, Base: Base, State: s}
	for _, c := range chapters(s, drawn) {
		for origin, group := range [...][]*builtin{machine.Manual: c.manual, machine.Addition: c.additions, machine.Private: c.private} {
			for _, b := range group {
				b.Origin = machine.Origin(origin)
				if b.File == inLisp {
					b.File = c.name
				}
			}
			library.Builtins = append(library.Builtins, group...)
		}
	}
	return library
}

// pure marks as Pure every function of c that is not marked otherwise, apart from those named.
func (c chapter) pure(except ...string) chapter {
	for _, b := range slices.Concat(c.manual, c.additions) {
		if b.Folding == compile.Opaque && !b.Special && !slices.Contains(except, b.Name) {
			b.Folding = compile.Pure
		}
	}
	return c
}

// inLisp is the File of a built-in that is in the Lisp of its own chapter.
const inLisp = "*"

func lispFunctions(names ...string) (group []*builtin) {
	for _, name := range names {
		group = append(group, &builtin{Name: name, File: inLisp})
	}
	return group
}

// fexpr returns a special form that gets its arguments unevaluated, and the a-list.
func fexpr(name string, fn func(c *call, args, alist value) value) *builtin {
	b := machine.Binary(name, fn)
	b.Special = true
	return b
}

// Entry is a function or special form that is written in Lisp.
type Entry struct {
	Name, File      string
	Special, Manual bool
}

// Index lists the built-ins that are written in Lisp and that programs may use.
func Index() (index []Entry) {
	for _, b := range slices.DeleteFunc(New(nil).Builtins, func(b *builtin) bool { return b.File == "" }) {
		index = append(index, Entry{b.Name, b.File, b.Special, b.Origin == machine.Manual})
	}
	return index
}

// Source returns the text of a file that Index names.
func Source(file string) string { return embedded(file + ".lisp") }

func embedded(name string) string {
	data, err := files.ReadFile(name)
	if err != nil {
		panic(err)
	}
	return string(data)
}
