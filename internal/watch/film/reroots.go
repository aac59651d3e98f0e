// The steps of a reroot. They are what the reroot of envtree/baker.go did, in the order that it did them.

package film

import (
	"slices"

	"lisp15/envtree"
	"lisp15/internal/core"
)

// change is what one step of a reroot has done to the link between two environments, which are given by their a-lists.
type change struct {
	from, toward core.Value
	exchanged    bool // The step is in the second pass. In the first, the link has only been turned.
}

// Follow gives the film the tree of the machine whose events it will get. It must be called before Play or Report.
func (f *Film) Follow(tree *envtree.Tree) {
	f.tree = tree
	tree.Watch(func(changed *envtree.Node, fromCell core.Value) {
		if f.Cut != "" {
			tree.Watch(nil)
		} else if toward, _ := changed.Toward(); toward != nil { // The new root loses its link, and gets none.
			f.changes = append(f.changes, change{changed.Alist(), toward.Alist(), !fromCell.IsNil()})
		}
	})
}

// addReroots adds the steps of the reroots that have been made since it was last called.
// A reroot turns all its links, and then exchanges all their bindings. If it has only one link, that is one step.
func (f *Film) addReroots(cause step) {
	for len(f.changes) > 0 {
		links := slices.IndexFunc(f.changes, func(c change) bool { return c.exchanged })
		turns, exchanges := f.changes[:links], f.changes[links:2*links]
		f.changes = f.changes[2*links:]
		if links == 1 {
			f.addPass("carry", exchanges, cause)
			continue
		}
		f.addPass("turn", turns, cause)
		f.addPass("exchange", exchanges, cause)
	}
}

func (f *Film) addPass(kind string, changes []change, s step) {
	s.Kind = kind
	s.Links = len(changes)
	for i, c := range changes {
		s.Link = i + 1
		s.Parent = f.alists[c.from]
		s.Env = f.alists[c.toward]
		f.Steps = append(f.Steps, s)
	}
}

// withWholeReroots drops a reroot that the end of the steps has cut short, since it leaves the tree wrong.
func withWholeReroots(steps []step) []step {
	switch last := steps[len(steps)-1]; {
	case last.Kind == "turn":
		return steps[:len(steps)-last.Link]
	case last.Kind == "exchange" && last.Link < last.Links:
		return steps[:len(steps)-last.Link-last.Links]
	}
	return steps
}
