package array

import (
	"math"
	"math/rand/v2"

	"tactus/engine/internal/kernel"
	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
	"tactus/internal/base/correlation"
)

// A real background has power at every frequency, and not only at those of the analysis. So a simulated one
// has frequencies that are finer than 1/T, and that start below it.
const (
	oversampling     = 4
	highestFrequency = 100 // over 1/T
)

// Background is one realisation of a common process.
type Background struct {
	spectrum     Spectrum
	coefficients kernel.Matrix // by pulsar: of a sine and a cosine at each frequency, in seconds
}

// DrawBackground returns a background for pulsars in some directions, which are observed for a span of days.
func DrawBackground(
	directions []vec.Vec, c correlation.Law, logAmplitude, index, span float64, random *rand.Rand,
) *Background {
	spectrum := Spectrum{Span: oversampling * span, Harmonics: oversampling * highestFrequency, Index: index}
	b := &Background{spectrum, kernel.NewMatrix(len(directions), 2*spectrum.Harmonics)}
	root := factor(c, directions)
	widths := make([]float64, spectrum.Harmonics)
	for k := range widths {
		widths[k] = math.Pow(10, logAmplitude) * spectrum.width(k+1)
	}
	deviates := make([]float64, b.coefficients.Cols)
	for a := range directions {
		for j := range deviates {
			deviates[j] = widths[j/2] * random.NormFloat64()
		}
		for later := a; later < len(directions); later++ {
			kernel.AddScaled(b.coefficients.Row(later), root.At(a, later), deviates)
		}
	}
	return b
}

// Delay returns the seconds by which the background delays a pulsar's pulse on some day.
func (b *Background) Delay(pulsar int, day float64) float64 {
	var row [2 * oversampling * highestFrequency]float64
	kernel.Harmonics(row[:], units.Turn*day/b.spectrum.Span, 1)
	return kernel.Dot(row[:], b.coefficients.Row(pulsar))
}
