package portable

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"tactus/engine/internal/convert"
	"tactus/engine/internal/model"
)

// bentRays reports the Sun's second-order Shapiro delay, which both programs leave out. It passes
// 5 ns within half a degree of the Sun.
func (r *reviewer) bentRays() {
	place, placed := convert.PlaceOf(r.View(r.Values(), nil), r.Settings.Obliquity)
	if !placed || !r.Settings.Shapiro {
		return
	}
	delays := make([]float64, len(r.toas))
	for i := range r.toas {
		if !r.toas[i].Site.Barycentre {
			delays[i] = model.SecondOrderShapiro(r.toas[i].FromSun, place.Position)
		}
	}
	r.estimate(largestAboutMean(delays), "lacks the second-order Shapiro delay of a TOA so near the Sun")
}

// largestAboutMean takes the mean off the values, and returns the largest in size.
func largestAboutMean(values []float64) float64 {
	floats.AddConst(-floats.Sum(values)/float64(len(values)), values)
	return floats.Norm(values, math.Inf(1))
}
