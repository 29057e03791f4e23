package scrunch

import (
	"math"

	"tactus/engine/internal/kernel"
	"tactus/internal/base/profile"
)

// A sum of many profiles, each advanced by its own phase, does not need a transform for each.
// An advance is a whole number of bins, which only moves the values, and a fraction δ within ±½.
// That multiplies harmonic k of n by exp(iθδ), with θ = 2πk/n, which is Σ (iθ)ʲ δʲ/j!. So it is
// enough to keep the sums of δʲ/j! times the moved values, and to transform those.

// stackTerms leaves an error of (π/2)¹⁰/10! = 3×10⁻⁵ in the highest harmonic,
// and a thousandth of that in the middle one.
const stackTerms = 10

// stack sums profiles of one length. Goroutines may not share it.
type stack struct {
	transform *profile.Transform
	one, sum  profile.Spectrum
	moments   [][]float64 // nil if each profile is transformed
}

// newStack returns a stack for profiles of n bins, of which each sum will have about count.
func newStack(n, count int) *stack {
	s := &stack{transform: profile.NewTransform(n), one: profile.NewSpectrum(n), sum: profile.NewSpectrum(n)}
	if count >= 2*stackTerms {
		for range stackTerms {
			s.moments = append(s.moments, make([]float64, n))
		}
	}
	return s
}

// Add adds a profile, scaled, and advanced to an earlier phase by some turns.
func (s *stack) Add(bins []float64, scale, advance float64) {
	if s.moments == nil {
		s.transform.Spectrum(s.one, bins, scale, advance)
		s.sum.Add(s.one)
		return
	}
	shift := profile.Wrap(advance) * float64(len(bins))
	whole := math.Round(shift)
	for j, moment := range s.moments {
		addMoved(moment, bins, scale, int(whole))
		scale *= (shift - whole) / float64(j+1)
	}
}

// Take adds the sum to dst, and empties the stack.
func (s *stack) Take(dst profile.Spectrum) {
	for j := len(s.moments) - 1; j >= 0; j-- { // by Horner's rule
		moment := s.moments[j]
		s.transform.Spectrum(s.one, moment, 1, 0)
		step := 2 * math.Pi / float64(len(moment))
		for k, z := range s.sum {
			theta := step * float64(k)
			s.sum[k] = s.one[k] + complex(-imag(z)*theta, real(z)*theta)
		}
		clear(moment)
	}
	dst.Add(s.sum)
	clear(s.sum)
}

// addRoughly adds a profile to others, scaled and advanced, by linear interpolation. That is good enough for a figure.
func addRoughly(dst, bins []float64, scale, advance float64) {
	shift := profile.Wrap(advance) * float64(len(bins))
	whole := math.Floor(shift)
	addMoved(dst, bins, scale*(1+whole-shift), int(whole))
	addMoved(dst, bins, scale*(shift-whole), int(whole)+1)
}

// addMoved adds scale × bins[i+by] to each dst[i], wrapping round.
func addMoved(dst, bins []float64, scale float64, by int) {
	n := len(bins)
	by = (by%n + n) % n
	kernel.AddScaled(dst, scale, bins[by:])
	kernel.AddScaled(dst[n-by:], scale, bins[:by])
}
