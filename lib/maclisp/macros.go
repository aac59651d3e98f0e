// The special forms that bind, choose and repeat. Each is a macro written in Go, which the compiler expands once.
// An expansion uses only the special forms that the machine knows, because many programs define their own LET or IF.

package maclisp

import (
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/machine"
)

// expansionBytes is about how much memory expanding a macro takes for each element of its form.
const expansionBytes = 256

// syntaxOf returns the elements of a list in a macro's form, and checks that there is memory to expand them. what is for messages.
func (s *system) syntaxOf(list value, what string) []value {
	parts := s.c.Elements(list, what)
	s.c.Reserve(expansionBytes * int64(len(parts)))
	return parts
}

// binding is a variable, or a pattern of them, and the form for its value.
type binding struct{ pattern, form value }

// bindingsIn parses a list of variables such as LET has. Each element is a variable alone, or (pattern form).
func (s *system) bindingsIn(list value) (bindings []binding) {
	for _, b := range s.syntaxOf(list, "the variables of "+s.c.Name()) {
		if b.IsCons() {
			bindings = append(bindings, binding{b.Car(), car(s.c, b.Cdr())})
		} else {
			bindings = append(bindings, binding{b, core.Nil})
		}
	}
	return bindings
}

// parts returns a binding for each variable in the pattern of b.
func (s *system) parts(b binding, depth int) []binding {
	switch {
	case depth > maxNesting:
		panic(wrong(s.c, b.pattern, "a pattern of variables"))
	case b.pattern.IsCons():
		s.c.Spend(1)
		inCar := s.parts(binding{b.pattern.Car(), s.form("CAR", b.form)}, depth+1)
		inCdr := s.parts(binding{b.pattern.Cdr(), s.form("CDR", b.form)}, depth+1)
		return append(inCar, inCdr...)
	case b.pattern.IsNil():
		return nil
	}
	return []binding{b}
}

// let returns a form that makes the bindings in parallel, and then evaluates body.
func (s *system) let(bindings []binding, body ...value) value {
	var variables, forms []value
	var parts []binding
	for _, b := range bindings {
		if b.pattern.IsCons() {
			whole := s.temporary("WHOLE")
			parts = append(parts, s.parts(binding{b.pattern, whole}, 0)...)
			b.pattern = whole
		}
		variables = append(variables, b.pattern)
		forms = append(forms, b.form)
	}
	if parts != nil {
		body = []value{s.let(parts, body...)}
	}
	return s.heap.Cons(s.lambda(s.heap.List(variables...), body...), s.heap.List(forms...))
}

// letEach returns a form that makes the bindings one after another, and then evaluates body.
func (s *system) letEach(bindings []binding, body ...value) value {
	for i := range slices.Backward(bindings) {
		body = []value{s.let(bindings[i:i+1], body...)}
	}
	return s.progn(body)
}

// psetq returns a form that evaluates all the forms before it sets any variable.
// For A X B Y, the form is (SETQ A (PROG2 NIL X (SETQ B Y))).
func (s *system) psetq(pairs []binding) (rest value) {
	for _, b := range slices.Backward(pairs) {
		if !rest.IsNil() {
			b.form = s.original("PROG2", core.Nil, b.form, rest)
		}
		rest = s.form("SETQ", b.pattern, b.form)
	}
	return rest
}

func (s *system) pairs(args []value) (pairs []binding) {
	if len(args)%2 != 0 {
		panic(machine.Errorf("", "%s: there is no value for %s", s.c.Name(), machine.Brief(args[len(args)-1])))
	}
	for pair := range slices.Chunk(args, 2) {
		pairs = append(pairs, binding{pair[0], pair[1]})
	}
	return pairs
}

// loop returns the expansion of a DO. end is the end test, followed by the forms for the result. If end is empty, body runs once.
func (s *system) loop(starts, steps []binding, end, body []value) value {
	statements := []value{core.Nil} // the PROG has no variables of its own
	if len(end) == 0 {
		return s.let(starts, s.form("PROG", append(statements, body...)...))
	}
	again := s.c.Original("again")
	statements = append(statements, again, s.cond([]value{end[0], s.form("RETURN", s.progn(end[1:]))}))
	statements = append(statements, body...)
	if len(steps) > 0 {
		statements = append(statements, s.psetq(steps))
	}
	return s.let(starts, s.form("PROG", append(statements, s.form("GO", again))...))
}

// do expands both styles of DO: the old one with a single variable, and the new one with a list of variables.
func (s *system) do(args []value) value {
	if variable := args[0]; variable.IsSymbol() {
		if len(args) < 4 {
			panic(machine.Errorf("", "expected (DO variable first next until statement ...)"))
		}
		return s.loop([]binding{{variable, args[1]}}, []binding{{variable, args[2]}}, args[3:4], args[4:])
	}
	var steps []binding
	for _, b := range s.syntaxOf(args[0], "the variables of DO") {
		if parts, _ := core.Elements(b); len(parts) > 2 {
			steps = append(steps, binding{parts[0], parts[2]})
		}
	}
	return s.loop(s.bindingsIn(args[0]), steps, s.syntaxOf(args[1], "the end test of DO"), args[2:])
}

