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

// evalquote starts on a doublet. The doublet of a special form is evaluated as a form.
func (m *Machine) evalquote(fn, args Value) {
	if fn.IsSymbol() && m.IsSpecialForm(fn.Symbol()) {
		m.evaluate(core.Cons(fn, args))
	} else {
		m.applyTo(fn, m.call().Elements(args, "the arguments")...)
	}
}

// applyTo pushes args and starts on the call of fn, for the instruction in hand.
func (m *Machine) applyTo(fn Value, args ...Value) {
	if len(args) > shortList {
		m.call().Reserve(2 * valueBytes * int64(len(args))) // once for args, which no census sees, and once for the stack
		m.reserve(len(args))
	}
	for _, arg := range args {
		m.push(arg)
	}
	m.walk(m.apply(fn, len(args)))
}

// head returns what the first element of a form stands for. That is either a name fn with its definition def, or a
// function fn with NIL for def. If the element stands for nothing, fn is UNBOUND and def is the name at fault.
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
	return fn, core.Nil, byValue // A variable may hold NIL, which apply takes for a function that gives NIL.
}

// apply applies fn to the n arguments on the stack, for the instruction in hand.
func (m *Machine) apply(fn Value, n int) (next *core.Cell) {
	var name *core.Symbol // what fn is called, for messages and backtraces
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
			default: // Any other list is a form, whose value is the function.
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

// function returns the function that s stands for in a call with n arguments. The name is s if fn is the definition of
// s, and nil if fn is the value of s as a variable.
func (m *Machine) function(s *core.Symbol, n int) (name *core.Symbol, fn Value) {
	def, how := m.definition(s)
	switch {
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
	// The manual's code is A9 for the first element of a form, and A2 for a function given to apply.
	headOfCompiledForm := m.in.Op == compile.Call && m.in.Name == s && m.in.Code.Private
	if headOfCompiledForm {
		panic(undefined("A9", s.Value()))
	}
	panic(undefined("A2", s.Value()))
}

// twoParts returns the second and third elements of fn, and fails if there are fewer.
func twoParts(fn Value, shape string) (second, third Value) {
	if !fn.Cdr().IsCons() || !fn.Cdr().Cdr().IsCons() {
		panic(malformed(fn, shape))
	}
	return fn.Cdr().Car(), fn.Cdr().Cdr().Car()
}

// applyLambda binds the variables of a LAMBDA expression, and starts on its body.
func (m *Machine) applyLambda(fn Value, name *core.Symbol, n int) (next *core.Cell) {
	code := m.hot(fn, name)
	if code != nil {
		m.enter(code, n)
		return nil
	}
	const shape = "(LAMBDA (variable ...) form ...)"
	list, _ := twoParts(fn, shape)
	if !core.IsProper(fn) {
		panic(malformed(fn, shape))
	}
	if list.IsSymbol() && m.rules.FreeArguments { // a lexpr
		list = core.List(list, m.original(compile.Arguments).Value())
		n = m.countAndGather(n)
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

// body starts on the next form of a LAMBDA expression. With no forms, the value is latest.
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

// applyFexpr calls def on the unevaluated arguments of form, and the a-list.
func (m *Machine) applyFexpr(name *core.Symbol, def, form Value) (next *core.Cell) {
	if m.in.Code == nil { // Only compiled instructions have positions, so a backtrace needs a record.
		m.begin(form, afterPart)
	}
	n := m.pushFexprArguments(def, form)
	if def.Host() != nil {
		def = m.applyObject(def, name, n)
	}
	switch {
	case def.IsNil(): // applyObject has made the call.
	case def.IsCons() && def.Car() == m.lambda:
		return m.applyLambda(def, name, n)
	default: // The FEXPR may be defined as itself, so the outer loop makes the call, and Go's stack does not grow.
		m.pushFrame(n)
		m.pushUnder(n, def)
		m.callBuiltin(funcall, n+1)
	}
	return nil
}

// applyObject applies a function that is neither a list nor a symbol, and returns NIL. If fn only wraps a definition
// that was given to COMPILE, applyObject returns that definition for the caller to apply.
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

// closure is what FUNCTION makes in code whose variables are private. It has copies of the variables that it uses.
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
