// Pausing and stepping a program. During stepping, compiled code is handed back to the walker, so only eval needs a
// hook for forms. Private code is not handed back, so stepping passes over its forms.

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
	Abandon             // stop every process
)

type debugger struct {
	// KeepScenes gives a Scene to each error that is not caught.
	KeepScenes bool
	// Pause is called at a BREAK, and may run items before it returns. If it is nil, nothing pauses.
	Pause func(*Scene) Resumption

	standing *envtree.Node // where items are evaluated: see StandIn
	pauses   int           // how many calls of Pause are in progress
	stepping *stepping     // nil unless a process is being stepped
}

// stepping says where a process that is being stepped pauses next.
type stepping struct {
	process *process
	// Forms are passed over while the stack has more than depth frames, or has just that many and more than
	// height values in the innermost. So a height of -1 passes over all the rest of that frame.
	// A depth of 0 passes over nothing.
	depth, height int
	value         Value // becomes Scene.Stepped
}

// StandIn makes a the environment in which items are evaluated. Nil means top level, or where Lisp has called Go.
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

// pause hands over to the debugger. If form is not NIL, it is about to be evaluated.
func (m *Machine) pause(form Value) {
	if m.Pause == nil {
		return
	}
	scene := m.scene()
	turn := m.turn
	start := time.Now()
	scene.Form = form
	if m.stepping != nil {
		scene.Stepped = m.stepping.value
	}
	m.stepping = nil
	m.flush()
	m.pauses++
	how := m.Pause(scene)
	m.pauses--
	m.turn = turn
	m.standing = nil
	m.elapsed -= time.Since(start)
	m.RestartClock()
	switch how {
	case Abandon:
		panic(stopAll{&Error{Message: ErrAbandoned.Error(), Cause: ErrAbandoned, located: true, fatal: true}})
	case StepInto, StepOver, StepOut:
		m.stepping = &stepping{process: m.process}
		m.newEpoch()
	}
	if how == StepOver && !form.IsNil() {
		m.stepping.depth = m.depth()
		m.stepping.height = m.sp - m.base()
	} else if how == StepOut {
		m.stepping.depth = scene.Calls[scene.Leaving].frames
		m.stepping.height = -1
	}
}

// stepInto gives form a record of its own, so that its end is noticed, and pauses before it.
func (m *Machine) stepInto(form Value) {
	s := m.stepping
	if s.process != m.process || form.Car().Is("QUOTE") {
		return
	}
	p := afterStepped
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
		s.depth = 0
		s.value = core.List(v)
	}
}

// steppedOut pauses if the frame that has just returned v was the one being stepped out of.
func (m *Machine) steppedOut(v Value) {
	if s := m.stepping; s.height < 0 && s.process == m.process && !s.within(m) {
		s.value = core.List(v)
		m.pause(core.Nil)
	}
}
