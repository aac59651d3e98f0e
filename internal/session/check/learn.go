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
	first       *token // where it is first defined or bound

	bound  bool // as a variable, anywhere
	goneTo bool
	labels bool // a statement
	quoted bool
	// vouched says that it is in data that the program evaluates or defines with, and so may mean anything.
	vouched bool
	listed  bool // it heads a list that is given to a function of the program's that defines
	uses    int  // as a function or a variable
}

// defined is a definition.
type defined struct {
	at      *token
	arity   int // or machine.Many if it cannot be told
	special bool
	// A function that defines others has these from its body.
	defines   bool
	indicator string
}

var indicatorIndex = sync.OnceValue(func() nameIndex {
	index := nameIndex{}
	for name := range shapes.Indicators() {
		index.Add(name)
	}
	return index
})

// meantIndicator returns the one of those that an atom is surely a slip for, or "".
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

	latest   *defined              // whose body is being read
	awaiting *defined              // its variables
	keys     map[*token][]*defined // that await their indicator, in each body of this item and outside any
	// indicator is the latest that this item has, or that the function that it calls has.
	indicator string
	own       bool // this item calls a function of the program's that defines
}

func (c *checker) learn(unmended bool) {
	l := &learner{unmended: unmended, facts: map[*word]*facts{}, boundIn: map[*word]*token{}, keys: map[*token][]*defined{}}
	for _, u := range c.units {
		c.replay(u, l)
		l.endItem()
	}
	c.know(l.facts)
}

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
		l.awaiting = nil // it takes any number of arguments
	}
	// Only such as QUOTE and LAMBDA come between a name and its variables.
	if r != shapes.Variable && (r != shapes.Operator || p.shape.Slot(0).Role == shapes.Form || p.shape.Slot(0).Role == shapes.Argument) {
		l.awaiting = nil
	}
	startsEntry := p.at(p.start).entry && p.at(p.start+1) == t
	if startsEntry {
		p.at(p.start).tabled = p.isTabled()
	}
	if l.unmended && startsEntry && (r == shapes.Operator || r == shapes.Doubtful) && (t.shape == nil || t.first == t) {
		r = shapes.Name
	}
	switch r {
	case shapes.Name, shapes.Fexpr, shapes.Key:
		l.name(p, r, t)
	case shapes.Variable, shapes.Target:
		if r == shapes.Variable || p.body == nil || p.rules.FreeSetq {
			f.bound, l.boundIn[t.word] = true, p.body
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
		f.quoted, f.vouched = true, f.vouched || p.defines && r != shapes.Value || startsEntry
		l.mention(p, t.text)
	case shapes.Operator, shapes.Function:
		l.call(p, t)
	}
	if r != shapes.Variable && r != shapes.Name && r != shapes.Statement {
		f.uses++
	}
	f.listed = f.listed || l.own && p.body == nil && p.n == 1
	t.isOperator, t.isForm = r == shapes.Operator, r == shapes.Form
	t.local = p.body != nil && l.boundIn[t.word] == p.body
}

func (f *facts) note(t *token) {
	if f.first == nil {
		f.first = t
	}
}

// name begins a definition.
func (l *learner) name(p *parser, r shapes.Role, t *token) {
	d := &defined{at: t, arity: machine.Many, special: r == shapes.Fexpr}
	if l.awaiting = d; p.body == nil {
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
		l.indicator, l.own = cmp.Or(d.indicator, l.indicator), l.own || d.defines && !d.special
	}
}

// mention notes an atom of data, which may be an indicator.
func (l *learner) mention(p *parser, atom string) {
	switch {
	case shapes.RoleGivenBy(atom) == "":
	case p.body != nil && l.latest != nil:
		l.latest.indicator, l.latest.defines = atom, true
	default:
		l.indicator = atom
	}
}

// settle gives some keys a property. If the indicator is not known, it is "".
func (l *learner) settle(keys []*defined, indicator string) {
	for _, d := range keys {
		switch f, r := l.of(d.at.word), shapes.RoleGivenBy(indicator); r {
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

func (l *learner) endItem() {
	for body, keys := range l.keys {
		l.settle(keys, either(body == nil, l.indicator, ""))
	}
	clear(l.keys)
	l.indicator, l.latest, l.own = "", nil, false
}

func (l *learner) closed(p *parser, _ int) {
	if p.want.Role == shapes.Variables && l.awaiting != nil {
		l.awaiting.arity, l.awaiting = p.n, nil
	}
	if p.in("LAMBDA") && p.n < p.shape.Min && p.body == p.at(p.start) && l.latest != nil { // those may have been its form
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
