// How atoms are spelled (the manual's section 4.1 and Appendix F).

package sexpr

import (
	"errors"
	"math/big"
	"strconv"
	"strings"
	"unicode"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
)

// maxDigits bounds a literal, since converting one takes more than linear time.
const maxDigits = 1_000_000

// ParseNumber returns the number that token spells, or NIL if it spells none.
// The error says why a number is out of range.
func ParseNumber(token string) (core.Value, error) {
	unsigned := token
	if strings.HasPrefix(token, "+") || strings.HasPrefix(token, "-") {
		unsigned = token[1:]
	}
	rest := skipDigits(unsigned)
	digits := unsigned[:len(unsigned)-len(rest)]
	switch {
	case digits == "":
	case len(token) > maxDigits:
		return core.Nil, errors.New("this number has over a million digits")
	case rest == "":
		if n, err := strconv.ParseInt(token, 10, 64); err == nil {
			return core.Integer(n), nil
		}
		n, _ := new(big.Int).SetString(token, 10)
		return core.Bignum(n), nil
	case rest[0] == 'Q' && skipDigits(rest[1:]) == "":
		return parseOctal(digits, rest[1:], token[0] == '-')
	case isFloatTail(rest):
		x, err := strconv.ParseFloat(token, 64)
		if err != nil {
			return core.Nil, errors.New(token + " is too large for a floating-point number")
		}
		return core.Float(x), nil
	}
	return core.Nil, nil
}

func skipDigits(s string) string { return strings.TrimLeft(s, "0123456789") }

func isFloatTail(s string) bool {
	if fraction, ok := strings.CutPrefix(s, "."); ok {
		s = skipDigits(fraction)
	}
	exponent, ok := strings.CutPrefix(s, "E")
	if !ok {
		return s == ""
	}
	_, err := strconv.Atoi(exponent)
	return err == nil || errors.Is(err, strconv.ErrRange)
}

func parseOctal(digits, scale string, negative bool) (core.Value, error) {
	bits, err := strconv.ParseInt(digits, 8, 64)
	shift, _ := strconv.Atoi("0" + scale)
	shift = 3 * min(shift, 12)
	if err != nil || bits > core.WordMask>>shift {
		return core.Nil, errors.New("an octal number has at most 12 digits, each from 0 to 7")
	}
	bits <<= shift
	if negative {
		bits |= core.SignBit
	}
	return core.Octal(bits), nil
}

// Text returns an atom as PRINT shows it.
func Text(v core.Value) string {
	switch v.Kind() {
	case core.KindSymbol:
		if v.IsNil() {
			return "NIL"
		}
		return v.Symbol().Name
	case core.KindInteger:
		n, _ := v.Int64()
		return strconv.FormatInt(n, 10)
	case core.KindBignum:
		return v.Big().String()
	case core.KindOctal:
		return octalText(v.Bits())
	case core.KindFloat:
		return floatText(v.Float64())
	}
	return v.Host().String()
}

func octalText(bits int64) string {
	all := strconv.FormatInt(bits&^core.SignBit, 8)
	digits := all[:1] + strings.TrimRight(all[1:], "0")
	scale := len(all) - len(digits)
	if bits&core.SignBit != 0 {
		digits = "-" + digits
	}
	if scale == 0 {
		return digits + "Q"
	}
	return digits + "Q" + strconv.Itoa(scale)
}

func floatText(x float64) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'E', -1, 64), "E")
	suffix := ""
	if e, _ := strconv.Atoi(exponent); e < -4 || e > 15 {
		suffix = "E" + strconv.Itoa(e)
	} else {
		mantissa = strconv.FormatFloat(x, 'f', -1, 64)
	}
	if !strings.Contains(mantissa, ".") {
		mantissa += ".0"
	}
	return mantissa + suffix
}

// escaped returns a print name spelled so that it reads back: as it is, or as $$dsd.
func escaped(name string) string {
	number, err := ParseNumber(name)
	odd := func(r rune) bool {
		return endsAtom(r) || illegal(r) || strings.ContainsRune("[]{}'#"+text.RaisedDots, r)
	}
	if name != "" && name == strings.ToUpper(name) && !strings.ContainsFunc(name, odd) && number.IsNil() && err == nil &&
		!strings.HasPrefix(name, "$$") && !strings.HasPrefix(name, "//") {
		return name
	}
	delimiter := '$'
	for strings.ContainsRune(name, delimiter) || !unicode.IsPrint(delimiter) {
		delimiter++
	}
	return "$$" + string(delimiter) + name + string(delimiter)
}

func endsAtom(r rune) bool {
	return r < 0 || unicode.IsSpace(r) || strings.ContainsRune("().,;", r)
}

func illegal(r rune) bool { return unicode.IsControl(r) || r == unicode.ReplacementChar }
