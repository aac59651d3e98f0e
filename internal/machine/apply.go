// The walker's evalquote and apply (the manual's Appendix B).

package machine

import (
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
	"lisp15/vcell"
)

// maxIndirection bounds a chain of names, LABELs and FUNARGs that leads to a function.
const maxIndirection = 1_000_000

func (m *Machine) evalquote(fn, args Value) {
	if fn.IsSymbol() && m.IsSpecialForm(fn.Symbol()) {
		m.evaluate(core.Cons(fn, args))
	} else {
		m.applyTo(fn, m.call().Elements(args, "the arguments")...)
	}
}

func (m *Machine) applyTo(fn Value, args ...Value) {
	if len(args) > shortList {
		m.call().Reserve(2 * 8 * int64(len(args))) // for args, which no census sees, and for the stack
		m.reserve(len(args))
	}
	for _, arg := range args {
		m.push(arg)
	}
	m.walk(m.apply(fn, len(args)))
}

// head returns what the first element of a form stands for: a name with its definition, or a function.
// If it stands for nothing, fn is UNBOUND and def is the name at fault.
func (m *Machine) head(first Value, at core.Pos) (fn, def Value, how calling) {
	var loop core.LoopCheck
	for fn = first; fn.IsSymbol(); {
		def, how = m.definition(fn.Symbol())
		if !def.IsNil() {
			return fn, def, how
		}
		value := m.lookup(vcell.Of(fn), at)
		if value == core.Unbound() || value.IsNumber() || loop.Again(fn) {
			return core.Unbound(), fn, byValue
		}
		fn = value
	}
	if first.IsNil() || first.IsNumber() {
		return core.Unbound(), first, byValue
	}
	return fn, core.Nil, byValue // as in apply, NIL is the function that does nothing
}

// apply applies fn to the n arguments on the stack, for the instruction in hand.
func (m *Machine) apply(fn Value, n int) (next *core.Cell) {
	var name *core.Symbol
	for range maxIndirection {
		switch fn.Kind() {
		case core.KindSymbol:
			if fn.IsNil() {
				m.sp -= n
				m.deliver(core.Nil)
				return nil
			}
			if m.rules.FreeArguments && m.isFexpr(fn.Symbol()) {
				return m.callFexpr(fn, n)
			}
			name, fn = m.function(fn.Symbol(), n)
		case core.KindCons:
			switch fn.Car() {
			case m.lambda:
				return m.applyLambda(fn, name, n)
			case m.label:
				var variable Value
				variable, fn = twoParts(fn, "(LABEL name fn)")
				name = m.nameable(variable, "LABEL").Symbol()
				m.open(n)
				m.bind(vcell.Of(variable), fn)
			case m.funarg:
				inner, alist := twoParts(fn, "(FUNARG fn a-list)")
				a := m.environment(alist)
				m.open(n)
				if m.options.Watch != nil {
					m.emitCall(Applied, name, fn, Flow{Arguments: m.top(n)})
				}
				m.enterEnvironment(a)
				fn = inner
			default:
				m.open(n)
				m.then(afterFunctionForm, core.Integer(int64(n)), 0)
				return m.heap.Uncounted(fn, core.Nil).Cell()
			}
		case core.KindFuture:
			m.pushUnder(n, fn)
			m.callBuiltin(funcall, n+1)
			return nil
		default:
			fn = m.applyObject(fn, name, n)
			if fn.IsNil() {
				return nil
			}
		}
	}
	panic(Errorf("G2", "out of push-down list: the function %s is defined as itself", Brief(fn)))
}

// function returns what the symbol s stands for, and s if that is its definition.
func (m *Machine) function(s *core.Symbol, n int) (name *core.Symbol, fn Value) {
	switch def, how := m.definition(s); {
	case how != byValue:
		panic(notApplicable(s.Name))
	case !def.IsNil():
		if s.Meaning.Traced {
			m.traceArguments(s, n)
		}
		return s, def
	}
	fn = m.lookup(vcell.Of(s.Value()), 0)
	if fn != core.Unbound() && fn != s.Value() {
		return nil, fn
	}
	if m.in.Op == compile.Call && m.in.Name == s && m.in.Code.Private {
		panic(undefined("A9", s.Value()))
	}
	panic(undefined("A2", s.Value()))
}

