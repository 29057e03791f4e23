package noise

import (
	"tactus/engine/dd"
	"tactus/engine/internal/grid"
)

// The common mode is an offset, the same at every frequency, that is fitted on a grid of dates
// beside DMMODEL's offsets in DM, so that red noise does not leak into those (Keith et al. 2013,
// arXiv:1211.5887). It has no prior, and stays in the residuals as any noise does.

// NewCommonMode returns the common mode on some dates, free of the shapes that the constraints
// give at those dates. It is nil if they leave it no freedom.
func NewCommonMode(dates grid.Dates, constraints [][]float64) *Process {
	functions := grid.Complement(len(dates), constraints)
	if len(functions) == 0 {
		return nil
	}
	return &Process{Kind: CommonMode, Flat: true, basis: &interpolated{dates, functions}, respond: achromatic}
}

// interpolated is a basis of functions that are given on a grid.
type interpolated struct {
	dates     grid.Dates
	functions [][]float64
}

func (b *interpolated) Size() int { return len(b.functions) }

func (b *interpolated) Fill(row []float64, t dd.MJD, scale float64) {
	before, after, share := b.dates.Around(t.Float64())
	for j, values := range b.functions {
		row[j] = scale * ((1-share)*values[before] + share*values[after])
	}
}
