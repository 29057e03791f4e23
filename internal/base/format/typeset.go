package format

import (
	"strconv"
	"strings"

	"tactus/engine/dd"
)

// Typeset gives a number a true minus sign and power of ten: "-1.5e-07" becomes "−1.5×10⁻⁷".
func Typeset(number string) string {
	mantissa, power := splitPower(number)
	return Minus(mantissa) + timesTen(power)
}

// Exact typesets a value that has no uncertainty, to 15 digits at most. Other text is left as it is.
func Exact(value string) string {
	number, err := dd.Parse(value)
	switch {
	case err == nil:
		return Typeset(strconv.FormatFloat(number.Float64(), 'g', 15, 64))
	case strings.Contains(value, ":"):
		return Minus(value)
	}
	return value
}

// Significant typesets x to a number of significant digits, or to a whole number if that has more.
func Significant(x float64, digits int) string {
	scientific := strconv.FormatFloat(x, 'e', digits-1, 64)
	if _, power := splitPower(scientific); power >= -4 && power <= 6 {
		return Minus(strconv.FormatFloat(x, 'f', max(digits-1-power, 0), 64))
	}
	return Typeset(scientific)
}

// Minus replaces the first hyphen by a minus sign.
func Minus(number string) string { return strings.Replace(number, "-", "−", 1) }

// Superscript writes a power: ⁻¹⁵.
func Superscript(n int) string {
	raised := []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")
	return strings.Map(func(r rune) rune {
		if r == '-' {
			return '⁻'
		}
		return raised[r-'0']
	}, strconv.Itoa(n))
}

func splitPower(number string) (mantissa string, power int) {
	mantissa, exponent, _ := strings.Cut(number, "e")
	power, _ = strconv.Atoi(exponent) // 0 if there is none
	return mantissa, power
}

func timesTen(power int) string {
	if power == 0 {
		return ""
	}
	return "×10" + Superscript(power)
}
