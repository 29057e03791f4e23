// Package planet is the scene of a pulsar that wobbles against its planet, and of the wave in its pulses.
package planet

import (
	"fmt"
	"math"

	"tactus/app/internal/scene"
	"tactus/internal/base/format"
)

// The parts, and the parameters of the grips.
const (
	arrival = "arrival" // one pulse, against the time at which it is due
	wave    = "wave"    // the measured delays, and those that the planet would cause

	date   = "date" // the planet, round its orbit
	period = "PB"   // the orbit, in and out
	size   = "A1"   // the planet's mass
)

// Kind describes the scene.
var Kind = scene.Kind{
	Name:  "planet",
	Parts: []string{arrival, wave},
	Grips: []string{date, period, size},
	New:   func() scene.Scene { return &Scene{} },
}

// Scene is a circular orbit that we see edge-on, drawn from above.
type Scene struct {
	Period scene.Setting // days
	Size   scene.Setting // of the star's own orbit, in light-seconds
	Mass   float64       // Earths
	Node   float64       // the MJD at which Delay begins
	Delay  scene.Table   // of the pulses over one orbit, in units of Size

	First, Last float64   // MJDs
	Days        []float32 // of each TOA, from First
	Measured    []float32 // its delay by the true planet, with its noise, in s
	Swing       float64   // the true size of the star's orbit
	Dates       []scene.Tick
}

// system is the star and the planet, as the sliders have them.
type system struct{ period, size, mass float64 }

// under scales the mass by the mass function of a light companion, m ∝ size / period^(2/3).
func (p *Scene) under(cue scene.Cue) system {
	now := system{period: p.Period.Under(cue, period), size: p.Size.Under(cue, size)}
	now.mass = p.Mass * (now.size / p.Size.Value) / widening(now.period/p.Period.Value)
	return now
}

// widening is Kepler's third law: the ratio of two orbits' sizes, for that of their periods.
func widening(periods float64) float64 { return math.Pow(periods, 2.0/3) }

// delay is that of a pulse which leaves on a date, in s.
func (p *Scene) delay(now system, mjd float64) float64 {
	return now.size * p.Delay.Around((mjd-p.Node)/now.period)
}

// Draw implements scene.Scene.
func (p *Scene) Draw(s *scene.Sketch) {
	now := p.under(s.Cue)
	mjd := p.today(s, now)
	sky, panel := s.Area, s.Area
	if s.Shows(wave) || s.Shows(arrival) {
		sky, panel = divide(s)
	}
	s.Stars(sky)
	p.drawOrbit(s, sky, now, mjd)
	switch {
	case s.Shows(wave):
		p.drawWave(s, p.drawScales(s, panel, now), now, mjd)
	case s.Shows(arrival):
		p.drawArrival(s, panel, now, mjd)
	}
}

// divide puts the panel under the sky if there is the height for both, since a wave needs width.
func divide(s *scene.Sketch) (sky, panel scene.Rect) {
	const tall = 335
	aspect := s.Area.Width() / s.Area.Height()
	cramped := aspect > 1.3 && s.Area.Height() < tall
	switch {
	case cramped || aspect > 1.9:
		return scene.Beside(s.Area, 0.48)
	case s.Has(size):
		return scene.Above(s.Area, 0.48)
	}
	return scene.Above(s.Area, 0.64)
}

// today is the date under the finger. Without that, the planet runs through the whole orbits that the TOAs cover.
func (p *Scene) today(s *scene.Sketch, now system) float64 {
	const secondsToCross = 20
	if slider, has := s.Slider(date); has {
		return slider.Value
	}
	span := p.Last - p.First
	orbits := s.Spin(span / secondsToCross / now.period)
	loop := now.period * max(1, math.Floor(span/now.period))
	return p.First + loop*scene.Fraction((p.Node+orbits*now.period-p.First)/loop)
}

// Measure gives the planet's mass in Earths, and its lateness: the marked date's delay, from −1 to 1.
func (p *Scene) Measure(cue scene.Cue) scene.Quantities {
	now := p.under(cue)
	return scene.Quantities{"mass": now.mass, "lateness": p.delay(now, cue.Value(date, p.Node)) / now.size}
}

// Words implements scene.Scene.
func (p *Scene) Words(cue scene.Cue) (description, exaggeration string) {
	now := p.under(cue)
	description = fmt.Sprintf("A planet of %.1f Earths circles a pulsar every %.0f days. "+
		"The star circles too, always on the opposite side.", now.mass, now.period)
	if slider, has := cue.Slider(date); has && !cue.Waiting {
		description += " The pulse is now " + lateOrEarly(p.delay(now, slider.Value)) + "."
	}
	if cue.Shows(wave) {
		description += fmt.Sprintf(" That would make %.1f waves, %s high, in the pulses’ delays. "+
			"The measured wave is %s high.",
			(p.Last-p.First)/now.period, format.TypesetDuration(now.size, 2), format.TypesetDuration(p.Swing, 2))
	}
	return description, "The star’s wobble is hugely enlarged, as are both bodies. Time is sped up."
}

func lateOrEarly(delay float64) string {
	written := fmt.Sprintf("%.1f ms", math.Abs(delay)*1e3)
	switch {
	case written == "0.0 ms":
		return "on time"
	case delay > 0:
		return written + " late"
	}
	return written + " early"
}
