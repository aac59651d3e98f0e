package envtree

import (
	"testing"

	"pgregory.net/rapid"

	"lisp15/internal/core"
	"lisp15/internal/testing/seeded"
)

var modes = []Mode{Auto, Casual, Continuous, Deep}

// modelProcess is the a-list of each call in progress, the innermost last.
type modelProcess struct {
	path   Path
	marks  []Mark
	alists []alist
}

// Three processes call, return, capture, enter closures, assign, reroot and take turns at random.
func TestEveryProcessSeesItsOwnEnvironment(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		tree := New(rapid.SampledFrom(modes).Draw(t, "mode"))
		f := newForest(tree.Top())
		var processes [3]modelProcess
		for i := range processes {
			processes[i] = modelProcess{path: PathAt(tree.Top()), alists: f.models[:1:1]}
		}
		p := &processes[0]
		for _, m := range moves.Draw(t, "moves") {
			f.values++
			here, cell := p.alists[len(p.alists)-1], f.cells[m.Variable]
			switch m.Op {
			case 0, 1, 2:
				p.marks, p.alists = append(p.marks, tree.Mark()), append(p.alists, here.with(m.Variable, f.values))
				for range 1 + m.Node%2*fewPending { // all but the last are hidden
					tree.MakeRoom(1)
					tree.Bind(cell, core.Integer(f.values))
				}
			case 3:
				if n := len(p.marks); n > 0 {
					n = max(n-1-m.Node%3, 0)
					tree.Unbind(p.marks[n])
					p.marks, p.alists = p.marks[:n], p.alists[:n+1]
				}
			case 4:
				f.nodes, f.models = append(f.nodes, tree.Capture()), append(f.models, here)
			case 5:
				p.marks, p.alists = append(p.marks, tree.Mark()), append(p.alists, f.models[m.Node%len(f.nodes)])
				tree.Enter(f.nodes[m.Node%len(f.nodes)])
			case 6:
				place, _, _ := tree.Assoc(cell)
				*place, *here[m.Variable] = core.Integer(f.values), f.values
			case 7:
				tree.Shallow()
				if tree.Mode() != Deep && tree.Distance() != 0 {
					t.Fatalf("distance %d after Shallow", tree.Distance())
				}
			case 8:
				if m.Node%4 == 0 {
					tree.SetMode(modes[m.Variable%len(modes)])
					break
				}
				fallthrough
			default:
				if next := &processes[m.Node%len(processes)]; next != p {
					p.path, p = tree.Switch(next.path), next
				}
			}
			for v, cell := range f.cells[:max(m.Node%(2*variables)-variables+1, 0)] { // not always, since searching moves the root
				place, _, _ := tree.Assoc(cell)
				if got, _ := place.Int64(); got != *p.alists[len(p.alists)-1][v] {
					t.Fatalf("V%d is %d, want %d", v, got, *p.alists[len(p.alists)-1][v])
				}
			}
			if err := checkRules(tree, f); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func TestAnUncapturedBindingAllocatesNothing(t *testing.T) {
	for _, mode := range modes {
		tree := New(mode)
		cell, value := newForest(tree.Top()).cells[0], core.Integer(1)
		tree.MakeRoom(1)
		if n := testing.AllocsPerRun(100, func() { tree.Bind(cell, value); tree.Assoc(cell); tree.Unbind(0) }); n > 0 {
			t.Errorf("%v: %v allocations", mode, n)
		}
	}
}

func TestAutoRentsBeforeItBuys(t *testing.T) {
	const distance = 1000
	tree := New(Auto)
	f := newForest(tree.Top())
	a := tree.Top()
	for range distance {
		a = pairlis(new(Node), f.cells[0], core.Nil, a)
	}
	tree.Enter(a)
	tree.Assoc(f.cells[1])
	if tree.Distance() != distance {
		t.Fatal("one search moved the root")
	}
	for range 100 {
		tree.Assoc(f.cells[1])
	}
	if s := tree.Stats(); s.Reversed != distance || s.Searched < movePrice*distance || s.Searched > 2*movePrice*distance {
		t.Errorf("searched %d links and reversed %d", s.Searched, s.Reversed)
	}
}

// The caller's bindings may be pending or have nodes, and may have been made inside another closure.
func TestAClosureCostsTheSameFromAnyDepth(t *testing.T) {
	const depth, calls = 1000, 100
	for _, way := range []string{"pending", "captured", "nested"} {
		tree := New(Auto)
		f := newForest(tree.Top())
		bind := func(v, value int) {
			tree.MakeRoom(1)
			tree.Bind(f.cells[v], core.Integer(int64(value)))
		}
		bind(0, 7)
		closure := tree.Capture()
		if way == "nested" {
			bind(1, 1)
			tree.Enter(tree.Top())
		}
		for i := range depth {
			bind(i%variables, i)
			if way == "captured" {
				tree.Capture()
			}
		}
		mark, before, wanted := tree.Mark(), tree.Stats(), []core.Value{core.Integer(7), core.Integer(1), core.Integer(0)}
		allocations := testing.AllocsPerRun(calls, func() {
			tree.Enter(closure)
			tree.MakeRoom(1)
			tree.Bind(f.cells[1], wanted[1])
			for v, want := range wanted { // free, its own, and at top level
				if place, _, _ := tree.Assoc(f.cells[v]); !core.Eq(*place, want) {
					t.Fatalf("%s: V%d is wrong", way, v)
				}
			}
			tree.Unbind(mark)
		})
		after := tree.Stats()
		if work := after.Searched + after.Reversed - before.Searched - before.Reversed; work > 10*calls || allocations > 0 {
			t.Errorf("%s: %d links in %d calls, and %v allocations in each", way, work, calls, allocations)
		}
	}
}
