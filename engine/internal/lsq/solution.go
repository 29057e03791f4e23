package lsq

import (
	"cmp"
	"math"
	"slices"
)

// Solution is where a fit ended.
type Solution struct {
	States       []State
	Chi2         float64
	Dof          int
	Iterations   int
	Converged    bool
	Degeneracies []Degeneracy
	Bounded      []int // columns that the data push against the end of their range
	Unsettled    []int // if it did not converge, the columns that still move, most first

	last *triangle
}

// bounded returns the pinned columns that the end of their range stopped, and not their step limit.
func (s *search) bounded(pinned []int, step []float64) (columns []int) {
	const slack = 1.001 // for rounding
	low, high := s.limits(s.here.states, math.MaxFloat64)
	for _, j := range pinned {
		room := min(-low[j], high[j])
		if room <= slack*math.Abs(step[j]) {
			columns = append(columns, j)
		}
	}
	return columns
}

// unsettled returns the columns whose step would change the residuals most, in that order.
func (s *search) unsettled(step []float64) (columns []int) {
	const worthNaming = 30 // times less than the largest change
	change := s.here.norms()
	for j := range change {
		change[j] *= math.Abs(step[j])
		if s.Param(j) != nil && change[j] > 0 {
			columns = append(columns, j)
		}
	}
	slices.SortStableFunc(columns, func(a, b int) int { return cmp.Compare(change[b], change[a]) })
	for i, j := range columns {
		if change[j] < change[columns[0]]/worthNaming {
			return columns[:i]
		}
	}
	return columns
}
