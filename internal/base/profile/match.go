package profile

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Template matching in the Fourier domain, as PSRCHIVE's pat does it by default (its PGS).
//
// Over the K harmonics that the profile P and the template T both have, fit a scale b and a shift φ:
//
//	Pₖ = b Tₖ exp(−2πikφ) + noise
//
// The best φ is the peak of the cross-correlation C(φ) = Σ Re[Pₖ Tₖ* exp(2πikφ)], and b = C/Σ|Tₖ|².
// With s² = Σ|Pₖ − b Tₖ exp(−2πikφ)|² / (2K − 2), the variance of φ is s² / (−b C″).

// Signal-to-noise ratios.
const (
	// Detected is what noise alone reaches at some phase less than once in a thousand profiles.
	Detected = 5
	// Reliable is the least at which the scatter of shifts matches their uncertainty.
	Reliable = 8
)

// Match is a template fitted to a profile.
type Match struct {
	Shift, Sigma float64 // turns by which the profile is later, within ±0.5; its uncertainty
	Scale        float64
	SNR          float64 // of the matched filter; 0 if the profile is flat
	Misfit       float64 // reduced χ²: the residual's variance, over its variance off the pulse
	Noise        float64 // the variance of one harmonic's real part
}

// Matcher matches profiles of one length to a template. Goroutines may not share it.
type Matcher struct {
	template  Spectrum
	power     float64
	quiet     int // the bin at which the template's lowest quarter starts
	transform *Transform
	work      Spectrum
	bins      []float64
}

// NewMatcher returns a matcher for spectra of the given length.
func NewMatcher(template Spectrum, length int) *Matcher {
	length = min(length, len(template))
	m := &Matcher{
		template:  template[:length],
		power:     template[:length].Power(),
		transform: NewTransform(2 * length),
		work:      make(Spectrum, length),
		bins:      make([]float64, 2*length),
	}
	m.transform.Bins(m.bins, m.template)
	m.quiet = lowestWindow(m.bins, offPulseBins(len(m.bins)))
	return m
}

// Match fits the template to a profile.
func (m *Matcher) Match(p Spectrum) Match {
	cross := m.work
	cross[0] = 0
	for k := 1; k < len(cross); k++ {
		cross[k] = p[k] * cmplx.Conj(m.template[k])
	}
	m.transform.Bins(m.bins, cross)
	width := 1 / float64(len(m.bins))
	shift := climb(cross, (float64(floats.MaxIdx(m.bins))+0.5)*width, width)
	peak, _, curvature := correlation(cross, shift)
	if !(peak > 0 && curvature < 0) {
		return Match{}
	}
	match := Match{Shift: Wrap(shift), Scale: peak / m.power}
	match.Noise, match.Misfit = m.residual(p, match)
	match.Sigma = math.Sqrt(match.Noise / (-match.Scale * curvature))

	// What a bright pulse leaves of itself widens the uncertainty, but is not noise.
	const significant = 4
	if match.Misfit > 1+significant*math.Sqrt(2/float64(offPulseBins(len(m.bins)))) {
		match.Noise /= match.Misfit
	}
	match.SNR = match.Scale * math.Sqrt(m.power/match.Noise)
	return match
}

// residual returns s², and the reduced χ².
func (m *Matcher) residual(p Spectrum, match Match) (variance, misfit float64) {
	left := m.work
	rotate(left, p, 1, match.Shift)
	for k, z := range m.template {
		left[k] -= complex(match.Scale, 0) * z
	}
	// A profile that is its own template leaves only rounding, or nothing.
	const rounding = 1e-24
	power := max(left.Power(), rounding*match.Scale*match.Scale*m.power)
	harmonics := float64(len(left) - 1)
	variance = power / (2*harmonics - 2)

	m.transform.Bins(m.bins, left)
	offPulse := stat.Variance(window(m.bins, m.quiet, offPulseBins(len(m.bins))), nil)
	if offPulse == 0 {
		return variance, 1
	}
	dof := float64(offPulseBins(len(m.bins)) - 1)
	unbiased := (dof - 2) / dof // the mean of 1/χ² is 1/(dof − 2)
	return variance, 2 * variance * float64(len(m.bins)) / offPulse * unbiased
}

// Missed returns the share of a profile's power, beyond its noise, that the matched template does not account for.
// It is 0 where noise could explain that. Unlike Misfit, it does not trust the template to say where the pulse is.
func (m Match) Missed(p, template Spectrum) float64 {
	shared := min(len(p), len(template))
	fitted := m.Scale * m.Scale * template[:shared].Power()
	left := p[:shared].Power() - fitted

	bins := p.Bins(2 * len(p))
	_, sigma := Baseline(bins)
	noise := float64(shared-1) * sigma * sigma / float64(len(bins))
	margin := 3 + 200/float64(offPulseBins(len(bins))) // a few bins may well give a tenth of the true variance
	if left <= margin*noise {
		return 0
	}
	return (left - noise) / (left - noise + fitted)
}

// climb finds the peak of the cross-correlation near a phase, by Newton's method kept within a bracket.
func climb(cross Spectrum, phase, reach float64) float64 {
	const settled = 1e-13 // turns
	low, high := phase-reach, phase+reach
	for high-low > settled {
		_, slope, curvature := correlation(cross, phase)
		if slope > 0 {
			low = phase
		} else {
			high = phase
		}
		next := phase - slope/curvature
		if curvature < 0 && math.Abs(next-phase) < settled {
			return next
		}
		if !(next > low && next < high) {
			next = (low + high) / 2
		}
		phase = next
	}
	return phase
}

// correlation returns C(φ) and its first two derivatives.
func correlation(cross Spectrum, phase float64) (value, slope, curvature float64) {
	step := phasor(phase)
	factor := step
	for k := 1; k < len(cross); k++ {
		z := cross[k] * factor
		omega := 2 * math.Pi * float64(k)
		value += real(z)
		slope -= omega * imag(z)
		curvature -= omega * omega * real(z)
		factor *= step
	}
	return value, slope, curvature
}

// offPulseBins is how many of n bins are taken to hold no pulse.
func offPulseBins(n int) int { return max(n/4, 4) }

// lowestWindow returns the start of the run of bins, which may wrap round, with the least sum.
func lowestWindow(bins []float64, width int) (start int) {
	sum, least := 0.0, 0.0
	for i := 1; i < len(bins); i++ {
		sum += bins[(i+width-1)%len(bins)] - bins[i-1]
		if sum < least {
			start, least = i, sum
		}
	}
	return start
}

// window returns a run of bins, which may wrap round.
func window(bins []float64, start, width int) []float64 {
	if start+width <= len(bins) {
		return bins[start : start+width]
	}
	return append(bins[start:len(bins):len(bins)], bins[:start+width-len(bins)]...)
}

// Baseline returns the mean and the standard deviation of a profile's lowest quarter.
func Baseline(bins []float64) (mean, sigma float64) {
	width := offPulseBins(len(bins))
	return stat.MeanStdDev(window(bins, lowestWindow(bins, width), width), nil)
}
