// Functional arrays, by rerooting.
//
// The versions of an array form a tree, as environments do. The root owns the
// elements, and any other version says how it differs from the next one toward
// the root. This is envtree's reroot with an index for a variable. Sharing the
// code would need a symbol for each element, or an indirection in every binding.

package machine

import "lisp15/internal/core"

type version struct {
	elements []Value // shared by all versions, and right for the root
	parent   *version
	index    int64
	value    Value
}

func (*version) String() string { return "#<farray>" }

func functionalArrays() chapter {
	return chapter{additions: []subr{
		binary("FARRAY", func(m *Machine, size, initial Value) Value {
			elements, _ := m.allocate(size)
			for i := range elements {
				elements[i] = initial
			}
			m.spend(len(elements))
			return core.Object(&version{elements: elements})
		}).storing(1),
		binary("FGET", func(m *Machine, a, i Value) Value {
			root, index := m.element(a, i)
			return root.elements[index]
		}),
		subr{name: "FSET", min: 3, max: 3, fn: func(m *Machine, args []Value) Value {
			old, index := m.element(args[0], args[1])
			root := &version{elements: old.elements}
			old.parent, old.index, old.value = root, index, old.elements[index]
			root.elements[index] = args[2]
			return core.Object(root)
		}}.storing(2),
	}}
}

// element checks an array and an index, and makes that version the root.
func (m *Machine) element(a, i Value) (*version, int64) {
	v, ok := a.Host().(*version)
	if !ok {
		panic(errorf("", "%s: %s is not a functional array", m.caller(), brief(a)))
	}
	index := m.index(i, int64(len(v.elements)))
	m.patience -= v.reroot()
	return v, index
}

func (v *version) reroot() (links int) {
	var root *version
	for p := v; p != nil; {
		p.parent, root, p = root, p, p.parent
	}
	for p := root; p.parent != nil; p = p.parent {
		p.index = p.parent.index
		p.value, p.elements[p.index] = p.elements[p.index], p.parent.value
		links++
	}
	v.value = core.Nil
	return links
}
