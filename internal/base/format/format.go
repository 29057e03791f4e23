// Package format writes numbers for people to read.
package format

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"tactus/engine/dd"
)

// ToSigma rounds a value, written as in a par file, to the second digit of its uncertainty.
// It returns the value as it is if there is no uncertainty.
func ToSigma(value string, sigma float64) string {
	if !(sigma > 0) || math.IsInf(sigma, 0) {
		return value
	}
	last := SecondDigit(sigma)
	if strings.Contains(value, ":") {
		return roundSexagesimal(value, min(max(-last, 0), 12))
	}
	number, err := dd.Parse(value)
	if err != nil {
		return value
	}
	first := int(math.Floor(math.Log10(max(math.Abs(number.Float64()), sigma))))
	if first >= -4 && first < 7 {
		return number.Fixed(min(max(-last, 0), 24))
	}
	power, _ := dd.Parse("1e" + strconv.Itoa(first)) // a float64 would spoil the digits after the 16th
	return fmt.Sprintf("%se%+03d", number.Div(power).Fixed(min(first-last, 24)), first)
}

// SecondDigit is the power of ten of an uncertainty's second digit, once rounded to two: 0.0996 is 0.10.
func SecondDigit(sigma float64) int {
	return int(math.Floor(math.Log10(sigma/0.995))) - 1
}

func roundSexagesimal(value string, decimals int) string {
	unsigned := strings.TrimLeft(value, "+-")
	var seconds dd.Float
	for part := range strings.SplitSeq(unsigned, ":") {
		number, _ := dd.Parse(part)
		seconds = seconds.MulFloat(60).Add(number)
	}
	return value[:len(value)-len(unsigned)] + Sexagesimal(seconds, decimals)
}

// Sexagesimal writes seconds, which are not negative, as "hh:mm:ss.s".
func Sexagesimal(seconds dd.Float, decimals int) string {
	whole, fraction, _ := strings.Cut(seconds.Fixed(decimals), ".")
	total, _ := strconv.Atoi(whole)
	return strings.TrimSuffix(fmt.Sprintf("%02d:%02d:%02d.%s", total/3600, total/60%60, total%60, fraction), ".")
}

// Sigma writes an uncertainty to two digits.
func Sigma(sigma float64) string { return ToSigma(strconv.FormatFloat(sigma, 'e', 1, 64), sigma) }

// Duration writes seconds to four digits, in the unit that suits them.
func Duration(seconds float64) string {
	scale, unit := 1.0, "s"
	for _, smaller := range []string{"ms", "µs", "ns"} {
		if math.Abs(seconds)*scale < 1 {
			scale, unit = scale*1000, smaller
		}
	}
	return strings.TrimSuffix(fmt.Sprintf("%#.4g", seconds*scale), ".") + " " + unit
}

// Count writes a number of things: "1 TOA", "4,005 TOAs".
func Count(n int, thing string) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	if n != 1 {
		thing += "s"
	}
	return digits + " " + thing
}

// Inert keeps a spreadsheet from running a cell of user text as a formula.
func Inert(cell string) string {
	if _, err := dd.Parse(cell); err != nil && len(cell) > 1 && strings.Contains("=+-@\t\r", cell[:1]) {
		return "'" + cell
	}
	return cell
}
