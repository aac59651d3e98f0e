// When to compile, and keeping compiled code right.
//
// A LAMBDA expression, a form given to EVAL, or a PROG that loops, is walked until the Heat of its first
// cell has counted enough runs. Then it is compiled, and the code is kept in the cache.
//
// Whatever might make some code wrong advances the machine's epoch. A new epoch discards no code.
// Instead, code from an older epoch is compared with its source before it goes on. If the two differ,
// the code is handed back to the walker.

package machine

import (
	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
)

// Tier says when code is compiled. The tier changes speed, but never an answer.
type Tier uint8

// Only tests have a use for Never and AtOnce.
const (
	WhenHot Tier = iota
	Never
	AtOnce
)

// The Heat of a cell has three ranges:
//
//	0 to warm-1        counts runs; the run that finds warm-1 compiles the list
//	warm to settled-1  counts runs since the program changed the list, which must wait longer to be compiled again
//	settled and above  the list has been compiled, and Heat-settled is the place where its code was put
const (
	warm    = 16
	settled = 1 << 10
)

// Code is lost when its place in the cache has been given to other code.
const (
	// fewSlots is the size beyond which the cache grows only to make room for code that was lost.
	fewSlots = 1 << 13
	// manySlots is the most places that a Heat can name.
	manySlots = 1<<16 - settled
	// retryEvery says that one run of lost code in so many compiles it again, and the others walk it.
	// It is a prime so that a loop over many lost functions does not pick the same few each time round.
	retryEvery = 17
)

// workPerInstr is the work that the program is charged for each instruction that is compiled.
const workPerInstr = 8

// formArity is the Arity of code for a form. It fits no call, so a form is never taken for a function.
const formArity = -1

// codeCache is a ring: code stays where it was put until the ring comes round.
type codeCache struct {
	slots    []*compile.Code
	places   map[codeKey]int // where each code is in slots, since a Heat can name only one place
	next     int             // the place that was reused most recently
	misses   int             // how many runs of lost code there have been
	compiled int64           // how many functions and forms have been compiled
}

// codeKey identifies code. It includes the name because two functions may share
// a definition, and each needs code that shows its own name in backtraces.
type codeKey struct {
	source Value
	name   *core.Symbol
}

// Compilations returns how many functions and forms have been compiled.
func (m *Machine) Compilations() int64 { return m.cache.compiled }

// CodeOf returns the compiled code that a call of the function name would run now, or nil if there is none.
// It is for looking at the compiler's work, with Code.Disassemble.
func (m *Machine) CodeOf(name *core.Symbol) *compile.Code {
	def := m.meaning(name).Definition
	if b := builtinOf(def); b != nil {
		return b.code
	}
	if !def.IsCons() {
		return nil
	}
	return m.ready(def, name)
}

// newEpoch makes all compiled code and every Meaning be checked before its next use.
func (m *Machine) newEpoch() {
	m.epoch++
	m.attention = true
}

// dropCode empties the cache.
func (m *Machine) dropCode() {
	m.cache = codeCache{compiled: m.cache.compiled}
	m.newEpoch()
}

// ready returns the code of the list source if the code is known to be right, and otherwise nil.
// If name is nil, code that was compiled under any name will do.
func (m *Machine) ready(source Value, name *core.Symbol) *compile.Code {
	if i := uint(source.Cell().Heat) - settled; i < uint(len(m.cache.slots)) {
		if code := m.cache.slots[i]; code.Source == source && code.Valid == m.epoch && (name == nil || name == code.Name) {
			return code
		}
	}
	return nil
}

// hot counts a run of a form or a LAMBDA expression, and returns its code if it is not to be walked.
func (m *Machine) hot(source Value, name *core.Symbol) *compile.Code {
	c := source.Cell()
	code := m.ready(source, name)
	switch {
	case name != nil && name.Meaning.Break:
		return nil
	case code != nil:
		return code
	case c.Heat < settled-1 && c.Heat != warm-1 && m.options.Tier != AtOnce: // the list is not yet due to be compiled
		c.Heat++
		return nil
	}
	return m.recheckOrCompile(source, name)
}

