package noise

import (
	"math"

	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// Red noise is the wander of the pulsar's spin, the same at every radio frequency: a power law
// with power A²/(12π²), where log₁₀ A = TNRedAmp. See powerlaw.go.
// tempo1 gives it as A = 2π√3 RNAMP / (10⁶ yr) and γ = −RNIDX.

var (
	redKeys = declarePowerLaw("TNRed", "red noise", "100").withSubharmonics("TNRed").withSpan("TNRed")
	redLow  = declare("TNRedFLow", "log10", "Factor on all its frequencies", &param.Range{Min: -10, Max: 10})

	tempo1Amplitude = declare("RNAMP", "µs yr^1/2", "Amplitude of the red noise, as tempo1 gives it", nonNegative)
	tempo1Index     = declare("RNIDX", "", "Its spectral index, negative for red", spectralIndex)
)

func red() definition {
	return definition{decls: redKeys.decls(redLow, tempo1Amplitude, tempo1Index), read: readRed}
}

func readRed(r *reader) {
	var law powerLaw
	switch {
	case r.given(redKeys):
		law = r.powerLaw(redKeys, tempoHarmonics)
		law.power /= 1 / strainToDelay         // a product would round otherwise, and stored records hold the last bit
		r.BySlot(tempo1Amplitude, tempo1Index) // the same noise, said again for tempo1
	case r.has(tempo1Amplitude, tempo1Index):
		law = r.frequencies(redKeys, tempoHarmonics)
		amplitude := r.Take(tempo1Amplitude).Value / (1e6 * units.Year)
		law.power = amplitude * amplitude
		law.index = -r.Take(tempo1Index).Value
		r.describeAsTempo2(&law)
	default:
		return
	}
	if low := r.Take(redLow); low.Given {
		law.period /= r.pow(10, low.Value)
		law.upwardBins = true // PINT has no such key
	}
	r.add(Red, law, achromatic)
}

// describeAsTempo2 offers RNAMP and RNIDX for estimation as TNRedAmp and TNRedGam.
func (r *reader) describeAsTempo2(law *powerLaw) {
	law.amplitude = r.parameter(r.Set.Slot(tempo1Amplitude, 0), Amplitude, amplitudePrior)
	law.amplitude.Family = redKeys.amplitude.Name
	law.amplitude.Unit = redKeys.amplitude.Unit
	law.amplitude.Value = math.Log10(law.power/strainToDelay) / 2

	law.slope = r.parameter(r.Set.Slot(tempo1Index, 0), Slope, slopePrior)
	law.slope.Family = redKeys.index.Name
	law.slope.Value = law.index
}
