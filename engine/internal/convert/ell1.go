package convert

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/internal/model"
	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
	"tactus/internal/base/text"
)

// ELL1 is the eccentric orbit to first order in e, with the parameters of Hobbs, Edwards & Manchester
// (2006), equations 12 to 14. Of the terms that it leaves out, those that its parameters can absorb go into
// them here, as they would in a fit.

// maxELL1 is the eccentricity beyond which ELL1 is no approximation at all.
const maxELL1 = 0.01

// Binary converts the first companion's orbit to the model BT, DD or ELL1, or to the
// relative of that model which holds its Shapiro delay.
func (m *Model) Binary(target string) error {
	orbits := m.orbits(m.view())
	if len(orbits) == 0 {
		return errors.New("the model has no orbit to convert")
	}
	o := orbits[0]
	name, err := m.variantFor(o, target, len(orbits))
	if err != nil || name == o.model && o.circular == (target == "ELL1") {
		return err
	}
	e, before := m.edit(), m.Checked
	e.state(binary.Model, name)
	if o.circular != (target == "ELL1") {
		e.reshape(o, name)
	}
	if target == "ELL1" {
		e.sineForShapMax()
	}
	if err := e.apply(); err != nil {
		return err
	}
	if len(orbits) > 1 {
		m.notef("Only the first companion's orbit was converted.")
	}
	return m.dropIdle(before)
}

func (m *Model) variantFor(o orbit, target string, companions int) (string, error) {
	inUse := func(d *param.Decl) bool { return o.has(d) && m.Modelled[m.Slot(d, 1)] }
	if m.isELL1k() {
		return "", fmt.Errorf("an ELL1k orbit cannot be converted to %s", target)
	}
	if !o.circular && target == "DD" && !o.isBT() {
		return o.model, nil
	}
	for _, d := range []*param.Decl{binary.MTOT, binary.BPJEP, binary.X2DOT, binary.OM2DOT} {
		if inUse(d) {
			return "", fmt.Errorf("an orbit with %s has no counterpart in %s", d.Key(1), target)
		}
	}
	switch {
	case o.model == "DDK" || companions > 1 && target == "BT":
		return "", fmt.Errorf("this %s orbit has no counterpart in %s", o.model, target)
	case target == "ELL1" && o.Ecc > maxELL1:
		return "", fmt.Errorf("the eccentricity is %.2g, and ELL1 is for nearly circular orbits", o.Ecc)
	case o.circular && o.Eps1 == 0 && o.Eps2 == 0 && (o.Eps1Dot != 0 || o.Eps2Dot != 0):
		return "", errors.New("an orbit with no eccentricity has no periastron for EPS1DOT and EPS2DOT to move")
	case o.circular && target == "ELL1", o.isBT() && target == "BT":
		return o.model, nil
	case inUse(binary.H3) && !o.hasPlausibleMass() && target != "BT": // harmonics that no companion gives
		return target, nil
	case o.model == "T2" && target != "BT":
		return o.model, nil
	case target == "BT" && m.has(binary.FB):
		return "BTX", nil
	case target != "BT" && inUse(binary.H3) && o.hasPlausibleMass():
		return target + "H", nil
	}
	return target, nil
}

// hasPlausibleMass reports whether the Shapiro delay is that of a companion of a believable mass.
func (o orbit) hasPlausibleMass() bool { return o.Range > 0 && o.Range < 100*units.SolarMass }

// absorbed is what an eccentric model has beyond ELL1, in a form that ELL1 can take up:
// sine·x sin Φ + cosine·x cos Φ − eps1·x/2 cos 2Φ + constant + drift·t.
type absorbed struct{ sine, cosine, eps1, constant, drift float64 }

