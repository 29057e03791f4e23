package profile

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// pulse samples a Gaussian of height 1 at the centres of n bins.
func pulse(n int, centre, sigma float64) []float64 {
	bins := make([]float64, n)
	for i := range bins {
		x := Wrap((float64(i)+0.5)/float64(n)-centre) / sigma
		bins[i] = math.Exp(-x * x / 2)
	}
	return bins
}

func withNoise(bins []float64, sigma float64, random *rand.Rand) []float64 {
	noisy := slices.Clone(bins)
	for i := range noisy {
		noisy[i] += sigma * random.NormFloat64()
	}
	return noisy
}

func TestShiftsDoNotDependOnTheNumberOfBins(t *testing.T) {
	for _, n := range []int{64, 101, 256, 2048} {
		for _, shift := range []float64{-0.4999, -0.1, 0, 0.0037, 0.4999} {
			p := SpectrumOf(pulse(n, 0.2+shift, 0.04))
			match := NewMatcher(SpectrumOf(pulse(256, 0.2, 0.04)), len(p)).Match(p.Moved(3, 0))
			if math.Abs(match.Shift-shift) > 1e-10 || math.Abs(match.Scale-3) > 1e-9 {
				t.Errorf("%d bins, shifted by %g: %+v", n, shift, match)
			}
		}
		if gap := floats.Distance(Resample(pulse(n, 0.9, 0.04), 80), pulse(80, 0.9, 0.04), math.Inf(1)); gap > 1e-9 {
			t.Errorf("%d bins resampled are out by %g", n, gap)
		}
	}
}

// The Cramér–Rao bound for a Gaussian of height 1 and width w in n bins of noise σ is σ √(2w / (n √π)).
func TestTheUncertaintyIsTheBound(t *testing.T) {
	const n, width, noise = 4096, 0.02, 0.05
	p := SpectrumOf(withNoise(pulse(n, 0.5, width), noise, rand.New(rand.NewPCG(1, 1))))
	got := NewMatcher(SpectrumOf(pulse(n, 0, width)), len(p)).Match(p).Sigma
	if want := noise * math.Sqrt(2*width/(n*math.Sqrt(math.Pi))); math.Abs(got/want-1) > 0.04 {
		t.Errorf("σ is %g, want %g", got, want)
	}
}

func TestAFlatProfileMatchesNothing(t *testing.T) {
	if match := NewMatcher(SpectrumOf(pulse(64, 0, 0.05)), 32).Match(NewSpectrum(64)); match != (Match{}) {
		t.Errorf("%+v", match)
	}
}

func TestSmoothingKeepsThePulseAndLosesTheNoise(t *testing.T) {
	const n, noise = 1024, 0.02
	random := rand.New(rand.NewPCG(2, 2))
	for _, width := range []float64{0.001, 0.01, 0.1} {
		truth := pulse(n, 0.3, width)
		left := floats.Distance(Smooth(withNoise(truth, noise, random)), truth, 2) / math.Sqrt(n)
		if left > noise/4 {
			t.Errorf("at a width of %g, %.2f of the noise is left", width, left/noise)
		}
	}
}

func TestFaintProfilesAverageAsTheyWereFolded(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	var faint, empty []Spectrum
	for range 100 {
		faint = append(faint, SpectrumOf(withNoise(pulse(128, 0.3, 0.02), 0.7, random)))
		empty = append(empty, SpectrumOf(withNoise(make([]float64, 128), 1, random)))
	}
	standard := Average(faint)
	truth := SpectrumOf(pulse(128, 0.3, 0.02))
	match := NewMatcher(truth, len(truth)).Match(standard.Spectrum)
	likeness := match.Scale * math.Sqrt(truth.Power()/standard.Spectrum.Power())
	if bound := 0.02 * math.Sqrt2 / standard.SNR; math.Abs(match.Shift) > 3*bound || likeness < 0.98 {
		t.Errorf("the template, of S/N %.0f, is out by %.4f turns, and correlates at %.3f", standard.SNR, match.Shift, likeness)
	}
	if standard = Average(empty); standard.Spectrum != nil {
		t.Errorf("noise gave a template of S/N %.1f", standard.SNR)
	}
}
