//go:build (amd64 || arm64) && (linux || darwin || windows || freebsd) && !purego

// Small integers as addresses that no memory has.
//
// Boxing each intermediate integer would cost an allocation. On these systems
// no address lies between 2⁶² and 3·2⁶², and Go's collector ignores a pointer
// that is outside its heap, so that range can hold the 63-bit integers.
// fixnum_portable.go does without the trick.

package core

import "unsafe"

const fixnumZero = 1 << 63

func (v Value) boxed() bool { return uintptr(v.p)-1 < 1<<62-1 }

// Fixnum returns v's value if it is an integer for which IsFixnum holds.
func (v Value) Fixnum() (int64, bool) {
	n := int64(uintptr(v.p) ^ fixnumZero)
	return n, IsFixnum(n)
}

// Fixnum returns the integer n, for which IsFixnum must hold.
func Fixnum(n int64) Value {
	return Value{unsafe.Add(nil, n^-fixnumZero)}
}
