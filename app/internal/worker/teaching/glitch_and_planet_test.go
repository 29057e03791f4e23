package teaching

import (
	"math"
	"testing"

	"tactus/app/internal/scene"
	"tactus/internal/dev/fixture"
)

func TestTheStarIsOppositeItsPlanetAndAsFarAwayAsItsPulseIsLate(t *testing.T) {
	const node, period, swing = 57400, 160, 0.002 // of the lesson's truth
	s := atStep(t, "glitch-and-planet", "wobble")
	dates, delays := fixture.Must(s.truth().column("bat"))(t), fixture.Must(s.truth().column("binary"))(t)
	for _, row := range []int{10, 23, 37, 71} {
		at := s.dragTo("date", dates[row])
		fixture.WantClose(t, "the plotted residual", s.columnNow("residual")[row], delays[row], 4*60e-6)
		centre, star := at["centre"], at["star"]
		height := (centre.Y - star.Y) / scene.Distance(centre, star) // away from the Earth
		fixture.WantClose(t, "the star's height, by the engine", height, delays[row]/swing, 1e-3)
		fixture.WantClose(t, "by the closed form", height, math.Sin(scene.Turn*(dates[row]-node)/period), 1e-3)
		apart := scene.Bearing(centre, star) - scene.Bearing(centre, at["planet"])
		fixture.WantClose(t, "the cosine between star and planet", math.Cos(apart), -1, 1e-9)
		if at["Earth"].Y < centre.Y || (at["pulse"].X > at["due"].X) != (delays[row] > 0) {
			t.Errorf("a delay of %v s is drawn as %v", delays[row], at)
		}
	}
}

func TestThePlanetsOrbitAndMassFollowKepler(t *testing.T) {
	s := atStep(t, "glitch-and-planet", "year")
	var drawn, byEngine []float64
	for _, period := range []float64{60, 120} {
		underFinger := fixture.Must(s.scene())(t).(scene.Measurer).Measure(s.cue().With("PB", period))["mass"]
		at := s.dragTo("PB", period)
		mass := s.value("minimum_companion_mass:Earths").value
		fixture.WantClose(t, "the mass under the finger", underFinger/mass, 1, 3e-3) // the engine gives three digits
		drawn = append(drawn, scene.Distance(at["centre"], at["planet"]))
		byEngine = append(byEngine, s.value("A1").value/mass) // star and planet balance
	}
	fixture.WantClose(t, "the orbit's growth, by the engine", drawn[1]/drawn[0], byEngine[1]/byEngine[0], 3e-3)
	fixture.WantClose(t, "by Kepler's third law", drawn[1]/drawn[0], math.Cbrt(4), 3e-3)

	// m = a₁ M / a, where a³ = GM (P/2π)², for a star of 1.35 Suns.
	const starGM, earthGM, light = 1.35 * 1.32712e20, 3.986e14, 299792458
	s = atStep(t, "glitch-and-planet", "weigh")
	s.dragTo("A1", 0.0012)
	orbit := math.Cbrt(starGM * math.Pow(98.2*86400/scene.Turn, 2))
	fixture.WantClose(t, "Earths", s.value("scene.mass").value, 0.0012*light/orbit*starGM/earthGM, 0.005)
}

func TestTheBeamsPartByTheResidual(t *testing.T) {
	const epoch, step, rate = 57640, 1e-8, 1.4 // of the lesson's truth
	lead := func(at map[string]scene.XY) float64 {
		angle := scene.Bearing(at["centre"], at["beam"]) - scene.Bearing(at["centre"], at["model"])
		return math.Remainder(angle/scene.Turn, 1)
	}
	s := atStep(t, "glitch-and-planet", "corner")
	dates, residuals := s.columnNow("sat"), s.columnNow("residual")
	const noise = 4 * 1500e-6 * rate
	for _, row := range []int{5, 60, 80, 105} {
		drawn := lead(s.dragTo("date", dates[row]))
		fixture.WantClose(t, "the lead, by the residual", drawn, -residuals[row]*rate, noise)
		fixture.WantClose(t, "by the closed form", drawn, step*max(0, dates[row]-epoch)*86400, 1e-4)
	}
	s = atStep(t, "glitch-and-planet", "kick")
	for _, kick := range []float64{4, 17} {
		drawn := lead(s.dragTo("GLF0_1", kick))
		fixture.WantClose(t, "the lead after a kick", drawn, -s.columnNow("residual")[len(dates)-1]*rate, noise)
	}
}

func TestAHiddenGlitchPassesOnlyNearItsDay(t *testing.T) {
	s := atStep(t, "glitch-and-planet", "hidden-glitch")
	for _, miss := range []float64{500, -100, -25, 100, 25} {
		s.dragTo("GLEP_1", 57395+miss)
		if s.work(action{Fit: true}); s.done() != (math.Abs(miss) < 50) {
			t.Errorf("%v days from the glitch, done is %v with %v times the true rms", miss, s.done(), s.value("rms/true.rms"))
		}
	}
}
