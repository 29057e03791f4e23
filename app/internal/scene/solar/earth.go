// Package solar has the scenes of our own end of a pulse's journey: the Earth in its orbit, and the delays there.
package solar

import (
	"fmt"
	"math"

	"tactus/app/internal/scene"
	"tactus/internal/base/format"
)

// The parts of the scene.
const (
	Pulsar    = "pulsar"    // its true direction, and its wavefronts
	Lead      = "lead"      // how much sooner a pulse meets the Earth than the barycentre
	Guess     = "guess"     // the model's direction, and the wavefronts that it expects
	Residuals = "residuals" // each at the Earth's place on its date
	Ray       = "ray"       // the path of the pulses that reach the Earth
	Midnight  = "midnight"  // the seconds at the end of the day
	Clock     = "clock"     // how far clocks on the Earth are behind
	Rate      = "rate"      // and how fast they are losing
	Closeup   = "closeup"   // the sky at the pulsar, greatly magnified
)

// The sliders that can be dragged.
const (
	date      = "date"
	Longitude = "ELONG"
)

// Kind is the Earth's orbit, seen from the north.
var Kind = scene.Kind{
	Name:  "earth",
	Parts: []string{Pulsar, Lead, Guess, Residuals, Ray, Midnight, Clock, Rate, Closeup},
	Grips: []string{date, Longitude},
	New:   func() scene.Scene { return &Scene{} },
}

// Scene has its tables by MJD, in seconds and light-seconds. Those of parts that are not shown are empty.
type Scene struct {
	X, Y     scene.Table // the Earth from the barycentre, towards ecliptic longitudes 0° and 90°
	Lead     scene.Table // the Roemer delay
	Behind   scene.Table // the Einstein delay
	Distance scene.Table // from the Sun
	Leaps    []float64   // the midnights that followed a leap second

	Pulsar float64       // its true ecliptic longitude, in degrees
	Guess  scene.Setting // the model's

	Dates, Residuals []float32
	Reach            float64 // the largest residual when the step began
}

// astronomicalUnit, in light-seconds, only sets the scale of the drawing.
const astronomicalUnit = 499.0

// Draw implements scene.Scene.
func (e *Scene) Draw(s *scene.Sketch) {
	sky, panel := s.Area, scene.Rect{}
	switch {
	case s.Shows(Closeup):
		sky, panel = scene.Split(s.Area, 0.44)
	case s.Shows(Clock), s.Shows(Midnight):
		sky, panel = scene.Split(s.Area, 0.6)
	}
	p := e.plan(s, sky)
	s.Stars(sky)
	p.draw()
	switch {
	case s.Shows(Closeup):
		e.drawCloseup(s, panel)
	case s.Shows(Clock):
		e.drawClock(s, panel, p.date)
	case s.Shows(Midnight) && !s.Waiting: // it would say what stumbled
		e.drawMidnight(s, panel, p.date)
	}
}

// guess returns the model's longitude as the finger has it, in degrees.
func (e *Scene) guess(cue scene.Cue) float64 { return e.Guess.Under(cue, Longitude) }

// slope returns a table's change in a day.
func slope(table scene.Table, mjd float64) float64 {
	const half = 1.5 // days
	mjd = scene.Clamp(mjd, table.From+half, table.To-half)
	return (table.At(mjd+half) - table.At(mjd-half)) / (2 * half)
}

// speed returns the Earth's, in km/s.
func (e *Scene) speed(mjd float64) float64 {
	return math.Hypot(slope(e.X, mjd), slope(e.Y, mjd)) * scene.KmPerLightSecond / scene.SecondsPerDay
}

// nearestLeap returns the midnight after the leap second that is nearest to a date, or infinity.
func (e *Scene) nearestLeap(mjd float64) float64 {
	nearest := math.Inf(1)
	for _, leap := range e.Leaps {
		if math.Abs(leap-mjd) < math.Abs(nearest-mjd) {
			nearest = leap
		}
	}
	return nearest
}

// Measure implements scene.Measurer, for the date that the Earth has been dragged to.
func (e *Scene) Measure(cue scene.Cue) scene.Quantities {
	mjd := cue.Value(date, e.X.From)
	found := scene.Quantities{"lead": e.Lead.At(mjd)} // s
	if cue.Shows(Clock) {
		found["losing"] = slope(e.Behind, mjd) * 1e6 // µs a day
	}
	if len(e.Leaps) > 0 {
		found["days_from_leap"] = math.Abs(e.nearestLeap(mjd) - mjd)
	}
	return found
}

// signed writes an amount of time, with one word if it is positive and another if it is not.
func signed(seconds float64, positive, negative string) string {
	if seconds < 0 {
		return duration(-seconds) + " " + negative
	}
	return duration(seconds) + " " + positive
}

// duration writes one to two digits, and in minutes if it is that long.
func duration(seconds float64) string {
	if seconds >= 60 {
		return format.Significant(seconds/60, 2) + " min"
	}
	return format.TypesetDuration(seconds, 2)
}

// Words implements scene.Scene.
func (e *Scene) Words(cue scene.Cue) (description, exaggeration string) {
	description = "The Earth’s orbit round the Sun, seen from the north."
	exaggeration = "The orbit’s shape is true. Sun and Earth are enlarged."
	mjd := cue.Value(date, 0)
	if mjd != 0 {
		description += " The Earth is where it is on " + scene.Day(mjd) + "."
	}
	if cue.Shows(Pulsar) || cue.Shows(Guess) {
		description += " Pulses sweep across the orbit as straight lines."
		exaggeration += " Pulses are few, and sped up."
	}
	if cue.Shows(Lead) {
		description += " They reach the Earth " + signed(e.Lead.At(mjd), "before", "after") + " the Sun."
	}
	if cue.Shows(Ray) {
		side := math.Atan2(-e.Y.At(mjd), -e.X.At(mjd))/scene.Degree - e.Pulsar
		description += fmt.Sprintf(" The Sun is %.0f° from the pulsar in our sky.", math.Abs(math.Remainder(side, 360)))
	}
	if cue.Shows(Residuals) {
		description += " Bars round the orbit show where pulses come later or earlier than the model expects."
	}
	switch {
	case cue.Shows(Closeup):
		description += " Beside it is the model’s direction, in a patch of sky as small as a coin on the Moon."
		exaggeration = "The bars are greatly magnified. The coin is to scale with the patch of sky."
	case cue.Shows(Clock):
		description += " Its clocks are " + signed(e.Behind.At(mjd), "behind", "ahead of") + " a steady clock."
	case cue.Shows(Midnight) && !cue.Waiting:
		night, seconds := e.night(mjd)
		description += fmt.Sprintf(" The seconds at the end of %s are numbered %v.", scene.Day(night), seconds)
	}
	return description, exaggeration
}
