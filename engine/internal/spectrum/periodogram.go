package spectrum

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// The floating-mean periodogram, its peaks and their significance.

// Sinusoid is the best fit of a sinusoid and an offset at one frequency.
type Sinusoid struct {
	Frequency, FrequencySigma float64
	Amplitude, AmplitudeSigma float64
	Power                     float64 // the share of the variance that it explains
}

// At returns the periodogram at a multiple.
func (g *Grid) At(k int) Sinusoid {
	return g.series.sinusoid(float64(k)*g.step, g.dirty[k], g.window[k], g.window[2*k])
}

func (s *Series) at(frequency float64) Sinusoid {
	var dirty, window, double complex128
	for i, t := range s.times {
		turn := phasor(frequency * t)
		term := complex(s.weights[i], 0) * turn
		dirty += complex(s.values[i], 0) * term
		window += term
		double += term * turn
	}
	return s.sinusoid(frequency, dirty, window, double)
}

// sinusoid solves for the cosine and sine, from the transforms at a frequency and the
// window's at twice it (Zechmeister & Kürster 2009).
func (s *Series) sinusoid(frequency float64, dirty, window, double complex128) Sinusoid {
	cos, sin := real(window), imag(window)   // their weighted means
	byCos, bySin := real(dirty), imag(dirty) // their covariances with the values
	cosCos := (1+real(double))/2 - cos*cos
	sinSin := (1-real(double))/2 - sin*sin
	cosSin := imag(double)/2 - cos*sin
	determinant := cosCos*sinSin - cosSin*cosSin
	if determinant < 1e-10 { // every sample is at one or two phases
		return Sinusoid{Frequency: frequency}
	}
	a := (byCos*sinSin - bySin*cosSin) / determinant
	b := (bySin*cosCos - byCos*cosSin) / determinant
	explained := (a*byCos + b*bySin) / s.variance
	fit := Sinusoid{Frequency: frequency, Amplitude: math.Hypot(a, b), Power: min(max(explained, 0), 1)}
	if fit.Amplitude > 0 {
		noise := s.variance * (1 - fit.Power) / float64(len(s.times)-3)
		fit.AmplitudeSigma = math.Sqrt(noise*(a*a*sinSin+b*b*cosCos-2*a*b*cosSin)/determinant) / fit.Amplitude
	}
	return fit
}

// Peaks returns the highest peaks of the periodogram, each followed to its top.
func (g *Grid) Peaks(most int) (peaks []Sinusoid) {
	for k := 2; k < g.Len(); k++ {
		if at := g.At(k); at.Power > g.At(k-1).Power && at.Power >= g.At(k+1).Power {
			peaks = append(peaks, at)
		}
	}
	higher := func(a, b Sinusoid) int { return cmp.Compare(b.Power, a.Power) }
	slices.SortFunc(peaks, higher)
	peaks = peaks[:min(len(peaks), 2*most)] // their order may yet change
	for i, peak := range peaks {
		peaks[i] = g.series.climb(peak, g.step)
	}
	slices.SortFunc(peaks, higher)
	return peaks[:min(len(peaks), most)]
}

// climb finds a peak's top by halving, and its frequency's uncertainty from the curvature of χ².
func (s *Series) climb(top Sinusoid, step float64) Sinusoid {
	const precision = 1e-7 // of a step
	for shift := step / 2; shift > step*precision; shift /= 2 {
		for _, frequency := range []float64{top.Frequency - shift, top.Frequency + shift} {
			if near := s.at(frequency); near.Power > top.Power {
				top = near
			}
		}
	}
	delta := step / 16
	drop := top.Power - (s.at(top.Frequency-delta).Power+s.at(top.Frequency+delta).Power)/2
	if drop > 0 {
		top.FrequencySigma = delta * math.Sqrt((1-top.Power)/float64(len(s.times)-4)/drop)
	}
	return top
}

// FalseAlarm returns the probability that white noise gives such a power anywhere on the grid (Baluev 2008).
func (g *Grid) FalseAlarm(power float64) float64 {
	n := float64(len(g.series.times))
	bandwidth := float64(g.Len()) * g.step * math.Sqrt(4*math.Pi*stat.PopVariance(g.series.times, g.series.weights))
	upper, _ := math.Lgamma((n - 1) / 2)
	lower, _ := math.Lgamma((n - 2) / 2)
	crossings := math.Exp(upper-lower) * bandwidth * math.Pow(1-power, (n-4)/2) * math.Sqrt(power)
	return -math.Expm1(-crossings) + math.Pow(1-power, (n-3)/2)*math.Exp(-crossings)
}

// PowerFor returns the power that has a given false-alarm probability.
func (g *Grid) PowerFor(probability float64) float64 {
	low, high := 0.0, 1.0
	for range 50 {
		if middle := (low + high) / 2; g.FalseAlarm(middle) > probability {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}
