// Opening, loading and closing the files that the user has granted.

package maclisp

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect"
	"lisp15/internal/machine"
)

// lineBytes is about how much memory a line takes besides its text.
const lineBytes = 48

// check turns a Go error into a Lisp error.
func (s *system) check(err error) {
	if err != nil {
		panic(&machine.Error{Message: s.c.Name() + ": " + err.Error(), Cause: err})
	}
}

// folder returns the granted folder, and fails if there is none. The name n is only for the message.
func (s *system) folder(n fileName) dialect.Files {
	if s.host.Files == nil {
		panic(machine.Errorf("", "%s: the file %s is out of reach, since no folder has been granted", s.c.Name(), n.asGiven()).
			Hint(s.host.HowToGrant))
	}
	return s.host.Files
}

// fileFor returns the file that x is, and fails if x is not a file.
func (s *system) fileFor(x value) *file {
	f := s.fileIn(x)
	if f == nil {
		panic(wrong(s.c, x, "a file"))
	}
	return f
}

// defaulted returns the name that x gives. A missing device, directory or first name is taken from DEFAULTF.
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
			Hint(namingRule(n)))
	}
	if n.isOpen() && rankOf(secondName(found, n)).kind < plainSource {
		s.host.Note(n.asGiven() + " was taken to mean the file " + found)
	}
	lines, err := s.host.ReadFile(s.c, found)
	s.check(err)
	f := s.newFile(&file{name: s.trueName(found, n), scanner: text.NewScanner(found, lines)})
	for _, line := range lines {
		f.kept += int64(len(line.Text)) + lineBytes
	}
	s.heap.Allocated += f.kept
	s.c.Spend(int(f.kept / 8))
	if n.has("FASL") { // compiled code would not have been affected by the program's macro characters, so its source must not be
		f.table = standardTable()
		f.replaced = s.table()
	}
	return f
}

func (s *system) openOutput(n fileName) *file {
	if n.device == "TTY" {
		return s.tty()
	} else if n.isVoid() {
		return s.newFile(&file{name: n, output: text.NewOutput(io.Discard)})
	}
	name, hides := s.pathFor(n)
	writer, err := s.host.Create(s.c, name, hides)
	if errors.Is(err, dialect.ErrProtected) && n.has(unsaid) && !strings.ContainsAny(n.first, "./") {
		return s.openStandIn(n, name)
	}
	s.check(err)
	s.made[strings.ToUpper(name)] = true
	f := s.newFile(&file{name: s.trueName(name, n), output: writer.Output, writer: writer})
	writer.IsDefault = func() bool { return s.isDefaultOutput(f) }
	return f
}

// openStandIn opens a new version in place of a file that has no second name and must not be replaced.
// Once the new version has been finished, find takes n to mean it.
func (s *system) openStandIn(n fileName, protected string) *file {
	n.second = ">"
	f := s.openOutput(n)
	first := strings.ToUpper(n.first)
	s.standIns[first] = append(s.standIns[first], f.writer.Name)
	s.host.Note(fmt.Sprintf("%s may not be replaced, so %s is written instead, and %s stands for that until the run ends", protected, f.writer.Name, n.first))
	return f
}

func (s *system) open(c *call, args []value) value {
	n := s.defaulted(optional(args, 0))
	modes := args[min(1, len(args)):]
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
		f.output = nil
		f.draft = nil
		if f.writer != nil && f.writer.IsOpen() {
			s.check(f.writer.Close(s.c))
		}
	}
}

// probe returns the namelist of the file that n stands for, or NIL if there is none.
func (s *system) probe(n fileName) value {
	if s.isBuiltIn(n) {
		return s.namelist(n)
	} else if s.host.Files == nil {
		s.host.Lacking("PROBEF found no file, since no folder has been granted: " + s.host.HowToGrant)
	} else if found := s.find(n); found != "" {
		return s.namelist(s.trueName(found, n))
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
	return append(slices.Concat(s.oldInput(), s.oldOutput()),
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
			n := s.defaulted(x)
			if s.isBuiltIn(n) {
				return core.Nil
			}
			f := s.openInput(n)
			f.noEndMark = true
			return f.object
		})),
	)
}

func (s *system) setDefaults(n fileName) value {
	defaultf := s.symbol("DEFAULTF")
	s.set(defaultf, s.namelist(n.merged(s.nameIn(s.valueOf(defaultf)))))
	return s.valueOf(defaultf)
}

// unit makes n the default name, and returns its device and directory.
func (s *system) unit(n fileName) value { return s.setDefaults(n).Car() }

// oldInput returns UREAD and its kin, which are older than OPEN and have one file open at a time.
func (s *system) oldInput() []*builtin {
	uread := s.symbol("UREAD")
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
			s.set(s.ctrlQ, reading) // closing the old file may have cleared ^Q
			return s.unit(f.name)
		}),
		fsubr("UCLOSE", uclose),
		fsubr("UPROBE", func(c *call, args []value) value { return c.Truth(!s.probe(s.defaulted(s.heap.List(args...))).IsNil()) }),
		fsubr("CRUNIT", func(_ *call, args []value) value { return s.unit(s.nameIn(s.heap.List(s.heap.List(args...)))) }),
	}
}
