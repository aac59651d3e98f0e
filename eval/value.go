// Lisp values as Go sees them.

package eval

import (
	"fmt"
	"math"
	"math/big"

	"lisp15/internal/core"
	"lisp15/sexpr"
)

// Value is an S-expression. The zero Value is NIL.
type Value struct{ v core.Value }

// Int returns a fixed-point number.
func Int(n int64) Value { return Value{core.Integer(n)} }

// BigInt returns a fixed-point number.
func BigInt(n *big.Int) Value { return Value{core.Bignum(new(big.Int).Set(n))} }

// Float returns a floating-point number. LISP 1.5 has no infinities and no NaN: those give NIL.
func Float(x float64) Value {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return Value{}
	}
	return Value{core.Float(x)}
}

// Cons returns a new pair.
func Cons(car, cdr Value) Value { return Value{core.Cons(car.v, cdr.v)} }

// List returns a new list.
func List(items ...Value) Value { return Value{core.List(inner(items)...)} }

// Opaque returns an atom that carries x through a Lisp program, which can keep it and compare it with EQ, but not look into it.
func Opaque(x any) Value { return Value{core.Constant(&opaque{x})} }

type opaque struct{ x any }

func (o *opaque) String() string { return fmt.Sprintf("#<%T>", o.x) }

// Opaque returns what v carries, if it is from [Opaque].
func (v Value) Opaque() (any, bool) {
	if o, ok := v.v.Host().(*opaque); ok {
		return o.x, true
	}
	return nil, false
}

// IsNil reports whether v is NIL, the empty list and falsehood.
func (v Value) IsNil() bool { return v.v.IsNil() }

// Int returns v if it is a fixed-point number that fits in 64 bits.
func (v Value) Int() (int64, bool) { return v.v.Int64() }

// BigInt returns v if it is a fixed-point number.
func (v Value) BigInt() (*big.Int, bool) {
	if !v.v.IsInteger() {
		return nil, false
	}
	return new(big.Int).Set(v.v.Big()), true
}

// Float returns the nearest float to v if it is any kind of number.
func (v Value) Float() (float64, bool) {
	if !v.v.IsNumber() {
		return 0, false
	}
	return v.v.Float64(), true
}

// Name returns the print name of v if it is an atomic symbol.
func (v Value) Name() (string, bool) {
	if v.v.Kind() != core.KindSymbol {
		return "", false
	}
	return sexpr.Text(v.v), true
}

// Pair returns the halves of v if it is not an atom.
func (v Value) Pair() (car, cdr Value, ok bool) {
	if !v.v.IsCons() {
		return Value{}, Value{}, false
	}
	return Value{v.v.Car()}, Value{v.v.Cdr()}, true
}

// List returns the elements of v if it is a list that ends in NIL.
func (v Value) List() ([]Value, bool) {
	items, proper := core.Elements(v.v)
	if !proper {
		return nil, false
	}
	return outer(items), true
}

// String returns v as PRINT shows it, cut short with ... after 64 MiB.
func (v Value) String() string { return sexpr.String(v.v, longestText) }

const longestText = 64 << 20

func inner(values []Value) []core.Value {
	converted := make([]core.Value, len(values))
	for i, v := range values {
		converted[i] = v.v
	}
	return converted
}

func outer(values []core.Value) []Value {
	converted := make([]Value, len(values))
	for i, v := range values {
		converted[i] = Value{v}
	}
	return converted
}
