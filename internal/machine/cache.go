// When to compile, and keeping compiled code right.
//
// A LAMBDA expression, a form given to EVAL, or a PROG that loops, is walked until its first cell
// has counted enough runs. Whatever might make some code wrong advances the machine's epoch. That
// drops nothing. Code from an older epoch is compared with its source before it goes on, and if
// they differ it is handed back to the walker.

package machine

import (
	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
)

// Tier says when code is compiled. It changes speed, never an answer.
type Tier uint8

// Only tests have a use for the last two.
const (
	WhenHot Tier = iota
	Never
	AtOnce
)

// The Heat of a cell counts its runs up to warm. If the program has changed it since it was
// compiled, it counts on up to settled instead. From there on it is a place in the cache.
const (
	warm    = 16
	settled = 1 << 10
)

// The cache starts with room for fewSlots, and grows only for code that it turns out to have lost.
const (
	fewSlots  = 1 << 13
	manySlots = 1<<16 - settled
	// retryEvery is how many runs of lost code are walked for each that is compiled again. It is a prime, since programs loop.
	retryEvery = 17
)

// codeCache is a ring: code stays where it was put until the ring comes round.
type codeCache struct {
	slots    []*compile.Code
	places   map[codeKey]int
	next     int
	misses   int
	compiled int64
}

// codeKey has the name, since two functions may share a definition, and code says in a backtrace whose it is.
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

func (m *Machine) newEpoch() {
	m.epoch++
	m.attention = true
}

// dropCode empties the cache.
func (m *Machine) dropCode() {
	m.cache = codeCache{compiled: m.cache.compiled}
	m.newEpoch()
}

// ready returns the code of the list source if that is known to be right, and else nil. With no name, any will do.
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
	c, code := source.Cell(), m.ready(source, name)
	switch {
	case name != nil && name.Meaning.Break:
		return nil
	case code != nil:
		return code
	case c.Heat < settled-1 && c.Heat != warm-1 && m.options.Tier != AtOnce:
		c.Heat++
		return nil
	}
	return m.recheckOrCompile(source, name)
}

func (m *Machine) recheckOrCompile(source Value, name *core.Symbol) *compile.Code {
	k, c := &m.cache, source.Cell()
	place, found := k.find(source, name)
	lost := c.Heat >= settled && !found
	if found && !k.slots[place].HandedBack() {
		c.Heat = uint16(settled + place)
		m.check(k.slots[place])
		if code := m.ready(source, name); code != nil || m.options.Tier != AtOnce {
			return code
		}
	} else if lost && m.options.Tier != AtOnce {
		k.misses++
		if k.misses%retryEvery != 0 {
			return nil
		}
	}
	c.Heat = 0
	if m.options.Tier == Never || m.stepping != nil {
		return nil
	}
	var code *compile.Code
	if c.Car != m.lambda {
		code = compile.Form(world{m}, source)
		code.Arity = -1
	} else if code = compile.Lambda(world{m}, source); code == nil {
		return nil
	}
	code.Name = name
	if !found {
		place = k.vacancy(lost)
	}
	k.put(place, code)
	m.workLeft -= 8 * len(code.Instrs)
	m.check(code)
	return m.ready(source, name)
}

// find returns the place of the code for source under a name, which may be out of date.
func (k *codeCache) find(source Value, name *core.Symbol) (place int, found bool) {
	if i := int(source.Cell().Heat) - settled; i >= 0 && i < len(k.slots) && k.slots[i].Source == source && (name == nil || name == k.slots[i].Name) {
		return i, true
	}
	place, found = k.places[codeKey{source, name}]
	return place, found
}

// vacancy returns a place for new code.
func (k *codeCache) vacancy(grow bool) int {
	if len(k.slots) < fewSlots || grow && len(k.slots) < manySlots {
		k.slots = append(k.slots, nil)
		return len(k.slots) - 1
	}
	k.next = (k.next + 1) % len(k.slots)
	return k.next
}

func (k *codeCache) put(place int, code *compile.Code) {
	if old := k.slots[place]; old != nil {
		delete(k.places, codeKey{old.Source, old.Name})
	} else if k.places == nil {
		k.places = map[codeKey]int{}
	}
	k.slots[place], k.places[codeKey{code.Source, code.Name}] = code, place
	code.Source.Cell().Heat = uint16(settled + place)
	k.compiled++
}

// prepare readies the machine to go on with code.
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
	case code.HandedBack():
	case code.Changed(world{m}):
		code.HandBack()
		code.Source.Cell().Heat = warm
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

// link decides whether the inner loop may attempt in, and what it calls.
func (m *Machine) link(in *compile.Instr) {
	in.Fast, in.Builtin = in.Op, nil
	in.Elaborate = in.Slot != 0 || in.Operand != compile.NoOperand && in.Operand != compile.InValue
	switch op := in.Op; {
	case m.isConstant(in.Load) || in.Operand == compile.InVar && m.isConstant(in.Var):
		in.Fast = compile.Constant
	case op == compile.Call:
		in.Body = nil
		if b := m.linkBuiltin(in); b != nil && b.Fn != nil {
			in.Fast = compile.Subr
		}
	case op == compile.Constant:
		in.Fast, in.Value = compile.Fetch, m.meaning(in.Name).Apval
		if !in.Value.IsCons() || in.Value == m.oblist {
			in.Fast = compile.Slow
		}
	case op == compile.Callee:
		in.Fast = compile.Move
		if !m.meaning(in.Name).Definition.IsNil() {
			in.Fast = compile.Slow
		}
	case op == compile.Head && !m.meaning(in.Var.Symbol()).Definition.IsNil(), op == compile.Setq && in.Statement && m.tracing.setq:
		in.Fast = compile.Slow
	case op.InLine():
		if b := m.linkBuiltin(in); b == nil || !in.Does(b.Inline) {
			in.Fast = compile.Slow
		} else if op == compile.Equal && in.Operand == compile.InValue && in.Value.Kind() == core.KindSymbol {
			in.Fast = compile.Eq
		}
	case op == compile.Function && in.N == 0, op.StepOnly():
		in.Fast = compile.Slow
	}
}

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

// linkBuiltin lets in go straight to a function in Go, and returns that, if it can.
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
		code, def = b.code, b.Definition
	}
	if code == nil && def.IsCons() {
		code = m.ready(def, in.Name)
	}
	if code != nil && code.Arity == int(in.N) && code.Valid == m.epoch {
		in.Body = code
	}
}

// revise brings the running process into a new epoch. Its callers are frozen, since thawing prepares them.
func (m *Machine) revise() {
	m.seen = m.epoch
	if len(m.frames) > 0 {
		m.freeze()
	}
	if m.in.Code != nil {
		m.prepare(m.in.Code)
	}
}