// beyondELL1 takes the orbit with ELL1's parameters filled in. bt and harmonic say whether
// the pair of models includes BT or ELL1H.
func (o orbit) beyondELL1(bt, harmonic bool) (a absorbed) {
	speed := o.motion() * o.X // over c
	a.constant = -1.5 * o.X * o.Eps1
	a.drift = -1.5 * (o.XDot*o.Eps1 + o.X*o.Eps1Dot)
	a.sine = -(5*o.Eps2*o.Eps2+3*o.Eps1*o.Eps1)/8 + speed*o.Eps2/2
	a.cosine = o.Eps1*o.Eps2/4 - speed*o.Eps1/2
	if bt { // which lacks the second order in the light time across the orbit
		a.sine += speed * speed / 8
	}
	if o.X == 0 {
		return a
	}
	a.sine += o.Gamma * math.Cos(o.Omega) / o.X
	a.cosine -= o.Gamma * math.Sin(o.Omega) / o.X
	if harmonic && o.Range != 0 { // ELL1H lacks the first two harmonics of the Shapiro delay
		stig := o.written(binary.STIG)
		if !o.has(binary.STIG) {
			stig = o.written(binary.H4) / o.written(binary.H3)
		}
		a.sine += 4 * o.Range * stig / o.X
		a.eps1 = 4 * o.Range * stig * stig / o.X
	}
	return a
}

func (e *edit) reshape(nominal orbit, name string) {
	bt := nominal.isBT() || strings.HasPrefix(name, "BT")
	h3 := e.Slot(binary.H3, 1)
	harmonic := h3 >= 0 && e.Modelled[h3] && nominal.hasPlausibleMass() && !bt
	results := e.propagate(func(v *param.View) []result {
		orbits := e.orbits(v)
		switch {
		case len(orbits) == 0:
			return nil
		case nominal.circular:
			return orbits[0].eccentric(bt, harmonic, wrapped(math.Atan2(nominal.Eps1, nominal.Eps2), units.Turn))
		}
		return orbits[0].nearlyCircular(bt, harmonic)
	})
	sigmaOf := func(d *param.Decl) float64 {
		if slot := e.Slot(d, 1); slot >= 0 {
			return e.Params[slot].Sigma
		}
		return 0
	}
	if !nominal.circular && sigmaOf(binary.OM) > 0 && sigmaOf(binary.ECC) > 0 {
		// The phase of the first harmonic is known twice as well as the size of the second.
		node := slices.IndexFunc(results, func(r result) bool { return r.decl == binary.TASC })
		results[node].sigma = min(results[node].sigma, sigmaOf(binary.ECC)/2/nominal.motion()/units.Day)
		e.notef("T0 and OM are almost fully correlated, so the uncertainty of TASC is estimated from that of ECC.")
	}
	e.put(results...)
	replaced := []*param.Decl{binary.T0, binary.OM, binary.ECC, binary.OMDOT, binary.EDOT, binary.GAMMA}
	if nominal.circular {
		replaced = []*param.Decl{binary.TASC, binary.EPS1, binary.EPS2, binary.EPS1DOT, binary.EPS2DOT}
	}
	for _, d := range replaced {
		e.drop(e.Slot(d, 1))
	}
}

// sineForShapMax writes SHAPMAX as SINI, which is all that tempo2 and PINT have for a nearly circular orbit.
func (e *edit) sineForShapMax() {
	slot := e.Slot(binary.SHAPMAX, 1)
	if slot < 0 || !e.Modelled[slot] {
		return
	}
	p := e.Params[slot]
	gap := math.Exp(-p.Value.Float64())
	sine := param.Param{Decl: binary.SINI, Value: dd.New(1).AddFloat(-gap), Flag: p.Flag, Sigma: p.Sigma * gap}
	if idle := e.Slot(binary.SINI, 1); idle >= 0 {
		e.replace(idle, sine.Line(binary.SINI.Name))
		e.drop(slot)
		return
	}
	e.replace(slot, sine.Line(binary.SINI.Name))
}

// nearlyCircular returns ELL1's parameters.
func (o orbit) nearlyCircular(bt, harmonic bool) []result {
	sin, cos := math.Sincos(o.Omega)
	o.Eps1, o.Eps2 = o.Ecc*sin, o.Ecc*cos
	o.Eps1Dot, o.Eps2Dot = o.EccDot*sin+o.OmegaDot*o.Eps2, o.EccDot*cos-o.OmegaDot*o.Eps1
	a := o.beyondELL1(bt, harmonic)
	xRate, omegaRate := o.apparentRates()
	t := a.constant - (o.Omega+a.cosine)/(o.motion()+o.OmegaDot+omegaRate)
	frequencies := shifted(o.frequencies, dd.New(t))
	frequencies[0] = frequencies[0].AddFloat(o.OmegaDot / units.Turn)
	results := append(o.absorbDrift(frequencies, a.drift),
		o.epochResult(binary.TASC, dd.New(t), binary.T0),
		o.result(binary.A1, o.X*(1+a.sine)+t*(o.XDot+xRate)),
		o.result(binary.EPS1, o.Eps1+t*o.Eps1Dot+a.eps1, binary.OM, binary.ECC),
		o.result(binary.EPS2, o.Eps2+t*o.Eps2Dot, binary.ECC, binary.OM))
	if o.has(binary.OMDOT) || o.has(binary.EDOT) {
		results = append(results,
			o.result(binary.EPS1DOT, o.Eps1Dot, binary.OMDOT, binary.EDOT),
			o.result(binary.EPS2DOT, o.Eps2Dot, binary.EDOT, binary.OMDOT))
	}
	return results
}

