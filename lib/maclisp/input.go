// Input, a character at a time, from the terminal or a file.

package maclisp

import (
	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/machine"
)

// tty returns the terminal.
func (s *system) tty() *file {
	s.terminal.scanner, s.terminal.output = s.m.Input(), s.m.Output()
	return s.terminal
}

// fileIn returns the file that x is, or nil. T is the terminal.
func (s *system) fileIn(x value) *file {
	f, _ := x.Host().(*file)
	if x == s.m.Truth(true) || f == s.terminal {
		return s.tty()
	}
	return f
}

// source returns where to read if the program does not say.
func (s *system) source() *file {
	if !s.valueOf(s.ctrlQ).IsNil() {
		if f := s.fileIn(s.valueOf(s.infile)); f != nil && f.scanner != nil {
			return f
		}
	}
	return s.tty()
}

// request is what the arguments of READ and its kin ask for.
type request struct {
	in    *file
	named bool  // the file was among them
	eof   value // a list of what to give at its end, or NIL
	peeks bool  // it only looks, and so leaves a file that has ended as it is
}

func (s *system) request(args []value) (r request) {
	for i, arg := range args {
		if f := s.fileIn(arg); f != nil && !r.named && (f != s.terminal || i > 0 || s.fileIn(optional(args, 1)) == nil) {
			r.in, r.named = f, true
		} else if r.eof.IsNil() && (!arg.IsNil() || len(args) == 2) {
			r.eof = core.List(arg)
		}
	}
	if !r.named {
		r.in = s.source()
	} else if r.in.scanner == nil {
		panic(wrong(s.c, r.in.object, "open for input"))
	}
	return r
}

// mostEnds is how often in a row a program may look at the end of the terminal's input. It may take that end only once.
const mostEnds = 100

// atEnd deals with the end of r's file. It reports true if there is now more to read, and else ends the call.
func (s *system) atEnd(r *request) (again bool) {
	c := s.c
	switch {
	case r.in == s.terminal:
		s.ends++
		if r.eof.IsNil() || s.ends > mostEnds { // nothing more will come, whatever the program makes of it
			c.End(machine.ErrEnded)
		} else if !r.peeks {
			s.ends = mostEnds
		}
	case !r.in.eoffn.IsNil():
		c.Apply(r.in.eoffn, core.List(r.in.object, car(c, r.eof)), machine.Here())
		return false
	case r.eof.IsNil() && r.named:
		panic(machine.Errorf("R4", "there is nothing more to read in %s", r.in.scanner.File))
	case r.eof.IsNil() && r.peeks && !r.in.endless:
		r.in.unread, r.in.endless = []rune{endMark}, true // so that TYI takes what was seen
		c.Give(integer(endMark))
		return false
	case r.eof.IsNil():
		s.pop(r.in)
		r.in = s.source()
		return true
	case !r.named && !r.peeks:
		s.pop(r.in)
	case r.in.endless: // LOAD has finished, and a later error has nothing to do with this file
		s.m.LastRead = nil
	}
	c.Give(r.eof.Car())
	return false
}

// pop goes back from a file that is finished to the one before it.
func (s *system) pop(f *file) {
	if uread := s.symbol("UREAD"); s.valueOf(uread) == f.object {
		s.set(uread, core.Nil)
	}
	if s.valueOf(s.infile) != f.object {
		return
	}
	instack, before := s.symbol("INSTACK"), s.m.Truth(true)
	if stack := s.valueOf(instack); stack.IsCons() {
		before = stack.Car()
		s.set(instack, stack.Cdr())
	}
	if s.set(s.infile, before); s.fileIn(before) == s.terminal {
		s.set(s.ctrlQ, core.Nil)
	}
}

func (s *system) inpush(x value) value {
	instack := s.symbol("INSTACK")
	s.set(instack, s.heap.Cons(s.valueOf(s.infile), s.valueOf(instack)))
	s.set(s.infile, x)
	return x
}

// taking returns a built-in that gives what take reads, unless the file is at its end.
func (s *system) taking(name string, take func(in *file) value) *builtin {
	return controlling(name, 0, 2, func(_ *call, args []value) { s.take(s.request(args), func(rune) bool { return true }, take) })
}

// take skips characters until one is wanted, and gives what read makes of the file then.
func (s *system) take(r request, wanted func(rune) bool, read func(in *file) value) {
	for v, found := core.Nil, false; ; {
		s.c.Reading(r.in.scanner, func() {
			for r.in.peek() != text.EOF && !r.in.isAtMark() && !wanted(r.in.peek()) {
				r.in.next()
			}
			if found = r.in.peek() != text.EOF; found {
				v = read(r.in)
			}
		})
		if found {
			s.ends = 0
			s.c.Give(v)
			return
		} else if !s.atEnd(&r) {
			return
		}
	}
}

