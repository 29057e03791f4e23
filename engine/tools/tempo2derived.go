package tools

import (
	"fmt"
	"math"

	"tactus/engine/internal/convert"
	"tactus/engine/internal/derive"
	"tactus/engine/internal/units"
	"tactus/internal/tempo2"
)

// The derived quantities of tempo2's report. Their uncertainties follow from the fit's covariance.

// The conventions of tempo2's report.
const (
	reportPulsarMass = 1.35 // solar masses
	reportYear       = 365  // days, in the characteristic age
	// The companion is lighter than its "maximum" in 90% of orientations: cos i = 0.9.
	reportLeastSine = 0.4358898944
)

// derivedValues holds what a model determines, by name.
type derivedValues map[string]derive.Quantity

func (d derivedValues) has(name string) bool { return d[name].Name != "" }

func (d derivedValues) value(name string) float64 { return d[name].Value.Float64() }

func (r *tempo2Report) derived() {
	set := convert.Of(parametersOf(r.after))
	options := derive.Options{PulsarMass: reportPulsarMass}
	options.Names, options.Root = r.fit.Covariance()
	d := derivedValues{}
	for _, q := range derive.All(set, options) {
		d[q.Name] = q
	}
	r.spin(d)
	r.orbit(d)
	r.circularOrbit(d)
	if d.has("proper_motion") {
		r.line("Total proper motion = %.5g +/- %.5g mas/yr", d.value("proper_motion"), d["proper_motion"].Sigma)
	}
	r.glitches()
}

func (r *tempo2Report) spin(d derivedValues) {
	r.line("\nDerived parameters:\n")
	r.line("P0 (s)      = %-25.15g %-13.5g", d.value("period"), d["period"].Sigma)
	r.line("P1          = %-25.15g %-13.5g", d.value("period_derivative"), d["period_derivative"].Sigma)
	if d.has("period_derivative") {
		age := d.value("period") / (2 * d.value("period_derivative")) / (reportYear * units.Day)
		r.line("tau_c (Myr) = %.5g", age/1e6)
	}
	if d.has("field") {
		r.line("bs (G)      = %.5g", d.value("field"))
	}
	r.line("")
	if d.has("braking_index") {
		r.line("Braking index derived from F0,F1,F2 %.3f", d.value("braking_index"))
	}
}

func (r *tempo2Report) orbit(d derivedValues) {
	if !d.has("mass_function") {
		return
	}
	binary, _ := r.after.Parameter("BINARY")
	function := d.value("mass_function")
	r.line("Binary model: %s", binary.Value)
	uncertainty := ""
	if sigma := d["mass_function"].Sigma; sigma > 0 {
		uncertainty = fmt.Sprintf(" +- %.12f solar masses ", sigma)
	}
	r.line("%-30s = %.12f %s", "Mass function", function, uncertainty)
	r.line("Minimum, median and maximum companion mass: %.4g < %.4f < %.4f solar masses",
		d.value("minimum_companion_mass"), d.value("median_companion_mass"),
		derive.CompanionMass(function, reportPulsarMass, reportLeastSine))
	companion := numberOf(r.after, "M2")
	if d.has("companion_mass") {
		companion = d.value("companion_mass")
		r.line(" DDH-model Derived parameters:  M2 = %.6g", companion)
		r.line("%34s = %.6g", "SINI", math.Sin(d.value("inclination")*units.Degree))
	}
	if d.has("pulsar_mass") {
		method := either(d.has("inclination"), "Shapiro Delay", "annual orbital parallax")
		r.line("Pulsar Mass (%s): %.6g (+/- %.6g) Msun.", method, d.value("pulsar_mass"), d["pulsar_mass"].Sigma)
	}
	parallax, _ := r.after.Parameter("PX")
	if mas := parallax.Number.Float64(); mas != 0 {
		r.line("\nParallax distance is %.6g (+/- %.6g) pc.", 1000/mas, 1000*fittedSigma(parallax)/(mas*mas))
	}
	if d.has("pulsar_mass") {
		r.line("MTOT derived from sin i and m2 = %.14g", d.value("pulsar_mass")+companion)
	}
	if d.has("inclination") {
		sigma := d["inclination"].Sigma
		r.line("%-30s = %.14g (+ %.7g - %.7g)", "Inclination angle (deg)", d.value("inclination"), sigma, sigma)
	}
}

// circularOrbit gives an ELL1 orbit's Keplerian elements.
func (r *tempo2Report) circularOrbit(d derivedValues) {
	node, hasNode := r.after.Parameter("TASC")
	if !d.has("eccentricity") || !hasNode {
		return
	}
	const rule = "------------------------------------"
	period, periastron := numberOf(r.after, "PB"), d["periastron"]
	if period == 0 {
		period = d.value("orbital_period")
	}
	passage := node.Number.AddFloat(period * periastron.Value.Float64() / 360)
	r.line("\nConversion from ELL1 parameters: \n%s", rule)
	r.line("ECC = %.15g +/- %.15g", d.value("eccentricity"), d["eccentricity"].Sigma)
	r.line("OM  = %.15g +/- %.15g degrees", periastron.Value.Float64(), periastron.Sigma)
	r.line("T0  = %.15g +/- %.15g", passage.Float64(), math.Hypot(fittedSigma(node), period*periastron.Sigma/360))
	r.line("%s", rule)
}

// glitchEpochs gives the two dates nearest to GLEP at which a glitch would need no step in phase.
func (r *tempo2Report) glitchEpochs(suffix string, index int) {
	value := func(stem string) float64 { return numberOf(r.after, stem+suffix) }
	lasting := value("GLF0")
	spindown := value("GLF1")
	decaying := value("GLF0D")
	decay := value("GLTD") * units.Day
	if lasting+decaying == 0 {
		return
	}
	// Newton's method, on a phase that is nearly linear in time.
	dateOf := func(step float64) float64 {
		const iterations = 20
		var t float64 // seconds
		for range iterations {
			phase, rate := step+t*(lasting+t*spindown/2), lasting+t*spindown
			if decay > 0 {
				phase -= decaying * decay * math.Expm1(-t/decay)
				rate += decaying * math.Exp(-t/decay)
			}
			t -= phase / rate
		}
		return value("GLEP") + t/units.Day
	}
	phase, _ := r.after.Parameter("GLPH" + suffix)
	step := math.Remainder(phase.Number.Float64(), 1)
	r.line("MJD for zero glitch  %d phase = %.6f or %.6f, error = %.6g", index-1,
		dateOf(step), dateOf(step-math.Copysign(1, step)), fittedSigma(phase)/math.Abs(lasting+decaying)/units.Day)
}

// glitches gives each glitch's lasting steps as shares of F0 and F1.
func (r *tempo2Report) glitches() {
	for _, p := range r.after.Parameters() {
		stem, index := tempo2.Family(p.Name)
		if stem != "GLEP" {
			continue
		}
		r.glitchEpochs(p.Name[len(stem):], index)
		for _, step := range [][2]string{{"f", "F0"}, {"f1", "F1"}} {
			size, _ := r.after.Parameter("GL" + step[1] + p.Name[len(stem):])
			whole := numberOf(r.after, step[1])
			if whole != 0 {
				r.line("Delta %s/%[1]s = %.6g +/- %.6g", step[0],
					size.Number.Float64()/whole, fittedSigma(size)/math.Abs(whole))
			}
		}
	}
}
