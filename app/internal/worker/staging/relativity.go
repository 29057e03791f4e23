package staging

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"tactus/app/internal/scene"
	"tactus/app/internal/scene/orbit"
	"tactus/engine"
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
	read := reader{in: in}
	phases := read.column(in.Truth, "orbital_phase")
	delays, residuals := read.column(in.Truth, "binary"), read.column(in.Truth, "residual")
	if read.err != nil {
		return orbit.Points{}, read.err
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
	s.Period = days * scene.SecondsPerDay
	s.Axis = math.Cbrt(total * sunSeconds * math.Pow(s.Period/scene.Turn, 2)) // Kepler's third law

	s.Late, err = latenessPerPBDOT(in, epoch, days, s.Years.Length)
	if err != nil {
		return s, err
	}
	s.Measured, err = measuredPeriastrons(in, epoch, s.Late, read.optional("true.PBDOT"))
	return s, err
}

// latenessPerPBDOT is how late periastron comes for a PBDOT of 1, in seconds, by the years since an epoch.
func latenessPerPBDOT(in Input, epoch, days, years float64) (scene.Table, error) {
	const small = 1e-12 // which moves periastron by far less than an orbit, and in proportion
	yearly := probe{in: in, site: barycentre, dates: evenly(epoch, epoch+years*scene.DaysPerYear, 80)}
	lines := fmt.Sprintf("ELONG 0\nELAT 0\nBINARY DD\nA1 1\nECC 0.5\nOM 0\nT0 %v\nPB %v\n", epoch, days)
	steady, steadyErr := yearly.columns(lines, "orbital_phase")
	growing, growingErr := yearly.columns(lines+fmt.Sprint("PBDOT ", small), "orbital_phase")
	if err := cmp.Or(steadyErr, growingErr); err != nil {
		return scene.Table{}, err
	}
	late := make([]float64, len(yearly.dates))
	for i := range late {
		late[i] = math.Remainder(steady[0][i]-growing[0][i], 1) * days * scene.SecondsPerDay / small
	}
	return scene.Tabulate(0, years, late), nil
}

// measuredPeriastrons returns how late each year's is: by the true PBDOT, and by what that year's TOAs add.
func measuredPeriastrons(in Input, epoch float64, late scene.Table, rate float64) (measured orbit.Points, err error) {
	for after := 0.5; after < late.To; after++ {
		shift, seen, err := periastronShift(in, epoch+after*scene.DaysPerYear)
		if err != nil {
			return measured, err
		}
		if seen {
			measured.X = append(measured.X, float32(after))
			measured.Y = append(measured.Y, float32(rate*late.At(after)+shift*scene.SecondsPerDay))
		}
	}
	if len(measured.X) < 2 {
		return measured, errors.New("it needs TOAs from two years or more")
	}
	return measured, nil
}

// periastronShift fits T0 alone to the year's TOAs about a date, and returns its change from the truth's, in days.
func periastronShift(in Input, date float64) (shift float64, seen bool, err error) {
	const fewest = 3
	truth, err := in.Truth()
	if err != nil {
		return 0, false, err
	}
	p := truth.Pulsar()
	toas, count := between(p, date-scene.DaysPerYear/2, date+scene.DaysPerYear/2)
	if count < fewest {
		return 0, false, nil
	}
	model, err := kept(in, "only T0 free", func() (*engine.Model, error) { return onlyFree(p.Model(), "T0") })
	if err != nil {
		return 0, false, err
	}
	p, err = p.With(in.Context, model, toas, engine.Options{})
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
