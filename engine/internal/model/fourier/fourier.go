// Package fourier is a sum of sinusoids whose amplitudes are parameters:
//
//	Σ sine_k sin(order_k ω t) + cosine_k cos(order_k ω t)
package fourier

import (
	"math"

	"tactus/engine/internal/param"
)

// Term is one sinusoid.
type Term struct {
	Order        float64 // its frequency, in units of ω
	Sine, Cosine param.Ref

	sin, cos float64
}

// Series is a sum of terms. Its other methods hold for the time of the last call of At.
type Series []Term

// At returns the sum at a time.
func (series Series) At(omega, t float64) float64 { return series.AddTo(0, omega, t) }

// AddTo is At, but adds the terms one by one to a sum that has begun.
func (series Series) AddTo(sum, omega, t float64) float64 {
	for i := range series {
		term := &series[i]
		term.sin, term.cos = math.Sincos(term.Order * omega * t)
		sum += term.Sine.Value*term.sin + term.Cosine.Value*term.cos
	}
	return sum
}

// Slope returns the derivative of the sum with respect to ωt.
func (series Series) Slope() (slope float64) {
	for i := range series {
		term := &series[i]
		slope += term.Order * (term.Sine.Value*term.cos - term.Cosine.Value*term.sin)
	}
	return slope
}

// Partials passes on to the amplitudes a derivative with respect to the sum.
func (series Series) Partials(row param.Row, bySum float64) {
	for i := range series {
		term := &series[i]
		row.Add(term.Sine, bySum*term.sin)
		row.Add(term.Cosine, bySum*term.cos)
	}
}

// SlopePartials passes on to the amplitudes a derivative with respect to the slope.
func (series Series) SlopePartials(row param.Row, bySlope float64) {
	for i := range series {
		term := &series[i]
		row.Add(term.Sine, bySlope*term.Order*term.cos)
		row.Add(term.Cosine, -bySlope*term.Order*term.sin)
	}
}
