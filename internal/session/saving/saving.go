// Package saving turns what a program has defined into forms that define it again, for :save and :show.
//
// Most symbols get ordinary forms, such as DEFINE. Some share structure with others, or have values that ordinary
// forms cannot restore. All of those go into a single special form, which lib/saved.go evaluates when it is loaded.
package saving

import (
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/machine"
)

// Saved is the definitions of a machine.
type Saved struct {
	Forms []core.Value
	Count int // of definitions
	// The names of the symbols that lost something: an array, a process or a circular list;
	// another object of the interpreter's; or the cells that they shared with a property list.
	Structures, Objects, Sharing []string
}

// property is an indicator that the machine knows with its value, or any one other element.
type property struct {
	indicator, value core.Value
	paired           bool
	standard         bool // a new machine has it too
}

// record is what one symbol has.
type record struct {
	symbol     *core.Symbol
	properties []property
	value      core.Value // at top level; may be UNBOUND
	odd        bool       // plain forms would not do
}

type saver struct {
	*machine.Machine
	Saved
	records   []*record
	owners    map[core.Value]*record // of each cell and each symbol that is not on the object list
	spines    map[core.Value]bool    // the cells of property lists
	shared    map[core.Value]int
	order     []core.Value // the keys of shared
	flaws     map[core.Value]flaw
	spellable map[core.Value]bool
	library   map[*machine.Builtin]bool
	manual    map[string]bool // the names of its functions
}

func newSaver(m *machine.Machine) *saver {
	s := &saver{Machine: m, owners: map[core.Value]*record{}, spines: map[core.Value]bool{}, shared: map[core.Value]int{},
		spellable: map[core.Value]bool{}, flaws: map[core.Value]flaw{}, library: map[*machine.Builtin]bool{}, manual: map[string]bool{}}
	for _, b := range m.Library().Builtins {
		s.library[b] = true
		s.manual[b.Name] = s.manual[b.Name] || b.Origin == machine.Manual
	}
	return s
}

// All returns the definitions of every symbol.
func All(m *machine.Machine) Saved {
	s := newSaver(m)
	for _, symbol := range m.Heap().SortedSymbols() {
		if r := s.read(symbol); r.odd || len(s.plain(r)) > 0 {
			s.records = append(s.records, r)
		}
	}
	for i := 0; i < len(s.records); i++ { // which grows as new symbols are found
		s.findSharing(s.records[i])
	}
	toolsChanged := slices.ContainsFunc([]string{"DEFINE", "DEFLIST", "ATTRIB", "CSETQ", "SETQ", "QUOTE"}, func(name string) bool {
		meaning := m.Meaning(m.Heap().Intern(name).Symbol())
		return !s.isOwn(name, meaning.Definition) || !meaning.Macro.IsNil()
	})
	var odd []*record
	for _, r := range s.records {
		forms := s.plain(r)
		s.Count += max(len(forms), 1)
		if r.odd || toolsChanged {
			odd = append(odd, r)
		} else {
			s.Forms = append(s.Forms, forms...)
		}
	}
	if odd != nil {
		s.Forms = append(s.Forms, s.whole(odd))
	}
	return s.Saved
}

// Show returns plain forms for one symbol, for a person to read.
func Show(m *machine.Machine, symbol *core.Symbol) []core.Value {
	s := newSaver(m)
	return s.plain(s.read(symbol))
}

func builtinOf(v core.Value) *machine.Builtin {
	b, _ := v.Host().(*machine.Builtin)
	return b
}

// isOwn reports whether v is the built-in that a new machine has for name.
func (s *saver) isOwn(name string, v core.Value) bool {
	b := builtinOf(v)
	return b != nil && b.Name == name && s.IsBuiltin(b)
}

