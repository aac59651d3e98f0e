// Input, a character at a time, from the terminal or a file.

package maclisp

import (
	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/machine"
)

// tty returns the file object of the terminal, brought up to date with the machine's input and output.
func (s *system) tty() *file {
	s.terminal.scanner = s.m.Input()
	s.terminal.output = s.m.Output()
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

// source returns the file to read when the program names none. That is INFILE if ^Q is set, and otherwise the terminal.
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
	named bool  // the arguments named the file
	eof   value // a list of the one value to give at the end of the file, or NIL if the arguments have none
	peeks bool  // the request is from TYIPEEK, which only looks
}

// request takes a file and a value for the end of the file, which are both optional and may come in either order.
func (s *system) request(args []value) (r request) {
	for i, arg := range args {
		f := s.fileIn(arg)
		yieldsToSecond := f == s.terminal && i == 0 && s.fileIn(optional(args, 1)) != nil // in (READ T file), T is the value
		if f != nil && !r.named && !yieldsToSecond {
			r.in = f
			r.named = true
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

// mostEnds is how often in a row a program may peek at the end of the terminal's input before the run is ended.
// A program that reads that end, and does not just peek, may do so only once.
const mostEnds = 100

// atEnd deals with the end of r's file. It returns true if it has changed r to another file, which the caller should then read.
// Otherwise atEnd has ended the call of the built-in, and the caller must just return.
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
		err := machine.Errorf("R4", "there is nothing more to read in %s", r.in.scanner.File)
		err.EndsLoop = true
		panic(err)
	case r.eof.IsNil() && r.peeks && !r.in.noEndMark:
		r.in.unread = []rune{endMark} // so that TYI takes what TYIPEEK saw
		r.in.noEndMark = true
		c.Give(integer(endMark))
		return false
	case r.eof.IsNil():
		s.pop(r.in)
		r.in = s.source()
		return true
	case !r.named && !r.peeks:
		s.pop(r.in)
	case r.in.noEndMark: // LOAD has finished, and a later error has nothing to do with this file
		s.m.LastRead = nil
	}
	c.Give(r.eof.Car())
	return false
}

// pop stops reading the file f. If f is INFILE, the file before it is taken from INSTACK.
func (s *system) pop(f *file) {
	if uread := s.symbol("UREAD"); s.valueOf(uread) == f.object {
		s.set(uread, core.Nil)
	}
	if s.valueOf(s.infile) != f.object {
		return
	}
	instack := s.symbol("INSTACK")
	before := s.m.Truth(true)
	if stack := s.valueOf(instack); stack.IsCons() {
		before = stack.Car()
		s.set(instack, stack.Cdr())
	}
	s.set(s.infile, before)
	if s.fileIn(before) == s.terminal {
		s.set(s.ctrlQ, core.Nil)
	}
}

// inpush makes x the value of INFILE, and saves the old value on INSTACK.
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

// take skips characters until one is wanted, and then ends the call with the value that read returns.
func (s *system) take(r request, wanted func(rune) bool, read func(in *file) value) {
	var v value
	var found bool
	for {
		s.c.Reading(r.in.scanner, func() {
			for r.in.peek() != text.EOF && !r.in.isAtMark() && !wanted(r.in.peek()) {
				r.in.next()
			}
			found = r.in.peek() != text.EOF
			if found {
				v = read(r.in)
			}
		})
		if found {
			s.ends = 0
			s.c.Give(v)
			return
		}
		again := s.atEnd(&r)
		if !again {
			return
		}
	}
}

// tyipeek is (TYIPEEK until file eof). It first skips to the character whose code is until.
// If until is 1000 or more in octal, its higher bits are bits of syntax to look for. If it is T, TYIPEEK skips to the start of an object.
func (s *system) tyipeek(c *call, args []value) {
	until := optional(args, 0)
	r := s.request(nil)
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

		// READ-ALL in maclisp.lisp drives the reader with these four. read.go explains why.
		// (READER arguments) and (LIST-READER characters) make a reader. (READ-ON reader value) is readOn.
		// (CALL-MACRO reader) calls the function that the reader needs, with the reader's file as the default input.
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

// readOn runs r, and ends the call with the object that has been read. If r needs a call first, readOn gives itself,
// which is r as a Lisp value. The next readOn is then passed the value of that call as answer.
func (s *system) readOn(r *reader, itself, answer value) {
	c := s.c
	if !r.calling.IsNil() {
		r.resume(answer)
	}
	for {
		c.Reading(r.in.scanner, r.run)
		if r.done || !r.calling.IsNil() {
			break
		}
		if r.in.scanner.File == "" {
			panic(machine.Errorf("R4", "READLIST: the characters end too soon"))
		}
		again := s.atEnd(&r.request)
		if !again {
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
