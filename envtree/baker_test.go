package envtree

import (
	"fmt"
	"maps"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"lisp15/internal/core"
	"lisp15/internal/testing/seeded"
	"lisp15/vcell"
)

const variables = 4

// move is a random step: what it does, and to which node and variable.
type move struct{ Op, Node, Variable int }

var moves = rapid.SliceOfN(rapid.Custom(func(t *rapid.T) move {
	return move{rapid.IntRange(0, 9).Draw(t, "op"), rapid.IntRange(0, 999).Draw(t, "node"), rapid.IntRange(0, variables-1).Draw(t, "variable")}
}), 20, 80)

// alist is the model: each variable's binding, shared with the environments that it extends.
type alist map[int]*int64

func (a alist) with(v int, value int64) alist {
	extended := maps.Clone(a)
	extended[v] = &value
	return extended
}

// forest is a tree beside its model.
type forest struct {
	cells  []*vcell.Cell
	nodes  []*Node
	models []alist
	values int64
}

func newForest(top *Node) *forest {
	f, heap := &forest{nodes: []*Node{top}, models: []alist{{}}}, core.NewHeap()
	for v := range variables {
		f.cells = append(f.cells, vcell.Of(heap.Intern(fmt.Sprint("V", v))))
		*f.cells[v].Place() = core.Integer(0)
		f.models[0][v] = new(int64)
	}
	return f
}

func (f *forest) do(m move, reroot func(*Node)) {
	i := m.Node % len(f.nodes)
	switch f.values++; {
	case m.Op < 4:
		f.nodes = append(f.nodes, pairlis(new(Node), f.cells[m.Variable], core.Integer(f.values), f.nodes[i]))
		f.models = append(f.models, f.models[i].with(m.Variable, f.values))
	case m.Op < 6:
		binding, _ := assoc(f.cells[m.Variable], f.nodes[i], -1)
		binding.Cell().Cdr, *f.models[i][m.Variable] = core.Integer(f.values), f.values
	default:
		reroot(f.nodes[i])
	}
}

// check compares assoc[v,a] with the model, for every v and every a.
func (f *forest) check() error {
	for i, a := range f.nodes {
		for v, cell := range f.cells {
			binding, _ := assoc(cell, a, -1)
			if got, _ := binding.Cdr().Int64(); got != *f.models[i][v] {
				return fmt.Errorf("assoc[V%d, node %d] = %d, want %d", v, i, got, *f.models[i][v])
			}
		}
	}
	return nil
}

// structure lists every link and value cell.
func (f *forest) structure() (links []string) {
	index := map[*Node]int{nil: -1}
	for i, n := range f.nodes {
		index[n] = i
	}
	show := func(binding core.Value) string {
		if binding.IsNil() {
			return "dummy"
		}
		value, _ := binding.Cdr().Int64()
		return fmt.Sprint(name(binding).Symbol().Name, "=", value)
	}
	for _, n := range f.nodes {
		links = append(links, fmt.Sprint(show(n.binding), " toward ", index[n.parent]))
	}
	for _, cell := range f.cells {
		links = append(links, show(cell.Pair))
	}
	return links
}

func stackless(a *Node) { reroot(a, nil) }

func invariance(steps []move, reroot func(*Node)) error {
	f := newForest(new(Node))
	for _, m := range steps {
		f.do(m, reroot)
		if f.check() != nil {
			return f.check()
		}
	}
	return nil
}

func TestAssocIsInvariant(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		if err := invariance(moves.Draw(t, "moves"), stackless); err != nil {
			t.Fatal(err)
		}
	})
}

// mostlyFails shows that a property can fail.
func mostlyFails(t *testing.T, property func([]move) error) {
	t.Helper()
	failures := 0
	for seed := range 50 {
		if property(moves.Example(seed)) != nil {
			failures++
		}
	}
	if failures < 25 {
		t.Errorf("the fault was noticed in only %d runs of 50", failures)
	}
}

func TestInvarianceFailsWithoutTheExchange(t *testing.T) {
	mostlyFails(t, func(steps []move) error {
		return invariance(steps, func(a *Node) {
			for p := nreverse(a, nil); p.parent != nil; p = p.parent {
				p.binding = p.parent.binding
			}
			a.binding = core.Nil
		})
	})
}

// underSchedule runs a process at each node. One reroots while the others look their variables up,
// which they may do between the two passes if the reroot is not atomic.
func underSchedule(steps []move, atomic bool) (err error) {
	f := newForest(new(Node))
	for _, m := range steps {
		f.do(m, func(a *Node) {
			old := nreverse(a, nil)
			if !atomic && old != a && err == nil {
				old.binding = a.binding // anything but the dummy, which assoc cannot read
				err = f.check()
			}
			nreverse(old, nil)
			stackless(a)
		})
		if err == nil {
			err = f.check()
		}
	}
	return err
}

func TestASwitchInsideARerootBreaksInvariance(t *testing.T) {
	for seed := range 50 {
		if err := underSchedule(moves.Example(seed), true); err != nil {
			t.Fatal("with atomic reroots: ", err)
		}
	}
	mostlyFails(t, func(steps []move) error { return underSchedule(steps, false) })
}

func TestRerootingAwayAndBackRestoresTheStructure(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		f := newForest(new(Node))
		for _, m := range moves.Draw(t, "moves") {
			f.do(m, stackless)
		}
		root := f.nodes[0]
		for root.parent != nil {
			root = root.parent
		}
		before := f.structure()
		stackless(rapid.SampledFrom(f.nodes).Draw(t, "away"))
		stackless(root)
		if diff := cmp.Diff(before, f.structure()); diff != "" {
			t.Fatal(diff)
		}
	})
}

// recursive is reroot and onestep of Fig. 2.
func recursive(a *Node) {
	if old := a.parent; old != nil {
		recursive(old)
		a.parent, old.parent = nil, a
		a.binding, old.binding = old.binding, a.binding
		old.binding = vcell.Of(name(old.binding)).Exchange(old.binding)
	}
}

func TestStacklessRerootAgreesWithRecursive(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		fig4, fig2 := newForest(new(Node)), newForest(new(Node))
		for _, m := range moves.Draw(t, "moves") {
			fig4.do(m, stackless)
			fig2.do(m, recursive)
		}
		if diff := cmp.Diff(fig2.structure(), fig4.structure()); diff != "" {
			t.Fatal(diff)
		}
	})
}

func TestRerootingALongPathAllocatesNothing(t *testing.T) {
	links := 100_000
	if seeded.Thorough() && !testing.Short() {
		links = 10_000_000
	}
	f := newForest(new(Node))
	a := f.nodes[0]
	for i := range links {
		a = pairlis(new(Node), f.cells[0], core.Integer(int64(i+1)), a)
	}
	reversed := 0
	if allocations := testing.AllocsPerRun(1, func() { reversed = reroot(f.nodes[0], nil) + reroot(a, nil) }); allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
	if got, _ := f.cells[0].Pair.Cdr().Int64(); reversed != 2*links || got != int64(links) {
		t.Errorf("reversed %d links and left %d in the cell", reversed, got)
	}
	if err := f.check(); err != nil {
		t.Error(err)
	}
}
