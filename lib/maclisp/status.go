// The system: STATUS and SSTATUS, time, and what only tuned the PDP-10.

package maclisp

import (
	"slices"
	"strings"
	"time"

	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/lib"
)

// hasFeature reports whether the feature x is present. x is a name, or a list of AND, OR or NOT and more such tests.
func (s *system) hasFeature(x value, depth int) bool {
	parts, _ := core.Elements(x)
	if len(parts) == 0 || depth > maxNesting {
		s.c.Spend(len(s.features) / 64)
		return slices.Contains(s.features, x)
	}
	count := 0
	for _, part := range parts[1:] {
		s.c.Spend(1)
		if s.hasFeature(part, depth+1) {
			count++
		}
	}
	return parts[0].Is("AND") && count == len(parts)-1 || parts[0].Is("OR") && count > 0 || parts[0].Is("NOT") && count == 0
}

// key returns the first five letters of the first argument of STATUS or SSTATUS. MACLISP looked at no more.
func (s *system) key(x value) string {
	name := s.c.Symbol(x).Name
	return name[:min(len(name), 5)]
}

// ask is *STATUS, the function that STATUS expands into.
func (s *system) ask(c *call, args []value) value {
	numbers := func(ns ...int) (list value) {
		for _, n := range slices.Backward(ns) {
			list = s.heap.Cons(integer(n), list)
		}
		return list
	}
	x := optional(args, 1)
	now := time.Now()
	switch key := s.key(args[0]); key {
	case "FEATU", "NOFEA":
		if len(args) == 1 {
			return c.List(s.features)
		}
		return c.Truth(s.hasFeature(x, 0) == (key == "FEATU"))
	case "MACRO":
		return s.macroStatus(s.table().of(character(c, x)))
	case "SYNTA":
		return integer(s.table().of(character(c, x)).bits)
	case "CHTRA":
		return integer(int(s.table().of(character(c, x)).chtran))
	case "_":
		return c.Truth(!s.unshifted)
	case "UREAD":
		if f := s.fileIn(s.valueOf(s.symbol("UREAD"))); f != nil {
			n := s.namelist(f.name)
			return appendAll(c, []value{n.Cdr(), n.Car()})
		}
	case "CRUNI":
		return car(c, s.valueOf(s.symbol("DEFAULTF")))
	case "CRFIL":
		return cdr(c, s.valueOf(s.symbol("DEFAULTF")))
	case "GCTIM":
		return integer(0)
	case "TTY":
		return numbers(0, 0, 0)
	case "TTYSI":
		return s.heap.Cons(integer(24), integer(lineLength))
	case "LISPV":
		return s.heap.Intern("2156")
	case "OPSYS", "FILES":
		return s.heap.Intern("ITS")
	case "UDIR", "HOMED", "HSNAM", "UNAME", "XUNAM", "USERI":
		return s.heap.Intern("USER")
	case "JNAME", "XJNAM", "SUBSY", "SITE":
		return s.heap.Intern("LISP")
	case "DATE":
		return numbers(now.Year()-1900, int(now.Month()), now.Day())
	case "DAYTI":
		return numbers(now.Clock())
	case "DOW":
		return s.heap.Intern(strings.ToUpper(now.Weekday().String()))
	case "TOPLE", "BREAK", "TTYIN", "TTYRE", "TTYCO", "TTYSC", "LINMO", "TERPR", "ABBRE", "DIVOV", "UWRIT", "JCL", "SSTAT", "STATU", "SYSTE", "FILEM", "+":
	default:
		panic(leftOut("(STATUS "+c.Symbol(args[0]).Name+")", "there is no PDP-10 to ask"))
	}
	return core.Nil
}

// unevaluated returns a form for an argument of STATUS or SSTATUS that is evaluated only if it is a list.
func (s *system) unevaluated(x value) value {
	if x.IsCons() {
		return x
	}
	return s.quote(x)
}

