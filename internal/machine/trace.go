// Tracing (the manual's section 6.2), in the layout of the 7090.

package machine

import (
	"lisp15/internal/compile"
	"lisp15/internal/core"
)

type tracing struct {
	skip bool // the next traced call is a doublet that has been shown already
}

func tracers() []subr {
	return []subr{
		unary("TRACE", func(m *Machine, names Value) Value { return m.flag(names, m.trace) }),
		unary("UNTRACE", func(m *Machine, names Value) Value { return m.remflag(names, m.trace) }),
		unary("TRACESET", func(m *Machine, names Value) Value { return m.flag(names, m.setting) }),
		unary("UNTRACESET", func(m *Machine, names Value) Value { return m.remflag(names, m.setting) }),
	}
}

func (m *Machine) traceArguments(name *core.Symbol, n int) {
	if m.tracing.skip {
		m.tracing.skip = false
		return
	}
	m.traceLines("\nARGUMENTS OF "+name.Name, m.top(n)...)
	m.then(afterTraced, name.Value(), n)
}

func (m *Machine) traceValue(name, v Value) { m.traceLines("\nVALUE OF "+name.Symbol().Name, v) }

func (m *Machine) setqTraced(in *compile.Instr) bool {
	return in.N == 1 && in.Code.Name != nil && m.meaning(in.Code.Name).SetqTraced
}

func (m *Machine) traceSetq(in *compile.Instr) {
	if m.setqTraced(in) {
		m.traceLines("("+in.Var.Symbol().Name+" =)", m.acc)
	}
}

// traceLines does not wait for futures, since tracing must not change the schedule.
func (m *Machine) traceLines(heading string, values ...Value) {
	m.EndLine()
	m.write(heading + "\n")
	for _, v := range values {
		m.print(v)
		m.write("\n")
	}
}
