package tools

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Arithmetic on columns of numbers. A row is an index into a column.

// allRows returns 0, 1, … n−1.
func allRows(n int) []int {
	rows := make([]int, n)
	for i := range rows {
		rows[i] = i
	}
	return rows
}

func atRows[T any](values []T, rows []int) []T {
	chosen := make([]T, len(rows))
	for i, row := range rows {
		chosen[i] = values[row]
	}
	return chosen
}

func sortedBy(rows []int, key []float64) []int {
	return slices.SortedStableFunc(slices.Values(rows), func(a, b int) int { return cmp.Compare(key[a], key[b]) })
}

func scaledBy(values []float64, factor float64) []float64 {
	scaled := make([]float64, len(values))
	for i, value := range values {
		scaled[i] = value * factor
	}
	return scaled
}

func shiftedBy(values []float64, shift float64) []float64 {
	shifted := make([]float64, len(values))
	for i, value := range values {
		shifted[i] = value + shift
	}
	return shifted
}

func medianOf(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}

// maxAbs returns the greatest magnitude.
func maxAbs(values []float64) (size float64) {
	for _, value := range values {
		size = max(size, math.Abs(value))
	}
	return size
}

// rmsAboutMean returns the rms about the mean. weights may be nil.
func rmsAboutMean(values, weights []float64) float64 {
	if len(values) < 2 {
		return 0
	}
	return math.Sqrt(max(stat.PopVariance(values, weights), 0))
}