func (s *saver) read(symbol *core.Symbol) *record {
	r := &record{symbol: symbol, value: symbol.TopLevel().Cdr}
	var loop core.LoopCheck
	rest := symbol.Cdr
	for ; rest.IsCons() && !loop.Again(rest); rest = rest.Cdr() {
		p := property{indicator: rest.Car()}
		s.spines[rest] = true
		p.paired = takesValue(p.indicator) && rest.Cdr().IsCons()
		if p.paired {
			rest = rest.Cdr()
			p.value = rest.Car()
		}
		s.add(r, p)
	}
	if !rest.IsNil() {
		s.Structures = note(s.Structures, symbol)
	}
	if r.value != core.Unbound() && !s.writable(symbol, r.value) {
		r.value = core.Unbound()
	}
	// SETQ refuses a constant.
	r.odd = r.odd || s.lacksStandard(r) || r.value != core.Unbound() && s.Meaning(symbol).Apval.IsCons()
	return r
}

func takesValue(indicator core.Value) bool {
	return slices.ContainsFunc([]string{"EXPR", "FEXPR", "SUBR", "FSUBR", "APVAL", "MACRO", "PNAME"}, indicator.Is)
}

func (s *saver) add(r *record, p property) {
	name, b := r.symbol.Name, builtinOf(p.value)
	switch {
	case p.paired && p.indicator.Is("PNAME"):
		return
	case b != nil && !b.Definition.IsNil(): // what COMPILE made
		p.indicator, p.value = s.Heap().Intern("EXPR"), b.Definition
		if b.Special {
			p.indicator = s.Heap().Intern("FEXPR")
		}
	case s.isOwn(name, p.value) || p.indicator.Is("APVAL") && s.isStandardConstant(name, p.value):
		p.standard = true
		r.properties = append(r.properties, p)
		return
	}
	if !s.writable(r.symbol, p.indicator) || !s.writable(r.symbol, p.value) {
		if last := len(r.properties) - 1; !p.paired && last >= 0 && !r.properties[last].paired {
			r.properties = r.properties[:last] // its indicator
		}
		return
	}
	// DEFLIST would overwrite an earlier one, and would part a value that only looks like an indicator from its own.
	r.odd = r.odd || p.paired && (!p.value.IsCons() || slices.ContainsFunc(r.properties, func(q property) bool { return q.indicator == p.indicator }))
	r.properties = append(r.properties, p)
}

func (s *saver) isStandardConstant(name string, apval core.Value) bool {
	spelling, ok := s.Library().Constants[name]
	if spelling == "*T*" && apval.IsCons() && apval.Car().Is("T") { // in a dialect
		return true
	}
	return ok && apval.IsCons() && (apval.Car() == s.Heap().Intern(spelling) || name == "OBLIST" || name == "CURCHAR" || name == "CHARCOUNT")
}

// lacksStandard reports whether the program has taken a built-in or a constant off a property list.
func (s *saver) lacksStandard(r *record) bool {
	has := func(indicators ...string) bool {
		return slices.ContainsFunc(r.properties, func(p property) bool { return slices.ContainsFunc(indicators, p.indicator.Is) })
	}
	if _, constant := s.Library().Constants[r.symbol.Name]; constant && !has("APVAL") {
		return true
	}
	return !has("EXPR", "FEXPR", "SUBR", "FSUBR") && s.manual[r.symbol.Name]
}

func note(names []string, s *core.Symbol) []string {
	if len(names) > 0 && names[len(names)-1] == s.Name {
		return names
	}
	return append(names, s.Name)
}

// plain returns the forms for r that a person would write.
func (s *saver) plain(r *record) (forms []core.Value) {
	h := s.Heap()
	name := r.symbol.Value()
	quote := func(v core.Value) core.Value { return core.List(h.Intern("QUOTE"), v) }
	call := func(fn string, args ...core.Value) {
		forms = append(forms, core.Cons(h.Intern(fn), core.List(args...)))
	}
	var others []core.Value
	for _, p := range r.properties {
		switch definition := quote(core.List(core.List(name, p.value))); {
		case p.standard:
		case !p.paired:
			others = append(others, p.indicator)
		case p.indicator.Is("EXPR"):
			call("DEFINE", definition)
		case p.indicator.Is("APVAL") && p.value.IsCons():
			call("CSETQ", name, quote(p.value.Car()))
		default:
			call("DEFLIST", definition, quote(p.indicator))
		}
	}
	if len(others) > 0 {
		call("ATTRIB", quote(name), quote(core.List(others...)))
	}
	if r.value != core.Unbound() {
		call("SETQ", name, quote(r.value))
	}
	return forms
}
