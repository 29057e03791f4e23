package tools

import (
	"math"
	"strconv"
	"strings"

	"tactus/internal/base/format"
)

// The columns and rows of a Table. Package format writes its cells.

func wordColumn(name, title string) Column { return Column{Name: name, Title: title} }

func unitColumn(name, title, unit string) Column {
	return Column{Name: name, Title: title, Unit: unit, Numeric: true}
}

func (t *Table) addRow(cells ...string) { t.Rows = append(t.Rows, cells) }

// cellFixed writes a number to so many decimals, or nothing if it is not finite.
func cellFixed(x float64, decimals int) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return ""
	}
	cell := strconv.FormatFloat(x, 'f', decimals, 64)
	if strings.Trim(cell, "-0.") == "" {
		return strings.TrimPrefix(cell, "-")
	}
	return cell
}

// cellDigits writes a number to so many significant digits, or nothing if it is not finite.
func cellDigits(x float64, digits int) string {
	if x == 0 {
		return "0"
	}
	if power := math.Floor(math.Log10(math.Abs(x))); power >= -3 && power < 7 {
		return cellFixed(x, max(digits-1-int(power), 0))
	} else if math.IsNaN(power) || math.IsInf(power, 0) {
		return ""
	}
	return strconv.FormatFloat(x, 'e', digits-1, 64)
}

// cellMicro writes seconds as microseconds, to 0.1 ns.
func cellMicro(seconds float64) string { return cellFixed(seconds*1e6, 4) }

func cellSigma(sigma float64) string {
	if !(sigma > 0) {
		return ""
	}
	return format.Sigma(sigma)
}
