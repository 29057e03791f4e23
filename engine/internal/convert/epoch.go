package convert

import (
	"math"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/internal/model"
	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// Epoch refers the spin, the position and the DM to a date, and each orbit to its
// periastron or ascending node that is nearest to it (Hobbs, Edwards & Manchester 2006, section 5.4).
func (m *Model) Epoch(date dd.MJD) error {
	// The orbit goes first, while the proper motion and KOM are as they were.
	if err := m.moveOrbits(date); err != nil {
		return err
	}
	e, v := m.edit(), m.view()
	written, old := dd.Float(date).Text(23), m.Get(model.PEPOCH).Text()
	follow := func(d *param.Decl) {
		if m.has(d) {
			e.state(d, written)
		}
	}
	follow(model.PEPOCH)
	e.moveSpin(date.Since(v.Take(model.PEPOCH).MJD()))
	follow(model.DMEPOCH)
	e.moveDM(date.DaysSince(v.Take(model.DMEPOCH, model.PEPOCH).MJD()) * units.Day / units.Year)
	for _, epoch := range model.EpochsInUse(m.Set) {
		e.supply(epoch, old)
	}
	place, _ := PlaceOf(v, m.Settings.Obliquity)
	switch moving := place.Motion.Norm() > 0; {
	case moving && m.has(model.DSHK):
		e.supply(model.POSEPOCH, old)
		m.notef("POSEPOCH stays, because the Shklovskii delay counts from it.")
	case moving:
		e.movePlace(date.Since(v.Take(model.POSEPOCH, model.PEPOCH).MJD()).Float64())
		fallthrough
	default:
		follow(model.POSEPOCH)
	}
	return e.apply()
}

// shifted returns a function's derivatives at t from those at 0.
func shifted(derivatives []dd.Float, t dd.Float) []dd.Float {
	moved := make([]dd.Float, len(derivatives))
	for k := range moved {
		for j := len(derivatives) - 1; j >= k; j-- {
			moved[k] = moved[k].Mul(t).DivFloat(float64(j - k + 1)).Add(derivatives[j])
		}
	}
	return moved
}

func exact(refs []param.Ref) []dd.Float {
	values := make([]dd.Float, len(refs))
	for k, ref := range refs {
		values[k] = ref.Exact()
	}
	return values
}

func (e *edit) moveSpin(seconds dd.Float) {
	results := e.propagate(func(v *param.View) (results []result) {
		for k, value := range shifted(exact(v.Series(model.F)), seconds) {
			results = append(results, result{decl: model.F, index: k, value: value})
		}
		return results
	})
	e.put(results...)
	// A catalogue's P0 and P1 beside F0 would now be out of date.
	e.drop(e.Slot(model.P0, 0))
	e.drop(e.Slot(model.P1, 0))

	// An offset in seconds becomes a phase through F0 at the epoch, and an orbital jump the other way.
	ratio := e.view().Member(model.F, 0).Exact().Div(results[0].value)
	offsets := []*param.Decl{
		model.JUMP, model.JumpPair, model.FDJUMP, model.FDJUMPDM,
		model.WAVE, model.IFUNC, model.EXPPH, model.GAUSAMP,
	}
	for slot, p := range e.Params {
		old := p.Value
		if p.Decl == binary.BPJPH {
			p.Value = old.Div(ratio)
		} else if slices.Contains(offsets, p.Decl) {
			p.Value = old.Mul(ratio)
		}
		const negligible = 1e-12 // seconds
		if math.Abs(p.Value.Sub(old).Float64()) > negligible {
			e.changes[slot] = p
		}
	}
}

// movedSeries returns a polynomial in the manner of the DM's, some years later.
func movedSeries(v *param.View, constant, rates *param.Decl, years float64) (results []result) {
	series := exact(v.Series(rates))
	if len(series) > 0 {
		series[0] = v.Take(constant).Exact()
	}
	weight := func(k int) float64 { // from a coefficient to a derivative
		if v.Word(model.DMSeries, "TAYLOR") == "POLY" {
			return math.Gamma(float64(k + 1))
		}
		return 1
	}
	for k := range series {
		series[k] = series[k].MulFloat(weight(k))
	}
	for k, value := range shifted(series, dd.New(years)) {
		results = append(results, result{decl: rates, index: k, value: value.DivFloat(weight(k))})
		results[0].decl = constant
	}
	return results
}

func (e *edit) moveDM(years float64) {
	e.put(e.propagate(func(v *param.View) []result {
		results := movedSeries(v, model.DM, model.DMRate, years)
		if e.Dialect() == param.Tempo2 { // whose CM counts from DMEPOCH
			results = append(results, movedSeries(v, model.CM, model.CMRate, years)...)
		}
		sin, cos := math.Sincos(units.Turn * years)
		a, b := v.Take(model.DMSine).Value, v.Take(model.DMCosine).Value
		return append(results, valueOf(model.DMSine, 0, a*cos-b*sin), valueOf(model.DMCosine, 0, a*sin+b*cos))
	})...)
}

// isELL1k reports whether the orbit is ELL1k.
func (m *Model) isELL1k() bool { return m.has(binary.Model) && m.Get(binary.Model).Word == "ELL1k" }

func (m *Model) moveOrbits(date dd.MJD) error {
	if m.has(binary.BPJEP) {
		m.notef("The orbit's epoch stays, because its jumps count from it.")
		return nil
	}
	if m.isELL1k() {
		m.notef("The orbit's epoch stays, because ELL1k counts the change of its eccentricity from it.")
		return nil
	}
	e := m.edit()
	for i, nominal := range m.orbits(m.view()) {
		turns := nominal.turnsAt(date.Since(nominal.Epoch)).Round()
		if turns.Float64() == 0 {
			continue
		}
		if nominal.Anchored {
			m.notef("The orbit's epoch stays, because its higher derivatives or its pieces count from it.")
			continue
		}
		e.put(m.propagate(func(v *param.View) []result {
			if orbits := m.orbits(v); i < len(orbits) {
				return orbits[i].after(turns)
			}
			return nil
		})...)
	}
	return e.apply()
}

// after returns the elements a whole number of orbits later.
func (o orbit) after(turns dd.Float) []result {
	steady := turns.Div(o.Frequency)
	exactly := steady
	for range 6 { // Newton's method
		exactly = exactly.Sub(o.turnsAt(exactly).Sub(turns).Div(shifted(o.frequencies, exactly)[0]))
	}
	t, frequencies := exactly.Float64(), shifted(o.frequencies, exactly)
	speedUp := frequencies[0].Div(o.Frequency).Float64()
	xRate, omegaRate := o.apparentRates()
	results := append(o.periodResults(frequencies),
		o.result(binary.A1, o.X+t*(o.XDot+xRate+t*o.X2Dot/2)),
		o.result(binary.XDOT, o.written(binary.XDOT)+t*o.X2Dot))
	for _, d := range []*param.Decl{binary.PBDOT, binary.XPBDOT} { // which multiply the square of the frequency
		results = append(results, o.result(d, o.written(d)/(speedUp*speedUp)))
	}
	if o.model == "DDK" {
		results = append(results, o.result(binary.KIN, (o.Inclination+t*o.SwingSquare)/units.Degree))
	}
	if o.circular {
		turn := omegaRate * t
		sin, cos := math.Sincos(turn)
		eps1, eps2 := o.Eps1+t*o.Eps1Dot, o.Eps2+t*o.Eps2Dot
		return append(results, o.epochResult(binary.TASC, exactly.AddFloat(-turn/o.motion())),
			o.result(binary.EPS1, eps1*cos+eps2*sin), o.result(binary.EPS2, eps2*cos-eps1*sin))
	}
	// Except in BT, periastron advances with the count of orbits, not with time.
	clock := steady.Float64()
	if o.isBT() {
		clock, speedUp = t, 1
	}
	omega := o.written(binary.OM) + (clock*(o.OmegaDot+clock*o.Omega2Dot/2)+t*omegaRate)/units.Degree
	if nominal := o.nominal(binary.OM) + clock*o.OmegaDot/units.Degree; nominal != o.nominal(binary.OM) {
		omega -= 360 * math.Floor(nominal/360)
	}
	return append(results,
		o.epochResult(binary.T0, exactly),
		o.result(binary.OM, omega),
		o.result(binary.ECC, o.Ecc+t*o.EccDot),
		o.result(binary.OMDOT, (o.written(binary.OMDOT)+clock*o.Omega2Dot*units.Year/units.Degree)*speedUp))
}
