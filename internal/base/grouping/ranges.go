package grouping

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"tactus/internal/base/format"
)

const rangeWord = " to "

// IsRange reports whether a label may be one that BinNumbers gave.
func IsRange(label string) bool { return strings.Contains(label, rangeWord) }

// BinNumbers replaces the labels that are numbers, if they take more than a few values, with the ranges
// of some equal shares.
func BinNumbers(labels []string, few int) {
	const bins, largest = 6, 1e17
	numbers := map[string]float64{}
	var sorted []float64
	for _, label := range labels {
		if value, err := strconv.ParseFloat(label, 64); err == nil && math.Abs(value) < largest {
			numbers[label] = value
			sorted = append(sorted, value)
		}
	}
	if len(numbers) <= few {
		return
	}
	slices.Sort(sorted)
	var edges []float64
	for bin := range bins + 1 {
		edges = append(edges, sorted[bin*(len(sorted)-1)/bins])
	}
	edges = slices.Compact(edges)
	if len(edges) < 2 {
		return
	}
	// Enough digits to tell the edges apart, however far from zero they lie.
	low, high := edges[0], edges[len(edges)-1]
	precision := 3 + max(0, int(math.Log10(max(-low, high)/(high-low))))
	var names []string
	for bin := range len(edges) - 1 {
		from, to := format.Significant(edges[bin], precision), format.Significant(edges[bin+1], precision)
		names = append(names, from+rangeWord+to)
	}
	for i, label := range labels {
		if value, ok := numbers[label]; ok {
			bin, _ := slices.BinarySearch(edges[1:], value)
			labels[i] = names[bin]
		}
	}
}
