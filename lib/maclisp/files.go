// Opening, loading and closing the files that the user has granted.

package maclisp

import (
	"errors"
	"io"
	"slices"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect"
	"lisp15/internal/machine"
)

// maxWriting bounds the files that are open for output at once.
const maxWriting = 64

// lineBytes is about what a line takes besides its text.
const lineBytes = 48

func (s *system) check(err error) {
	if err != nil {
		panic(&machine.Error{Message: s.c.Name() + ": " + err.Error(), Cause: err})
	}
}

// folder returns the granted one, which is wanted for the file n.
func (s *system) folder(n fileName) dialect.Files {
	if s.host.Files == nil {
		panic(machine.Errorf("", "%s: the file %s is out of reach, since no folder has been granted", s.c.Name(), n.asGiven()).
			Hint(s.host.HowToGrant))
	}
	return s.host.Files
}

func (s *system) fileFor(x value) *file {
	f := s.fileIn(x)
	if f == nil {
		panic(wrong(s.c, x, "a file"))
	}
	return f
}

// defaulted returns the name that x gives, with the first name of the latest file if it has none.
func (s *system) defaulted(x value) fileName {
	defaults := s.nameIn(s.valueOf(s.symbol("DEFAULTF")))
	defaults.second = unsaid
	return s.nameIn(x).merged(defaults)
}

func (s *system) openInput(n fileName) *file {
	if n.device == "TTY" {
		return s.tty()
	}
	found := s.find(n)
	if found == "" {
		panic(machine.Errorf("", "%s: the granted folder has no file for %s", s.c.Name(), n.asGiven()).
			Hint("the file FOO 12 is foo.12, and FOO > is the highest version of foo, or else foo.lisp"))
	}
	lines, err := s.host.ReadFile(s.c, found)
	s.check(err)
	f := s.newFile(&file{name: nameOfPath(found).merged(n), scanner: text.NewScanner(found, lines)})
	for _, line := range lines {
		f.kept += int64(len(line.Text)) + lineBytes
	}
	s.heap.Allocated += f.kept
	s.c.Spend(int(f.kept / 8))
	if n.second == "FASL" { // what was compiled was not read with the macro characters that are in force now
		f.table = standardTable()
	}
	return f
}

func (s *system) openOutput(n fileName) *file {
	if n.device == "TTY" {
		return s.tty()
	} else if n.isVoid() {
		return s.newFile(&file{name: n, output: text.NewOutput(io.Discard)})
	} else if len(s.writing) == maxWriting {
		panic(machine.Errorf("", "%s: %d files are open for output already", s.c.Name(), maxWriting))
	}
	name := s.pathFor(n)
	sink, err := s.folder(n).Create(name)
	s.check(err)
	f := s.newFile(&file{name: nameOfPath(name).merged(n), output: text.NewOutput(sink), sink: sink})
	s.writing = append(s.writing, f)
	return f
}

func (s *system) open(c *call, args []value) value {
	modes, n := args[min(1, len(args)):], s.defaulted(optional(args, 0))
	if len(modes) > 0 && modes[0].IsCons() {
		modes = c.Elements(modes[0], "the modes")
	}
	open := s.openInput
	for _, mode := range modes {
		switch name := c.Symbol(mode).Name; name {
		case "OUT", "PRINT", "WRITE":
			open = s.openOutput
		case "TTY":
			n.device = name
		case "APPEND", "FIXNUM", "IMAGE":
			panic(leftOut("OPEN's mode "+name, onlyText))
		}
	}
	return open(n).object
}

func (s *system) close(f *file) {
	switch {
	case f == s.terminal:
	case f.scanner != nil:
		f.skipToEnd()
		s.pop(f)
	case f.output != nil:
		others, _ := core.Elements(s.valueOf(s.outfiles))
		s.set(s.outfiles, s.heap.List(slices.DeleteFunc(others, func(x value) bool { return x == f.object })...))
		s.check(s.shut(f, dialect.Output.Close))
	}
}

func (s *system) shut(f *file, end func(dialect.Output) error) error {
	f.output.Flush()
	f.output, s.writing = nil, slices.DeleteFunc(s.writing, func(other *file) bool { return other == f })
	if f.sink == nil {
		return nil
	}
	return end(f.sink)
}

func (s *system) closeFiles() (err error) {
	for len(s.writing) > 0 {
		err = errors.Join(err, s.shut(s.writing[0], dialect.Output.Leave))
	}
	return err
}

func (s *system) probe(n fileName) value {
	if n.isSystems() {
		return s.namelist(n)
	} else if s.host.Files == nil {
		s.host.Lacking("PROBEF found no file, since no folder has been granted: " + s.host.HowToGrant)
	} else if found := s.find(n); found != "" {
		return s.namelist(nameOfPath(found).merged(n))
	}
	return core.Nil
}

