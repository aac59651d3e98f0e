// Package replay compares six strategies of binding on one run. It plays the run's binding events to each
// strategy, checks that each finds the binding that the run found, and counts the work that each does.
package replay

import (
	"fmt"

	"lisp15/envtree"
	"lisp15/internal/core"
	"lisp15/internal/watch/record"
	"lisp15/sexpr"
)

// Strategy is a way of keeping environments.
type Strategy interface {
	// Play takes an event. For a look-up or an assignment it returns the binding that it finds.
	Play(record.Event) (pair core.Value)
	Cost() Cost
}

// Cost is what a strategy has spent.
type Cost struct {
	Name            string
	Searched, Moved int64
	Kept            int64 // the most nodes at any one time
}

// Comparison plays one run to all six strategies.
type Comparison struct {
	Events, Lookups int64
	// Err is the first look-up on which a strategy did not find the recorded binding.
	Err        error
	strategies []Strategy
	final      []Cost // once it has ended
}

// NewComparison returns a comparison of no events.
func NewComparison() *Comparison {
	return &Comparison{strategies: []Strategy{
		NewBaker(envtree.Deep), NewBaker(envtree.Casual), NewBaker(envtree.Continuous), NewBaker(envtree.Auto),
		newStateSpace(), newSemiShallow(),
	}}
}

// Play plays an event to every strategy.
func (c *Comparison) Play(e record.Event) {
	if !e.Kind.IsBinding() {
		return
	}
	access := e.Kind == record.Lookup || e.Kind == record.Set
	c.Events++
	if access {
		c.Lookups++
	}
	for _, s := range c.strategies {
		if found := s.Play(e); access && found != e.Pair && c.Err == nil {
			c.Err = fmt.Errorf("%s found %s for %s at %v, but the run found %s",
				s.Cost().Name, sexpr.String(found, 60), sexpr.Text(e.Name), e.At, sexpr.String(e.Pair, 60))
		}
	}
}

// Exceeds reports whether c has played so many events, or done as much work as they might take.
func (c *Comparison) Exceeds(events int64) bool {
	const linksAnEvent = 200
	var links int64
	if c.Events%256 == 0 {
		for _, cost := range c.Costs() {
			links += cost.Searched + cost.Moved
		}
	}
	return c.Events >= events || links > linksAnEvent*events
}

// End lets go of all but the costs, which the collector would otherwise go through for the rest of the run.
func (c *Comparison) End() { c.final, c.strategies = c.Costs(), nil }

// Costs returns what each strategy has spent.
func (c *Comparison) Costs() []Cost {
	costs := c.final
	for _, s := range c.strategies {
		costs = append(costs, s.Cost())
	}
	return costs
}

// environments numbers a strategy's nodes as the record does, and counts those that it cannot let go of.
type environments[Node any] struct {
	live map[int]Node
	dead [][2]Node // released but still held, each with the node that it extends; the innermost first
	peak int64
}

func (v *environments[Node]) add(id int, n Node, held func(dead [2]Node) bool) {
	for len(v.dead) > 0 && !held(v.dead[0]) {
		v.dead = v.dead[1:]
	}
	v.live[id] = n
	v.peak = max(v.peak, int64(len(v.live)-1+len(v.dead)))
}

func (v *environments[Node]) release(id int, older Node, held func(dead [2]Node) bool) {
	if dead := [2]Node{v.live[id], older}; held(dead) {
		v.dead = append(v.dead, dead)
	}
	delete(v.live, id)
}
