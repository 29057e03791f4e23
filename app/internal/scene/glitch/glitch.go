// Package glitch is the scene of a pulsar whose crust suddenly spins up, and runs ahead of its model.
package glitch

import (
	"fmt"
	"math"

	"tactus/app/internal/scene"
)

// The parts, and the parameters of the grips.
const (
	rate   = "rate"   // the star's true spin rate, beside the model's
	inside = "inside" // the fluid under the crust

	date  = "date"   // the day that is shown
	epoch = "GLEP_1" // the day of the model's glitch
	step  = "GLF0_1" // the model's beam on the last day
)

// Kind describes the scene.
var Kind = scene.Kind{
	Name:  "glitch",
	Parts: []string{rate, inside},
	Grips: []string{date, epoch, step},
	New:   func() scene.Scene { return &Scene{} },
}

// Scene is the star and the student's model of it, both seen by someone who turns at a steady rate.
type Scene struct {
	Star, Model Rotation
	Steady      float64 // Hz
	Dates       []scene.Tick
}

// Rotation is a smooth spin by MJD, less the steady one, and a step in it.
type Rotation struct {
	Turns, Rate scene.Table   // from the first day; Hz
	Epoch, Step scene.Setting // MJD; Hz
}

func (r Rotation) turns(mjd float64) float64 {
	return r.Turns.At(mjd) + r.Step.Value*max(0, mjd-r.Epoch.Value)*scene.SecondsPerDay
}

func (r Rotation) rate(mjd float64) float64 {
	if mjd > r.Epoch.Value {
		return r.Rate.At(mjd) + r.Step.Value
	}
	return r.Rate.At(mjd)
}

// model is the student's, as the sliders have it.
func (g *Scene) model(cue scene.Cue) Rotation {
	m := g.Model
	m.Epoch.Value, m.Step.Value = m.Epoch.Under(cue, epoch), m.Step.Under(cue, step)
	return m
}

func (g *Scene) span() (first, last float64) { return g.Star.Turns.From, g.Star.Turns.To }

// held returns the day at which the picture stands still, so that something in it can be dragged.
func (g *Scene) held(cue scene.Cue) (mjd float64, still bool) {
	_, last := g.span()
	return cue.Value(date, last), cue.Has(date) || cue.Has(step)
}

// Draw implements scene.Scene.
func (g *Scene) Draw(s *scene.Sketch) {
	const secondsToReplay, pause = 8, 0.1
	mjd, still := g.held(s.Cue)
	if !still {
		first, last := g.span()
		played := scene.Fraction(s.Time()/secondsToReplay+0.3) * (1 + pause) // at scene.Still it is near the end
		mjd = first + (last-first)*min(played, 1)
	}
	sky, panel := scene.Split(s.Area, 0.48)
	s.Stars(sky)
	g.drawStar(s, sky, mjd)
	g.drawRates(s, panel, mjd)
}

// Measure gives the lead, in turns, of the star over the model, and the days since its glitch, on the day that is held.
func (g *Scene) Measure(cue scene.Cue) scene.Quantities {
	mjd, _ := g.held(cue)
	return scene.Quantities{"lead": g.lead(cue, mjd), "days": mjd - g.Star.Epoch.Value}
}

func (g *Scene) lead(cue scene.Cue, mjd float64) float64 {
	return g.Star.turns(mjd) - g.model(cue).turns(mjd)
}

// Words implements scene.Scene.
func (g *Scene) Words(cue scene.Cue) (description, exaggeration string) {
	mjd, _ := g.held(cue)
	description = fmt.Sprintf("A pulsar from above, with its beam and the beam that the model predicts. On %s: %s.",
		scene.Day(mjd), leadInWords(g.lead(cue, mjd)))
	if cue.Has(epoch) {
		description += " The model’s spin rate steps up on " + scene.Day(g.model(cue).Epoch.Value) + "."
	}
	if cue.Shows(rate) {
		description += " The star’s spin rate falls slowly, but steps up on " + scene.Day(g.Star.Epoch.Value) + "."
	}
	exaggeration = fmt.Sprintf("A steady %.3g turns a second are left out, to show the tiny changes.", g.Steady)
	if cue.Shows(inside) {
		exaggeration += " The inside is a sketch."
	}
	return description, exaggeration
}

func leadInWords(lead float64) string {
	switch {
	case math.Abs(lead) < 0.005:
		return "the beams agree"
	case lead > 0:
		return fmt.Sprintf("star %.2f turn ahead", lead)
	}
	return fmt.Sprintf("star %.2f turn behind", -lead)
}
