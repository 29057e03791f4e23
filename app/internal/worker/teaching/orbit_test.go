package teaching

import (
	"math"
	"slices"
	"strings"
	"testing"

	"tactus/app/internal/scene"
	"tactus/app/internal/scene/orbit"
	"tactus/internal/dev/fixture"
)

// These tests tie what the scenes of binary pulsars draw to the engine's numbers, and to closed forms.

func TestTheSpikeIsShapiros(t *testing.T) {
	s := atStep(t, "neutron-star-mass", "tilt")
	for _, tilt := range []float64{20, 60, 78, 89} {
		s.slideTo("inclination", tilt)
		sine := math.Sin(tilt * scene.Degree)
		peak := 2 * sunTime * s.value("M2").value * math.Log((1+sine)/(1-sine))
		s.expect("the peak", s.value("scene.peak").value, peak, 1e-8)

		// At rest the pulsar is behind its partner, and its ray misses that by cos i of the orbit's radius.
		marks := s.frameAt(scene.Still).Marks
		miss := scene.Distance(marks["partner"], marks["miss"]) / scene.Distance(marks["partner"], marks["pulsar"])
		s.expect("the miss", miss, math.Cos(tilt*scene.Degree), 1e-4)
		s.expect("the ray's height", marks["pulsar"].Y, marks["miss"].Y, 1e-3)
	}
}

// The dots less the curve are the residual plot, but for its constant.
func TestTheDotsLessTheCurveAreTheRealResiduals(t *testing.T) {
	s := atStep(t, "neutron-star-mass", "graze")
	played, _ := s.played()
	tilt := played.(*orbit.Tilt)
	residuals := fixture.Must(s.now().column("residual"))(t)
	var offsets []float64
	for i, phase := range tilt.Measured.X {
		curve := tilt.Measure(scene.Cue{Sliders: []scene.Slider{{Parameter: "phase", Value: float64(phase)}}})["delay"]
		offsets = append(offsets, float64(tilt.Measured.Y[i])-curve-residuals[i])
	}
	s.expect("the spread of their differences", slices.Max(offsets)-slices.Min(offsets), 0, 0.03e-6)

	miss := func(tilt float64) float64 {
		s.slideTo("inclination", tilt)
		marks := s.frameAt(scene.Still).Marks
		return scene.Distance(marks["partner"], marks["miss"])
	}
	s.expect("the close-up's scale", miss(89)/miss(85), math.Cos(89*scene.Degree)/math.Cos(85*scene.Degree), 1e-6)
}

func TestOrbitsStackAtTheEnginesPhases(t *testing.T) {
	s := atStep(t, "neutron-star-mass", "stack")
	s.slideTo("length", s.value("PB").value)
	marks := s.frameAt(0).Marks
	latest := (marks["latest"].X - marks["start"].X) / (marks["end"].X - marks["start"].X)
	s.expect("the latest pulse's phase", latest, s.value("peak.orbital_phase").value, 1e-4)
	s.expect("which is at conjunction", latest, 0.25, 0.005)
	days := s.value("swing.sat").value
	s.expect("the orbits", s.value("scene.orbits").value, days/s.value("PB").value, 0.51)
	s.slideTo("length", 8.7)
	s.expect("the slip", s.value("scene.slip").value, days/s.value("PB").value-days/8.7, 1e-3)
}

// If the pulsar's circle were as wide as the scene has it for some mass, the engine would give that mass.
func TestTheBalanceKeepsKeplersLaw(t *testing.T) {
	s := atStep(t, "neutron-star-mass", "balance")
	radius := func(mass float64) float64 {
		s.slideTo("mass", mass)
		marks := s.frameAt(0).Marks
		near, far := scene.Distance(marks["centre"], marks["pulsar"]), scene.Distance(marks["centre"], marks["partner"])
		s.expect("the lever", far/near, mass/s.value("true.M2").value, 1e-9)
		return near
	}
	perLightSecond := radius(s.value("true.pulsar_mass").value) / s.value("true.A1").value
	marks := s.frameAt(0).Marks
	s.expect("the rims' gap", scene.Distance(marks["measured"], marks["at this mass"]), 0, 1e-6)
	for _, mass := range []float64{1.1, 2.5} {
		s.work(action{Set: map[string]string{"A1": decimal(radius(mass) / perLightSecond)}})
		s.expect("the engine's mass", s.value("pulsar_mass").value, mass, 1e-3)
	}
}