// eccentric returns BT's or DD's parameters, with the longitude of periastron near the given one.
func (o orbit) eccentric(bt, harmonic bool, omega float64) []result {
	o.Eps1 -= o.beyondELL1(bt, harmonic).eps1
	a := o.beyondELL1(bt, harmonic)
	omega = near(math.Atan2(o.Eps1, o.Eps2), omega, units.Turn)
	if o.Eps1 == 0 && o.Eps2 == 0 {
		omega = 0
	}
	ecc := math.Hypot(o.Eps1, o.Eps2)
	var eccDot, omegaDot float64
	if ecc > 0 {
		eccDot = (o.Eps1*o.Eps1Dot + o.Eps2*o.Eps2Dot) / ecc
		omegaDot = (o.Eps2*o.Eps1Dot - o.Eps1*o.Eps2Dot) / (ecc * ecc)
	}
	xRate, omegaRate := o.apparentRates()
	t := (omega+a.cosine)/(o.motion()-omegaDot) - a.constant
	frequencies := shifted(o.frequencies, dd.New(t))
	frequencies[0] = frequencies[0].AddFloat(-omegaDot / units.Turn)
	results := append(o.absorbDrift(frequencies, -a.drift),
		o.epochResult(binary.T0, dd.New(t), binary.TASC),
		o.result(binary.A1, o.X/(1+a.sine)+t*(o.XDot+xRate)),
		o.result(binary.OM, (omega+t*(omegaDot+omegaRate))/units.Degree, binary.EPS1, binary.EPS2),
		o.result(binary.ECC, ecc+t*eccDot, binary.EPS2, binary.EPS1))
	if o.has(binary.EPS1DOT) || o.has(binary.EPS2DOT) {
		results = append(results, o.result(binary.OMDOT, omegaDot*units.Year/units.Degree, binary.EPS1DOT, binary.EPS2DOT),
			o.result(binary.EDOT, eccDot, binary.EPS2DOT, binary.EPS1DOT))
	}
	return results
}

// absorbDrift returns the orbit's period and F0, with a steady drift of the delay taken into them.
func (o orbit) absorbDrift(frequencies []dd.Float, drift float64) []result {
	rate := dd.New(1).AddFloat(-drift)
	frequencies[0] = frequencies[0].Mul(rate)
	return append(o.periodResults(frequencies), result{decl: model.F, value: o.view.Member(model.F, 0).Exact().Mul(rate)})
}

// dropIdle makes comments of the orbital parameters that the new orbit model lacks, and of
// those that had no effect and would now gain one.
func (m *Model) dropIdle(before *model.Checked) error {
	e := m.edit()
	shape := []*param.Decl{binary.T0, binary.OM, binary.ECC, binary.TASC, binary.EPS1, binary.EPS2, binary.H3, binary.STIG}
	var lost []string
	for slot, p := range m.Params {
		old := before.Slot(p.Decl, p.Index)
		if old < 0 || !slices.Contains(binary.Decls(), p.Decl) || before.Modelled[old] == m.Modelled[slot] {
			continue
		}
		if !m.Modelled[slot] {
			lost = append(lost, p.Name)
		} else if slices.Contains(shape, p.Decl) || p.Value != before.Params[old].Value {
			continue
		}
		e.drop(slot)
	}
	if lost != nil {
		m.notef("BINARY %s has no place for %s: see the comments in the new file.", m.orbitModel(), text.List(lost))
	}
	return e.apply()
}
