// evalquote, apply and eval (the manual's Appendix B), for whatever was not compiled in advance.

package machine

import (
	"slices"

	"lisp15/internal/compile"
	"lisp15/internal/core"
	"lisp15/vcell"
)

// maxIndirection bounds a chain of names, LABELs and FUNARGs that leads to a function.
const maxIndirection = 1_000_000

func (m *Machine) evalquote(fn, args Value) {
	if fn.IsSymbol() && m.IsSpecialForm(fn.Symbol()) {
		m.eval(core.Cons(fn, args))
	} else {
		m.applyTo(fn, m.elements(args, "the arguments")...)
	}
}

// IsSpecialForm reports whether s names a FEXPR or an FSUBR, so that its doublet is a form.
func (m *Machine) IsSpecialForm(s *core.Symbol) bool {
	def, special := m.definition(s)
	b, ok := def.Host().(*subr)
	return special || ok && b.fsubr
}

func (m *Machine) applyTo(fn Value, args ...Value) {
	for _, arg := range args {
		m.push(arg)
	}
	m.apply(fn, len(args))
}

// apply applies fn to the n arguments on the stack, for the instruction in hand.
func (m *Machine) apply(fn Value, n int) {
	var name *core.Symbol
	for range maxIndirection {
		switch fn.Kind() {
		case core.KindSymbol:
			if fn.IsNil() {
				m.sp -= n
				m.deliver(core.Nil)
				return
			}
			if name = nil; m.IsFunction(fn.Symbol()) {
				name = fn.Symbol()
			}
			fn = m.function(fn.Symbol(), n)
		case core.KindCons:
			switch fn.Car() {
			case m.lambda:
				m.enter(m.codeOfLambda(fn, name), n)
				return
			case m.label:
				var variable Value
				variable, fn = m.twoParts(fn, "(LABEL name fn)")
				name = m.variable(variable, "LABEL").Symbol()
				m.open(n)
				m.bind(vcell.Of(variable), fn)
			case m.funarg:
				var alist Value
				fn, alist = m.twoParts(fn, "(FUNARG fn a-list)")
				m.enterAlist(alist, n)
			default:
				m.open(n)
				m.then(afterFunctionForm, core.Integer(int64(n)), 0)
				m.start(m.codeOfForm(fn))
				return
			}
		case core.KindFuture:
			m.pushUnder(n, fn)
			m.callSubr(m.library.funcall, n+1)
			return
		default:
			if fn = m.applyObject(fn, n); fn.IsNil() {
				return
			}
		}
	}
	panic(errorf("G2", "out of push-down list: the function %s is defined as itself", brief(fn)))
}

// applyObject applies a function that is no list. For a COMPILEd function it returns the definition instead.
func (m *Machine) applyObject(fn Value, n int) (definition Value) {
	switch f := fn.Host().(type) {
	case *subr:
		switch {
		case !f.compiled.IsNil():
			return f.compiled
		case f.file != "":
			m.enter(m.libraryCode(f), n)
		case f.fn == nil && f.control == nil:
			panic(notApplicable(f.name))
		default:
			m.callSubr(f, n)
		}
	case *closure:
		m.refresh(f.code)
		m.enter(f.code, n)
		for _, v := range f.captured {
			m.push(v)
		}
		m.reserve(f.code.Stack)
	default:
		panic(errorf("A2", "%s is not a function", brief(fn)))
	}
	return core.Nil
}

// function returns what name stands for, for apply.
func (m *Machine) function(name *core.Symbol, n int) Value {
	fn, special := m.definition(name)
	switch {
	case special:
		panic(notApplicable(name.Name))
	case fn.IsNil():
		if fn = m.lookup(vcell.Of(name.Value())); fn == core.Unbound() || fn == name.Value() {
			code := "A2"
			if m.in.Op == compile.Call {
				code = "A9"
			}
			panic(undefined(code, name.Value()))
		}
	case name.Meaning.Traced:
		m.traceArguments(name, n)
	}
	return fn
}

