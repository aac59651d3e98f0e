// Package profile finds out which of a program's functions take its time, by looking at the stack now and then.
// The time that is spent in a built-in is counted toward the function that called it.
package profile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/machine"
)

const (
	interval = time.Millisecond
	// thrift is how many times longer the program runs than a sample takes, since a stack may be millions deep.
	thrift = 20
	// deep is the length from which a recorded stack has no function twice.
	deep = 100
	// listed is how many functions the table has.
	listed = 25
)

// function is a row of the table.
type function struct {
	id           int
	name         string
	at           core.Position
	alone, total time.Duration
	sample       int // the latest that it was in
}

// identity is a function's name, or else where its LAMBDA expression was written.
type identity struct {
	name *core.Symbol
	at   core.Pos
}

// path is a node in the tree of calls.
type path struct {
	*function
	time    time.Duration // spent here and no deeper
	callees []*path
}

// Profile is the samples so far.
type Profile struct {
	now       func() time.Time
	last      time.Time
	owed, due time.Duration
	samples   int
	functions map[identity]*function
	all       []*function
	root      path
	stack     []*function
}

// New returns a profile that tells the time by now.
func New(now func() time.Time) *Profile {
	p := &Profile{now: now, last: now(), due: interval, functions: map[identity]*function{}}
	p.root.function = p.add("(top level)", core.Position{})
	return p
}

// Idle leaves out the time until done is called, as when the program waits for a person. p may be nil.
func (p *Profile) Idle() (done func()) {
	if p == nil {
		return func() {}
	}
	p.owed += p.now().Sub(p.last)
	return func() { p.last = p.now() }
}

// Tick is the machine's Tick. It takes a sample if one is due.
func (p *Profile) Tick(m *machine.Machine) {
	now := p.now()
	p.owed, p.last = p.owed+now.Sub(p.last), now
	if p.owed >= p.due {
		p.sample(m)
		p.last = p.now()
		p.owed, p.due = 0, max(interval, thrift*p.last.Sub(now))
	}
}

func (p *Profile) add(name string, at core.Position) *function {
	p.all = append(p.all, &function{id: len(p.all) + 1, name: name, at: at})
	return p.all[len(p.all)-1]
}

func (p *Profile) sample(m *machine.Machine) {
	p.samples++
	p.stack = p.stack[:0]
	var previous identity
	for name, definition := range m.Calls {
		who, written := identity{name: name}, definition.Cell().Pos
		if name == nil {
			who.at = written
		}
		if who == previous && len(p.stack) > 0 {
			continue
		}
		f := p.functions[who]
		if f == nil {
			f = p.add("LAMBDA", m.Heap().Unpack(written))
			if name != nil {
				f.name = name.Name
			}
			p.functions[who] = f
		}
		previous, p.stack = who, append(p.stack, f)
	}
	here, depth := &p.root, 0
	here.total += p.owed
	for _, f := range slices.Backward(p.stack) {
		if f.sample != p.samples || depth < deep {
			here, depth = here.callee(f), depth+1
		}
		if f.sample != p.samples {
			f.sample, f.total = p.samples, f.total+p.owed
		}
	}
	if len(p.stack) > 0 && here.function != p.stack[0] {
		here = here.callee(p.stack[0])
	}
	here.time, here.alone = here.time+p.owed, here.alone+p.owed
}

func (n *path) callee(f *function) *path {
	i := slices.IndexFunc(n.callees, func(callee *path) bool { return callee.function == f })
	if i < 0 {
		i, n.callees = len(n.callees), append(n.callees, &path{function: f})
	}
	return n.callees[i]
}

// Table lists the functions that took the most time, alone or with what they called.
func (p *Profile) Table() string {
	if p.samples == 0 {
		return "profile: the run was too short for a sample\n"
	}
	whole := p.root.total
	rows := slices.Clone(p.all)
	// One that is near the top by either measure is listed.
	slices.SortStableFunc(rows, func(f, g *function) int { return cmp.Compare(4*g.alone+g.total, 4*f.alone+f.total) })
	rows = rows[:min(len(rows), listed)]
	slices.SortStableFunc(rows, func(f, g *function) int { return cmp.Or(cmp.Compare(g.alone, f.alone), cmp.Compare(g.total, f.total)) })
	var b strings.Builder
	fmt.Fprintf(&b, "profile: %.3f s in %s\n%16s  %16s  function\n", whole.Seconds(), text.Plural(p.samples, "sample"), "alone", "with callees")
	share := func(d time.Duration) string {
		return fmt.Sprintf("%7.3f s %5.1f%%", d.Seconds(), 100*float64(d)/float64(whole))
	}
	for _, f := range rows {
		fmt.Fprintf(&b, "%s  %s  %s\n", share(f.alone), share(f.total), f.title(" at "))
	}
	if more := len(p.all) - len(rows); more > 0 {
		fmt.Fprintf(&b, "and %d more\n", more)
	}
	return b.String()
}

func (f *function) title(separator string) string {
	if f.at.Line == 0 {
		return f.name
	}
	return f.name + separator + f.at.String()
}