func TestThePulsarIsDrawnWhereItsPulsesSayItIs(t *testing.T) {
	s := atStep(t, "relativity", "ellipse")
	omega, ecc := s.value("true.OM").value, s.value("true.ECC").value
	s.slideTo("OM", omega)
	played, _ := s.played()
	ellipse := played.(*orbit.Ellipse)
	for anomaly := 0.0; anomaly < scene.Turn; anomaly += 0.3 { // Kepler's equation
		away, across := ellipse.Place((anomaly-ecc*math.Sin(anomaly))/scene.Turn, omega)
		s.expect("the distance", math.Hypot(away, across), 1-ecc*math.Cos(anomaly), 2e-3)
	}
	// The curve leaves out a month's turning, 0.35° or 15 ms, and the Einstein delay, 4 ms.
	delays := s.trueColumn("binary")
	for i, phase := range s.trueColumn("orbital_phase") {
		away, _ := ellipse.Place(phase, omega)
		s.expect("the light time", away*ellipse.Size, delays[i], 0.02)
	}
	// The Earth is to the right, so the ascending node is up, and ω is counted anticlockwise from there.
	frame := s.frameAt(scene.Still)
	s.expect("periastron", degreesFrom(90+omega, frame.Grips[0].At(), frame.Marks["closest"]), 0, 1e-6)
	if behind := frame.Marks["pulsar"].X < frame.Marks["partner"].X; !behind {
		t.Error("at phase 0.2 the pulses are late, but the pulsar is on the near side")
	}
}

func TestTheEllipseTurnsAtOMDOT(t *testing.T) {
	s := atStep(t, "relativity", "turning")
	grip := s.frameAt(0).Grips[0]
	years := (s.value("max.sat").value - s.value("T0").value) / 365.25
	centre := scene.Along(grip.Place(0), grip.Place(180/years), 0.5)
	s.expect("the turn", degreesFrom(scene.Bearing(centre, grip.Place(0))/scene.Degree, centre, grip.Place(4)), 4*years, 1e-6)
	s.expect("the first direction", degreesFrom(270+s.value("OM").value, centre, grip.Place(0)), 0, 1e-6)
}

func TestPeriastronTimesLieOnTheParabola(t *testing.T) {
	s := atStep(t, "relativity", "shrinking")
	rate, period := s.value("true.PBDOT").value, s.value("true.PB").value*86400
	late := func(years float64) float64 { return rate * math.Pow(years*365.25*86400, 2) / (2 * period) }
	s.work(action{Set: map[string]string{"PBDOT": decimal(rate)}})
	played, _ := s.played()
	decay := played.(*orbit.Decay)
	if len(decay.Measured.X) != 20 {
		t.Fatalf("%d years were measured", len(decay.Measured.X))
	}
	for i, years := range decay.Measured.X {
		s.expect("a year's periastron", float64(decay.Measured.Y[i]), late(float64(years)), 0.015)
	}
	s.expect("the lead", s.value("scene.early").value, -late(decay.Years.Length), 0.001)

	// The orbit's own size gives the stars' separation, with sin i from the mass function.
	total, partner := s.value("total_mass").value, s.value("companion_mass_gr").value
	sine := math.Cbrt(s.value("mass_function").value*total*total) / partner
	metres := s.value("A1").value / sine * total / partner * 299792458
	yearly := -2.0 / 3 * rate * 365.25 * 86400 / period
	s.expect("metres a year", s.value("scene.metres").value, yearly*metres, 1e-3)
	marks := s.frameAt(scene.Still).Marks
	drawn := 1 - scene.Distance(marks["centre"], marks["last"])/scene.Distance(marks["centre"], marks["first"])
	s.expect("the exaggeration", drawn/(yearly*decay.Years.Length), 1e7, 1)
}