// recheckOrCompile brings the cached code of source into this epoch, or else compiles source. It returns nil if source is to be walked.
func (m *Machine) recheckOrCompile(source Value, name *core.Symbol) *compile.Code {
	cache := &m.cache
	c := source.Cell()
	atOnce := m.options.Tier == AtOnce
	place, found := cache.find(source, name)
	lost := c.Heat >= settled && !found
	if found && !cache.slots[place].HandedBack() {
		c.Heat = uint16(settled + place)
		m.check(cache.slots[place])
		code := m.ready(source, name)
		if code != nil || !atOnce {
			return code
		}
	} else if lost && !atOnce {
		cache.misses++
		if cache.misses%retryEvery != 0 {
			return nil
		}
	}

	c.Heat = 0 // if source is not compiled now, it starts counting again
	if m.options.Tier == Never || m.stepping != nil {
		return nil
	}
	var code *compile.Code
	if c.Car == m.lambda {
		code = compile.Lambda(world{m}, source)
	} else {
		code = compile.Form(world{m}, source)
		code.Arity = formArity
	}
	if code == nil {
		return nil
	}
	code.Name = name
	if !found {
		place = cache.vacancy(lost)
	}
	cache.put(place, code)
	m.workLeft -= workPerInstr * len(code.Instrs)
	m.check(code)
	return m.ready(source, name)
}

// find returns the place of the code for source under a name. The code may be out of date.
func (k *codeCache) find(source Value, name *core.Symbol) (place int, found bool) {
	if i := int(source.Cell().Heat) - settled; i >= 0 && i < len(k.slots) {
		if code := k.slots[i]; code.Source == source && (name == nil || name == code.Name) {
			return i, true
		}
	}
	place, found = k.places[codeKey{source, name}]
	return place, found
}

// vacancy returns a place for new code. grow says that the cache has proved to be too small.
func (k *codeCache) vacancy(grow bool) int {
	if len(k.slots) < fewSlots || grow && len(k.slots) < manySlots {
		k.slots = append(k.slots, nil)
		return len(k.slots) - 1
	}
	k.next = (k.next + 1) % len(k.slots)
	return k.next
}

// put stores code at a place, and points the Heat of its source there.
func (k *codeCache) put(place int, code *compile.Code) {
	if old := k.slots[place]; old != nil {
		delete(k.places, codeKey{old.Source, old.Name})
	} else if k.places == nil {
		k.places = map[codeKey]int{}
	}
	k.slots[place] = code
	k.places[codeKey{code.Source, code.Name}] = place
	code.Source.Cell().Heat = uint16(settled + place)
	k.compiled++
}

// prepare makes sure that code belongs to this epoch, and that the stack has room for all that the code may push.
// The inner loop relies on both, so the machine must prepare code before it enters or resumes it.
func (m *Machine) prepare(code *compile.Code) {
	if code.Linked != m.epoch || m.sp+code.Stack >= len(m.stack) {
		m.check(code)
		m.reserve(code.Stack + 1)
	}
}

// check brings code into this epoch. Code that is handed back can still finish the forms that it has begun.
func (m *Machine) check(code *compile.Code) {
	if code.Linked == m.epoch {
		return
	}
	code.Linked = m.epoch
	switch {
	case code.HandedBack(): // there is nothing left to compare
	case code.Changed(world{m}):
		code.HandBack()
		code.Source.Cell().Heat = warm // a program that changes its own code may well do so again
	case code.Outdated(world{m}) || m.stepping != nil && !code.Private:
		code.HandBack()
		code.Source.Cell().Heat = 0
	default:
		code.Valid = m.epoch
	}
	for _, in := range code.Instrs {
		m.link(in)
	}
}

