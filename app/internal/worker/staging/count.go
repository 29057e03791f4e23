package staging

import (
	"cmp"
	"errors"
	"slices"

	"tactus/app/internal/scene"
	"tactus/app/internal/scene/count"
)

func buildCount(in Input) (scene.Scene, error) {
	const mostTurns = 20
	pulses, pulseErr := column(in.Truth, "pulse")
	noise, noiseErr := column(in.Truth, "residual")
	truly, trueErr := in.Quantity("true.F0")
	rate, rateErr := in.Quantity("F0")
	if err := cmp.Or(pulseErr, noiseErr, trueErr, rateErr); err != nil {
		return nil, err
	}
	if len(pulses) < 3 || !slices.IsSorted(pulses) || pulses[len(pulses)-1] > mostTurns {
		return nil, errors.New("it needs three TOAs or more, in order of time, and within 20 turns")
	}
	s := &count.Scene{Period: 1 / truly, Rate: in.Cue.Setting("F0", rate), Gap: 1}
	for i, pulse := range pulses {
		s.Pulses = append(s.Pulses, pulse/truly+noise[i]-noise[0])
		if i > 0 && pulse-pulses[i-1] > pulses[s.Gap]-pulses[s.Gap-1] {
			s.Gap = i
		}
	}
	return s, nil
}
