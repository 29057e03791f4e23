package staging

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"tactus/app/internal/scene"
	"tactus/app/internal/scene/orbit"
	"tactus/engine"
	"tactus/engine/tim"
)

// The scenes of an orbit that turns and shrinks.

func buildEllipse(in Input) (scene.Scene, error) {
	pair, span, err := truePair(in)
	if err != nil {
		return nil, err
	}
	read := reader{in: in}
	s := &orbit.Ellipse{
		Pair: pair, Years: span, Size: read.need("A1"),
		Direction: read.setting("OM"), Turning: read.setting("OMDOT"),
	}
	if in.Cue.Shows(orbit.Timing) {
		s.Measured, err = kept(in, "light times", func() (orbit.Points, error) { return measuredLightTimes(in) })
	}
	return s, cmp.Or(read.err, err)
}

// measuredLightTimes returns each TOA's delay from the orbit: the truth's, and the residual from that.
func measuredLightTimes(in Input) (orbit.Points, error) {
	phases, phaseErr := column(in.Truth, "orbital_phase")
	delays, delayErr := column(in.Truth, "binary")
	residuals, residualErr := column(in.Truth, "residual")
	if err := cmp.Or(phaseErr, delayErr, residualErr); err != nil {
		return orbit.Points{}, err
	}
	for i := range delays {
		delays[i] += residuals[i]
	}
	return orbit.Points{X: scene.Narrow(phases), Y: scene.Narrow(delays)}, nil
}

func buildMasses(in Input) (scene.Scene, error) {
	pair, span, pairErr := truePair(in)
	stars, starsErr := trueStars(in)
	read := reader{in: in}
	s := &orbit.Masses{
		Pair: pair, Years: span, Known: stars,
		Effects: orbit.Effects{
			Turning:   read.need("true.OMDOT"),
			Clock:     read.need("true.GAMMA"),
			Shrinking: read.need("true.orbital_decay_gr"),
		},
		Turning: read.optional("OMDOT"), Clock: read.setting("GAMMA"), Shrinking: read.optional("PBDOT"),
	}
	if s.Turning <= 0 && read.err == nil {
		read.err = errors.New("the model’s OMDOT must be above zero")
	}
	return s, cmp.Or(pairErr, starsErr, read.err)
}

func buildDecay(in Input) (scene.Scene, error) {
	s, err := kept(in, "decay", func() (orbit.Decay, error) { return trueDecay(in) })
	read := reader{in: in}
	s.Rate = read.setting("PBDOT")
	return &s, err
}

func trueDecay(in Input) (s orbit.Decay, err error) {
	const secondsInDay = 86400
	s.Pair, s.Years, err = truePair(in)
	if err != nil {
		return s, err
	}
	read := reader{in: in}
	epoch, days := read.need("true.T0"), read.need("true.PB")
	total := read.need("true.total_mass")
	if read.err != nil {
		return s, read.err
	}
	s.Period = days * secondsInDay
	s.Axis = math.Cbrt(total * sunSeconds * math.Pow(s.Period/scene.Turn, 2)) // Kepler's third law

	// A small PBDOT moves periastron by far less than an orbit, and in proportion.
	const small = 1e-12
	yearly := probe{in: in, site: "@", dates: evenly(epoch, epoch+s.Years.Length*julianYear, 80)}
	lines := fmt.Sprintf("ELONG 0\nELAT 0\nBINARY DD\nA1 1\nECC 0.5\nOM 0\nT0 %v\nPB %v\n", epoch, days)
	steady, steadyErr := yearly.columns(lines, "orbital_phase")
	growing, growingErr := yearly.columns(lines+fmt.Sprint("PBDOT ", small), "orbital_phase")
	if err := cmp.Or(steadyErr, growingErr); err != nil {
		return s, err
	}
	late := make([]float64, len(yearly.dates))
	for i := range late {
		late[i] = math.Remainder(steady[0][i]-growing[0][i], 1) * s.Period / small
	}
	s.Late = scene.Tabulate(0, s.Years.Length, late)

	rate := read.optional("true.PBDOT")
	for after := 0.5; after < s.Years.Length; after++ {
		shift, seen, err := periastronShift(in, epoch+after*julianYear)
		if err != nil {
			return s, err
		}
		if seen {
			s.Measured.X = append(s.Measured.X, float32(after))
			s.Measured.Y = append(s.Measured.Y, float32(rate*s.Late.At(after)+shift*secondsInDay))
		}
	}
	if len(s.Measured.X) < 2 {
		return s, errors.New("it needs TOAs from two years or more")
	}
	return s, nil
}

// periastronShift fits T0 alone to the year's TOAs about a date, and returns its change from the truth's, in days.
func periastronShift(in Input, date float64) (shift float64, seen bool, err error) {
	const fewest = 3
	truth, err := in.Truth()
	if err != nil {
		return 0, false, err
	}
	p := truth.Pulsar()
	others := map[int]tim.Edit{}
	for _, i := range truth.Index {
		if math.Abs(p.TOAs().TOAs[i].MJD.Float64()-date) > julianYear/2 {
			others[i] = tim.Edit{Delete: true}
		}
	}
	if len(truth.Index)-len(others) < fewest {
		return 0, false, nil
	}
	model, err := kept(in, "only T0 free", func() (*engine.Model, error) { return onlyFree(p.Model(), "T0") })
	if err != nil {
		return 0, false, err
	}
	p, err = p.With(in.Context, model, p.TOAs().Edited(others), engine.Options{})
	if err != nil {
		return 0, false, err
	}
	fit, err := p.Fit(in.Context, engine.FitOptions{})
	if err != nil {
		return 0, false, err
	}
	fitted, _ := fit.Parameter("T0")
	return fitted.Change, true, nil
}

func onlyFree(model *engine.Model, name string) (_ *engine.Model, err error) {
	for _, p := range model.Parameters() {
		if p.Free && p.Fittable && err == nil {
			model, err = model.SetFree(p.Name, false)
		}
	}
	if err != nil {
		return nil, err
	}
	return model.SetFree(name, true)
}