// sstatus expands SSTATUS. It ignores a setting that means nothing here.
func (s *system) sstatus(args []value) value {
	x, y := optional(args, 1), optional(args, 2)
	switch s.key(args[0]) {
	case "MACRO":
		how := "MACRO"
		if kind := optional(args, 3); kind.IsSymbol() && strings.HasPrefix(kind.Symbol().Name, "S") {
			how = "SPLICING"
		}
		return s.original("SETSYNTAX", s.unevaluated(x), s.quote(s.heap.Intern(how)), y)
	case "SYNTA":
		return s.original("SETSYNTAX", s.unevaluated(x), y, core.Nil)
	case "CHTRA":
		return s.original("SETSYNTAX", s.unevaluated(x), core.Nil, s.unevaluated(y))
	case "FEATU", "NOFEA":
		return s.original("*SSTATUS", s.quote(args[0]), s.quote(x))
	case "_":
		return s.original("*SSTATUS", s.quote(args[0]), x)
	case "TOPLE", "BREAK":
		return core.Nil
	}
	return s.m.Truth(true)
}

// tell is *SSTATUS, which adds or removes a feature, or sets whether numbers are printed with _.
func (s *system) tell(c *call, what, x value) value {
	c.Spend(len(s.features) / 64)
	key := s.key(what)
	if key == "_" {
		s.unshifted = x.IsNil()
		return x
	}
	s.features = slices.DeleteFunc(s.features, func(f value) bool { return f == x })
	if key == "FEATU" {
		s.features = slices.Insert(s.features, 0, x)
	}
	return x
}

// ioc does what typing the control characters in its argument would do.
// The letters S and Q turn ^Q off and on, T and R do the same for ^R, and V and W for ^W.
func (s *system) ioc(c *call, args []value) value {
	for _, letter := range s.text(optional(args, 0), s.plain) {
		if i := strings.IndexRune("SQTRVW", letter); i >= 0 {
			s.set([]*core.Symbol{s.ctrlQ, s.ctrlR, s.ctrlW}[i/2], c.Truth(i%2 == 1))
		} else if letter == 'G' {
			c.End(machine.ErrAbandoned)
		}
	}
	return c.Truth(true)
}

func (s *system) status() []*builtin {
	all := []*builtin{
		s.special("STATUS", 1, many, func(args []value) value {
			for i, arg := range args {
				args[i] = s.unevaluated(arg)
				isFeatureTest := arg.IsCons() && !arg.Car().Is("QUOTE") && strings.Contains(s.text(args[0], s.plain), "FEATU")
				if isFeatureTest { // such as (OR A B), which is not to be evaluated
					args[i] = s.quote(arg)
				}
			}
			return s.original("*STATUS", args...)
		}),
		s.special("SSTATUS", 1, many, s.sstatus), private(subr("*STATUS", 1, many, s.ask)), private(machine.Binary("*SSTATUS", s.tell)),
		fsubr("IOC", s.ioc),
		s.special("IOG", 1, many, func(args []value) value {
			off := []binding{{s.ctrlQ.Value(), core.Nil}, {s.ctrlR.Value(), core.Nil}, {s.ctrlW.Value(), core.Nil}}
			if !args[0].IsNil() {
				args[0] = s.original("IOC", args[0])
			}
			return s.let(off, args...)
		}),
		subr("RUNTIME", 0, 0, func(*call, []value) value { return core.Integer(time.Since(s.started).Microseconds()) }),
		subr("TIME", 0, 0, func(c *call, _ []value) value { return lib.Float(c, time.Since(s.started).Seconds()) }),
		machine.Unary("SLEEP", func(c *call, seconds value) value {
			pause := time.Duration(min(lib.Number(c, seconds).Float64(), 1e9) * float64(time.Second))
			stop := s.m.Context().Done()
			s.m.Output().Flush()
			machine.Patiently(c, func() bool {
				select {
				case <-time.After(pause):
				case <-stop:
					time.Sleep(time.Second / 10) // so that the machine notices the interrupt before SLEEP returns
				}
				return true
			})
			return seconds
		}),
		machine.Unary("PURCOPY", func(_ *call, x value) value { return x }),
	}
	for name := range strings.FieldsSeq("ALLOC SUSPEND *RSET NOUUO NORET NOINTERRUPT CLEAR-INPUT CLEAR-OUTPUT FORCE-OUTPUT ENDPAGEFN") {
		all = append(all, subr(name, 0, 2, func(*call, []value) value { return core.Nil }))
	}
	for name := range strings.FieldsSeq("GC GCTWA HERALD") {
		all = append(all, s.special(name, 0, many, func([]value) value { return core.Nil }))
	}
	return all
}
