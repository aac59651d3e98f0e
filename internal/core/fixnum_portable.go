//go:build !(((amd64 || arm64) && (linux || darwin || windows || freebsd)) || wasm) || purego

// Small integers boxed like any other, for systems where fixnum.go is not known to be safe.

package core

func (v Value) boxed() bool { return v.p != nil }

// tag is negative if v is a fixnum.
func (v Value) tag() int64 { return ^(v.fixnum() ^ v.fixnum()<<1) }

// fixnum returns v's value, or for anything else a number for which IsFixnum does not hold.
func (v Value) fixnum() int64 {
	if v.Kind() != KindInteger {
		return -1 << 63
	}
	return As[word](v).n
}

// Fixnum returns the integer n, for which IsFixnum must hold.
func Fixnum(n int64) Value { return newWord(KindInteger, n) }
