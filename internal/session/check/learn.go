// Learning what a program defines and binds, without running it.

package check

import (
	"cmp"
	"strings"
	"sync"

	"lisp15/internal/core/shapes"
	"lisp15/internal/machine"
)

// facts are what a program says of an atom.
type facts struct {
	definitions []*defined
	first       *token // where the atom is first defined or bound

	bound  bool // the atom is bound as a variable somewhere
	goneTo bool // some GO names the atom
	labels bool // the atom labels a statement of some PROG
	quoted bool // the atom is in some data
	// vouched says that the atom is in data that the program evaluates or defines with, and so may mean anything.
	vouched bool
	// listed says that the atom is the first part of a list, in an item that calls one of the program's own functions that define.
	listed bool
	uses   int // how often the atom occurs, except in the roles Variable, Name and Statement
}

// defined is one definition of a function.
type defined struct {
	at      *token // the name that is defined
	arity   int    // how many variables the function has, or machine.Many if that cannot be told
	special bool   // the function is a FEXPR or a macro

	defines   bool   // the function's body seems to define other names
	indicator string // the indicator, such as EXPR, that the body mentions last, or ""
}

// indicatorIndex holds the indicators that define a function or a variable.
var indicatorIndex = sync.OnceValue(func() nameIndex {
	index := nameIndex{}
	for name := range shapes.Indicators() {
		index.Add(name)
	}
	return index
})

// meantIndicator returns the indicator, such as FEXPR, that an atom is surely a slip for, or "".
func meantIndicator(atom string) string {
	guess := indicatorIndex().Nearest(atom, func(string) int { return 1 })
	return either(guess.Sure, guess.Name, "")
}

// learner is the observer that gathers facts.
type learner struct {
	// unmended says that a definition may be anywhere, since no parenthesis has been mended yet.
	unmended bool
	facts    map[*word]*facts
	boundIn  map[*word]*token // the latest body to bind each variable

	latest   *defined // the definition whose body is being read, or nil
	awaiting *defined // the definition whose list of variables should come next, or nil
	// keys has the names that are being given a property whose indicator has not come yet, by the body that they are in.
	keys map[*token][]*defined
	// indicator is the latest indicator in this item, or the one that a function that it calls mentions.
	indicator string
	own       bool // this item calls a function of the program's that defines
}

// learn reads the whole program with its present edits, and replaces all that was known of its words.
func (c *checker) learn(unmended bool) {
	l := &learner{unmended: unmended, facts: map[*word]*facts{}, boundIn: map[*word]*token{}, keys: map[*token][]*defined{}}
	for _, u := range c.units {
		c.replay(u, l)
		l.endItem()
	}
	c.know(l.facts)
}

// of returns the facts that are being gathered for w. Those in w itself are from the pass before.
func (l *learner) of(w *word) *facts {
	if l.facts[w] == nil {
		l.facts[w] = new(facts)
	}
	return l.facts[w]
}

func (l *learner) atom(p *parser, r shapes.Role, t *token) {
	if r == shapes.Keyword {
		if l.awaiting != nil && shapes.RoleGivenBy(t.text) == shapes.Fexpr {
			l.awaiting.special = true
		}
		return
	}
	f := l.of(t.word)
	if p.rules.FreeArguments && r == shapes.Variable && (p.latest().Role == shapes.Variables || strings.HasPrefix(t.text, "&")) {
		l.awaiting = nil // the function has one variable in place of a list, or &REST or the like, so its arity is not known
	}
	// Only operators such as QUOTE and LAMBDA, which evaluate nothing, may come between a name and its variables.
	if r != shapes.Variable && (r != shapes.Operator || p.shape.Slot(0).Role == shapes.Form || p.shape.Slot(0).Role == shapes.Argument) {
		l.awaiting = nil
	}
	startsEntry := p.at(p.start).entry && p.at(p.start+1) == t
	if startsEntry {
		p.at(p.start).tabled = p.isTabled()
	}
	// Until the parentheses are mended, what is read as a call (NAME (LAMBDA ...)) may be a definition that another has taken in.
	if l.unmended && startsEntry && (r == shapes.Operator || r == shapes.Doubtful) && (t.shape == nil || t.first == t) {
		r = shapes.Name
	}
	switch r {
	case shapes.Name, shapes.Fexpr, shapes.Key:
		l.name(p, r, t)
	case shapes.Variable, shapes.Target:
		if r == shapes.Variable || p.body == nil || p.rules.FreeSetq {
			f.bound = true
			l.boundIn[t.word] = p.body
			f.note(t)
		}
	case shapes.Statement:
		f.labels = true
	case shapes.Label:
		f.goneTo = true
	case shapes.Indicator:
		meant := cmp.Or(meantIndicator(t.text), t.text)
		l.mention(p, meant)
		l.settle(l.keys[p.body], meant)
		delete(l.keys, p.body)
	case shapes.Datum, shapes.Value, shapes.Argument:
		f.quoted = true
		f.vouched = f.vouched || p.defines && r != shapes.Value || startsEntry
		l.mention(p, t.text)
	case shapes.Operator, shapes.Function:
		l.call(p, t)
	}
	if r != shapes.Variable && r != shapes.Name && r != shapes.Statement {
		f.uses++
	}
	f.listed = f.listed || l.own && p.body == nil && p.n == 1
	t.isOperator = r == shapes.Operator
	t.isForm = r == shapes.Form
	t.local = p.body != nil && l.boundIn[t.word] == p.body
}

