// Watching a reroot, one step at a time.

package envtree

import "lisp15/internal/core"

// watcher is the function that Watch was given, or nil.
type watcher func(changed *Node, fromCell core.Value)

func (w watcher) saw(changed *Node, fromCell core.Value) {
	if w != nil {
		w(changed, fromCell)
	}
}

// Watch has see called each time that a reroot changes a node. In the first pass the node's link has just been turned,
// and fromCell is NIL. In the second, fromCell is the binding that the node has just taken from a value cell.
// The tree is then in no state to be used, so see may call only Toward, Alist and Watch.
func (t *Tree) Watch(see func(changed *Node, fromCell core.Value)) { t.watch = see }
