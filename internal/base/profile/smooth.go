package profile

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
)

// Smoothing by wavelet shrinkage. The harmonics are split into overlapping octaves, with windows
// whose squares add to one. Each octave is a complex function of phase, which is kept where its
// power stands out from the noise. So a sharp peak keeps its detail, and the baseline keeps none.

// Smooth returns a profile without its noise. It is flat if there was nothing else.
func Smooth(bins []float64) []float64 { return SpectrumOf(bins).Smoothed().Bins(len(bins)) }

// Smoothed is Smooth for a spectrum.
func (s Spectrum) Smoothed() Spectrum {
	noise := s.noisePower()
	smooth := make(Spectrum, len(s))
	smooth[0] = s[0]
	fft := fourier.NewCmplxFFT(2 * len(s))
	octave := make([]complex128, fft.Len())
	for centre := 1; centre < 2*len(s); centre *= 2 {
		clear(octave)
		harmonics := 0.0 // the effective number
		for k := 1; k < len(s); k++ {
			w := octaveWindow(k, centre)
			octave[k] = s[k] * complex(w, 0)
			harmonics += w * w
		}
		// The power of noise is exponential, so it passes this somewhere in one octave of about fifty.
		threshold := noise * harmonics * (math.Log(1+harmonics) + 4.5)
		fft.Sequence(octave, octave)
		shrink(octave, threshold)
		fft.Coefficients(octave, octave)
		for k := 1; k < len(s); k++ {
			smooth[k] += octave[k] * complex(octaveWindow(k, centre)/float64(len(octave)), 0)
		}
	}
	return smooth
}

func octaveWindow(k, centre int) float64 {
	if 2*k <= centre || k >= 2*centre {
		return 0
	}
	return math.Cos(math.Pi / 2 * math.Log2(float64(k)/float64(centre)))
}

// shrink removes the values whose power is below a threshold, and leaves those well above it as they are.
func shrink(values []complex128, threshold float64) {
	for i, z := range values {
		if squared(z) <= threshold {
			values[i] = 0
			continue
		}
		ratio := threshold / squared(z)
		values[i] *= complex(1-ratio*ratio, 0)
	}
}

// noisePower estimates the noise's share of |Sₖ|², from the upper half of the harmonics.
func (s Spectrum) noisePower() float64 {
	var powers []float64
	for _, z := range s[len(s)/2:] {
		powers = append(powers, squared(z))
	}
	high := median(powers) / math.Ln2

	// A pulse that is about a bin wide fills those harmonics too, and then the baseline is the better guide.
	const filled = 2
	n := 2 * len(s)
	_, sigma := Baseline(s.Bins(n))
	if offPulse := sigma * sigma / float64(n); high > filled*offPulse {
		return offPulse
	}
	return high
}

// median sorts the values, of which there must be some.
func median(values []float64) float64 {
	slices.Sort(values)
	return (values[len(values)/2] + values[(len(values)-1)/2]) / 2
}
