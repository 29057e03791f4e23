package dd

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Magnitudes beyond 10^±maxExponent would overflow in a split product.
const maxExponent = 270

var (
	errSyntax = errors.New("is not a number")
	errComma  = errors.New("has a decimal comma; write it with a point")
	errRange  = errors.New("is too large")
)

// Parse reads a decimal number. The exponent may be marked with E or, as Fortran
// writes it, with D. A number too small to hold becomes 0; NaN and Inf are errors.
func Parse(s string) (Float, error) {
	x, err := parse(s)
	if err == errSyntax && strings.Count(s, ",") == 1 {
		if _, withPoint := parse(strings.Replace(s, ",", ".", 1)); withPoint == nil {
			err = errComma
		}
	}
	if err != nil {
		return Float{}, fmt.Errorf("%.40q %w", s, err)
	}
	return x, nil
}

func parse(s string) (Float, error) {
	negative := strings.HasPrefix(s, "-")
	if negative || strings.HasPrefix(s, "+") {
		s = s[1:]
	}
	x, exponent, rest := parseDigits(s)
	if mantissa := s[:len(s)-len(rest)]; mantissa == "" || mantissa == "." {
		return Float{}, errSyntax
	}
	if rest != "" {
		written, err := strconv.ParseInt(rest[1:], 10, 32)
		if err != nil || !strings.Contains("eEdD", rest[:1]) {
			return Float{}, errSyntax
		}
		exponent += int(written)
	}
	if exponent > 200 || exponent < -200 {
		switch size := math.Log10(x.hi) + float64(exponent); {
		case size > maxExponent:
			return Float{}, errRange
		case size < -maxExponent:
			return Float{}, nil
		}
	}
	x = x.shifted(exponent)
	if negative {
		x = x.Neg()
	}
	return x, nil
}

// parseDigits reads "123.456" as 123456 × 10^−3, and returns what follows it.
func parseDigits(s string) (x Float, exponent int, rest string) {
	var group uint64 // digits not yet in x; 15 of them are exact in a float64
	grouped, afterPoint, i := 0, false, 0
	for ; i < len(s); i++ {
		c := s[i]
		if c == '.' && !afterPoint {
			afterPoint = true
			continue
		}
		if c < '0' || c > '9' {
			break
		}
		if afterPoint {
			exponent--
		}
		if x.hi > 1e34 { // further digits are below the precision
			exponent++
			continue
		}
		group = group*10 + uint64(c-'0')
		grouped++
		if grouped == 15 {
			x = x.MulFloat(1e15).AddFloat(float64(group))
			group, grouped = 0, 0
		}
	}
	if x.hi == 0 {
		return New(float64(group)), exponent, s[i:]
	}
	return x.MulFloat(math.Pow10(grouped)).AddFloat(float64(group)), exponent, s[i:]
}

// shifted returns a × 10^n, through powers of ten that a float64 holds exactly.
func (a Float) shifted(n int) Float {
	const exact = 22
	for ; n > 0; n -= min(n, exact) {
		a = a.MulFloat(math.Pow10(min(n, exact)))
	}
	for ; n < 0; n += min(-n, exact) {
		a = a.DivFloat(math.Pow10(min(-n, exact)))
	}
	return a
}

// String returns a to 28 significant digits, without trailing zeros.
func (a Float) String() string { return a.Text(28) }

// Text returns a to the given number of significant digits (1 to 30), without
// trailing zeros, and with an exponent when it is very large or small.
func (a Float) Text(significant int) string {
	if a.hi == 0 {
		return "0"
	}
	if !(math.Abs(a.hi) < math.Pow10(maxExponent+10)) {
		return strconv.FormatFloat(a.hi, 'g', -1, 64)
	}
	significant = min(max(significant, 1), 30)
	decimals := significant - 1 - int(math.Floor(math.Log10(math.Abs(a.hi))))
	digits := a.digits(decimals)
	exponent := len(digits) - 1 - decimals
	if exponent < -4 || exponent >= significant {
		return fmt.Sprintf("%s%se%+03d", a.sign(), trimZeros(withPoint(digits, len(digits)-1)), exponent)
	}
	return a.sign() + trimZeros(withPoint(digits, decimals))
}

// Fixed returns a with the given number of decimals.
func (a Float) Fixed(decimals int) string {
	if !(math.Abs(a.hi)*math.Pow10(decimals) < 1e33) {
		return strconv.FormatFloat(a.hi, 'f', decimals, 64)
	}
	return a.sign() + withPoint(a.digits(decimals), decimals)
}

func (a Float) sign() string {
	if a.hi < 0 {
		return "-"
	}
	return ""
}

// digits returns |a| × 10^decimals, rounded to a whole number.
func (a Float) digits(decimals int) string {
	if a.hi < 0 {
		a = a.Neg()
	}
	whole := a.shifted(decimals).Round()
	head := whole.DivFloat(1e15).Floor()
	tail := int64(whole.Sub(head.MulFloat(1e15)).hi)
	lead := int64(head.hi) + int64(head.lo)
	if tail < 0 {
		lead, tail = lead-1, tail+1e15
	}
	if lead == 0 {
		return strconv.FormatInt(tail, 10)
	}
	return fmt.Sprintf("%d%015d", lead, tail)
}

func withPoint(digits string, decimals int) string {
	if decimals <= 0 {
		return digits + strings.Repeat("0", -decimals)
	}
	digits = strings.Repeat("0", max(decimals+1-len(digits), 0)) + digits
	return digits[:len(digits)-decimals] + "." + digits[len(digits)-decimals:]
}

func trimZeros(number string) string {
	if !strings.Contains(number, ".") {
		return number
	}
	return strings.TrimSuffix(strings.TrimRight(number, "0"), ".")
}
