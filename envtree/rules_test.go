package envtree

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"lisp15/internal/core"
	"lisp15/vcell"
)

// checkRules checks the five rules in the comment on Tree.
func checkRules(t *Tree, f *forest) error {
	var runs []run
	for i := range t.steps[:t.floor] {
		switch {
		case !t.steps[i].isPending():
		case i > 0 && t.steps[i-1].isPending():
			runs[len(runs)-1].end++
		default:
			runs = append(runs, run{i, i + 1})
		}
	}
	if t.floor > 0 && t.steps[t.floor-1].isPending() || slices.ContainsFunc(t.active(), func(s step) bool { return !s.isPending() }) {
		return errors.New("rule 1: floor is not where the active run starts")
	}
	if !slices.EqualFunc(t.waiting, runs, func(start int, r run) bool { return start == r.start }) {
		return fmt.Errorf("rule 2: waiting is %v, but the runs are %v", t.waiting, runs)
	}
	if err := f.check(); err != nil {
		return fmt.Errorf("rule 3: %w", err)
	}

	var covering []step
	extended := t.Root()
	switch {
	case t.behind != run{} && (t.carrying || !slices.Contains(runs, t.behind)):
		return fmt.Errorf("rule 4: behind is %v, carrying is %v, and the waiting runs are %v", t.behind, t.carrying, runs)
	case t.behind != run{}:
		covering, extended = t.steps[t.behind.start:t.behind.end], t.steps[t.behind.end].node()
	case t.carrying:
		covering, extended = t.active(), t.base
	}
	if extended.parent != nil {
		return errors.New("rule 4: the run that covers the cells does not extend the root")
	}
	for _, cell := range f.cells {
		bound := slices.ContainsFunc(covering, func(s step) bool { return s.cell == cell })
		if covered := cell.Current != core.Indirect(); covered != bound {
			return fmt.Errorf("rule 4: whether %s is covered should be %v", cell.Symbol().Name, bound)
		}
	}

	if t.mode == Continuous && !t.carrying || t.mode != Auto && t.behind.len() > 0 ||
		(t.mode == Casual || t.mode == Deep) && t.carrying || t.mode == Deep && t.top.parent != nil {
		return fmt.Errorf("rule 5: the root is in the wrong place for %v mode", t.mode)
	}
	return nil
}

// The tree is the one in the picture on Tree.
func TestEachRuleCanFail(t *testing.T) {
	for rule, spoil := range map[string]func(*Tree, []*vcell.Cell){
		"":       func(*Tree, []*vcell.Cell) {},
		"rule 1": func(tree *Tree, _ []*vcell.Cell) { tree.floor-- },
		"rule 2": func(tree *Tree, _ []*vcell.Cell) { tree.waiting[0]++ },
		"rule 3": func(_ *Tree, cells []*vcell.Cell) { cells[0].Pair.Cell().Cdr = cells[0].Current },
		"rule 4": func(tree *Tree, _ []*vcell.Cell) { tree.behind = run{} },
		"rule 5": func(tree *Tree, _ []*vcell.Cell) { tree.mode = Continuous },
	} {
		tree := New(Auto)
		f := newForest(tree.Top())
		tree.MakeRoom(4)
		tree.Bind(f.cells[0], core.Integer(1))
		tree.Bind(f.cells[1], core.Integer(2))
		tree.Enter(pairlis(new(Node), f.cells[3], core.Integer(3), tree.Top()))
		tree.Bind(f.cells[2], core.Integer(4))
		spoil(tree, f.cells)
		found := ""
		if err := checkRules(tree, f); err != nil {
			found, _, _ = strings.Cut(err.Error(), ":")
		}
		if found != rule {
			t.Errorf("broke %q, and the check found %q", rule, found)
		}
	}
}
