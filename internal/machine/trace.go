// Tracing (the manual's section 6.2), in the layout of the 7090.

package machine

import "lisp15/internal/core"

type tracing struct {
	skip bool // the next traced call is a doublet that has been shown already
	setq bool // some function has been given to TRACESET
}

// traceArguments prints the n arguments on the stack, and arranges for the value of the call to be printed too.
func (m *Machine) traceArguments(name *core.Symbol, n int) {
	if m.tracing.skip {
		m.tracing.skip = false
		return
	}
	m.traceLines("\nARGUMENTS OF "+name.Name, m.top(n)...)
	m.then(afterTraced, name.Value(), n)
}

func (m *Machine) traceValue(name, v Value) { m.traceLines("\nVALUE OF "+name.Symbol().Name, v) }

func (m *Machine) traceSetq(v variable, value Value) {
	if name := m.here().name; name != nil && m.meaning(name).SetqTraced {
		m.traceLines("("+v.Name+" =)", value)
	}
}

// traceLines prints a heading, and each value on a line of its own. It does not wait for futures, since tracing must
// not change the schedule.
func (m *Machine) traceLines(heading string, values ...Value) {
	m.out.EndLine()
	m.out.Print(heading + "\n")
	for _, v := range values {
		m.print(m.out, v)
		m.out.Print("\n")
	}
}
