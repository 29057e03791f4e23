package staging

import (
	"errors"
	"slices"

	"tactus/app/internal/scene"
	"tactus/app/internal/scene/count"
)

func buildCount(in Input) (scene.Scene, error) {
	const mostTurns = 20
	read := reader{in: in}
	pulses, noise := read.column(in.Truth, "pulse"), read.column(in.Truth, "residual")
	trueRate, rate := read.need("true.F0"), read.setting("F0")
	if read.err != nil {
		return nil, read.err
	}
	if len(pulses) < 3 || !slices.IsSorted(pulses) || pulses[len(pulses)-1] > mostTurns {
		return nil, errors.New("it needs three TOAs or more, in order of time, and within 20 turns")
	}
	s := &count.Scene{Period: 1 / trueRate, Rate: rate, Gap: 1}
	for i, pulse := range pulses {
		s.Pulses = append(s.Pulses, pulse/trueRate+noise[i]-noise[0])
		if i > 0 && pulse-pulses[i-1] > pulses[s.Gap]-pulses[s.Gap-1] {
			s.Gap = i
		}
	}
	return s, nil
}
