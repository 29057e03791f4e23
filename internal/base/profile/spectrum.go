// Package profile works on pulse profiles: it matches them to a template, smooths and averages
// them, and finds those that interference has ruined.
//
// Phases are in turns. Bin i of n covers the phases from i/n to (i+1)/n.
package profile

import (
	"math"
	"math/cmplx"
)

// Limits on the bins of a profile. A match needs three harmonics.
const (
	MinBins = 8
	MaxBins = 1 << 17
)

// Spectrum is a profile as its harmonics, from the mean to the last below Nyquist's:
//
//	p(φ) = S₀ + 2 Re Σ Sₖ exp(2πikφ)
//
// φ counts from the start of bin 0, so profiles with different numbers of bins can be compared.
type Spectrum []complex128

// NewSpectrum returns the spectrum of a flat profile of n bins.
func NewSpectrum(n int) Spectrum { return make(Spectrum, (n+1)/2) }

// Transform turns profiles of one length into spectra and back. Goroutines may not share it.
type Transform struct {
	fft  realFFT
	work []complex128
	sums []float64
}

// NewTransform returns the transform for n bins.
func NewTransform(n int) *Transform {
	return &Transform{fft: newRealFFT(n), work: make([]complex128, n/2+1), sums: make([]float64, n)}
}

// Spectrum puts in dst the spectrum of bins, scaled, and advanced to an earlier phase by some turns.
func (t *Transform) Spectrum(dst Spectrum, bins []float64, scale, advance float64) {
	n := float64(len(bins))
	t.fft.Coefficients(t.work, bins)
	rotate(dst, t.work, scale/n, advance-0.5/n)
}

// Bins puts in dst the values of s at the centres of the bins, without the harmonics that they cannot hold.
func (t *Transform) Bins(dst []float64, s Spectrum) {
	n := len(dst)
	harmonics := t.work[:min(len(s), (n+1)/2)]
	rotate(harmonics, s, 1, 0.5/float64(n))
	// This is Hartley's transform, which is its own inverse: the real part of Fourier's, less the imaginary.
	clear(t.sums)
	for k, z := range harmonics {
		t.sums[(n-k)%n] = real(z) + imag(z)
		t.sums[k] = real(z) - imag(z)
	}
	for i, z := range t.fft.Coefficients(t.work, t.sums) {
		dst[(n-i)%n] = real(z) + imag(z)
		dst[i] = real(z) - imag(z)
	}
}

// SpectrumOf returns the spectrum of a profile.
func SpectrumOf(bins []float64) Spectrum {
	s := NewSpectrum(len(bins))
	NewTransform(len(bins)).Spectrum(s, bins, 1, 0)
	return s
}

// Bins returns the profile in n bins.
func (s Spectrum) Bins(n int) []float64 {
	bins := make([]float64, n)
	NewTransform(n).Bins(bins, s)
	return bins
}

// Resample returns a profile in another number of bins.
func Resample(bins []float64, n int) []float64 { return SpectrumOf(bins).Bins(n) }

// Moved returns the profile scaled, and delayed to a later phase by some turns.
func (s Spectrum) Moved(scale, delay float64) Spectrum {
	moved := make(Spectrum, len(s))
	rotate(moved, s, scale, -delay)
	return moved
}

// Add adds the harmonics of another profile that s has room for.
func (s Spectrum) Add(other Spectrum) {
	for k, z := range other[:min(len(s), len(other))] {
		s[k] += z
	}
}

// Power returns Σ|Sₖ|², without the mean. It is 0 for a flat profile.
func (s Spectrum) Power() (sum float64) {
	for _, z := range s[1:] {
		sum += squared(z)
	}
	return sum
}

// Wrap returns a phase between −0.5 and 0.5.
func Wrap(turns float64) float64 { return turns - math.Round(turns) }

// rotate sets dst[k] to src[k] × scale × exp(2πik × turns).
func rotate(dst, src []complex128, scale, turns float64) {
	step := phasor(turns)
	factor := complex(scale, 0)
	for k, z := range src[:len(dst)] {
		dst[k] = z * factor
		factor *= step
	}
}

func phasor(turns float64) complex128 { return cmplx.Rect(1, 2*math.Pi*Wrap(turns)) }

func squared(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }
