package machine_test

import (
	"lisp15/internal/core"
	"lisp15/sexpr"
)

// model is the evaluator of the manual's Appendix B, on plain a-lists, for the machine to be compared with.
type model struct {
	heap   *core.Heap
	exprs  map[core.Value]core.Value
	fexprs map[core.Value]core.Value
	macros map[core.Value]core.Value
	apvals map[core.Value]core.Value
	fuel   int
}

// The model panics with a value of one of these types to leave a form early.
type (
	diagnostic string
	exhausted  struct{}
	returning  struct{ value core.Value }
	going      struct{ label core.Value }
	throwing   struct{ value core.Value }
)

func nth(list core.Value, n int) core.Value {
	for range n {
		list = list.Cdr()
	}
	return list.Car()
}

func (m *model) properties(indicator core.Value) map[core.Value]core.Value {
	return map[string]map[core.Value]core.Value{"EXPR": m.exprs, "FEXPR": m.fexprs, "MACRO": m.macros, "APVAL": m.apvals}[indicator.Symbol().Name]
}

func (m *model) truth(b bool) core.Value {
	if b {
		return m.heap.Intern("*T*")
	}
	return core.Nil
}

func sassoc(name, a core.Value, otherwise diagnostic) core.Value {
	for ; !a.IsNil(); a = a.Cdr() {
		if a.Car().Car() == name {
			return a.Car()
		}
	}
	panic(otherwise)
}

func pairlis(names, values, a core.Value) core.Value {
	switch {
	case names.IsNil() && values.IsNil():
		return a
	case names.IsNil():
		panic(diagnostic("F2"))
	case values.IsNil():
		panic(diagnostic("F3"))
	}
	return core.Cons(core.Cons(names.Car(), values.Car()), pairlis(names.Cdr(), values.Cdr(), a))
}

func (m *model) evlis(forms, a core.Value) core.Value {
	if forms.IsNil() {
		return forms
	}
	first := m.eval(forms.Car(), a)
	return core.Cons(first, m.evlis(forms.Cdr(), a))
}

func (m *model) eval(form, a core.Value) core.Value {
	m.fuel--
	if m.fuel < 0 {
		panic(exhausted{})
	}
	switch {
	case form.Is("T"):
		return m.truth(true)
	case m.apvals[form].IsCons():
		return m.apvals[form].Car()
	case form.IsSymbol():
		return sassoc(form, a, "A8").Cdr()
	case !form.IsCons():
		return form
	}
	head := form.Car()
	switch {
	case !m.exprs[head].IsNil():
	case head.Is("DEFPROP"):
		m.properties(nth(form, 3))[nth(form, 1)] = nth(form, 2)
		return nth(form, 1)
	case head.Is("SELECT"):
		key := m.eval(nth(form, 1), a)
		clauses := form.Cdr().Cdr()
		for ; !clauses.Cdr().IsNil(); clauses = clauses.Cdr() {
			if sexpr.String(m.eval(clauses.Car().Car(), a), 1<<20) == sexpr.String(key, 1<<20) {
				return m.eval(nth(clauses.Car(), 1), a)
			}
		}
		return m.eval(clauses.Car(), a)
	case head.Is("CATCH"):
		return m.catch(nth(form, 2), a)
	case head.Is("QUOTE"):
		return nth(form, 1)
	case head.Is("FUNCTION"):
		return core.List(m.heap.Intern("FUNARG"), nth(form, 1), a)
	case head.Is("COND"):
		for clauses := form.Cdr(); !clauses.IsNil(); clauses = clauses.Cdr() {
			if !m.eval(clauses.Car().Car(), a).IsNil() {
				return m.eval(nth(clauses.Car(), 1), a)
			}
		}
		panic(diagnostic("A3"))
	case head.Is("AND"):
		return m.truth(!m.eval(nth(form, 1), a).IsNil() && !m.eval(nth(form, 2), a).IsNil())
	case head.Is("OR"):
		return m.truth(!m.eval(nth(form, 1), a).IsNil() || !m.eval(nth(form, 2), a).IsNil())
	case head.Is("PROG"):
		return m.prog(form, a)
	case head.Is("GO"):
		panic(going{nth(form, 1)})
	case head.Is("RETURN"):
		panic(returning{m.eval(nth(form, 1), a)})
	case head.Is("SETQ"):
		v := m.eval(nth(form, 2), a)
		sassoc(nth(form, 1), a, "A4").Cell().Cdr = v
		return v
	case !m.fexprs[head].IsNil():
		return m.apply(m.fexprs[head], core.List(form.Cdr(), a), a)
	case !m.macros[head].IsNil():
		return m.eval(m.apply(m.macros[head], core.List(form), a), a)
	case head.Is("G") || head.Is("P"):
		return m.eval(core.Cons(sassoc(head, a, "A9").Cdr(), form.Cdr()), a)
	}
	return m.apply(form.Car(), m.evlis(form.Cdr(), a), a)
}