func (s *system) files() []*builtin {
	naming := func(name string, show func(fileName) value) *builtin {
		return machine.Unary(name, func(_ *call, x value) value { return show(s.nameIn(x)) })
	}
	opening := func(name string, open func(fileName) *file) *builtin {
		return machine.Unary(name, func(_ *call, x value) value { return open(s.defaulted(x)).object })
	}
	return append(s.oldFiles(),
		inLisp("LOAD", 1, 1), subr("OPEN", 0, 2, s.open), opening("OPENI", s.openInput), opening("OPENO", s.openOutput),
		s.special("FASLOAD", 1, many, func(args []value) value {
			n := s.nameIn(s.heap.List(args...))
			if n.second == unsaid {
				n.second = "FASL"
			}
			return s.original("LOAD", s.quote(s.namelist(n)))
		}),
		s.special("INCLUDE", 1, 1, func(args []value) value { return s.original("LOAD", s.quote(args[0])) }),
		s.special("INCLUDEF", 1, 1, func(args []value) value { return s.original("LOAD", args[0]) }),
		machine.Unary("FASLP", func(*call, value) value { return core.Nil }),
		machine.Unary("CLOSE", func(c *call, x value) value {
			s.close(s.fileFor(x))
			return c.Truth(true)
		}),
		machine.Unary("PROBEF", func(_ *call, x value) value { return s.probe(s.defaulted(x)) }),
		machine.Predicate("FILEP", func(_ *call, x value) bool { return !x.IsSymbol() && s.fileIn(x) != nil }),
		naming("NAMELIST", s.namelist), naming("TRUENAME", s.namelist),
		naming("NAMESTRING", func(n fileName) value { return s.heap.Intern(n.String()) }),
		naming("SHORTNAMESTRING", func(n fileName) value { return s.heap.Intern(n.short()) }),
		machine.Unary("DEFAULTF", func(_ *call, x value) value { return s.setDefaults(s.nameIn(x)) }),
		subr("MERGEF", 2, many, func(_ *call, args []value) value {
			n := s.nameIn(args[0])
			for _, x := range args[1:] {
				n = n.merged(s.nameIn(x))
			}
			return s.namelist(n)
		}),
		// (SOURCE name) opens a file to be loaded, or gives NIL if it counts as loaded.
		private(machine.Unary("SOURCE", func(_ *call, x value) value {
			if n := s.defaulted(x); !n.isSystems() {
				return s.openInput(n).object
			}
			return core.Nil
		})),
	)
}

func (s *system) setDefaults(n fileName) value {
	defaultf := s.symbol("DEFAULTF")
	s.set(defaultf, s.namelist(n.merged(s.nameIn(s.valueOf(defaultf)))))
	return s.valueOf(defaultf)
}

// oldFiles returns the functions of the older input and output, which had one file open each way.
func (s *system) oldFiles() []*builtin {
	uread, uwrite := s.symbol("UREAD"), s.symbol("UWRITE")
	var written strings.Builder // since UWRITE; it has no name until UFILE gives it one
	unit := func(n fileName) value { return s.setDefaults(n).Car() }
	uclose := func(c *call, _ []value) value {
		if f := s.fileIn(s.valueOf(uread)); f != nil {
			s.close(f)
		}
		return c.Truth(true)
	}
	return []*builtin{
		fsubr("UREAD", func(c *call, args []value) value {
			f := s.openInput(s.defaulted(s.heap.List(args...)))
			reading := s.valueOf(s.ctrlQ)
			uclose(c, nil)
			s.set(uread, s.inpush(f.object))
			s.set(s.ctrlQ, reading)
			return unit(f.name)
		}),
		fsubr("UCLOSE", uclose),
		fsubr("UPROBE", func(c *call, args []value) value { return c.Truth(!s.probe(s.defaulted(s.heap.List(args...))).IsNil()) }),
		fsubr("CRUNIT", func(_ *call, args []value) value { return unit(s.nameIn(s.heap.List(s.heap.List(args...)))) }),
		fsubr("UWRITE", func(_ *call, args []value) value {
			n := s.nameIn(s.heap.List(s.heap.List(args...)))
			s.folder(n)
			if f := s.fileIn(s.valueOf(uwrite)); f != nil {
				s.close(f)
			}
			written.Reset()
			f := s.newFile(&file{name: n, output: text.NewOutput(&written)})
			s.set(uwrite, f.object)
			s.set(s.outfiles, s.heap.Cons(f.object, s.valueOf(s.outfiles)))
			return unit(n)
		}),
		fsubr("UFILE", func(_ *call, args []value) value {
			from := s.fileIn(s.valueOf(uwrite))
			if from == nil || from.output == nil {
				panic(machine.Errorf("", "UFILE: no UWRITE is in progress"))
			}
			to := s.openOutput(s.defaulted(s.heap.List(args...)))
			s.close(from)
			to.output.Print(written.String())
			s.close(to)
			s.set(uwrite, core.Nil)
			s.set(s.ctrlR, core.Nil)
			return unit(to.name)
		}),
	}
}
