// Running the system: errors, the cons counter, the compiler, and what needs a 7090.

package machine

import (
	"fmt"
	"math"
	"time"

	"lisp15/internal/core"
	"lisp15/sexpr"
	"lisp15/vcell"
)

func system() chapter {
	nothing := func(*Machine) Value { return core.Nil }
	c := chapter{manual: append(tracers(),
		subr{name: "ERROR", max: many, fn: (*Machine).signalError},
		subr{name: "ERRORSET", min: 4, max: 4, control: (*Machine).errorset},
		unary("COUNT", (*Machine).count),
		nullary("UNCOUNT", func(m *Machine) Value {
			m.stopCounter()
			return core.Nil
		}),
		nullary("SPEAK", func(m *Machine) Value {
			m.pauseCounter()
			return core.Integer(m.counter.used)
		}),
		unary("COMPILE", (*Machine).compileAll),
		unary("SPECIAL", (*Machine).special),
		declaration("UNSPECIAL"), declaration("COMMON"), declaration("UNCOMMON"),
		nullary("RECLAIM", func(m *Machine) Value {
			m.reclaim()
			m.patience = 0
			return core.Nil
		}),
		nullary("TEMPUS-FUGIT", func(m *Machine) Value {
			m.EndLine()
			m.write(fmt.Sprintf("THE TIME IS %s\n", time.Now().Format(time.DateTime)))
			return core.Nil
		}),
		nullary("PAUSE", nothing),
		nullary("EXCISE", nothing),
	)}
	for _, name := range []string{"LAP", "OPDEFINE", "READLAP", "PUNCHLAP", "LOAD", "PLB", "DUMP"} {
		c.manual = append(c.manual, subr{name: name, max: many, fn: func(m *Machine, _ []Value) Value {
			panic(errorf("", "%s needs an IBM 7090: there is no machine code here to assemble, load or dump", name))
		}})
	}
	return c
}

func (m *Machine) signalError(args []Value) Value {
	if len(args) == 0 {
		panic(errorf("A1", "ERROR was called"))
	}
	v := args[0]
	if len(args) > 1 {
		v = core.List(args...)
	}
	panic(errorf("A1", "%s", sexpr.String(m.settle(v), 2000)))
}

// errorset is what an ERRORSET in progress keeps on the stack.
type errorset struct {
	counter counter // to go back to
	show    bool
}

func (*errorset) String() string { return "#<errorset>" }

func (m *Machine) errorset(args []Value) {
	form, limit, show, a := m.settleCode(args[0]), int64(math.MaxInt64), !args[2].IsNil(), m.environment(args[3])
	if !args[1].IsNil() {
		limit = m.clamped(m.fix(args[1]))
	}
	m.accept()
	m.pauseCounter()
	guard := &errorset{m.counter, show}
	m.then(afterErrorset, core.Object(guard), 0)
	m.pushFrame(0)
	m.setCounter(counter{on: true, errorset: true, limit: max(limit, 0)})
	m.enterEnvironment(a)
	m.eval(form)
}

func (m *Machine) count(limit Value) Value {
	if m.pauseCounter(); !limit.IsNil() {
		m.counter.used, m.counter.limit = 0, max(m.clamped(limit), 0)
	} else if m.counter.limit == 0 {
		m.counter.limit = math.MaxInt64
	}
	m.counter.on = true
	m.resumeCounter()
	return core.Nil
}

// compileAll is COMPILE: each EXPR or FEXPR is compiled now, and gives way to a SUBR or an FSUBR.
func (m *Machine) compileAll(names Value) Value {
	for _, name := range m.symbols(names) {
		meaning := *m.meaning(name)
		if meaning.Definition.IsNil() {
			m.EndLine()
			m.write("(" + name.Name + " IS NOT DEFINED)\n")
		}
		if def := meaning.Definition; def.IsCons() {
			indicator := m.subr
			if meaning.Special {
				indicator = m.fsubr
			}
			m.redefine(name.Value(), indicator, core.Object(&subr{name: name.Name, compiled: def, special: meaning.Special}))
			if def.Car() == m.lambda {
				m.codeOfLambda(def, name)
			}
		}
	}
	return names
}

// special gives each variable a top-level value, as the 7090's SPECIAL cell did.
func (m *Machine) special(names Value) Value {
	for _, name := range m.symbols(names) {
		m.env.Edit(func() {
			if place := vcell.Of(name.Value()).Place(); *place == core.Unbound() {
				*place = core.Nil
			}
		})
	}
	return names
}

// declaration returns a function that checks its list of variables. Every variable is already COMMON.
func declaration(name string) subr {
	return unary(name, func(m *Machine, names Value) Value {
		m.symbols(names)
		return names
	})
}
