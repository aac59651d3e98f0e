// The array feature (the manual's section 4.4).

package machine

import "lisp15/internal/core"

func arrays() chapter {
	return chapter{manual: []subr{unary("ARRAY", func(m *Machine, declarations Value) Value {
		var names builder
		for _, d := range m.elements(m.settle(declarations), "the argument of ARRAY") {
			parts := m.elements(d, "an array declaration")
			if len(parts) < 2 || !parts[0].IsSymbol() || !parts[1].IsCons() {
				panic(errorf("", "ARRAY: expected (name (size ...) LIST), not %s", brief(d)))
			}
			m.redefine(parts[0], m.subr, core.Object(m.newArray(parts[0].Symbol().Name, parts[1])))
			names.add(m, parts[0])
		}
		return names.head
	})}}
}

// allocate returns the elements of an array with the given dimensions, all NIL.
func (m *Machine) allocate(dimensions ...Value) (elements []Value, sizes []int64) {
	total := 1.0
	for _, d := range dimensions {
		size := m.clamped(d)
		if size < 0 {
			panic(errorf("I1", "%s: the size %s is negative", m.caller(), brief(d)))
		}
		sizes, total = append(sizes, size), total*float64(size)
	}
	if 8*total > float64(m.MaxMemory) || total > 1000 && !m.fits(8*int64(total)) {
		panic(errorf("I1", "not enough room for an array of %.4g elements: the limit is %d MiB (--max-memory)", total, m.MaxMemory>>20))
	}
	return make([]Value, int64(total)), sizes
}

func (m *Machine) index(x Value, size int64) int64 {
	i := m.clamped(x)
	if i < 0 || i >= size {
		panic(errorf("", "%s: the index %s is not from 0 to %d", m.caller(), brief(x), size-1))
	}
	return i
}

// newArray returns the function that is an array: (A i j) reads it, and (A (QUOTE SET) x i j) writes.
func (m *Machine) newArray(name string, dimensions Value) *subr {
	elements, sizes := m.allocate(m.elements(dimensions, "the sizes of an array")...)
	return &subr{name: name, max: many, lazy: ^uint64(1), array: elements, fn: func(m *Machine, args []Value) Value {
		indices, takes := args, len(sizes)
		setting := len(args) > 0 && args[0].Is("SET")
		if setting {
			indices, takes = args[min(2, len(args)):], takes+2
		}
		if len(args) != takes {
			panic(wrongCount(name, takes, takes, len(args)))
		}
		var at int64
		for i, size := range sizes {
			at = at*size + m.index(m.force(indices[i]), size)
		}
		if setting {
			elements[at] = args[1]
		}
		return elements[at]
	}}
}