// note records that t defines or binds the atom.
func (f *facts) note(t *token) {
	if f.first == nil {
		f.first = t
	}
}

// name begins a definition of t. A key must wait for its indicator, which tells whether it is a definition at all.
func (l *learner) name(p *parser, r shapes.Role, t *token) {
	d := &defined{at: t, arity: machine.Many, special: r == shapes.Fexpr}
	l.awaiting = d
	if p.body == nil {
		l.latest = d
	}
	if r == shapes.Key {
		l.keys[p.body] = append(l.keys[p.body], d)
	} else {
		l.define(d)
	}
}

func (l *learner) define(d *defined) {
	f := l.of(d.at.word)
	f.definitions = append(f.definitions, d)
	f.note(d.at)
}

// call notes a call of a function that may define others.
func (l *learner) call(p *parser, t *token) {
	if t.shape != nil && t.shape.Defines && !t.shape.Special && p.body != nil && l.latest != nil {
		l.latest.defines = true
	}
	if len(t.definitions) > 0 && p.body == nil {
		d := t.definitions[len(t.definitions)-1]
		l.indicator = cmp.Or(d.indicator, l.indicator)
		l.own = l.own || d.defines && !d.special
	}
}

// mention notes an atom of data, which may be an indicator.
func (l *learner) mention(p *parser, atom string) {
	switch {
	case shapes.RoleGivenBy(atom) == "":
	case p.body != nil && l.latest != nil:
		l.latest.indicator = atom
		l.latest.defines = true
	default:
		l.indicator = atom
	}
}

// settle records what some keys become by being given a property. If the indicator is "", it is not known, and they may be anything.
func (l *learner) settle(keys []*defined, indicator string) {
	for _, d := range keys {
		f := l.of(d.at.word)
		switch r := shapes.RoleGivenBy(indicator); r {
		case shapes.Name, shapes.Fexpr:
			d.special = r == shapes.Fexpr
			l.define(d)
		case shapes.Variable:
			f.bound = true
		default:
			f.vouched = f.vouched || indicator == ""
		}
	}
}

// endItem settles the keys whose indicator never came, and forgets the item.
func (l *learner) endItem() {
	for body, keys := range l.keys {
		l.settle(keys, either(body == nil, l.indicator, ""))
	}
	clear(l.keys)
	l.indicator = ""
	l.latest = nil
	l.own = false
}

func (l *learner) closed(p *parser, _ int) {
	if p.want.Role == shapes.Variables && l.awaiting != nil {
		l.awaiting.arity = p.n
		l.awaiting = nil
	}
	// If a LAMBDA expression has only one part, what was taken for its variables may have been its form.
	if p.in("LAMBDA") && p.n < p.shape.Min && p.body == p.at(p.start) && l.latest != nil {
		l.latest.arity = machine.Many
	}
	if p.outer.outer == nil {
		l.endItem()
	}
}

// fault forgets a list of variables that has run on, since its length means nothing.
func (l *learner) fault(_ *parser, f fault, _ int) {
	if f == notAName {
		l.awaiting = nil
	}
}

// edited forgets a list of variables that was lost altogether.
func (l *learner) edited(p *parser, e edit) {
	if e.add == ')' && p.n == 0 {
		l.awaiting = nil
	}
}
