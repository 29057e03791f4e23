package staging

import (
	"errors"
	"math"
	"slices"

	"tactus/app/internal/scene"
	"tactus/app/internal/scene/glitch"
	"tactus/engine"
	"tactus/engine/dd"
)

func buildGlitch(in Input) (scene.Scene, error) {
	s, err := kept(in, "glitch", func() (glitch.Scene, error) { return trueGlitch(in) })
	if err != nil {
		return nil, err
	}
	student, err := in.Student()
	if err != nil {
		return nil, err
	}
	s.Model, err = rotation(in, student.Pulsar(), s.Star.Turns.From, s.Star.Turns.To, s.Steady)
	s.Model.Epoch = in.Cue.Setting("GLEP_1", s.Model.Epoch.Value)
	s.Model.Step = in.Cue.Setting("GLF0_1", s.Model.Step.Value)
	return &s, err
}

func trueGlitch(in Input) (s glitch.Scene, err error) {
	const below = 0.6 // of the glitch; how far the steady rate is under the star's slowest, so that it never stops
	truth, err := in.Truth()
	if err != nil {
		return s, err
	}
	dates, err := truth.Column("sat")
	if err != nil {
		return s, err
	}
	p := truth.Pulsar()
	first, last := slices.Min(dates), slices.Max(dates)
	epoch, step := valueOf(p.Model(), "GLEP_1"), valueOf(p.Model(), "GLF0_1")
	if step <= 0 || epoch <= first || epoch >= last {
		return s, errors.New("it needs a true glitch among the TOAs, with GLEP_1 and a positive GLF0_1")
	}
	slowest, err := outlooks(in.Context, p.Data(), p.Model(), barycentre, []float64{math.Floor(epoch) - 1, last}, 0)
	if err != nil {
		return s, err
	}
	s.Steady = min(slowest[0][0].Frequency, slowest[1][0].Frequency) - below*step
	s.Dates = dateTicks(first, last)
	s.Star, err = rotation(in, p, first, last, s.Steady)
	return s, err
}

// rotation tabulates a pulsar's spin less a steady rate. The step of its first glitch is kept apart.
func rotation(in Input, p *engine.Pulsar, first, last, steady float64) (r glitch.Rotation, err error) {
	const steps = 64
	model := p.Model()
	r.Epoch.Value, r.Step.Value = valueOf(model, "GLEP_1"), valueOf(model, "GLF0_1")
	if r.Step.Value != 0 {
		model, err = model.SetFloat("GLF0_1", 0)
	}
	if err != nil {
		return r, err
	}
	dates := evenly(first, last, steps)
	rows, err := outlooks(in.Context, p.Data(), model, barycentre, dates, 0)
	if err != nil {
		return r, err
	}
	var turns, rates []float64
	for i, row := range rows {
		steadily := dd.New(dates[i]).AddFloat(-first).MulFloat(scene.SecondsPerDay).MulFloat(steady)
		turns = append(turns, row[0].Phase.Sub(rows[0][0].Phase).Sub(steadily).Float64())
		rates = append(rates, row[0].Frequency-steady)
	}
	r.Turns, r.Rate = scene.Tabulate(first, last, turns), scene.Tabulate(first, last, rates)
	return r, nil
}
