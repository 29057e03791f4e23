package teaching

import (
	"math"
	"slices"
	"testing"

	"tactus/app/internal/scene"
	"tactus/app/internal/scene/scenetest"
	"tactus/app/internal/scene/solar"
	"tactus/internal/dev/fixture"
)

// These tests tie what the scenes of the Earth draw to the engine's numbers, and to closed forms.

// The Earth's orbit: its semi-major axis in light-seconds and its eccentricity; and the Sun's GM/c³ in seconds.
const earthAxis, earthEcc, sunTime = 499.005, 0.0167, 4.925491e-6

func (s *student) slideTo(parameter string, value float64) {
	s.work(action{Slide: map[string]float64{parameter: value}})
}

// frameAt lays the scene out on a phone, at a time.
func (s *student) frameAt(time float64) *scene.Sketch {
	played, sizes := s.played()
	frame, _ := scenetest.Lay(played, s.cue(), sizes[0], time)
	return frame
}

func (s *student) expect(what string, got, want, within float64) {
	s.t.Helper()
	if !(math.Abs(got-want) <= within) {
		s.t.Errorf("%s: %s is %v, want %v ± %v", s.step().Title, what, got, want, within)
	}
}

func (s *student) trueColumn(name string) []float64 { return fixture.Must(s.truth().column(name))(s.t) }

// degreesFrom returns how far the bearing from one place to another is beyond an angle.
func degreesFrom(angle float64, from, to scene.XY) float64 {
	return math.Remainder(scene.Bearing(from, to)/scene.Degree-angle, 360)
}

func TestTheEarthIsDrawnOnItsEllipse(t *testing.T) {
	s := atStep(t, "barycentre", "earth")
	// At the equinox of 20 March 2015 the Sun is at longitude 0°, less 0.2° of precession since 2000.
	s.slideTo("date", 57102)
	marks := s.frameAt(0).Marks
	s.expect("the Earth's longitude", degreesFrom(179.8, marks["sun"], marks["earth"]), 0, 0.3)
	s.expect("the pulsar's", degreesFrom(s.value("true.ELONG").value, marks["sun"], marks["pulsar"]), 0, 1e-6)

	// The bar from the Sun's wavefront to the Earth is the engine's Roemer delay, on the orbit's scale.
	track := s.frameAt(0).Grips[0]
	scale := scene.Distance(track.Place(57026), track.Place(57209)) / (2 * earthAxis) // perihelion and aphelion
	dates, delays := s.trueColumn("sat"), s.trueColumn("roemer")
	for i := 1; i < len(dates); i += 13 {
		s.slideTo("date", dates[i])
		marks := s.frameAt(0).Marks
		s.expect("the bar", scene.Distance(marks["foot"], marks["earth"])/scale, math.Abs(delays[i]), 0.6)
		s.expect("the lead", s.value("scene.lead").value, delays[i], 0.2)
	}
	// The text gives one figure for both sides of the orbit.
	s.expect("early less late", slices.Max(delays)+slices.Min(delays), 0, 5)
}

func TestTheEarthsClocksAreSlowestAtPerihelion(t *testing.T) {
	s := atStep(t, "barycentre", "einstein")
	played, _ := s.played()
	drawn := played.(*solar.Scene)
	s.expect("perihelion", drawn.Distance.At(57026), earthAxis*(1-earthEcc), 0.05)
	s.expect("aphelion", drawn.Distance.At(57209), earthAxis*(1+earthEcc), 0.05)
	s.slideTo("date", 57026)
	s.expect("µs lost in a day", s.value("scene.losing").value, 2*earthEcc*sunTime/earthAxis*86400e6, 0.7)

	dates, delays := s.trueColumn("sat"), s.trueColumn("einstein")
	for i, date := range dates {
		s.expect("the gauge", drawn.Behind.At(date), delays[i], 3e-6) // the site's own part is up to 2 µs
	}
	// By April they have lost all that they will, and the hand is to the left.
	s.slideTo("date", 57117)
	marks := s.frameAt(0).Marks
	s.expect("the hand", degreesFrom(90, marks["hub"], marks["hand"]), 60, 2)
}

func TestTheLeapSecondIsShownOnItsNight(t *testing.T) {
	s := atStep(t, "barycentre", "leap")
	for date, leaps := range map[float64]bool{57204: true, 57200: true, 57190: false, 57204 + 360: false} {
		s.slideTo("date", date)
		played, sizes := s.played()
		_, tally := scenetest.Lay(played, s.cue(), sizes[0], 0)
		shown := slices.Contains(tally.Texts, "23:59:60") && slices.Contains(tally.Texts, "end of 30 Jun 2015")
		if shown != leaps || s.done() != leaps {
			t.Errorf("MJD %v: done is %v, and the scene has %q", date, s.done(), tally.Texts)
		}
	}
}

