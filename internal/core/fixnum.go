//go:build (((amd64 || arm64) && (linux || darwin || windows || freebsd)) || wasm) && !purego

// Small integers as addresses that no memory has.
//
// Boxing each intermediate integer would cost an allocation. On these systems
// no address lies between 2⁶² and 3·2⁶², and Go's collector ignores a pointer
// that is outside its heap, so that range can hold the 63-bit integers.
// WebAssembly has 32 bits of memory, but Go's pointers there have 64, and the
// runtime's spanOf and heapArenaOf check all of them against its table of arenas.
// fixnum_portable.go does without the trick.

package core

import "unsafe"

const fixnumZero = 1 << 63

func (v Value) boxed() bool { return (uintptr(v.p)-1)>>61 == 0 }

// tag is negative if v is a fixnum.
func (v Value) tag() int64 { return int64(uintptr(v.p) ^ uintptr(v.p)<<1) }

// fixnum returns v's value, or for anything else a number for which IsFixnum does not hold.
func (v Value) fixnum() int64 { return int64(uintptr(v.p) ^ fixnumZero) }

// Fixnum returns the integer n, for which IsFixnum must hold.
func Fixnum(n int64) Value {
	return Value{unsafe.Add(nil, n^-fixnumZero)}
}