func notApplicable(name string) *Error {
	return errorf("A2", "%s is a special form, which APPLY cannot handle", name)
}

func (m *Machine) twoParts(fn Value, shape string) (second, third Value) {
	if !fn.Cdr().IsCons() || !fn.Cdr().Cdr().IsCons() {
		panic(errorf("", "expected %s, in %s", shape, brief(fn)))
	}
	return fn.Cdr().Car(), fn.Cdr().Cdr().Car()
}

// enter starts a compiled function on the n arguments on the stack.
func (m *Machine) enter(code *compile.Code, n int) {
	if code.Arity != n && code.Arity >= 0 {
		panic(wrongCount(nameOf(code), code.Arity, code.Arity, n))
	}
	if in := m.in; in.Op == compile.Call && in.Name != nil && m.linkable(in.Name, code) && !in.Name.Meaning.Traced {
		in.Body = code
	}
	m.open(n)
	if !code.Private {
		m.recorder.call(m, code)
		for _, v := range slices.Backward(code.Params) {
			m.bind(v, m.pop())
		}
	}
	m.reserve(code.Stack + 1)
	m.in = code.Entry
}

// eval evaluates form in the current environment, for the instruction in hand.
func (m *Machine) eval(form Value) {
	if !form.IsCons() {
		m.deliver(m.evalAtom(form))
		return
	}
	if head := form.Car(); head.IsSymbol() {
		def, special := m.definition(head.Symbol())
		if s, ok := def.Host().(*subr); special && (!ok || !s.isSyntax()) {
			m.applyFexpr(head.Symbol(), def, form.Cdr())
			return
		}
	}
	if !m.evalDirectly(form) {
		m.start(m.codeOfForm(form))
	}
}

// start runs a compiled form.
func (m *Machine) start(code *compile.Code) {
	m.open(0)
	m.reserve(code.Stack + 1)
	m.in = code.Entry
}

func (m *Machine) evalAtom(atom Value) Value {
	if atom.IsSymbol() {
		return m.valueOf(atom.Symbol(), 0)
	}
	return atom
}

func (m *Machine) applyFexpr(name *core.Symbol, def, args Value) {
	m.push(args)
	m.push(m.alist())
	if def.IsCons() && def.Car() == m.lambda {
		m.enter(m.codeOfLambda(def, name), 2)
	} else {
		m.pushFrame(2)
		m.pushUnder(2, def)
		m.callSubr(m.library.funcall, 3)
	}
}

// head finds the function of a form whose first element had no definition when it was compiled.
func (m *Machine) head(in *compile.Instr) {
	fn := in.Value.Car()
	var loop core.LoopCheck
	for fn.IsSymbol() && !loop.Again(fn) {
		def, special := m.definition(fn.Symbol())
		if special {
			m.in = in.Else
			if s, ok := def.Host().(*subr); ok && s.name == "IF" && s.isSyntax() && in.Body != nil {
				m.in = in.Body.Entry
			} else if ok && s.isSyntax() {
				m.start(m.codeOfForm(core.Cons(m.Original(s.name).Value(), in.Value.Cdr())))
			} else {
				m.applyFexpr(fn.Symbol(), def, in.Value.Cdr())
			}
			return
		}
		if !def.IsNil() {
			m.deliver(fn)
			return
		}
		value := m.lookup(vcell.Of(fn))
		if value == core.Unbound() || value.IsNumber() {
			break
		}
		if fn = value; fn.IsNil() { // as in apply, NIL is the function that does nothing
			m.deliver(fn)
			return
		}
	}
	if fn.IsSymbol() || fn.IsNil() {
		panic(undefined("A9", fn))
	}
	m.deliver(fn)
}

// alist captures the current environment, and returns it as a list.
func (m *Machine) alist() Value {
	a := m.env.Capture()
	m.recorder.captured(m, a)
	return a.Alist()
}

// enterAlist opens a frame for the call in hand, and goes to the environment alist until it returns.
func (m *Machine) enterAlist(alist Value, n int) {
	a := m.environment(alist)
	m.open(n)
	m.enterEnvironment(a)
}
