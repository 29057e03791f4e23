package staging

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"tactus/app/internal/scene"
	"tactus/app/internal/scene/planet"
	"tactus/engine"
)

// buildPlanet shows the planet of the student's model or, if that has none, the true one.
func buildPlanet(in Input) (scene.Scene, error) {
	s, err := kept(in, "planet", func() (planet.Scene, error) { return truePlanet(in) })
	if err != nil {
		return nil, err
	}
	whose := ""
	if _, err := in.Quantity("PB"); err != nil {
		whose = "true."
	}
	read := reader{in: in}
	s.Period = in.Cue.Setting("PB", read.need(whose+"PB"))
	s.Size = in.Cue.Setting("A1", read.need(whose+"A1"))
	s.Node, s.Mass = read.need(whose+"TASC"), read.need(whose+"minimum_companion_mass:Earths")
	return &s, read.err
}

// truePlanet fills in what the truth alone decides: the measured delays, and their shape over one orbit.
func truePlanet(in Input) (s planet.Scene, err error) {
	const roundEnough, mostDots = 0.01, 400
	truth, err := in.Truth()
	if err != nil {
		return s, err
	}
	model := truth.Pulsar().Model()
	s.Swing = valueOf(model, "A1")
	eccentricity := math.Hypot(valueOf(model, "EPS1"), valueOf(model, "EPS2"))
	if valueOf(model, "TASC") == 0 || valueOf(model, "PB") == 0 || s.Swing <= 0 || eccentricity > roundEnough {
		return s, errors.New("it needs a true orbit that is circular, with PB, A1 and TASC")
	}
	read := reader{in: in}
	dates := read.column(in.Truth, "bat")
	delays, noise := read.column(in.Truth, "binary"), read.column(in.Truth, "residual")
	if read.err != nil {
		return s, read.err
	}
	s.First, s.Last = slices.Min(dates), slices.Max(dates)
	s.Dates = dateTicks(s.First, s.Last)
	for i := 0; i < len(dates); i += 1 + len(dates)/mostDots {
		s.Days = append(s.Days, float32(dates[i]-s.First))
		s.Measured = append(s.Measured, float32(delays[i]+noise[i]))
	}
	s.Delay, err = delayRoundOrbit(in, truth.Pulsar())
	return s, err
}

// delayRoundOrbit is what the orbit takes from the phase, in units of A1, from one ascending node to the next.
func delayRoundOrbit(in Input, p *engine.Pulsar) (scene.Table, error) {
	const steps = 96
	model := p.Model()
	still, err := model.SetFloat("A1", 0)
	if err != nil {
		return scene.Table{}, err
	}
	node := valueOf(model, "TASC")
	dates := evenly(node, node+valueOf(model, "PB"), steps)
	with, withErr := outlooks(in.Context, p.Data(), model, barycentre, dates, 0)
	without, withoutErr := outlooks(in.Context, p.Data(), still, barycentre, dates, 0)
	if err := cmp.Or(withErr, withoutErr); err != nil {
		return scene.Table{}, err
	}
	lost := func(i int) float64 { return turnsLost(with[i][0], without[i][0]) }
	delays := make([]float64, len(dates))
	for i := range delays {
		// There is no delay at the node, so what is lost there is the difference between the two zeros of phase.
		delays[i] = (lost(i) - lost(0)) / model.F0() / valueOf(model, "A1")
	}
	return scene.Tabulate(0, 1, delays), nil
}