func (s *system) tyipeek(c *call, args []value) {
	until, r := optional(args, 0), s.request(nil)
	if f := optional(args, 1); !f.IsNil() {
		r = s.request([]value{f})
	}
	r.peeks = true
	if len(args) == 3 {
		r.eof = core.List(args[2])
	} else if r.in != s.terminal && (r.named || !r.in.eoffn.IsNil()) {
		r.eof = core.List(integer(text.EOF))
	}
	code, isCode := until.Int64()
	table := s.tableFor(r.in)
	s.take(r, func(char rune) bool {
		switch {
		case isCode && code < 0o1000:
			return int64(char) == code
		case isCode:
			return table.of(char).is(int(code >> 9))
		case until.IsNil():
			return true
		}
		return table.startsObject(char)
	}, func(in *file) value { return integer(int(in.peek())) })
}

func (s *system) input() []*builtin {
	readerIn := func(x value) *reader { return x.Host().(*reader) }
	return []*builtin{
		inLisp("READ", 0, 2), inLisp("READLIST", 1, 1),
		s.taking("TYI", func(in *file) value { return integer(int(in.next())) }),
		s.taking("READCH", func(in *file) value { return s.heap.Intern(string(in.next())) }),
		s.taking("READLINE", func(in *file) value { return s.heap.NewSymbol(in.line()).Value() }),
		controlling("TYIPEEK", 0, 3, s.tyipeek),
		subr("UNTYI", 1, 2, func(c *call, args []value) value {
			s.request(args[1:]).in.putBack(character(c, args[0]))
			return args[0]
		}),
		inLisp("Y-OR-N-P", 0, many),
		subr("LISTEN", 0, 1, func(*call, []value) value { return integer(len(s.m.Input().Rest())) }),
		machine.Unary("INPUSH", func(c *call, x value) value {
			if n, isCount := x.Int64(); isCount {
				for ; n < 0 && s.valueOf(s.symbol("INSTACK")).IsCons(); n++ {
					s.pop(s.fileFor(s.valueOf(s.infile)))
				}
				return s.valueOf(s.infile)
			}
			s.fileFor(x)
			return s.inpush(x)
		}),
		subr("EOFFN", 1, 2, func(_ *call, args []value) value {
			if args[0].IsNil() {
				return core.Nil
			} else if len(args) == 2 {
				s.fileFor(args[0]).eoffn = args[1]
			}
			return s.fileFor(args[0]).eoffn
		}),

		// (READER arguments) and (LIST-READER characters) start to read. (READ-ON reader value) gives the object,
		// or else the reader, which then wants the value of (CALL-MACRO reader).
		private(machine.Unary("READER", func(c *call, args value) value {
			asked := s.request(c.Elements(args, ""))
			if args.IsCons() && args.Cdr().IsCons() && args.Cdr().Cdr().IsCons() {
				panic(machine.WrongCount("READ", 0, 2, len(c.Elements(args, ""))))
			}
			return s.heap.Object(s.newReader(asked))
		})),
		private(machine.Unary("LIST-READER", func(c *call, chars value) value {
			in := s.newFile(&file{scanner: text.NewScanner("", []text.Line{{Text: nameFrom(c, chars), Number: 1, Joined: true}})})
			return s.heap.Object(s.newReader(request{in: in, named: true}))
		})),
		private(controlling("READ-ON", 2, 2, func(_ *call, args []value) { s.readOn(readerIn(args[0]), args[0], args[1]) })),
		private(controlling("CALL-MACRO", 1, 1, func(c *call, args []value) {
			r := readerIn(args[0])
			c.Binding([]value{s.infile.Value(), s.ctrlQ.Value()}, []value{r.in.object, c.Truth(true)}, r.calling)
		})),
	}
}

func (s *system) readOn(r *reader, itself, called value) {
	c := s.c
	if !r.calling.IsNil() {
		r.resume(called)
	}
	for c.Reading(r.in.scanner, r.run); !r.done && r.calling.IsNil(); c.Reading(r.in.scanner, r.run) {
		if r.in.scanner.File == "" {
			panic(machine.Errorf("R4", "READLIST: the characters end too soon"))
		}
		if !s.atEnd(&r.request) {
			return
		}
	}
	s.ends = 0
	switch err := r.err; {
	case !r.done:
		c.Give(itself)
	case err == nil:
		c.Give(r.object)
	case r.in.scanner.File == "":
		panic(&machine.Error{Code: err.Code, Message: "READLIST: " + err.Message, Notes: err.Notes})
	default:
		panic(&machine.Error{Code: err.Code, Message: err.Message, Pos: err.Pos, Notes: err.Notes})
	}
}
