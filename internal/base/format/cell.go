package format

import (
	"math"
	"strconv"
	"strings"

	"tactus/engine/dd"
	"tactus/internal/base/numeric"
)

// The cells of tables, which scripts read from CSV and JSON: plain ASCII, and empty where a number is not finite.

// Fixed writes a number to so many decimals. One that rounds to zero has no sign.
func Fixed(x float64, decimals int) string {
	if !numeric.Finite(x) {
		return ""
	}
	cell := strconv.FormatFloat(x, 'f', decimals, 64)
	if strings.Trim(cell, "-0.") == "" {
		return strings.TrimPrefix(cell, "-")
	}
	return cell
}

// Digits writes a number to at least so many significant digits.
func Digits(x float64, digits int) string {
	if x == 0 {
		return "0"
	}
	if !numeric.Finite(x) {
		return ""
	}
	if power := int(math.Floor(math.Log10(math.Abs(x)))); power >= -3 && power <= 6 {
		return Fixed(x, max(digits-1-power, 0))
	}
	return strconv.FormatFloat(x, 'e', digits-1, 64)
}

// Micro writes seconds as microseconds, to 0.1 ns.
func Micro(seconds float64) string { return Fixed(seconds*1e6, 4) }

// SigmaCell is [Sigma], or empty if there is no uncertainty.
func SigmaCell(sigma float64) string {
	if !(sigma > 0) {
		return ""
	}
	return Sigma(sigma)
}

// Inert keeps a spreadsheet from running a cell of user text as a formula.
func Inert(cell string) string {
	startsFormula := len(cell) > 1 && strings.Contains("=+-@\t\r", cell[:1])
	if _, err := dd.Parse(cell); err != nil && startsFormula {
		return "'" + cell
	}
	return cell
}