func TestTheRayPassesTheSunAtTheSpike(t *testing.T) {
	s := atStep(t, "barycentre", "spike")
	dates, delays, angles := s.trueColumn("sat"), s.trueColumn("shapiro_sun"), s.trueColumn("solar_elongation")
	for _, i := range []int{slices.Index(delays, slices.Max(delays)), 20, 50, 100} {
		s.slideTo("date", dates[i])
		marks := s.frameAt(0).Marks
		ray := scene.Bearing(marks["earth"], marks["source"]) / scene.Degree
		// The drawing is flat, and has the Sun at the barycentre.
		s.expect("the angle from the Sun", math.Abs(degreesFrom(ray, marks["earth"], marks["sun"])), angles[i], 0.6)
	}
}

// A direction that is δ too far on leaves a wave of 2 a sin(δ/2), which is latest a quarter turn on from the middle.
func TestAWrongDirectionDrawsAYearlyWave(t *testing.T) {
	s := atStep(t, "barycentre", "direction")
	const wrongBy = 70
	truth := s.value("true.ELONG").value
	s.slideTo("ELONG", truth+wrongBy)
	marks := s.frameAt(0).Marks
	s.expect("the guess", degreesFrom(truth+wrongBy, marks["sun"], marks["guess"]), 0, 1e-6)
	s.expect("the latest pulses", degreesFrom(truth+wrongBy/2+90, marks["sun"], marks["late"]), 0, 4)
	s.expect("the wave", s.value("swing.residual").value/2, 2*earthAxis*math.Sin(wrongBy/2*scene.Degree), 2)
}

func TestTheLastWaveIsHalfACoinOnTheMoon(t *testing.T) {
	s := atStep(t, "barycentre", "nanosecond")
	start := s.frameAt(0).Grips[0].At()
	angle := (s.value("ELONG").value - s.value("true.ELONG").value) * scene.Degree
	s.expect("the wave's rms", s.value("rms").value, earthAxis*angle/math.Sqrt2, 0.3e-9)
	s.work(s.step().Solution...)
	frame := s.frameAt(0)
	s.expect("the guess from the pulsar", scene.Distance(frame.Grips[0].At(), frame.Marks["found"]), 0, 0.1)
	coin := 2 * scene.Distance(frame.Marks["coin"], frame.Marks["rim"])
	s.expect("the error, in mm on the Moon", 24*scene.Distance(start, frame.Marks["found"])/coin, angle*384400e6, 0.05)
	s.expect("the scatter", s.value("rms").value, 1e-9, 0.1e-9)
}

func TestTheLadderHasTheEnginesDelays(t *testing.T) {
	s := atStep(t, "barycentre", "small")
	if _, drawn := s.frameAt(0).Marks["Solar wind"]; drawn {
		t.Error("a correction that is off has a bar")
	}
	s.work(s.step().Solution...)
	marks := s.frameAt(0).Marks
	// The swings are 2a for the light time, a leap second, and 4 e √(GMa)/c² for the Einstein delay.
	decade := (marks["Earth’s orbit"].X - marks["Our clocks"].X) / math.Log10(2*earthAxis)
	power := func(bar string) float64 { return (marks[bar].X - marks["Our clocks"].X) / decade }
	s.expect("Einstein's", power("Einstein delay"), math.Log10(4*earthEcc*math.Sqrt(sunTime*earthAxis)), 0.01)
	s.expect("the wind's", power("Solar wind"), math.Log10(s.value("true.swing.ipm").value), 0.01)
	s.expect("what is left", power("left"), math.Log10(s.value("swing.residual").value), 0.01)

	// The step's answer is the two largest.
	lesser := min(s.value("true.swing.ipm").value, s.value("true.swing.ism").value)
	for _, other := range []string{"shapiro_planets", "tropo", "shapiro_sun2"} {
		if size := s.value("true.swing." + other).value; size > lesser/3 {
			t.Errorf("%s is %v, too near to %v", other, size, lesser)
		}
	}
	if s.work(action{On: []string{"shapiro_planets", "tropo", "shapiro_sun2"}}); s.done() {
		t.Error("every switch on passes")
	}
}