// link chooses the case that the inner loop takes for the instruction in during this epoch, and finds any built-in that in calls.
func (m *Machine) link(in *compile.Instr) {
	in.Fast = in.Op
	in.Builtin = nil
	secondIsElsewhere := in.Operand != compile.NoOperand && in.Operand != compile.InValue
	in.Elaborate = in.Slot != 0 || secondIsElsewhere

	readsConstant := m.isConstant(in.Load) || in.Operand == compile.InVar && m.isConstant(in.Var)
	switch op := in.Op; {
	case readsConstant: // a variable has been given an APVAL, which hides its value cell
		in.Fast = compile.Constant
	case op == compile.Call:
		in.Body = nil // linkCode sets it when the call is made
		b := m.linkBuiltin(in)
		if b != nil && b.Fn != nil {
			in.Fast = compile.Subr
		}
	case op == compile.Constant: // the value of a constant is the CAR of its APVAL
		in.Fast = compile.Fetch
		in.Value = m.meaning(in.Name).Apval
		if !in.Value.IsCons() || in.Value == m.oblist {
			in.Fast = compile.Slow
		}
	case op == compile.Callee:
		in.Fast = compile.Move
		if !m.meaning(in.Name).Definition.IsNil() {
			in.Fast = compile.Slow
		}
	case op == compile.Head && !m.meaning(in.Var.Symbol()).Definition.IsNil(): // the definition hides the variable
		in.Fast = compile.Slow
	case op == compile.Setq && in.Statement && m.tracing.setq: // TRACESET may want to show it
		in.Fast = compile.Slow
	case op == compile.Function && in.N == 0: // the FUNARG is really needed
		in.Fast = compile.Slow
	case op.InLine():
		b := m.linkBuiltin(in)
		if b == nil || !in.Does(b.Inline) { // the built-in has been redefined, or the user is watching it
			in.Fast = compile.Slow
		} else if op == compile.Equal && in.Operand == compile.InValue && in.Value.Kind() == core.KindSymbol {
			in.Fast = compile.Eq
		}
	case op.StepOnly():
		in.Fast = compile.Slow
	}
}

// isConstant reports whether the variable v has an APVAL. v may be nil.
func (m *Machine) isConstant(v variable) bool {
	return v != nil && m.meaning(v.Symbol()).Apval.IsCons()
}

// directly returns the definition that a call of name may go straight to for the rest of this epoch, or NIL.
func (m *Machine) directly(name *core.Symbol) Value {
	def := m.fixedDefinition(name)
	if meaning := &name.Meaning; meaning.Special || meaning.Traced || meaning.Break || isSpecial(def) {
		return core.Nil
	}
	return def
}

// linkBuiltin lets the instruction in go straight to a built-in that is written in Go. It returns the built-in, or nil if there is none.
func (m *Machine) linkBuiltin(in *compile.Instr) *Builtin {
	if in.Name == nil {
		return nil
	}
	b := builtinOf(m.directly(in.Name))
	if b == nil || b.Fn == nil && b.Control == nil || !b.takes(int(in.N)) {
		return nil
	}
	in.Builtin = b
	return b
}

// linkCode lets the call in go straight to compiled code, if there is any yet.
func (m *Machine) linkCode(in *compile.Instr) {
	def := in.Value
	if in.Name != nil {
		def = m.directly(in.Name)
	}
	var code *compile.Code
	if b := builtinOf(def); b != nil {
		code = b.code
		def = b.Definition
	}
	if code == nil && def.IsCons() {
		code = m.ready(def, in.Name)
	}
	if code != nil && code.Arity == int(in.N) && code.Valid == m.epoch {
		in.Body = code
	}
}

// revise brings the running process into a new epoch. The inner loop returns to a caller without checking
// its code. So revise freezes the callers, and each is then prepared when it is thawed.
func (m *Machine) revise() {
	m.seen = m.epoch
	if len(m.frames) > 0 {
		m.freeze()
	}
	if m.in.Code != nil {
		m.prepare(m.in.Code)
	}
}
