// The walker's eval, evlis and evcon (the manual's Appendix B). The walker looks each name up as it goes.
//
// The manual's eval calls itself. The walker cannot, since a process must be able to stop anywhere. So each form in
// progress has a record on the machine's stack, as records.go shows. To have a part of a form evaluated, a function
// here chooses the point at which to go on, and returns the cell that holds the part. That result is always named next,
// and is nil when the walker has nothing to evaluate for now. When the part has a value, resume goes on from the chosen
// point.

package machine

import (
	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
)

// walk evaluates the CAR of next for the instruction in hand, and so on until there is no next.
func (m *Machine) walk(next *core.Cell) {
	for next != nil {
		next = m.eval(next.Car, next.Pos)
	}
}

// evaluate starts on a whole form, which is compiled if it has run often.
func (m *Machine) evaluate(form Value) {
	if form.IsCons() && form.Car() != m.lambda {
		code := m.hot(form, nil)
		if code != nil {
			m.open(0)
			m.in = code.Entry
			m.prepare(code)
			return
		}
	}
	m.walk(m.eval(form, 0))
}

// eval starts on a form, for the instruction in hand. An atom has no position of its own, so at says where it was
// written.
func (m *Machine) eval(form Value, at core.Pos) (next *core.Cell) {
	if !form.IsCons() {
		m.deliver(m.evalAtom(form, at, true))
		return nil
	}
	m.turn.steps--
	m.work(1)
	if m.stepping != nil {
		m.stepInto(form)
	}
	fn, def, how := m.head(form.Car(), form.Cell().Pos)
	switch how {
	case byMacro:
		m.begin(form, afterMacro)
		m.push(form)
		return m.apply(def, 1)
	case byFexpr:
		if b := builtinOf(def); b != nil && b.isWalked() {
			return m.special(b.Syntax, form)
		}
		return m.applyFexpr(fn.Symbol(), def, form)
	}
	m.length(form)
	m.begin(form, afterArgument)
	if fn == core.Unbound() {
		panic(undefined("A9", def))
	}
	m.push(fn)
	return m.evlis(form.Cdr())
}

// evalAtom evaluates an atom that was written at the given place. The flag alone says that the atom is not an argument
// of a call, so that if it is unbound, the backtrace points at the atom and not at the form around it.
func (m *Machine) evalAtom(atom Value, at core.Pos, alone bool) Value {
	if !atom.IsSymbol() {
		return atom
	}
	v := m.valueOf(atom.Symbol(), at)
	if v == core.Unbound() {
		panic(m.unbound(atom.Symbol(), at, alone))
	}
	return v
}

// evlis pushes the values of the arguments that are left, and then applies the function under them.
func (m *Machine) evlis(rest Value) (next *core.Cell) {
	t := m.thread
	for ; rest.IsCons(); rest = rest.Cdr() {
		arg := rest.Car()
		switch arg.Kind() {
		case core.KindCons:
			t.push(rest.Cdr())
			t.in = points[afterArgument]
			return rest.Cell()
		case core.KindSymbol:
			arg = m.evalAtom(arg, rest.Cell().Pos, false)
		}
		t.push(arg)
	}
	record := lastRecord(t.stack[:t.sp])
	fn, args := record[2], record[3:]
	t.in = wanting(record)
	forBacktrace := t.in.Code != nil || record[1].Cell().Pos != 0
	if forBacktrace {
		t.in = points[afterCall]
	} else { // The program built this form, so the record has no position to show, and is dropped.
		for i := range args { // There are too few for copy to be quicker.
			record[i] = record[i+3]
		}
		t.sp -= 3
	}
	return m.apply(fn, len(args))
}