func twoParts(fn Value, shape string) (second, third Value) {
	if !fn.Cdr().IsCons() || !fn.Cdr().Cdr().IsCons() {
		panic(malformed(fn, shape))
	}
	return fn.Cdr().Car(), fn.Cdr().Cdr().Car()
}

// applyLambda binds the variables of a LAMBDA expression, and starts on its body.
func (m *Machine) applyLambda(fn Value, name *core.Symbol, n int) (next *core.Cell) {
	if code := m.hot(fn, name); code != nil {
		m.enter(code, n)
		return nil
	}
	const shape = "(LAMBDA (variable ...) form ...)"
	list, _ := twoParts(fn, shape)
	if !core.IsProper(fn) {
		panic(malformed(fn, shape))
	}
	if list.IsSymbol() && m.rules.FreeArguments {
		list, n = core.List(list, m.original(compile.Arguments).Value()), m.countAndGather(n)
	}
	variables := m.variablesIn(list, fn, shape)
	if len(variables) != n {
		panic(WrongCount(nameOf(name), len(variables), len(variables), n))
	}
	m.open(n)
	m.bindArguments(name, fn, variables)
	m.begin(fn, afterBody)
	m.push(name.Value())
	next = m.body(fn.Cdr().Cdr(), core.Nil)
	m.breakOn(name)
	return next
}

// body evaluates the next form of a LAMBDA expression.
func (m *Machine) body(forms, latest Value) (next *core.Cell) {
	m.in = points[afterBody]
	switch {
	case !forms.IsCons():
		m.deliver(latest)
		return nil
	case forms.Cdr().IsCons():
		m.push(forms.Cdr())
		m.in = points[afterBodyForm]
	}
	return forms.Cell()
}

// applyFexpr gives def the arguments of form as they are, and the a-list.
func (m *Machine) applyFexpr(name *core.Symbol, def, form Value) (next *core.Cell) {
	if m.in.Code == nil { // which has no position for a backtrace
		m.begin(form, afterPart)
	}
	n := m.pushFexprArguments(def, form)
	if def.Host() != nil {
		def = m.applyObject(def, name, n)
	}
	switch {
	case def.IsNil():
	case def.IsCons() && def.Car() == m.lambda:
		return m.applyLambda(def, name, n)
	default: // it may be defined as itself, and Go's stack must not grow
		m.pushFrame(n)
		m.pushUnder(n, def)
		m.callBuiltin(funcall, n+1)
	}
	return nil
}

// applyObject applies a function that is no list. If it is only a name for a definition, it returns that instead.
func (m *Machine) applyObject(fn Value, name *core.Symbol, n int) (definition Value) {
	switch f := fn.Host().(type) {
	case *Builtin:
		switch {
		case f.Fn != nil || f.Control != nil:
			m.breakOn(name)
			m.callBuiltin(f, n)
		case f.File != "" || f.code != nil:
			m.enter(m.codeOfBuiltin(f), n)
			m.breakOn(name)
		case f.Definition.IsNil():
			panic(notApplicable(f.Name))
		default:
			return f.Definition
		}
	case *closure:
		m.enter(f.code, n)
		for _, v := range f.captured {
			m.push(v)
		}
		m.prepare(f.code)
	default:
		panic(Errorf("A2", "%s is not a function", Brief(fn)))
	}
	return core.Nil
}

// enter starts a compiled function on the n arguments on the stack.
func (m *Machine) enter(code *compile.Code, n int) {
	if n != code.Arity {
		n = m.adapt(code, n)
	}
	m.open(n)
	if !code.Private {
		m.bindArguments(code.Name, code.Source, code.Params)
	} else if m.options.Watch != nil {
		m.emitPrivateCall(code, m.top(n))
	}
	m.in = code.Entry
	m.prepare(code)
}

// closure is a FUNCTION of private code.
type closure struct {
	code     *compile.Code
	captured []Value
}

func (c *closure) String() string { return "#<" + strings.ToLower(nameOf(c.code.Name)) + ">" }

// Hold implements core.Holder.
func (c *closure) Hold(t *core.Tracer) {
	t.Add(c.captured...)
	t.Add(c.code.Source)
}
