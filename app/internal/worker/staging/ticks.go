package staging

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"tactus/app/internal/protocol"
	"tactus/app/internal/scene"
	"tactus/app/internal/scene/ticks"
)

func buildTicks(in Input) (scene.Scene, error) {
	read := reader{in: in}
	dates := read.column(in.Start, "sat")
	start, now := read.column(in.Start, "residual"), read.column(in.Student, "residual")
	if read.err != nil {
		return nil, read.err
	}
	if len(now) != len(start) || len(now) < 2 || !slices.IsSorted(dates) {
		return nil, errors.New("it needs two TOAs or more, in order of time, and all in use")
	}
	s := &ticks.Scene{Pulses: scene.Narrow(start), Gaps: scene.Narrow(now)}
	for _, date := range dates {
		s.Years = append(s.Years, float32(protocol.OnAxis(protocol.Year, date)))
	}
	for _, slider := range in.Cue.Sliders {
		if !ticks.IsLever(slider.Parameter) {
			continue
		}
		slopes, err := residualSlopes(in, slider)
		if err != nil {
			return nil, err
		}
		lever := ticks.Lever{Parameter: slider.Parameter, At: slider.Value, Slopes: slopes}
		if slider.Scale == 0 {
			lever.Start = read.need("start." + slider.Parameter)
		}
		s.Levers = append(s.Levers, lever)
	}
	return s, read.err
}

// residualSlopes returns how far each residual moves for a unit of a slider, from the step's first model.
func residualSlopes(in Input, slider scene.Slider) ([]float32, error) {
	start, err := in.Start()
	if err != nil {
		return nil, err
	}
	model := start.Pulsar().Model()
	key := fmt.Sprint("slopes ", slider.Parameter, slider.Scale, slider.Step, string(model.Par()))
	return kept(in, key, func() ([]float32, error) {
		parameter, _ := model.Parameter(slider.Parameter)
		moved, err := model.SetNumber(slider.Parameter, parameter.Number.AddFloat(slider.Unit()*slider.Step))
		if err != nil {
			return nil, err
		}
		residuals, err := under(in.Context, start.Pulsar(), moved)
		if err != nil {
			return nil, err
		}
		before, beforeErr := start.Column("residual")
		after, afterErr := residuals.Column("residual")
		if err := cmp.Or(beforeErr, afterErr); err != nil {
			return nil, err
		}
		slopes := make([]float32, len(after))
		for i := range slopes {
			slopes[i] = float32((after[i] - before[i]) / slider.Step)
		}
		return slopes, nil
	})
}
