package format

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"tactus/engine/dd"
)

// Style is how many digits an uncertainty keeps, and so to which place its value is rounded.
//
// The digits are counted after rounding: to two digits, 0.0996 is 0.10 and not 0.100.
type Style struct {
	// The uncertainty's leading digits are from least up to ten times that, and are followed by so many more.
	least float64
	more  int

	// A value is written without a power of ten if its first digit is at one of these powers, or between them.
	lowestPlain, highestPlain int

	// point keeps the decimal point in an uncertainty that has digits on both sides of it: 12.3(4.5).
	point bool
}

// TwoDigits keeps two digits of any uncertainty: 1.2346(52).
func TwoDigits() Style {
	return Style{least: 0.995, more: 1, lowestPlain: -4, highestPlain: 6, point: true}
}

// Published keeps two digits of an uncertainty up to 19 and otherwise one, and then so many more: 1.235(5), 1.2346(19).
func Published(more int) Style {
	return Style{least: 1.95, more: more, lowestPlain: -5, highestPlain: 5}
}

// LastPlace returns the power of ten of the last digit that an uncertainty keeps.
func (s Style) LastPlace(sigma float64) int {
	return int(math.Floor(math.Log10(sigma/s.least))) - s.more
}

const (
	maxDecimals        = 24
	maxDecimalsOfAngle = 12 // in its seconds
)

// rounded is a value at the last place that its uncertainty justifies.
type rounded struct {
	mantissa string
	decimals int // of the mantissa
	power    int // of ten, by which the mantissa is multiplied
}

// round reports false if there is no uncertainty, or the value is not a number.
func (s Style) round(value string, sigma float64) (rounded, bool) {
	if !(sigma > 0) || math.IsInf(sigma, 0) {
		return rounded{}, false
	}
	last := s.LastPlace(sigma)
	if strings.Contains(value, ":") {
		decimals := min(max(-last, 0), maxDecimalsOfAngle)
		return rounded{roundSexagesimal(value, decimals), decimals, 0}, true
	}
	number, err := dd.Parse(value)
	if err != nil {
		return rounded{}, false
	}
	first := int(math.Floor(math.Log10(max(math.Abs(number.Float64()), sigma))))
	if first >= s.lowestPlain && first <= s.highestPlain {
		decimals := min(max(-last, 0), maxDecimals)
		return rounded{number.Fixed(decimals), decimals, 0}, true
	}
	scale, _ := dd.Parse("1e" + strconv.Itoa(first)) // a float64 would spoil the digits after the 16th
	decimals := min(first-last, maxDecimals)
	return rounded{number.Div(scale).Fixed(decimals), decimals, first}, true
}

// Measured typesets a value with its uncertainty in brackets, in units of the last digit: −1.23457(12)×10⁻¹⁵.
// The uncertainty of a sexagesimal value is in its last field. With no uncertainty, it is [Exact].
func (s Style) Measured(value string, sigma float64) string {
	r, ok := s.round(value, sigma)
	if !ok {
		return Exact(value)
	}
	bracket := strconv.FormatFloat(sigma/math.Pow10(r.power-r.decimals), 'f', 0, 64)
	if whole := len(bracket) - r.decimals; s.point && r.decimals > 0 && whole > 0 {
		bracket = bracket[:whole] + "." + bracket[whole:]
	}
	return Minus(r.mantissa) + "(" + bracket + ")" + timesTen(r.power)
}

// ToSigma rounds a value to the second digit of its uncertainty, in plain ASCII.
// It returns the value as it is if there is no uncertainty.
func ToSigma(value string, sigma float64) string {
	r, ok := TwoDigits().round(value, sigma)
	switch {
	case !ok:
		return value
	case r.power == 0:
		return r.mantissa
	}
	return fmt.Sprintf("%se%+03d", r.mantissa, r.power)
}

// Sigma writes an uncertainty to two digits.
func Sigma(sigma float64) string { return ToSigma(strconv.FormatFloat(sigma, 'e', 1, 64), sigma) }

// WithError typesets a value and its uncertainty to the same place: 2.3 ± 1.3.
func WithError(value, sigma float64) string {
	if !(sigma > 0) {
		return Significant(value, 4)
	}
	return Typeset(ToSigma(strconv.FormatFloat(value, 'e', -1, 64), sigma)) + " ± " + Significant(sigma, 2)
}

// Sigmas typesets a change in units of its uncertainty: +0.3σ.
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
