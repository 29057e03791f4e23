package noise

import (
	"cmp"
	"fmt"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/internal/param"
	"tactus/internal/base/text"
)

// Band and group noise each have a whole power law on one line, for some of the TOAs.

// numbers reads the numbers on a line, of which there must be from fewest to most.
func numbers(line *param.Param, fewest, most int) ([]float64, error) {
	fields := strings.Fields(line.Word)
	if len(fields) < fewest || len(fields) > most {
		return nil, fmt.Errorf("it needs %d numbers, as in %q", fewest, line.Decl.Example())
	}
	values := make([]float64, len(fields))
	for i, field := range fields {
		var err error
		if values[i], err = text.Number(field); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// addSelected adds red noise for some TOAs. values start with its log10 amplitude, its spectral
// index and its number of frequencies.
func (r *reader) addSelected(kind Kind, slot int, values []float64, span float64, selected func(TOA) bool) {
	line := &r.Set.Params[slot]
	amplitude, index, harmonics := values[0], values[1], values[2]
	if err := cmp.Or(logarithm.Check(amplitude), spectralIndex.Check(index), harmonicCount.Check(harmonics)); err != nil {
		r.fail(line, err)
		return
	}
	if !r.selectsAny(selected) {
		words := strings.Fields(line.Decl.Name + " " + line.Selector.Text + " " + line.Word)
		r.aboutTOAs.Add(line.Pos.Warn(diag.EmptyNoise, "%s selects no TOA", strings.Join(words[:3], " ")))
		return
	}
	power := r.pow(10, 2*amplitude) * strainToDelay
	law := powerLaw{power: power, index: index, period: span, harmonics: int(harmonics)}
	law.amplitude = r.onLine(slot, "Amp", Amplitude, amplitudePrior, amplitude)
	law.amplitude.Unit = "log10"
	law.slope = r.onLine(slot, "Gam", Slope, slopePrior, index)
	r.add(kind, law, only(selected))
}

// onLine describes one of the numbers on a line. Those of TNBandNoise 0 1000 are TNBandAmp and TNBandGam of "0-1000".
func (r *reader) onLine(slot int, suffix string, role Role, prior Prior, value float64) Parameter {
	p := r.parameter(slot, role, prior)
	p.Family = strings.TrimSuffix(p.Family, "Noise") + suffix
	p.Value = value
	if line := &r.Set.Params[slot]; !line.Decl.Selects {
		p.Label = strings.Join(strings.Fields(line.Word)[:2], "-")
	}
	return p
}

func (r *reader) selectsAny(selected func(TOA) bool) bool {
	for _, toa := range r.TOAs {
		if selected(toa) {
			return true
		}
	}
	return false
}
