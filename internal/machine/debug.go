// Pausing a program. While it is being stepped, all code is handed back to the walker, so only eval has a hook.

package machine

import (
	"time"

	"lisp15/envtree"
	"lisp15/internal/core"
)

// Resumption says how a paused program goes on.
type Resumption uint8

// The resumptions.
const (
	Continue Resumption = iota
	StepInto            // pause before the next form
	StepOver            // pause before the next form that is no part of this one
	StepOut             // pause when the call that the Scene is Leaving has returned
	Abandon
)

type debugger struct {
	// KeepScenes gives a Scene to each error that is not caught.
	KeepScenes bool
	// Pause is called at a BREAK, and may run items before it returns. If it is nil, nothing pauses.
	Pause func(*Scene) Resumption

	standing *envtree.Node
	pauses   int
	stepping *stepping
}

type stepping struct {
	process *process
	// Unless depth is 0, forms are passed over while the stack is higher than this.
	// A height below 0 passes over all the rest of that frame.
	depth, height int
	value         Value
}

// StandIn makes items be evaluated in a. Nil means at top level, or where Lisp has called Go.
func (m *Machine) StandIn(a *envtree.Node) { m.standing = a }

func (m *Machine) standsInBindingOf(s *core.Symbol) bool {
	if m.standing == nil {
		return false
	}
	for rest := m.standing.Alist(); rest.IsCons(); rest = rest.Cdr() {
		if rest.Car().IsCons() && rest.Car().Car() == s.Value() {
			return true
		}
	}
	return false
}

// SetBreak says whether to pause on entry to the function name.
func (m *Machine) SetBreak(name *core.Symbol, on bool) {
	name.Meaning.Break = on
	m.newEpoch()
}

// StepNextItem makes the next item pause before its first form.
func (m *Machine) StepNextItem() {
	m.stepping = &stepping{process: m.main}
	m.newEpoch()
}

// Break pauses the program, if there is a debugger.
func (c *Call) Break() { c.m().pause(core.Nil) }

func (m *Machine) breakOn(name *core.Symbol) {
	if name != nil && name.Meaning.Break {
		m.pause(core.Nil)
	}
}

// pause hands over to the debugger. form is about to be evaluated, unless it is NIL.
func (m *Machine) pause(form Value) {
	if m.Pause == nil {
		return
	}
	scene, turn, start := m.scene(), m.turn, time.Now()
	scene.Form = form
	if m.stepping != nil {
		scene.Stepped = m.stepping.value
	}
	m.stepping = nil
	m.flush()
	m.pauses++
	how := m.Pause(scene)
	m.pauses--
	m.turn, m.standing, m.elapsed = turn, nil, m.elapsed-time.Since(start)
	m.RestartClock()
	switch how {
	case Abandon:
		panic(stopAll{&Error{Message: ErrAbandoned.Error(), Cause: ErrAbandoned, located: true, fatal: true}})
	case StepInto, StepOver, StepOut:
		m.stepping = &stepping{process: m.process}
		m.newEpoch()
	}
	if how == StepOver && !form.IsNil() {
		m.stepping.depth, m.stepping.height = m.depth(), m.sp-m.base()
	} else if how == StepOut {
		m.stepping.depth, m.stepping.height = scene.Calls[scene.Leaving].frames, -1
	}
}

// stepInto gives form a record of its own, so that its end is noticed, and pauses before it.
func (m *Machine) stepInto(form Value) {
	s, p := m.stepping, afterStepped
	if s.process != m.process || form.Car().Is("QUOTE") {
		return
	}
	if m.in.Statement {
		p = afterSteppedStatement
	}
	m.begin(form, p)
	if s.depth == 0 || !s.within(m) {
		m.pause(form)
	}
}

// within reports whether the newest record is for a part of the form that is being stepped over.
func (s *stepping) within(m *Machine) bool {
	return m.depth() > s.depth || m.depth() == s.depth && m.sp-m.base() > s.height
}

// stepped notes that the form of the newest record has the value v.
func (m *Machine) stepped(v Value) {
	if s := m.stepping; s != nil && s.process == m.process && s.depth > 0 && !s.within(m) {
		s.depth, s.value = 0, core.List(v)
	}
}

// steppedOut pauses if the frame that has just returned v was the one being stepped out of.
func (m *Machine) steppedOut(v Value) {
	if s := m.stepping; s.height < 0 && s.process == m.process && !s.within(m) {
		s.value = core.List(v)
		m.pause(core.Nil)
	}
}
