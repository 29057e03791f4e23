package staging

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"

	"tactus/app/internal/scene"
	"tactus/internal/base/profile"
)

// This file simulates the radio signal behind a lesson's TOAs, for the scenes fold and match.
// Strengths are in units of the rms noise of one sample, and phases in turns.

const (
	samplesPerTurn = 128
	turnsPerTOA    = 100
)

// pulseShape has its peak, of about 1, at phase 0. Its second component gives the eye a shape to match.
func pulseShape(phase float64) float64 {
	gaussian := func(centre, width float64) float64 {
		return scene.Bell(profile.Wrap(phase-centre) / width)
	}
	return gaussian(0, 0.018) + 0.5*gaussian(0.075, 0.022)
}

// radio is a pulsar's signal, as bright as it must be to give the last TOA its uncertainty.
type radio struct {
	period   float64 // ms
	height   float64
	template profile.Spectrum
	matcher  *profile.Matcher
}

func tuneIn(in Input) (*radio, error) {
	return kept(in, "radio", func() (*radio, error) {
		period, periodErr := in.Quantity("true.period:ms")
		truth, truthErr := in.Truth()
		if err := cmp.Or(periodErr, truthErr); err != nil {
			return nil, err
		}
		last := truth.Pulsar().TOAs().TOAs[truth.Index[len(truth.Index)-1]]
		if last.Err <= 0 {
			return nil, errors.New("it needs the last TOA to have an uncertainty, which sets the pulse's brightness")
		}
		r := &radio{period: period, height: 1}
		r.template = profile.SpectrumOf(r.pulses(samplesPerTurn, 0))
		r.matcher = profile.NewMatcher(r.template, len(r.template))

		// The variance of a match is the noise's, over the sum of the squares of the pulse's slope in each bin.
		var slopes float64
		for k, z := range r.template {
			slope := 2 * math.Pi * float64(k) * math.Hypot(real(z), imag(z))
			slopes += 2 * samplesPerTurn * slope * slope
		}
		sigma := last.Err / 1e3 / period
		r.height = 1 / (sigma * math.Sqrt(turnsPerTOA*slopes))
		return r, nil
	})
}

// pulses returns so many samples with no noise, with a pulse at some phase of each turn.
func (r *radio) pulses(count int, phase float64) []float64 {
	samples := make([]float64, count)
	for i := range samples {
		if i < samplesPerTurn {
			samples[i] = r.height * pulseShape((float64(i)+0.5)/samplesPerTurn-phase)
		} else {
			samples[i] = samples[i-samplesPerTurn]
		}
	}
	return samples
}

// snr returns the S/N to be expected of one turn.
func (r *radio) snr() float64 { return r.height * math.Sqrt(2*samplesPerTurn*r.template.Power()) }

func (r *radio) match(bins []float64) profile.Match { return r.matcher.Match(profile.SpectrumOf(bins)) }

func withNoise(samples []float64, rms float64, random *rand.Rand) []float64 {
	for i := range samples {
		samples[i] += rms * random.NormFloat64()
	}
	return samples
}

// inHundredths returns values over a unit, rounded so that their JSON is short.
func inHundredths(values []float64, unit float64) []float32 {
	rounded := make([]float32, len(values))
	for i, value := range values {
		rounded[i] = float32(math.Round(100*value/unit) / 100)
	}
	return rounded
}
