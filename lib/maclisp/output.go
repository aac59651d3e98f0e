// Output, to the terminal and to files.

package maclisp

import (
	"slices"
	"strings"

	"lisp15/internal/core"
	"lisp15/sexpr"
)

// lineLength is the first value of LINEL. It is only advice to the program, and output is never broken to fit it.
const lineLength = 79

// write writes text to f. A carriage return, a line feed, or the two together end one line, even if the two come in separate calls.
func (f *file) write(text string) {
	if f.returning {
		text = strings.TrimPrefix(text, "\n")
	}
	f.returning = strings.HasSuffix(text, "\r")
	f.output.Print(withLineFeeds(text))
}

// withLineFeeds returns text with each line end as one line feed.
func withLineFeeds(text string) string {
	if !strings.Contains(text, "\r") {
		return text
	}
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

// to returns a function that writes to where, which is a file or a list of files.
// NIL means the terminal, and also OUTFILES if ^R is set. While ^W is set, nothing goes to the terminal for T or NIL.
func (s *system) to(where value) func(string) {
	var files []*file
	add := func(x value) {
		f := s.fileFor(x)
		if !f.isWritable() {
			panic(wrong(s.c, x, "open for output"))
		} else if x != s.m.Truth(true) || s.valueOf(s.ctrlW).IsNil() {
			files = append(files, f)
		}
	}
	isNamed := !where.IsNil()
	if !isNamed {
		add(s.m.Truth(true))
		if !s.valueOf(s.ctrlR).IsNil() {
			where = s.valueOf(s.outfiles)
		}
	} else if !where.IsCons() {
		add(where)
	}
	for cell := range s.c.Cells(where) {
		add(cell.Car)
	}
	for _, f := range files {
		if isNamed && f.writer != nil {
			f.writer.Choose()
		}
	}
	return func(text string) {
		s.c.Spend(len(files) / 8)
		for _, f := range files {
			f.write(text)
			if f.writer != nil {
				s.check(f.output.Err())
			}
		}
	}
}

// isDefaultOutput reports whether f gets what is printed with no file named.
func (s *system) isDefaultOutput(f *file) bool {
	outfiles, _ := core.Elements(s.valueOf(s.outfiles))
	return !s.valueOf(s.ctrlR).IsNil() && slices.Contains(outfiles, f.object)
}

func (s *system) output() []*builtin {
	printing := func(name, before string, atom func(value) string, after string) *builtin {
		return subr(name, 1, 2, func(c *call, args []value) value {
			x := c.Settle(args[0])
			write := s.to(optional(args, 1))
			write(before)
			s.print(s.abbreviated(x), atom, write)
			write(after)
			return c.Truth(true)
		})
	}
	// measuring returns a built-in that gives a measure of a file. It ignores a second argument, which would set the measure.
	measuring := func(name string, measure func(f *file) int) *builtin {
		return subr(name, 0, 2, func(_ *call, args []value) value { return integer(measure(s.outputFile(optional(args, 0)))) })
	}
	tyo := func(c *call, args []value) value {
		s.to(optional(args, 1))(string(character(c, args[0])))
		return c.Truth(true)
	}
	sprint := func(c *call, args []value) value {
		s.grind(args[0], s.spell, func(x value) string { return sexpr.Pretty(x, 0, lineLength, s.spell, shapeTable()) })
		return c.Truth(true)
	}
	return []*builtin{
		printing("PRINT", "\r\n", s.spell, " "), printing("PRIN1", "", s.spell, ""), printing("PRINC", "", s.plain, ""),
		subr("TYO", 1, 2, tyo), subr("+TYO", 2, 2, tyo),
		subr("TERPRI", 0, 1, func(_ *call, args []value) value {
			s.to(optional(args, 0))("\r\n")
			return core.Nil
		}),
		subr("FORMAT", 2, many, s.format),
		subr("LINEL", 1, 2, func(c *call, args []value) value {
			f := s.outputFile(args[0])
			if len(args) == 2 {
				f.linel = within(c, args[1], 0, 1<<18, "a length of line")
			}
			return integer(f.linel)
		}),
		measuring("CHARPOS", func(f *file) int { return f.output.Column() }),
		measuring("CHRCT", func(f *file) int { return f.linel - f.output.Column() }),
		measuring("PAGEL", func(*file) int { return 0 }), measuring("LINENUM", func(*file) int { return 0 }), measuring("PAGENUM", func(*file) int { return 0 }),
		subr("CURSORPOS", 0, 3, func(_ *call, args []value) value { // as on a printing terminal
			if where := optional(args, 0); where.Is("A") || where.Is("C") {
				s.m.Output().EndLine()
			}
			return core.Nil
		}),
		subr("SPRINTER", 1, 1, sprint), subr("SPRINT", 1, 3, sprint),
		fsubr("GRINDEF", func(c *call, names []value) value {
			for _, name := range names {
				for _, form := range s.Definitions(c.Symbol(name)) {
					s.grind(form, s.newWriter(s.conventions()).spell, s.readably)
				}
			}
			return s.heap.Intern("*")
		}),
	}
}

// outputFile returns the file x, which must be open for output. NIL means the terminal.
func (s *system) outputFile(x value) *file {
	if x.IsNil() {
		return s.tty()
	} else if f := s.fileFor(x); f.isWritable() {
		return f
	}
	panic(wrong(s.c, x, "open for output"))
}

// maxIndented is the length of the longest text that is worth indenting.
const maxIndented = 1 << 20

// readably lays out a form for GRINDEF.
func (s *system) readably(form value) string {
	writing := s.Write([]value{form}, lineLength)
	for _, remark := range writing.Remarks {
		s.host.Note(remark)
	}
	return writing.Texts[0]
}

// grind prints x on lines of its own, indented by layOut. If x is too long or circular, it goes on one line, with its atoms spelled by spell.
func (s *system) grind(x value, spell, layOut func(value) string) {
	write := s.to(core.Nil)
	write("\r\n")
	flat := s.m.Abridged(s.c.Settle(x), maxIndented)
	if len(flat) > maxIndented || strings.Contains(flat, "#<cycle>") {
		s.print(x, spell, write)
	} else {
		write(layOut(x))
	}
	write("\r\n")
}
