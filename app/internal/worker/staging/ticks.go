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
	dates, dateErr := column(in.Start, "sat")
	start, startErr := column(in.Start, "residual")
	now, nowErr := column(in.Student, "residual")
	if err := cmp.Or(dateErr, startErr, nowErr); err != nil {
		return nil, err
	}
	if len(now) != len(start) || len(now) < 2 || !slices.IsSorted(dates) {
		return nil, errors.New("it needs two TOAs or more, in order of time, and all in use")
	}
	s := &ticks.Scene{Pulses: scene.Narrow(start), Gaps: scene.Narrow(now)}
	for _, date := range dates {
		s.Years = append(s.Years, float32(protocol.OnAxis(protocol.Year, date)))
	}
	for _, slider := range in.Cue.Sliders {
		if slider.Scale == 0 {
			continue
		}
		slopes, err := residualSlopes(in, slider)
		if err != nil {
			return nil, err
		}
		s.Levers = append(s.Levers, ticks.Lever{Parameter: slider.Parameter, At: slider.Value, Slopes: slopes})
	}
	return s, nil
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
		moved, err := model.SetNumber(slider.Parameter, parameter.Number.AddFloat(slider.Scale*slider.Step))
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
