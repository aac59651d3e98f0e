// The array feature (the manual's section 4.4), and functional arrays.
//
// The versions of a functional array form a tree, as environments do. The root owns the
// elements, and any other version says how it differs from the next one toward
// the root. This is envtree's reroot with an index for a variable. Sharing the
// code would need a symbol for each element, or an indirection in every binding.

package lib

import (
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/machine"
)

func arrays() chapter {
	return chapter{name: "arrays",
		manual: []*builtin{machine.Unary("ARRAY", declareArrays)},
		additions: []*builtin{
			machine.Binary("FARRAY", farray).Storing(1),
			machine.Binary("FGET", func(c *call, a, i value) value {
				_, elements, index := element(c, a, i)
				return elements[index]
			}),
			{Name: "FSET", Min: 3, Max: 3, Lazy: 4, Fn: fset},
		},
	}
}

// elements is the storage of an array.
type elements []value

func (elements) String() string { return "#<elements>" }

// Hold implements core.Holder.
func (e elements) Hold(t *core.Tracer) { t.Add(e...) }

// Save implements core.Saver.
func (e elements) Save() (restore func()) {
	saved := slices.Clone(e)
	return func() { copy(e, saved) }
}

// allocate returns the elements of an array with the given dimensions, all NIL.
func allocate(c *call, dimensions ...value) (all elements, sizes []int64) {
	total := 1.0
	for _, d := range dimensions {
		size := Clamped(c, d)
		if size < 0 {
			panic(machine.Errorf("I1", "%s: the size %s is negative", c.Name(), machine.Brief(d)))
		}
		sizes, total = append(sizes, size), total*float64(size)
	}
	return ArrayElements(c, total), sizes
}

// ArrayElements returns the elements for an array of any dialect, all NIL, if there is room for so many.
func ArrayElements(c *machine.Call, total float64) []core.Value {
	if total >= 1<<31 || !c.Fits(8*int64(total)) {
		panic(machine.Errorf("I1", "not enough room for an array of %.4g elements: %s", total, c.MemoryLimit()))
	}
	c.Spend(int(total) / 8)
	return make([]core.Value, int64(total))
}

func index(c *call, x value, size int64) int64 {
	i := Clamped(c, x)
	if i < 0 || i >= size {
		panic(machine.Errorf("", "%s: the index %s is not from 0 to %d", c.Name(), machine.Brief(x), size-1))
	}
	return i
}

func declareArrays(c *call, declarations value) value {
	var names core.Builder
	for _, d := range c.Elements(c.Settle(declarations), "the argument of ARRAY") {
		parts := c.Elements(d, "an array declaration")
		if len(parts) < 2 || !parts[0].IsSymbol() || !parts[1].IsCons() {
			panic(machine.Errorf("", "ARRAY: expected (name (size ...) LIST), not %s", machine.Brief(d)))
		}
		redefine(c, parts[0].Symbol(), "SUBR", c.Heap().Object(newArray(c, parts[0].Symbol().Name, parts[1])))
		names.Add(c.Heap(), parts[0])
	}
	return names.End(core.Nil)
}

// newArray returns the function that is an array: (A i j) reads it, and (A (QUOTE SET) x i j) writes.
func newArray(c *call, name string, dimensions value) *builtin {
	all, sizes := allocate(c, c.Elements(dimensions, "the sizes of an array")...)
	state := c.Heap().Object(all)
	return &builtin{Name: name, Max: machine.Many, Lazy: everyArgument - 1, State: state, Fn: func(c *call, args []value) value {
		indices, takes := args, len(sizes)
		setting := len(args) > 0 && args[0].Is("SET")
		if setting {
			indices, takes = args[min(2, len(args)):], takes+2
		}
		if len(args) != takes {
			panic(machine.WrongCount(name, takes, takes, len(args)))
		}
		var at int64
		for i, size := range sizes {
			n, ok := indices[i].Fixnum()
			if !ok || uint64(n) >= uint64(size) {
				n = index(c, c.Force(indices[i]), size)
			}
			at = at*size + n
		}
		if setting {
			c.Heap().Changing(state)
			all[at] = args[1]
		}
		return all[at]
	}}
}

// version is a functional array.
type version struct {
	shared value // an object for the elements, which are right for the root
	parent value // an object for the next version toward the root, or NIL
	index  int64
	value  value
}

// sharedElements needs no restoring, since no version ever changes.
type sharedElements struct{ elements }

func (sharedElements) Save() (restore func()) { return func() {} }

func (*version) String() string { return "#<farray>" }

// Hold implements core.Holder.
func (v *version) Hold(t *core.Tracer) { t.Add(v.shared, v.parent, v.value) }

func versionOf(v value) *version {
	version, _ := v.Host().(*version)
	return version
}

func farray(c *call, size, initial value) value {
	all, _ := allocate(c, size)
	for i := range all {
		all[i] = initial
	}
	return c.Heap().Object(&version{shared: c.Heap().Object(sharedElements{all})})
}

func fset(c *call, args []value) value {
	old, all, index := element(c, args[0], args[1])
	old.parent, old.index, old.value = c.Heap().Object(&version{shared: old.shared}), index, all[index]
	all[index] = args[2]
	c.Fits(100)
	return old.parent
}

// element checks an array and an index, and makes that version the root.
func element(c *call, a, i value) (root *version, all elements, at int64) {
	root = versionOf(a)
	if root == nil {
		panic(machine.Errorf("", "%s: %s is not a functional array", c.Name(), machine.Brief(a)))
	}
	all = root.shared.Host().(sharedElements).elements
	at = index(c, i, int64(len(all)))
	c.Heap().Changing(root.shared)
	c.Spend(reroot(a, all))
	return root, all, at
}

func reroot(a value, all elements) (links int) {
	var reversed value
	for p := a; !p.IsNil(); {
		v := versionOf(p)
		v.parent, reversed, p = reversed, p, v.parent
	}
	for p := versionOf(reversed); !p.parent.IsNil(); p = versionOf(p.parent) {
		next := versionOf(p.parent)
		p.index = next.index
		p.value, all[p.index] = all[p.index], next.value
		links++
	}
	versionOf(a).value = core.Nil
	return links
}
