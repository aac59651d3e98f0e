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

// maxDigits bounds a numeral and its scaling, since converting one takes more than linear time.
const maxDigits = 100_000

var (
	flonumSyntax = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[-+]?(\d*\.\d+(E[-+]?\d+)?|\d+\.E[-+]?\d+)$`) })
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
	n, scale, factor := fixedNumeral(parts[1], base), fixedNumeral(parts[4], base), int64(base)
	if parts[3] == "_" {
		factor = 2
	} else if parts[2] != "" {
		factor = 10
	}
	if scale.Cmp(big.NewInt(maxDigits)) > 0 {
		return core.Nil, errors.New("this number has too many digits")
	}
	return core.Bignum(n.Mul(n, scale.Exp(big.NewInt(factor), scale, nil))), nil
}

// fixedNumeral returns nil for a token that is no integer. A digit may be too large for the base, as the 9 of octal 19 is.
// A letter is a digit only after a sign or a digit.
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

// radix returns the value of BASE or IBASE. Eight stands in for one that is no radix, so that the mistake can be mended.
func (s *system) radix(variable *core.Symbol) int {
	if n, ok := s.valueOf(variable).Int64(); ok && 2 <= n && n <= 36 {
		return int(n)
	}
	return 8
}

func (s *system) fixedText(x value) string {
	base, marked := s.radix(s.base), s.valueOf(s.nopoint).IsNil()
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

// digits returns an integer in a base. That can be interrupted, since it takes more than linear time.
func (s *system) digits(x value, base int) string {
	n := x.Big()
	if n.BitLen() > machine.SlowBits {
		return machine.Patiently(s.c, func() string { return n.Text(base) })
	}
	return n.Text(base)
}

func floatText(x float64) string {
	mantissa, exponent := strconv.FormatFloat(x+0, 'f', -1, 64), ""
	if size := math.Abs(x); size != 0 && (size < 0.01 || size >= 1e8) {
		mantissa, exponent, _ = strings.Cut(strconv.FormatFloat(x, 'E', -1, 64), "E")
		exponent = "E" + exponent[:1] + strings.TrimLeft(exponent[1:], "0")
	}
	if !strings.Contains(mantissa, ".") {
		mantissa += ".0"
	}
	return mantissa + exponent
}
