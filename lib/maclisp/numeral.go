// How numbers are spelled.

package maclisp

import (
	"errors"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"lisp15/internal/core"
	"lisp15/internal/machine"
)

// maxDigits bounds the length of a numeral and its scale, because converting a numeral takes more than linear time.
const maxDigits = 100_000

var (
	flonumSyntax = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[-+]?(\d*\.\d+(E[-+]?\d+)?|\d+\.E[-+]?\d+)$`) })
	// scaledSyntax matches 3^4, which is 3 followed by four zeros, and 3_4, which is 3 shifted left by four bits.
	scaledSyntax = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^([-+]?\d+(\.?))([_^])(\+?\d+\.?)$`) })
)

// numeral returns the number that token spells, or NIL if it spells none.
func numeral(token string, base int) (value, error) {
	switch {
	case token == "" || !isDigit(rune(token[0])) && !strings.ContainsRune("+-.", rune(token[0])) && base <= 10:
		return core.Nil, nil
	case len(token) > maxDigits:
		return core.Nil, errors.New("this number has too many digits")
	}
	if n := fixedNumeral(token, base); n != nil {
		return core.Bignum(n), nil
	}
	if strings.Contains(token, ".") && flonumSyntax().MatchString(token) {
		x, err := strconv.ParseFloat(token, 64)
		if err != nil {
			return core.Nil, errors.New(token + " is too large for a flonum")
		}
		return core.Float(x), nil
	}
	if !strings.ContainsAny(token, "_^") {
		return core.Nil, nil
	}
	parts := scaledSyntax().FindStringSubmatch(token)
	if parts == nil {
		return core.Nil, nil
	}
	n := fixedNumeral(parts[1], base)
	isDecimal := parts[2] != ""
	isShift := parts[3] == "_"
	scale := fixedNumeral(parts[4], base)
	factor := int64(base)
	if isShift {
		factor = 2
	} else if isDecimal {
		factor = 10
	}
	if scale.Cmp(big.NewInt(maxDigits)) > 0 {
		return core.Nil, errors.New("this number has too many digits")
	}
	return core.Bignum(n.Mul(n, scale.Exp(big.NewInt(factor), scale, nil))), nil
}

// fixedNumeral returns the integer that token spells, or nil. A decimal digit may be too large for the base, as the 9 of octal 19 is.
// A letter counts as a digit only in a token that starts with a sign or a decimal digit.
func fixedNumeral(token string, base int) *big.Int {
	digits := token
	if token[0] == '+' || token[0] == '-' {
		digits = token[1:]
	} else if !isDigit(rune(token[0])) {
		return nil
	}
	digits, decimal := strings.CutSuffix(digits, ".")
	if decimal {
		base = 10
	}
	if digits == "" {
		return nil
	}
	n, radix, weight := new(big.Int), big.NewInt(int64(base)), new(big.Int)
	for _, char := range digits {
		d := strings.IndexRune("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"[:max(base, 10)], char)
		if d < 0 {
			return nil
		}
		n.Add(n.Mul(n, radix), weight.SetInt64(int64(d)))
	}
	if token[0] == '-' {
		n.Neg(n)
	}
	return n
}

// radix returns the value of BASE or IBASE. If that is not a radix, it returns eight, so that the user can mend the mistake.
func (s *system) radix(variable *core.Symbol) int {
	if n, ok := s.valueOf(variable).Int64(); ok && 2 <= n && n <= 36 {
		return int(n)
	}
	return 8
}

// fixedText spells an integer in BASE. In octal, a large fixnum that ends in many zeros is spelled with a shift, such as 1_22.
func (s *system) fixedText(x value) string {
	base := s.radix(s.base)
	marked := s.valueOf(s.nopoint).IsNil() // a point marks a decimal number, and a plus sign one that may have letters
	n, small := x.Int64()
	var digits string
	switch {
	case isFixnum(x) && base == 8 && !s.unshifted && n%(1<<9) == 0 && max(n, -n) >= 1<<18:
		shift := 9
		for _, more := range []int{18, 27, 33} {
			if n%(1<<more) == 0 {
				shift = more
			}
		}
		digits = strconv.FormatInt(n>>shift, 8) + "_" + strconv.FormatInt(int64(shift), 8)
	case small:
		digits = strconv.FormatInt(n, base)
	default:
		digits = s.digits(x, base)
	}
	switch {
	case marked && base == 10:
		return digits + "."
	case marked && base > 10 && digits[0] != '-':
		digits = "+" + digits
	}
	return strings.ToUpper(digits)
}

// digits spells an integer in a base. The user can interrupt the conversion, which takes more than linear time.
func (s *system) digits(x value, base int) string {
	n := x.Big()
	if n.BitLen() > machine.SlowBits {
		return machine.Patiently(s.c, func() string { return n.Text(base) })
	}
	return n.Text(base)
}

func floatText(x float64) string {
	mantissa := strconv.FormatFloat(x+0, 'f', -1, 64) // adding zero turns -0 into 0
	exponent := ""
	if size := math.Abs(x); size != 0 && (size < 0.01 || size >= 1e8) {
		mantissa, exponent, _ = strings.Cut(strconv.FormatFloat(x, 'E', -1, 64), "E")
		exponent = "E" + exponent[:1] + strings.TrimLeft(exponent[1:], "0")
	}
	if !strings.Contains(mantissa, ".") {
		mantissa += ".0"
	}
	return mantissa + exponent
}
