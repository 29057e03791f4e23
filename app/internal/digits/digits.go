// Package digits typesets numbers for the page, with true minus signs and powers of ten.
package digits

import (
	"math"
	"strconv"
	"strings"

	"tactus/engine/dd"
	"tactus/internal/base/format"
)

// Measured rounds a value, as a par file writes it, at the second digit of its
// uncertainty, and puts that in brackets: 1.23457(12). The uncertainty of a
// sexagesimal value is in its last field.
func Measured(value string, sigma float64) string {
	if !(sigma > 0) || math.IsInf(sigma, 0) {
		return Exact(value)
	}
	mantissa, power := splitPower(format.ToSigma(value, sigma))
	_, fraction, _ := strings.Cut(mantissa, ".")
	scaled := sigma / math.Pow10(power)
	bracket := strconv.FormatFloat(scaled*math.Pow10(len(fraction)), 'f', 0, 64)
	if format.SecondDigit(scaled) >= -1 { // it straddles the decimal point: 12.3(4.5)
		bracket = strconv.FormatFloat(scaled, 'f', len(fraction), 64)
	}
	return minus(mantissa) + "(" + bracket + ")" + timesTen(power)
}

// Exact tidies a number that has no uncertainty, and cuts it to 15 digits. Other text is left as it is.
func Exact(value string) string {
	number, err := dd.Parse(value)
	if err != nil {
		if strings.Contains(value, ":") {
			return minus(value)
		}
		return value
	}
	return typeset(strconv.FormatFloat(number.Float64(), 'g', 15, 64))
}

// Significant writes v to a number of significant digits, or to a whole number if that has more.
func Significant(v float64, count int) string {
	scientific := strconv.FormatFloat(v, 'e', count-1, 64)
	if _, power := splitPower(scientific); power >= -4 && power <= 6 {
		return minus(strconv.FormatFloat(v, 'f', max(count-1-power, 0), 64))
	}
	return typeset(scientific)
}

// WithError writes a value and its uncertainty to the same place: 2.3 ± 1.3.
func WithError(v, sigma float64) string {
	if !(sigma > 0) {
		return Significant(v, 4)
	}
	return typeset(format.ToSigma(strconv.FormatFloat(v, 'e', -1, 64), sigma)) + " ± " + Significant(sigma, 2)
}

// Sigmas writes a change in units of its uncertainty: +0.3σ.
func Sigmas(shift float64) string {
	size := math.Abs(shift)
	sign := "+"
	if shift < 0 {
		sign = "−"
	}
	switch {
	case size < 0.05:
		return "0.0σ"
	case size < 9.95:
		return sign + strconv.FormatFloat(size, 'f', 1, 64) + "σ"
	case size < 9999.5:
		return sign + strconv.FormatFloat(size, 'f', 0, 64) + "σ"
	}
	return sign + "10" + Superscript(int(math.Round(math.Log10(size)))) + "σ"
}

// Count writes a whole number with its thousands marked.
func Count(n int) string {
	number, _, _ := strings.Cut(format.Count(n, "thing"), " ")
	return number
}

// Superscript writes a power.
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
	power, _ = strconv.Atoi(exponent)
	return mantissa, power
}

func typeset(number string) string {
	mantissa, power := splitPower(number)
	return minus(mantissa) + timesTen(power)
}

func minus(text string) string { return strings.Replace(text, "-", "−", 1) }

func timesTen(power int) string {
	if power == 0 {
		return ""
	}
	return "×10" + Superscript(power)
}