// walking returns the parts of (variable form result) for DOTIMES or DOLIST.
func (s *system) walking(x value) (variable, form, result value) {
	parts := s.syntaxOf(x, "the first argument of "+s.c.Name())
	if len(parts) < 2 {
		panic(wrong(s.c, x, "(variable form)"))
	}
	return parts[0], parts[1], optional(parts, 2)
}

func (s *system) dotimes(args []value) value {
	if !args[0].IsCons() {
		args[0] = s.heap.List(core.Nil, args[0])
	}
	i, form, result := s.walking(args[0])
	if i.IsNil() {
		i = s.temporary("INDEX")
	}
	limit := s.temporary("LIMIT")
	starts := []binding{{i, integer(0)}, {limit, form}}
	steps := []binding{{i, s.original("1+", i)}}
	end := []value{s.original("NOT", s.original("<", i, limit)), result}
	return s.loop(starts, steps, end, args[1:])
}

func (s *system) dolist(args []value) value {
	x, form, result := s.walking(args[0])
	rest := s.temporary("REST")
	starts := []binding{{x, core.Nil}, {rest, form}}
	steps := []binding{{rest, s.form("CDR", rest)}}
	end := []value{s.original("NULL", rest), result}
	body := append([]value{s.form("SETQ", x, s.form("CAR", rest))}, args[1:]...)
	return s.loop(starts, steps, end, body)
}

// caseq expands CASEQ or SELECTQ. A clause always applies if it starts with T or with the name given as otherwise.
func (s *system) caseq(args []value, otherwise string) value {
	key := s.temporary("KEY")
	var clauses [][]value
	for _, clause := range args[1:] {
		parts := s.syntaxOf(clause, "a clause of "+s.c.Name())
		switch keys := optional(parts, 0); {
		case len(parts) == 0:
			continue
		case keys.Is("T") || keys.Is(otherwise):
			parts[0] = s.m.Truth(true)
		case keys.IsCons():
			parts[0] = s.original("MEMBER", key, s.quote(keys))
		default:
			parts[0] = s.original("EQUAL", key, s.quote(keys))
		}
		clauses = append(clauses, []value{parts[0], s.progn(parts[1:])})
	}
	return s.let([]binding{{key, args[0]}}, s.cond(clauses...))
}

func (s *system) desetq(args []value) value {
	var forms []value
	for _, b := range s.pairs(args) {
		whole := s.temporary("WHOLE")
		var body []value
		for _, part := range s.parts(binding{b.pattern, whole}, 0) {
			body = append(body, s.form("SETQ", part.pattern, part.form))
		}
		forms = append(forms, s.let([]binding{{whole, b.form}}, append(body, whole)...))
	}
	return s.progn(forms)
}

func (s *system) macros() []*builtin {
	ignoring := func(name string) *builtin {
		b := s.special(name, 0, many, nil)
		b.Fn = func(*call, []value) value { return s.quote(s.heap.Intern(name)) } // even if the form is dotted
		return b
	}
	return []*builtin{
		ignoring("COMMENT"), ignoring("DECLARE"),
		s.special("DO", 2, many, s.do), s.macro("DOTIMES", 1, many, s.dotimes), s.macro("DOLIST", 1, many, s.dolist),
		s.special("CASEQ", 1, many, func(args []value) value { return s.caseq(args, "T") }),
		s.macro("SELECTQ", 1, many, func(args []value) value { return s.caseq(args, "OTHERWISE") }),
		s.macro("DESETQ", 2, many, s.desetq),
		s.macro("LET", 1, many, func(args []value) value { return s.let(s.bindingsIn(args[0]), args[1:]...) }),
		s.macro("LET*", 1, many, func(args []value) value { return s.letEach(s.bindingsIn(args[0]), args[1:]...) }),
		s.special("PSETQ", 2, many, func(args []value) value { return s.psetq(s.pairs(args)) }),
		s.macro("IF", 2, many, func(args []value) value { return s.cond(args[:2], []value{s.m.Truth(true), s.progn(args[2:])}) }),
		s.macro("WHEN", 1, many, func(args []value) value { return s.cond([]value{args[0], s.progn(args[1:])}) }),
		s.macro("UNLESS", 1, many, func(args []value) value { return s.cond([]value{s.form("NOT", args[0]), s.progn(args[1:])}) }),
		s.special("EVAL-WHEN", 1, many, func(args []value) value {
			if slices.Contains(s.syntaxOf(args[0], "the first argument of EVAL-WHEN"), s.heap.Intern("EVAL")) {
				return s.progn(args[1:])
			}
			return core.Nil
		}),
	}
}
