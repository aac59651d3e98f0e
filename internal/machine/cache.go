// Keeping compiled code, and keeping it right.
//
// Whatever might make some code wrong advances the machine's epoch. That drops
// nothing. Code from an older epoch is compared with its source before it next
// runs, and is compiled again only if it differs.

package machine

import (
	"lisp15/internal/compile"
	"lisp15/internal/core"
)

const (
	cacheSlots = 1 << 13
	// Code that the program has changed is compared with its source at each use,
	// not watched, until it has been left alone this many times.
	waryUses = 32
)

// codeCache is a ring: a cell's Slot is where its code was put, if nothing has replaced it since.
type codeCache struct {
	slots    []cached
	next     int
	compiled int64
}

type cached struct {
	code    *compile.Code
	checked uint64 // the epoch in which it was last known to be right
	wary    int
}

// Compilations returns how many functions and forms have been compiled.
func (m *Machine) Compilations() int64 { return m.cache.compiled }

func (m *Machine) codeOfLambda(fn Value, name *core.Symbol) *compile.Code {
	if name != nil {
		fn.Cell().Marks |= core.Evaluated
	}
	code := m.codeOf(fn, compile.Lambda)
	if code.Name == nil && name != nil {
		code.Name, code.Epoch = name, 0
	}
	m.refresh(code)
	return code
}

func (m *Machine) codeOfForm(form Value) (code *compile.Code) {
	if form.Car() == m.lambda { // an error, and the cell's slot is for the function
		code = m.compile(form, compile.Form)
	} else {
		code = m.codeOf(form, compile.Form)
	}
	m.refresh(code)
	return code
}

type translator func(compile.World, Value) *compile.Code

func (m *Machine) compile(source Value, translate translator) *compile.Code {
	m.cache.compiled++
	code := translate(m, source)
	m.patience -= 8 * len(code.Instrs)
	return code
}

func (m *Machine) codeOf(source Value, translate translator) *compile.Code {
	c, slot := source.Cell(), m.slotOf(source)
	switch {
	case slot == nil && c.Marks&core.Evaluated == 0:
		c.Marks |= core.Evaluated // most of what runs once never runs again
		return m.compile(source, translate)
	case slot == nil:
		slot = m.cache.take(c)
		*slot = cached{code: m.compile(source, translate)}
	case slot.checked == m.epoch && slot.wary == 0:
		return slot.code
	case slot.code.Changed():
		*slot = cached{code: m.compile(source, translate), wary: waryUses + 1}
	case slot.checked != m.epoch && slot.code.Outdated(m):
		slot.code = m.compile(source, translate)
	}
	if slot.checked, slot.wary = m.epoch, max(slot.wary-1, 0); slot.wary == 0 {
		slot.code.Watch()
	}
	return slot.code
}

func (m *Machine) slotOf(source Value) *cached {
	if i := int(source.Cell().Slot); i < len(m.cache.slots) && m.cache.slots[i].code.Source == source {
		return &m.cache.slots[i]
	}
	return nil
}

func (k *codeCache) take(c *core.Cell) *cached {
	if len(k.slots) < cacheSlots {
		k.slots = append(k.slots, cached{})
	}
	c.Slot, k.next = uint16(k.next), (k.next+1)%cacheSlots
	return &k.slots[c.Slot]
}

// linkable reports whether a call of name may go straight to code for the rest of this epoch.
func (m *Machine) linkable(name *core.Symbol, code *compile.Code) bool {
	def := m.fixedDefinition(name)
	s, ok := def.Host().(*subr)
	if code.Private {
		return ok && s.code == code
	} else if ok {
		def = s.compiled
	}
	slot := m.slotOf(code.Source)
	return def == code.Source && code.Arity >= 0 && slot != nil && slot.wary == 0
}

// goFunction returns the function in Go that a call of name with n arguments
// may go straight to for the rest of this epoch, or nil.
func (m *Machine) goFunction(name *core.Symbol, n int) *subr {
	s, ok := m.fixedDefinition(name).Host().(*subr)
	if !ok || s.fn == nil || !s.takes(n) || name.Meaning.Special || s.special || name.Meaning.Traced || m.futures {
		return nil
	}
	return s
}

// refresh decides, once in each epoch, which instructions of code sprint may do.
// Code that is out of date can go on running: step looks every name up afresh.
func (m *Machine) refresh(code *compile.Code) {
	if code.Epoch == m.epoch {
		return
	}
	code.Epoch = m.epoch
	for _, in := range code.Instrs {
		if in.Fast = in.Op; !m.sprintable(in) {
			in.Fast = compile.Slow
		}
		if in.Builtin = nil; in.Op == compile.Call {
			in.Body = nil
		}
		if in.Fast == compile.Call || in.Fast >= compile.Car {
			if s := m.goFunction(in.Name, int(in.N)); s != nil {
				in.Builtin = s
			}
		}
		if in.Lookups = 0; in.Load != nil {
			in.Lookups++
		}
		if in.Var != nil {
			in.Lookups++
		}
	}
}

func (m *Machine) sprintable(in *compile.Instr) bool {
	if in.Op == compile.Head {
		return in.Var != nil && m.meaning(in.Var.Symbol()).Definition.IsNil()
	}
	if in.Load != nil && m.meaning(in.Load.Symbol()).Apval.IsCons() ||
		in.Operand == compile.InVar && m.meaning(in.Var.Symbol()).Apval.IsCons() {
		return false
	}
	switch op := in.Op; {
	case op == compile.Constant:
		apval := m.meaning(in.Name).Apval
		return apval.IsCons() && apval != m.oblist
	case op == compile.Setq:
		return !m.setqTraced(in)
	case op == compile.Test:
		return !m.futures
	case op == compile.Atom || op == compile.Null || op == compile.Equal || op == compile.Numberp:
		return !m.futures && m.original(in)
	case op >= compile.Car:
		return m.original(in)
	default:
		return op <= compile.Prog || op == compile.Local || op == compile.SetLocal
	}
}

// original reports whether the built-in that in does in line still has its name.
func (m *Machine) original(in *compile.Instr) bool {
	s, ok := m.fixedDefinition(in.Name).Host().(*subr)
	return ok && s.builtin && !in.Name.Meaning.Traced && s.name == in.Name.Name
}

// revise brings the running process into a new epoch. Its callers are frozen, since thawing refreshes them.
func (m *Machine) revise() {
	m.seen = m.epoch
	if len(m.frames) > 0 {
		m.freeze()
	}
	m.resume(m.in.Code)
}
