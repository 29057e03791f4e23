package noise

import (
	"math"

	"tactus/engine/dd"
	"tactus/engine/internal/units"
)

// Series is a fundamental and its harmonics. Processes that have the same one share their sines and cosines.
type Series struct {
	origin dd.MJD
	period float64 // days
}

// Angle returns the phase of the fundamental at a time, in radians.
func (s Series) Angle(t dd.MJD) float64 { return units.Turn * t.DaysSince(s.origin) / s.period }

// Series returns the series with which the basis starts, and the prior width of each harmonic that it
// has a sine and a cosine of. There may be none.
func (p *Process) Series() (series Series, widths []float64) {
	if f, isFourier := p.basis.(*fourier); isFourier {
		return Series{f.origin, f.period}, f.harmonics
	}
	return Series{}, nil
}

// Pace is how fast a process changes under its prior, whose variance is φ at the angular frequency ω.
type Pace struct {
	Rate    float64 // the rms change in a second, √(Σ φ ω²)
	Slowest float64 // Σ φ ω, over the fundamental and below
}

// Pace returns the process's. It is infinite if that is not known.
func (p *Process) Pace() (pace Pace) {
	f, isFourier := p.basis.(*fourier)
	if !isFourier || p.Flat {
		return Pace{Rate: math.Inf(1)}
	}
	square := 0.0
	add := func(frequency, sigma float64) {
		omega := units.Turn * frequency / (f.period * units.Day)
		square += sigma * sigma * omega * omega
		if frequency <= 1 {
			pace.Slowest += sigma * sigma * omega
		}
	}
	for k, sigma := range f.harmonics {
		add(float64(k+1), sigma)
	}
	for _, s := range f.subharmonics {
		add(s.frequency, s.sigma)
	}
	pace.Rate = math.Sqrt(square)
	return pace
}