// special starts on one of the special forms that the walker knows.
func (m *Machine) special(syntax compile.Syntax, form Value) (next *core.Cell) {
	args := form.Cdr()
	n := m.length(form) - 1
	switch syntax {
	case compile.SyntaxQuote:
		m.expect(n > 0, form, "(QUOTE x)")
		m.deliver(args.Car())
	case compile.SyntaxFunction:
		m.expect(n > 0, form, "(FUNCTION fn)")
		m.deliver(m.closeOver(args.Car()))
	case compile.SyntaxLabel:
		m.deliver(m.closeOver(form))
	case compile.SyntaxCond:
		m.begin(form, afterTest)
		return m.evcon(args)
	case compile.SyntaxIf:
		test, _, _ := compile.IfParts(form)
		m.expect(test != nil, form, "(IF test THEN form ELSE form)")
		m.begin(form, afterIfTest)
		return test
	case compile.SyntaxAnd:
		m.begin(form, afterConjunct)
		return m.connective(args, m.t)
	case compile.SyntaxOr:
		m.begin(form, afterDisjunct)
		return m.connective(args, core.Nil)
	case compile.SyntaxSetq:
		m.expect(m.rules.SetqTakes(n), form, setqShape)
		m.begin(form, afterSetq)
		return m.assignment(args)
	case compile.SyntaxCsetq:
		m.expect(n == 2, form, "(CSETQ name form)")
		m.begin(form, afterArgument)
		m.push(m.original("CSET").Value())
		m.push(args.Car())
		return m.evlis(args.Cdr())
	case compile.SyntaxSelect:
		m.expect(n >= 2, form, "(SELECT key (key form) ... form)")
		m.begin(form, afterKey)
		m.push(args.Cdr())
		return args.Cell()
	case compile.SyntaxCatch:
		m.expect(n >= 2, form, "(CATCH tag form ...)")
		m.begin(form, afterTag)
		m.push(args.Cdr())
		return args.Cell()
	case compile.SyntaxProg:
		m.expect(n > 0, form, "(PROG (variable ...) statement ...)")
		return m.prog(form)
	case compile.SyntaxGo:
		if n == 1 && args.Car().IsCons() && m.rules.ComputedGo {
			m.begin(form, afterLabel)
			return args.Cell()
		}
		m.begin(form, afterCall)
		if n != 1 {
			panic(Errorf("A6", "expected (GO label), in %s", Brief(form)))
		}
		m.goTo(args.Car())
	}
	return nil
}

const setqShape = "(SETQ variable form)"

// assignment starts on the next pair of a SETQ, which is at the front of pairs.
func (m *Machine) assignment(pairs Value) (next *core.Cell) {
	if !pairs.Car().IsSymbol() || !pairs.Cdr().IsCons() {
		panic(malformed(m.top(1)[0], setqShape))
	}
	m.push(pairs.Cdr().Cdr())
	m.push(pairs.Car())
	return pairs.Cdr().Cell()
}

// closeOver is FUNCTION. It returns a FUNARG of fn and the current a-list.
func (m *Machine) closeOver(fn Value) Value {
	closure := m.heap.List(m.funarg, fn, m.alist())
	m.tellValue(Closed, closure)
	return closure
}

// evcon starts on the test of the first of the clauses that are left.
func (m *Machine) evcon(clauses Value) (next *core.Cell) {
	for m.rules.CondMayRunOut && clauses.IsCons() && clauses.Car().IsNil() { // An empty clause is false.
		clauses = clauses.Cdr()
		m.work(1)
	}
	if !clauses.IsCons() {
		return m.runOut()
	}
	clause := clauses.Car()
	if !clause.IsCons() || !core.IsProper(clause) {
		panic(malformed(clause, "a COND clause, (test form ...)"))
	}
	m.push(clauses.Cdr())
	m.push(clause.Cdr())
	return clause.Cell()
}

// selection starts on the next clause of a SELECT. The key to match is on top of the stack.
func (m *Machine) selection(clauses Value) (next *core.Cell) {
	if !clauses.Cdr().IsCons() { // Only the default form is left.
		m.sp-- // the key
		return m.consequent(clauses.Cell())
	}
	clause := clauses.Car()
	if !clause.IsCons() || !clause.Cdr().IsCons() {
		panic(Errorf("", "SELECT: expected (key form), not %s", Brief(clause)))
	}
	m.push(clauses.Cdr())
	m.push(clause.Cdr())
	m.in = points[afterCase]
	return clause.Cell()
}

// runOut ends a conditional in which no test was true. That is an error, unless the conditional is a statement of a
// PROG or the dialect allows it.
func (m *Machine) runOut() (next *core.Cell) {
	record := m.top(2)
	if !wanting(record).Statement && !m.rules.CondMayRunOut {
		panic(noClause(record[1]))
	}
	return m.end(core.Nil)
}

// sequence starts on the next form of a COND clause or of the body of a CATCH. With no forms, the value is latest.
func (m *Machine) sequence(forms Value, latest Value) (next *core.Cell) {
	switch {
	case !forms.IsCons():
		return m.end(latest)
	case forms.Cdr().IsCons():
		m.push(forms.Cdr())
		m.in = points[afterConsequent]
		return forms.Cell()
	}
	return m.consequent(forms.Cell())
}

// consequent ends a conditional with the form that it has chosen. That form is not a statement of a PROG even if the
// conditional is one, so a statement keeps its record to stand between the two.
func (m *Machine) consequent(last *core.Cell) (next *core.Cell) {
	if wanting(m.top(2)).Statement {
		m.in = points[afterPart]
		return last
	}
	return m.endWith(last)
}

