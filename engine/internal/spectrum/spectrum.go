// Package spectrum analyses values that are unevenly spaced in time. Times are in days, and
// frequencies in cycles per day.
package spectrum

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Series is weighted values, in order of time.
type Series struct {
	times, values []float64 // about their means
	weights       []float64 // which add up to 1
	variance      float64
}

// New takes four values or more, which are not all the same, in order of time.
func New(times, values, weights []float64) *Series {
	s := &Series{times: slices.Clone(times), values: slices.Clone(values), weights: slices.Clone(weights)}
	floats.Scale(1/floats.Sum(weights), s.weights)
	floats.AddConst(-stat.Mean(times, weights), s.times)
	floats.AddConst(-stat.Mean(values, weights), s.values)
	s.variance = stat.PopVariance(s.values, s.weights)
	return s
}

// Grid is the Fourier transforms of a series and of its sampling, at multiples of a frequency.
type Grid struct {
	series *Series
	step   float64
	dirty  []complex128 // of the series, with its aliases: CLEAN's "dirty spectrum"
	window []complex128 // of the sampling, to twice as high a frequency
}

func phasor(cycles float64) complex128 { return cmplx.Rect(1, -2*math.Pi*cycles) }

// Transform evaluates a series at so many multiples of a frequency.
func (s *Series) Transform(ctx context.Context, step float64, count int) (*Grid, error) {
	g := &Grid{s, step, make([]complex128, count+1), make([]complex128, 2*count+1)}
	for i, t := range s.times {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		term := complex(s.weights[i], 0)
		turn := phasor(step * t)
		for k := range g.window {
			g.window[k] += term
			if k <= count {
				g.dirty[k] += complex(s.values[i]*real(term), s.values[i]*imag(term))
			}
			term *= turn
		}
	}
	return g, nil
}

// Len returns the highest multiple.
func (g *Grid) Len() int { return len(g.dirty) - 1 }

// Nearest returns the multiple that is nearest to a frequency.
func (g *Grid) Nearest(frequency float64) int { return min(int(math.Round(frequency/g.step)), g.Len()) }

// Dirty returns the amplitude that the Fourier transform has at a multiple.
func (g *Grid) Dirty(k int) float64 { return 2 * cmplx.Abs(g.dirty[k]) }

// Window returns the strength, from 0 to 1, of the alias that any peak has at this distance.
func (g *Grid) Window(k int) float64 { return cmplx.Abs(g.window[k]) }
