package core

import (
	"runtime"
	"testing"
)

type held []Value

func (h held) Hold(t *Tracer) { t.Add(h...) }

// A census is taken when memory is short, so it must need little of its own.
func TestACensusCountsEachCellOnceInLittleRoom(t *testing.T) {
	const n = 100_000
	h := NewHeap()
	atom, empty := h.Intern("A"), int64(0)
	for _, shape := range []struct {
		name  string
		grow  func(Value) Value
		bytes int64
		room  uint64 // a part of those bytes
	}{
		{"nothing", func(v Value) Value { return v }, 0, 1},
		{"atoms", func(v Value) Value { return Cons(atom, v) }, cellBytes, 100},
		{"floats", func(v Value) Value { return Cons(Float(1), v) }, cellBytes + 16, 100},
		{"sharing", func(v Value) Value { return Cons(v, v) }, cellBytes, 100},
		{"lists", func(v Value) Value { return Cons(List(atom), v) }, 2 * cellBytes, 100},
		{"leaning left", func(v Value) Value { return Cons(v, List(atom)) }, 2 * cellBytes, 5},
	} {
		var v Value
		for range n {
			v = shape.grow(v)
		}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		bytes := h.Census(held{v})
		runtime.ReadMemStats(&after)
		if v.IsNil() {
			empty = bytes
		} else if taken := after.TotalAlloc - before.TotalAlloc; bytes-empty != n*shape.bytes || taken > uint64(bytes)/shape.room || h.Census(held{v}) != bytes {
			t.Errorf("%s: counted %d bytes, want %d; and took %d", shape.name, bytes-empty, n*shape.bytes, taken)
		}
	}
}
