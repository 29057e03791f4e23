// Package grid is for functions that are given at a grid of dates and joined by straight lines.
package grid

import (
	"math"
	"slices"
	"sort"
)

// Dates are MJDs in increasing order. There is at least one.
type Dates []float64

// Around returns the dates on either side of an MJD, and the weight of the later one.
// Beyond its ends a function stays level, so both are then the nearest date.
func (d Dates) Around(mjd float64) (before, after int, share float64) {
	after = sort.Search(len(d), func(i int) bool { return d[i] > mjd })
	switch after {
	case 0:
		return 0, 0, 0
	case len(d):
		return after - 1, after - 1, 0
	}
	before = after - 1
	return before, after, (mjd - d[before]) / (d[after] - d[before])
}

// dependent is the share of a vector's length below which the rest counts as rounding error.
const dependent = 1e-9

// Orthonormal returns orthonormal vectors that span the given ones, which it does not alter.
func Orthonormal(vectors [][]float64) (basis [][]float64) {
	for _, vector := range vectors {
		rest := slices.Clone(vector)
		for range 2 { // one pass of Gram–Schmidt leaves nearly parallel vectors skew
			for _, unit := range basis {
				overlap := dot(unit, rest)
				for i := range rest {
					rest[i] -= overlap * unit[i]
				}
			}
		}
		length := math.Sqrt(dot(rest, rest))
		if length <= dependent*math.Sqrt(dot(vector, vector)) {
			continue
		}
		for i := range rest {
			rest[i] /= length
		}
		basis = append(basis, rest)
	}
	return basis
}

// Complement returns an orthonormal basis of the functions on n dates that have no part
// along any of the constraints.
func Complement(n int, constraints [][]float64) [][]float64 {
	vectors := Orthonormal(constraints)
	excluded := len(vectors)
	for i := range n {
		unit := make([]float64, n)
		unit[i] = 1
		vectors = append(vectors, unit)
	}
	return Orthonormal(vectors)[excluded:]
}

func dot(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}