// Wherever the curves are moved to, they meet at the masses that the engine gives.
func TestTheMassCurvesAreTheEngines(t *testing.T) {
	const rounding = 1.5e-4 // the engine's table of derived quantities has five digits, and is read twice
	s := atStep(t, "relativity", "test")
	for _, c := range [][2]string{{"4.226598", "0.0042992"}, {"3.1", "0.0012"}, {"4.4", "0.007"}} {
		s.work(action{Set: map[string]string{"OMDOT": c[0], "GAMMA": c[1]}})
		ratio := s.value("PBDOT/orbital_decay_gr").value
		s.expect("the excess", (1+s.value("scene.excess").value/100)/ratio, 1, rounding)
	}

	s = atStep(t, "relativity", "clock")
	for _, more := range []float64{0, 3.3, 7} {
		s.slideTo("GAMMA", more)
		frame := s.frameAt(0)
		origin, unit, at := frame.Marks["origin"], frame.Marks["one Sun each"], frame.Grips[0].At()
		s.expect("the pulsar", (at.X-origin.X)/(unit.X-origin.X), s.value("pulsar_mass_gr").value, rounding)
		s.expect("its partner", (at.Y-origin.Y)/(unit.Y-origin.Y), s.value("companion_mass_gr").value, rounding)
	}

	s = atStep(t, "relativity", "masses")
	turning := s.value("scene.turning").value * s.value("OMDOT").value
	s.work(action{Set: map[string]string{"OMDOT": decimal(turning)}})
	tried := s.value("slider.mass").value + s.value("slider.partner").value
	s.expect("the trial", s.value("total_mass").value, tried, rounding)
}

// The abstract of Weisberg, Nice & Taylor 2010 (ApJ 722, 1030) gives the masses, and a ratio of 0.997 ± 0.002 with
// the Galaxy's part taken out. The lesson says that this part is about 1%, and that the miss is far above the noise.
func TestTheOrbitIsThePublishedOne(t *testing.T) {
	s := atStep(t, "relativity", "test")
	for name, published := range map[string]float64{ // by that paper, as version 1.55 of the ATNF catalogue has them
		"PB": 0.322997448911, "A1": 2.341782, "ECC": 0.6171334, "OMDOT": 4.226598, "GAMMA": 0.0042992, "PBDOT": -2.423e-12,
	} {
		s.expect(name, s.value("true."+name).value/published, 1, 1e-14)
	}
	s.expect("the pulsar", s.value("true.pulsar_mass_gr").value, 1.4398, 0.0002)
	s.expect("its partner", s.value("true.companion_mass_gr").value, 1.3886, 0.0002)
	ratio := s.value("PBDOT/orbital_decay_gr").value
	s.expect("the Galaxy's part", 1-0.997/ratio, 0.01, 0.002)
	if decay := s.value("PBDOT"); ratio-1 < 10*math.Abs(decay.sigma/decay.value) {
		t.Errorf("the ratio is %v, and PBDOT is %+v", ratio, decay)
	}
}

func TestScenesSayWhatAModelLacks(t *testing.T) {
	for _, c := range []struct{ lesson, step, scene, want string }{
		{"barycentre", "earth", "tilt", "a pulsar in an orbit"},
		{"barycentre", "earth", "stack", "PB"},
		{"barycentre", "earth", "balance", "M2 and SINI"},
		{"relativity", "ellipse", "earth", "ELONG"},
		{"relativity", "ellipse", "tilt", "M2 and SINI"},
		{"relativity", "ellipse", "decay", "two years"},
		{"neutron-star-mass", "behind", "ellipse", "OMDOT and GAMMA"},
		{"neutron-star-mass", "behind", "masses", "OMDOT and GAMMA"},
	} {
		s := atStep(t, c.lesson, c.step)
		s.step().Scene.Name, s.staged = c.scene, staged{}
		if _, err := s.scene(); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s in %s: the error is %v, want %q", c.scene, c.lesson, err, c.want)
		}
	}
}
