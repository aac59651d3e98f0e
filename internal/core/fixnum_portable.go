//go:build !((amd64 || arm64) && (linux || darwin || windows || freebsd)) || purego

// Small integers boxed like any other, for systems where fixnum.go is not known to be safe.

package core

func (v Value) boxed() bool { return v.p != nil }

// Fixnum returns v's value if it is an integer for which IsFixnum holds.
func (v Value) Fixnum() (int64, bool) {
	if v.Kind() != KindInteger {
		return 0, false
	}
	n := As[word](v).n
	return n, IsFixnum(n)
}

// Fixnum returns the integer n, for which IsFixnum must hold.
func Fixnum(n int64) Value { return newWord(KindInteger, n) }