// catch evaluates the body of a CATCH. It ignores tags, since the random programs use only one.
func (m *model) catch(form, a core.Value) (value core.Value) {
	defer func() {
		trouble := recover()
		if thrown, ok := trouble.(throwing); ok {
			value = thrown.value
		} else if trouble != nil {
			panic(trouble)
		}
	}()
	return m.eval(form, a)
}

func (m *model) prog(form, a core.Value) (value core.Value) {
	names, _ := core.Elements(nth(form, 1))
	a = pairlis(nth(form, 1), core.List(make([]core.Value, len(names))...), a)
	for rest := form.Cdr().Cdr(); !rest.IsNil(); {
		func() {
			defer func() {
				switch jump := recover().(type) {
				case nil:
				case returning:
					value = jump.value
					rest = core.Nil
				case going:
					for rest = form.Cdr().Cdr(); rest.IsNil() || rest.Car() != jump.label; rest = rest.Cdr() {
						if rest.IsNil() {
							panic(jump)
						}
					}
				default:
					panic(jump)
				}
			}()
			statement := rest.Car()
			rest = rest.Cdr()
			if statement.IsCons() {
				m.eval(statement, a)
			}
		}()
	}
	return value
}

func (m *model) apply(fn, args, a core.Value) core.Value {
	switch {
	case !m.exprs[fn].IsNil():
		return m.apply(m.exprs[fn], args, a)
	case fn.Is("G") || fn.Is("P"):
		return m.apply(sassoc(fn, a, "A2").Cdr(), args, a)
	case fn.IsSymbol():
		return m.subr(fn.Symbol().Name, args, a)
	case fn.Car().Is("LABEL"):
		return m.apply(nth(fn, 2), args, core.Cons(core.Cons(nth(fn, 1), nth(fn, 2)), a))
	case fn.Car().Is("FUNARG"):
		return m.apply(nth(fn, 1), args, nth(fn, 2))
	}
	return m.eval(nth(fn, 2), pairlis(nth(fn, 1), args, a))
}

func (m *model) subr(name string, args, a core.Value) (value core.Value) {
	switch name {
	case "SHALLOW":
		return m.truth(true)
	case "THROW":
		panic(throwing{nth(args, 1)})
	case "CSET":
		m.apvals[nth(args, 0)] = args.Cdr()
		return args.Cdr()
	case "REMPROP":
		delete(m.properties(nth(args, 1)), nth(args, 0))
		return core.Nil
	case "LIST":
		return args
	case "CONS":
		return core.Cons(nth(args, 0), nth(args, 1))
	case "CAR", "CADR", "CADDR":
		return nth(nth(args, 0), len(name)-3)
	case "CDR":
		return nth(args, 0).Cdr()
	case "ATOM":
		return m.truth(!nth(args, 0).IsCons())
	case "NOT":
		return m.truth(nth(args, 0).IsNil())
	case "EQ":
		return m.truth(core.Eq(nth(args, 0), nth(args, 1)))
	case "PROG2":
		return nth(args, 1)
	case "LENGTH":
		items, _ := core.Elements(nth(args, 0))
		return core.Integer(int64(len(items)))
	case "RPLACD":
		nth(args, 0).Cell().Cdr = nth(args, 1)
		return nth(args, 0)
	case "SASSOC":
		return sassoc(nth(args, 0), nth(args, 1), "A8")
	case "EVAL":
		return m.eval(nth(args, 0), nth(args, 1))
	case "MAPCAR":
		items, _ := core.Elements(nth(args, 0))
		for i, item := range items {
			items[i] = m.apply(nth(args, 1), core.List(item), a)
		}
		return core.List(items...)
	case "ERRORSET":
		defer func() {
			if trouble := recover(); trouble != nil {
				if _, ok := trouble.(diagnostic); !ok {
					panic(trouble)
				}
			}
		}()
		return core.List(m.eval(nth(args, 0), nth(args, 3)))
	}
	panic("the model has no " + name)
}
