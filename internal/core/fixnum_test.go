package core

import (
	"runtime"
	"runtime/debug"
	"testing"
)

// The low 32 bits of these integers are the addresses of real cells, live and dead, or are nearly nothing. A collector
// that took one for a pointer would move it with a stack, complain of it, or keep what it seemed to point to.
func TestIntegersSurviveCollection(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(1)) // so that many stores meet the write barrier
	var numbers []int64
	var list Value
	var descend func(depth int, n int64) bool
	descend = func(depth int, n int64) bool {
		v := Integer(n)
		if depth == 0 {
			runtime.GC()
		}
		deeper := depth == 0 || descend(depth-1, n)
		got, _ := v.Int64()
		return deeper && got == n
	}
	for i := range 20_000 {
		address := int64(uintptr(Cons(Nil, Nil).p))
		for _, n := range []int64{int64(i), -int64(i), address, address - 1<<62, address + 1<<32, 1<<62 - 1 - int64(i)} {
			numbers, list = append(numbers, n), Cons(Integer(n), list)
		}
		if i%5000 == 0 && !descend(i/20, address) {
			t.Fatal("an integer on the stack has changed")
		}
	}
	runtime.GC()
	for i := len(numbers) - 1; i >= 0; i, list = i-1, list.Cdr() {
		if got, ok := list.Car().Int64(); !ok || got != numbers[i] {
			t.Fatalf("%d has become %d", numbers[i], got)
		}
	}
}
