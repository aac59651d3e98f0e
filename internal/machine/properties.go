// Property lists, flags, definitions and constants.

package machine

import (
	"cmp"
	"hash/fnv"
	"slices"

	"lisp15/internal/core"
)

func properties() chapter {
	return chapter{
		manual: []subr{
			unary("DEFINE", func(m *Machine, pairs Value) Value { return m.deflist(pairs, m.expr) }),
			binary("DEFLIST", (*Machine).deflist),
			binary("ATTRIB", func(m *Machine, x, e Value) Value {
				if x.IsNil() {
					x = m.heap.SymbolOf(x).Value()
				}
				m.nconc(x, e)
				return e
			}),
			pure(binary("GET", (*Machine).get))[0],
			binary("CSET", (*Machine).cset).storing(1),
			binary("REMPROP", func(m *Machine, x, indicator Value) Value { return m.remove(x, indicator, true) }),
			binary("FLAG", (*Machine).flag),
			binary("REMFLAG", (*Machine).remflag),
		},
		additions: []subr{
			subr{name: "PUTPROP", min: 3, max: 3, fn: func(m *Machine, a []Value) Value {
				m.put(m.symbol(a[0]), a[2], a[1])
				return a[1]
			}}.storing(1),
			binary("FLAGP", func(m *Machine, x, flag Value) Value { return m.truth(m.find(x, flag) != nil) }),
			{name: "DEFPROP", min: 2, max: 2, special: true, fn: (*Machine).defprop},
			{name: "DE", min: 2, max: 2, special: true, fn: func(m *Machine, a []Value) Value { return m.de(a[0], m.expr) }},
			{name: "DF", min: 2, max: 2, special: true, fn: func(m *Machine, a []Value) Value { return m.de(a[0], m.fexpr) }},
		},
		private: []subr{binary("FIND", func(m *Machine, x, y Value) Value {
			if c := m.find(x, y); c != nil {
				return c.Value()
			}
			return core.Nil
		})},
	}
}

// find returns the first cell that holds y in the list x, or in the property list of the symbol x.
// As in the manual, every element is looked at, since a flag takes up only one.
func (m *Machine) find(x, y Value) *core.Cell {
	if x.IsSymbol() {
		x = x.Symbol().Cdr
	}
	for c := range m.cells(x) {
		if c.Car == y || (!y.IsSymbol() || m.futures) && m.eq(c.Car, y) {
			return c
		}
	}
	return nil
}

func (m *Machine) get(x, indicator Value) Value {
	if c := m.find(x, indicator); c != nil && m.force(c.Cdr).IsCons() {
		return m.force(c.Cdr).Car()
	}
	return core.Nil
}

func (m *Machine) put(s *core.Symbol, indicator, v Value) {
	if c := m.find(s.Value(), indicator); c != nil && c.Cdr.IsCons() {
		m.rplaca(c.Cdr.Cell(), v)
	} else {
		m.rplacd(&s.Cell, core.Cons(indicator, core.Cons(v, s.Cdr)))
	}
}

// remove takes each occurrence of indicator off the list after x, and the property after it if it has one.
func (m *Machine) remove(x, indicator Value, property bool) Value {
	if x.IsNumber() {
		return core.Nil
	}
	before := m.cell(x, m.caller())
	m.length(before.Cdr) // refuses a circular list
	for before.Cdr.IsCons() {
		c := before.Cdr.Cell()
		switch {
		case !core.Eq(c.Car, indicator):
			before = c
		case property && c.Cdr.IsCons():
			m.rplacd(before, c.Cdr.Cdr())
		default:
			m.rplacd(before, c.Cdr)
		}
	}
	return core.Nil
}

func (m *Machine) deflist(pairs, indicator Value) Value {
	items := m.elements(m.settle(pairs), "the definitions")
	for _, pair := range items {
		if !pair.IsCons() || m.heap.SymbolOf(pair.Car()) == nil || !pair.Cdr().IsCons() {
			panic(errorf("", "%s: expected (name definition), not %s", m.caller(), brief(pair)).
				hint("as a doublet it takes three parentheses: DEFINE (((name definition) ...))"))
		}
	}
	var names builder
	for _, pair := range items {
		m.put(m.symbol(pair.Car()), indicator, pair.Cdr().Car())
		names.add(m, pair.Car())
	}
	return names.head
}

