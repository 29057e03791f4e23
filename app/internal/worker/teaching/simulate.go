package teaching

import (
	"context"
	"fmt"
	"strings"

	"tactus/engine"
	"tactus/engine/tim"
)

// simulateChanged gives some parameters of the truth other values. The noise stays the same.
func simulateChanged(ctx context.Context, data *engine.Data, s *source, changes map[string]string) (*dataset, error) {
	if len(changes) == 0 {
		return simulate(ctx, data, s)
	}
	model, err := s.truthModel()
	for name, value := range changes {
		if err == nil {
			model, err = model.Set(name, value)
		}
	}
	if err != nil {
		return nil, err
	}
	changed := *s
	changed.Truth = []string{strings.TrimSpace(string(model.Par()))}
	return simulate(ctx, data, &changed)
}

func (s *source) truthModel() (*engine.Model, error) {
	return engine.ReadModel("truth", []byte(joined(s.Truth)))
}

// simulate gives the TOAs pulse numbers if the truth has TRACK.
func simulate(ctx context.Context, data *engine.Data, s *source) (*dataset, error) {
	d := &dataset{par: joined(s.Truth), credit: "Simulated by Tactus. " + s.About}
	model, err := s.truthModel()
	if err != nil {
		return nil, err
	}
	_, numbered := model.Parameter("TRACK")
	if numbered {
		if model, err = model.Remove("TRACK"); err != nil {
			return nil, err
		}
	}
	plan, err := readTOAs(s.plan())
	if err != nil {
		return nil, err
	}
	made, err := engine.Simulate(ctx, data, model, plan,
		engine.SimulateOptions{White: true, Correlated: true, Seed: s.Seed})
	if err != nil {
		return nil, err
	}
	for i := range made.TOAs.TOAs {
		toa := &made.TOAs.TOAs[i]
		toa.MJD = toa.MJD.AddSeconds(s.outliers[i])
		if numbered {
			toa.Flags = toa.Flags.With(tim.Flag{Name: "pn", Value: decimal(made.Pulses[i])})
		}
	}
	d.tim = string(made.TOAs.Bytes())
	return d, nil
}

func (s *source) plan() string {
	var lines strings.Builder
	lines.WriteString("FORMAT 1\n")
	for _, c := range s.Observe {
		for i := range c.Count {
			for _, freq := range c.Frequencies {
				mjd := c.Start + float64(float64(i)*c.Every) // rounded, so that it is never fused
				fmt.Fprintf(&lines, "simulated %g %.6f %g %s\n", freq, mjd, c.Error, c.Site)
			}
		}
	}
	return lines.String()
}
