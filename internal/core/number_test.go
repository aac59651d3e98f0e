package core

import (
	"math/big"
	"testing"
)

// edges returns the integers on each side of every change of representation.
func edges() (all []*big.Int) {
	for _, bits := range []uint{0, 1, 31, 32, 62, 63, 64, 128, 320, 384} {
		for step := range int64(3) {
			n := new(big.Int).Lsh(big.NewInt(1), bits)
			n.Add(n, big.NewInt(step-1))
			all = append(all, n, new(big.Int).Neg(n))
		}
	}
	return all
}

func TestArithmeticAgreesWithMathBigAtTheEdges(t *testing.T) {
	h := NewHeap()
	for _, x := range edges() {
		for _, y := range edges() {
			a, b, want := Bignum(x), Bignum(y), new(big.Int).Mul(x, y)
			if got := h.Compute((*big.Int).Mul, a, b); got.Big().Cmp(want) != 0 || got.Kind() != Bignum(want).Kind() {
				t.Errorf("Compute: %v × %v gives %v, of kind %d", x, y, got.Big(), got.Kind())
			}
			if Eq(a, b) != (x.Cmp(y) == 0) {
				t.Errorf("Eq of %v and %v is %v", x, y, Eq(a, b))
			}
			if !y.IsInt64() {
				continue
			}
			if got, ok := h.Scale(a, y.Int64()); ok && got.Big().Cmp(want) != 0 {
				t.Errorf("Scale: %v × %v gives %v", x, y, got.Big())
			}
			if got, fits := Multiply(x.Int64(), y.Int64()); x.IsInt64() && (fits != want.IsInt64() || fits && got != want.Int64()) {
				t.Errorf("Multiply: %v × %v gives %d, %v", x, y, got, fits)
			}
		}
	}
}

func TestALogicalWordHasASignAndAMagnitude(t *testing.T) {
	for n, word := range map[int64]int64{0: 0, 5: 5, -5: SignBit | 5, SignBit - 1: SignBit - 1, 1 - SignBit: WordMask} {
		if back, _ := Octal(word).Int64(); Integer(n).Bits() != word || back != n {
			t.Errorf("%d is the word %o, and the word %o is %d", n, Integer(n).Bits(), word, back)
		}
	}
}