// redefine gives name the definition def, and removes those of any other kind.
func (m *Machine) redefine(name, indicator, def Value) {
	for _, other := range []Value{m.expr, m.fexpr} {
		if other != indicator {
			m.remove(name, other, true)
		}
	}
	m.put(m.symbol(name), indicator, def)
}

func (m *Machine) de(args, indicator Value) Value {
	if parts := m.elements(args, "a definition"); len(parts) < 3 {
		panic(errorf("", "expected (%s name (variable ...) form ...)", m.caller()))
	}
	m.symbol(args.Car())
	m.redefine(args.Car(), indicator, core.Cons(m.lambda, args.Cdr()))
	return args.Car()
}

func (m *Machine) defprop(args []Value) Value {
	parts := m.elements(args[0], "the arguments of DEFPROP")
	if len(parts) != 3 {
		panic(wrongCount("DEFPROP", 3, 3, len(parts)))
	}
	m.put(m.symbol(parts[0]), parts[2], parts[1])
	return parts[0]
}

func (m *Machine) flag(names, flag Value) Value {
	for _, s := range m.symbols(names) {
		if m.find(s.Value(), flag) == nil {
			m.rplacd(&s.Cell, core.Cons(flag, s.Cdr))
		}
	}
	return core.Nil
}

func (m *Machine) remflag(names, flag Value) Value {
	for _, s := range m.symbols(names) {
		m.remove(s.Value(), flag, false)
	}
	return core.Nil
}

func (m *Machine) cset(name, v Value) Value {
	m.setConstant(m.symbol(name), v)
	return m.heap.List(v)
}

// setConstant changes an APVAL in place if there is one, because programs use constants as global variables.
func (m *Machine) setConstant(s *core.Symbol, v Value) {
	if apval := m.meaning(s).Apval; apval.IsCons() && apval != m.oblist {
		m.rplaca(apval.Cell(), v)
	} else {
		m.put(s, m.apval, core.List(v))
	}
}

func (m *Machine) defineConstant(s *core.Symbol, v Value) {
	s.Cdr = core.Cons(m.apval, core.Cons(core.List(v), s.Cdr))
}

// constants returns the APVALs of Appendix A, each as the name of its value.
func constants() map[string]string {
	return map[string]string{
		"NIL": "NIL", "F": "NIL", "T": "*T*", "*T*": "*T*", "CURCHAR": "NIL", "CHARCOUNT": "NIL", "OBLIST": "NIL",
		"BLANK": " ", "COMMA": ",", "DASH": "-", "DOLLAR": "$", "EQSIGN": "=", "LPAR": "(", "RPAR": ")",
		"PERIOD": ".", "PLUSS": "+", "SLASH": "/", "STAR": "*", "EOF": "$EOF$", "EOR": "$EOR$",
	}
}

func (m *Machine) defineConstants() {
	for name, spelling := range constants() {
		m.defineConstant(m.heap.SymbolOf(m.heap.Intern(name)), m.heap.Intern(spelling))
	}
	m.oblist = m.meaning(m.heap.Find("OBLIST")).Apval
}

// Symbols returns the object list in the order of the print names.
func (m *Machine) Symbols() []*core.Symbol {
	return slices.SortedFunc(m.heap.Symbols(), func(a, b *core.Symbol) int { return cmp.Compare(a.Name, b.Name) })
}

// objectList returns the value of OBLIST: the atomic symbols, in buckets.
func (m *Machine) objectList() Value {
	buckets := make([]Value, 127)
	for _, s := range slices.Backward(m.Symbols()) {
		hash := fnv.New32a()
		hash.Write([]byte(s.Name))
		bucket := &buckets[hash.Sum32()%127]
		*bucket = core.Cons(m.heap.Intern(s.Name), *bucket)
		m.spend(16)
	}
	m.oblist.Cell().Car = core.List(buckets...)
	return m.oblist.Car()
}
