package photon

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"

	"tactus/engine/internal/units"
	"tactus/internal/base/numeric"
)

const (
	templateNodes = 4096
	mostHarmonics = 512 // eight nodes to a cycle
	ownHarmonics  = 100 // the most that a template takes from the photons themselves
)

// Template is the shape of a pulse, with its least value 0 and its mean 1. How much unpulsed emission lies under it
// is fitted for each TOA, since the background changes.
type Template struct {
	Harmonics int
	// NoiseShare is how much of the squared slope, which is what times a pulse, is expected to be noise. It is known
	// only for a template that is made from photons.
	NoiseShare float64

	nodes     [templateNodes][3]float64 // the value, the slope and half the curvature, by nodes
	sharpness float64                   // the rms of the harmonics' numbers, weighted by their power
}

// TemplateOfBins makes a template from a profile whose first bin is at phase 0.
func TemplateOfBins(bins []float64) (*Template, error) {
	if len(bins) < 4 {
		return nil, errors.New("a template needs at least 4 bins")
	}
	spectrum := fourier.NewFFT(len(bins)).Coefficients(nil, bins)
	return newTemplate(spectrum[1:min((len(bins)+1)/2, mostHarmonics+1)], cmplx.Abs(spectrum[0]))
}

// TemplateOfPhotons makes a template from the harmonics that the H-test's rule finds significant in some photons.
func TemplateOfPhotons(photons []Photon) (*Template, error) {
	moments := newMoments(ownHarmonics)
	for _, c := range cellsOf(photons, templateNodes) {
		moments.Add(c.phase, c.count*c.weight)
	}
	moments.square = 0
	for _, p := range photons {
		moments.square += p.Weight * p.Weight
	}
	harmonics := moments.sums[:moments.Test().Harmonics]
	var slope, noise float64
	for i, sum := range harmonics {
		k := float64(i + 1)
		harmonics[i] = cmplx.Conj(sum)
		slope += k * k * real(sum*harmonics[i])
		noise += k * k * moments.square
	}
	t, err := newTemplate(harmonics, moments.weight)
	if err == nil {
		t.NoiseShare = noise / slope
	}
	return t, err
}

// newTemplate takes the coefficients of exp(2πikφ) from k = 1, and that of k = 0 to judge them by.
func newTemplate(harmonics []complex128, level float64) (*Template, error) {
	t := &Template{Harmonics: len(harmonics)}
	var power, moment float64
	for i, c := range harmonics {
		k, size := float64(i+1), cmplx.Abs(c)
		power += size * size
		moment += k * k * size * size
	}
	if !(power > 1e-20*level*level && numeric.Finite(moment)) {
		return nil, errors.New("the template is flat, so it marks no phase")
	}
	t.sharpness = math.Sqrt(moment / power)

	fft := fourier.NewFFT(templateNodes)
	spectrum := make([]complex128, templateNodes/2+1)
	copy(spectrum[1:], harmonics)
	var depth float64 // of the lowest point below the mean
	for order := range 3 {
		values := fft.Sequence(nil, spectrum)
		if order == 0 {
			depth = -slices.Min(values)
		}
		for i, value := range values {
			t.nodes[i][order] = value / depth
		}
		for k := range spectrum {
			spectrum[k] *= complex(0, units.Turn*float64(k)/templateNodes/float64(order+1))
		}
	}
	return t, nil
}

// excess returns the template less its mean, at a phase between −2 and 2.
func (t *Template) excess(phase float64) float64 {
	position := (phase + 2) * templateNodes
	nearest := int(position + 0.5)
	node, offset := &t.nodes[nearest%templateNodes], position-float64(nearest)
	return max(node[0]+offset*(node[1]+offset*node[2]), -1)
}

// At returns the template's value at a phase.
func (t *Template) At(phase float64) float64 { return 1 + t.excess(wrap(phase)) }
