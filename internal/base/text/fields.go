package text

import (
	"math"
	"strconv"

	"tactus/engine/dd"
)

// Field returns the first blank-separated word of s and what follows it.
func Field(s string) (word, rest string) {
	start := 0
	for start < len(s) && s[start] <= ' ' {
		start++
	}
	end := start
	for end < len(s) && s[end] > ' ' {
		end++
	}
	return s[start:end], s[end:]
}

// Number reads a finite decimal number as dd.Parse does, with the same errors.
func Number(s string) (float64, error) {
	if x, err := strconv.ParseFloat(s, 64); err == nil && math.Abs(x) < 1e200 && isDecimal(s) {
		return x, nil
	}
	x, err := dd.Parse(s)
	return x.Float64(), err
}

// isDecimal rules out the hexadecimal form that strconv accepts.
func isDecimal(s string) bool {
	for i := range min(len(s), 3) {
		if s[i] == 'x' || s[i] == 'X' {
			return false
		}
	}
	return true
}
