package staging

import (
	"fmt"
	"math"
	"math/rand/v2"

	"tactus/app/internal/scene"
	"tactus/app/internal/scene/match"
	"tactus/internal/base/profile"
)

const (
	repeats     = 60
	profileSeed = 6 // a typical draw: its error bar is the scatter of the repeats
)

func buildMatch(in Input) (scene.Scene, error) {
	r, err := tuneIn(in)
	if err != nil {
		return nil, err
	}
	read := reader{in: in}
	residuals := read.column(in.Start, "residual")
	if read.err != nil {
		return nil, read.err
	}
	phase := 1e3 * residuals[len(residuals)-1] / r.period
	repeated := in.Cue.Shows("repeats")
	return kept(in, fmt.Sprintln("match", phase, repeated), func() (scene.Scene, error) {
		if r.snr()*math.Sqrt(turnsPerTOA) < profile.Reliable {
			return nil, fmt.Errorf("it needs a pulse with an S/N of %d, so the last TOA's uncertainty must be less",
				profile.Reliable)
		}
		random := rand.New(rand.NewPCG(profileSeed, 0))
		s := r.observeTOA(phase, random)
		for i := 0; repeated && i < repeats; i++ {
			repeat, _ := r.measure(r.observe(phase, random))
			if i >= match.Filmed {
				repeat.Profile = nil
			}
			s.Repeats = append(s.Repeats, repeat)
		}
		return s, nil
	})
}

// observe returns the mean of a TOA's turns.
func (r *radio) observe(phase float64, random *rand.Rand) profile.Spectrum {
	return profile.SpectrumOf(withNoise(r.pulses(samplesPerTurn, phase), 1/math.Sqrt(turnsPerTOA), random))
}

// measure matches the template to a profile, and also returns the uncertainty in ms.
func (r *radio) measure(observed profile.Spectrum) (o match.Observation, sigma float64) {
	found := r.matcher.Match(observed)
	o.Profile = inHundredths(observed.Moved(1, 0.5).Bins(samplesPerTurn), r.height) // with phase 0 in the middle
	o.Time = found.Shift * r.period
	return o, found.Sigma * r.period
}

// observeTOA returns the scene for a profile whose match is at some phase. A TOA has had its noise added already,
// so the profile is moved, noise and all, by the little that its own match is out.
func (r *radio) observeTOA(phase float64, random *rand.Rand) *match.Scene {
	observed := r.observe(phase, random)
	s := &match.Scene{}
	s.Observed, s.Sigma = r.measure(observed.Moved(1, phase-r.matcher.Match(observed).Shift))

	shape := make([]float64, 2*samplesPerTurn+1)
	for i := range shape {
		shape[i] = pulseShape(float64(i)/(2*samplesPerTurn) - 0.5)
	}
	s.Shape = scene.Table{From: -r.period / 2, To: r.period / 2, Values: inHundredths(shape, 1)}
	return s
}