// expansion starts on the form that a macro has given. New cells have no position, so the record of the macro's call
// stays for backtraces if that call has one.
func (m *Machine) expansion(form *core.Cell) (next *core.Cell) {
	record := m.top(2)
	switch {
	case record[1].Cell().Pos == 0:
		return m.endWith(form)
	case wanting(record).Statement:
		m.in = points[afterExpandedStatement]
	default:
		m.in = points[afterPart]
	}
	return form
}

// connective starts on the next argument of AND or OR. If no argument is left, the value is otherwise.
func (m *Machine) connective(rest, otherwise Value) (next *core.Cell) {
	if !rest.IsCons() {
		return m.end(otherwise)
	}
	if m.rules.ValuedConnectives && !rest.Cdr().IsCons() {
		return m.consequent(rest.Cell())
	}
	m.push(rest.Cdr())
	return rest.Cell()
}

// resume goes on from the point p, now that the value v has arrived. records.go gives the layout that each case pops.
func (m *Machine) resume(p point, v Value) (next *core.Cell) {
	m.in = points[p]
	if p.isTest() && v.IsFuture() { // TOUCH waits for the value, and delivers it to p again.
		m.push(v)
		m.callBuiltin(touch, 1)
		return nil
	}
	switch p {
	case afterArgument:
		rest := m.pop()
		m.push(v)
		return m.evlis(rest)
	case afterCall:
		m.sp-- // the function
		return m.end(v)
	case afterTest:
		consequents := m.pop()
		clauses := m.pop()
		if v.IsNil() {
			return m.evcon(clauses)
		}
		return m.sequence(consequents, v)
	case afterConsequent:
		return m.sequence(m.pop(), v)
	case afterIfTest:
		_, chosen, otherwise := compile.IfParts(m.top(1)[0])
		if v.IsNil() {
			chosen = otherwise
		}
		if chosen == nil {
			return m.runOut()
		}
		return m.consequent(chosen)
	case afterConjunct, afterDisjunct:
		rest := m.pop()
		isAnd := p == afterConjunct
		undecided := v.IsNil() != isAnd
		if undecided {
			return m.connective(rest, m.Truth(isAnd))
		}
		if !m.rules.ValuedConnectives {
			v = m.Truth(!isAnd)
		}
		return m.end(v)
	case afterKey:
		clauses := m.pop()
		m.push(v)
		return m.selection(clauses)
	case afterCase:
		key := m.top(3)[0]
		m.push(key)
		m.push(v)
		m.in = points[afterMatch]
		return m.apply(m.original("EQUAL").Value(), 2)
	case afterMatch:
		chosen := m.pop()
		clauses := m.pop()
		if v.IsNil() {
			return m.selection(clauses)
		}
		m.sp-- // the key
		return m.consequent(chosen.Cell())
	case afterTag:
		body := m.pop()
		form := m.top(1)[0]
		m.in = points[afterCaught]
		m.catch(v)
		m.begin(form, afterConsequent)
		return m.sequence(body, core.Nil)
	case afterSetq:
		name := m.pop()
		pairs := m.pop()
		m.setq(m.variable(name), v, wanting(m.top(2)).Statement)
		if pairs.IsCons() {
			return m.assignment(pairs)
		}
		return m.end(v)
	case afterLabel:
		if v.IsCons() {
			return m.heap.Uncounted(v, core.Nil).Cell()
		}
		m.goTo(v)
		return nil
	case afterMacro:
		m.tellExpanded(m.top(1)[0], v)
		return m.expansion(m.heap.Uncounted(v, core.Nil).Cell())
	case afterStatement:
		return m.statements(m.pop())
	case afterBodyForm:
		return m.body(m.pop(), v)
	case afterStepped, afterSteppedStatement:
		m.stepped(v)
		return m.end(v)
	case afterFork:
		m.in = tail
		return v.Cell()
	case afterProg, afterPart, afterExpandedStatement, afterCaught:
		return m.end(v)
	}
	m.after(p, m.pop(), v)
	return nil
}

// longForm is the length at which a form is checked for being circular.
const longForm = 64

// length returns the length of a form, which must be a proper list.
func (m *Machine) length(form Value) (n int) {
	rest := form
	for ; rest.IsCons(); rest = rest.Cdr() {
		n++
		if n == longForm && !core.IsProper(rest) {
			break
		}
	}
	m.expect(rest.IsNil(), form, "a form that is a proper list")
	return n
}

// expect fails unless ok, with a message that says what shape form should have.
func (m *Machine) expect(ok bool, form Value, shape string) {
	if !ok {
		m.refuse(form, shape)
	}
}

// refuse fails because form is malformed. It gives form a record first, so that the error has the form's position.
func (m *Machine) refuse(form Value, shape string) {
	m.begin(form, afterCall)
	panic(malformed(form, shape))
}
