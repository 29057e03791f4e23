package noise

import (
	"tactus/engine/internal/param"
)

// Chromatic noise is the change in interstellar scattering: red noise at 1400 MHz, scaled by
// (1400 MHz/ν)^TNChromIdx, as tempo2 2025.02.1 defines it. Goncharov et al. (2021, MNRAS 502, 478)
// find it in real data.

// ReferenceFreq is the frequency at which chromatic delays are given, in MHz.
const ReferenceFreq = 1400.0

// scatteringIndex is that of a thin screen, and PINT's default.
const scatteringIndex = 4

var (
	chromaticKeys  = declarePowerLaw("TNChrom", "chromatic noise", "30").withSubharmonics("TNChrom").withSpan("TNChrom")
	chromaticIndex = declare("TNChromIdx", "",
		"Power of 1/frequency in the chromatic noise and in CM (default 4 in PINT's sense)",
		spectralIndex, "CHROM_INDEX")
)

// chromaticityPrior stays clear of 0, where the noise would be red noise and tempo2 leaves it out.
var chromaticityPrior = Prior{Min: 0.5, Max: 14}

// ChromaticIndex takes the power of 1/frequency in chromatic delays. It is 0 if the model has
// none, and tempo2 then leaves those delays out.
func ChromaticIndex(view *param.View) float64 {
	index := view.Take(chromaticIndex)
	if !index.Given && view.Set.Dialect() != param.Tempo2 {
		return scatteringIndex
	}
	return index.Value
}

func chromatic() definition {
	return definition{decls: chromaticKeys.decls(chromaticIndex), read: readChromatic}
}

func readChromatic(r *reader) {
	index := ChromaticIndex(r.View)
	if !r.given(chromaticKeys) || index == 0 {
		return
	}
	law := r.powerLaw(chromaticKeys, pintHarmonics)
	law.power *= strainToDelay
	var more []Parameter
	if slot := r.Set.Slot(chromaticIndex, 0); slot >= 0 {
		more = append(more, r.parameter(slot, Chromaticity, chromaticityPrior))
	}
	respond := func(_ TOA, ray Ray) Response {
		if ray.Freq == 0 {
			return Response{}
		}
		return Response{Delay: Portable.pow(ReferenceFreq/ray.Freq, index)}
	}
	r.add(Chromatic, law, respond, more...)
}
