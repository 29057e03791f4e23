// Package count is the scene of a model that counts a pulsar's turns across a gap, one by one.
package count

import (
	"fmt"
	"math"
	"strconv"

	"tactus/app/internal/scene"
	"tactus/internal/figure"
)

const (
	unseen = "unseen" // the part that lifts the cloud
	rate   = "F0"     // the parameter of the grip, which is one of the model's ticks
)

// Kind describes the scene.
var Kind = scene.Kind{
	Name:  "count",
	Parts: []string{unseen},
	Grips: []string{rate},
	New:   func() scene.Scene { return &Scene{} },
}

// Scene is a few single pulses, and the ticks of a model that is in step with the first.
type Scene struct {
	Pulses []float64 // s from the first, in order
	Gap    int       // the pulse that ends the longest wait
	Period float64   // the true one
	Rate   scene.Setting
}

// number returns that of the tick which is nearest to a pulse.
func (c *Scene) number(cue scene.Cue, pulse int) float64 {
	return math.Round(c.Pulses[pulse] * c.Rate.Under(cue, rate))
}

func (c *Scene) counted(cue scene.Cue) float64 { return c.number(cue, c.Gap) - c.number(cue, c.Gap-1) }

// worst returns the greatest distance from a pulse to a tick, in turns.
func (c *Scene) worst(cue scene.Cue) (turns float64) {
	for i, time := range c.Pulses {
		turns = max(turns, math.Abs(time*c.Rate.Under(cue, rate)-c.number(cue, i)))
	}
	return turns
}

// Measure gives the turns that the model has counted in the gap, and its worst miss.
func (c *Scene) Measure(cue scene.Cue) scene.Quantities {
	return scene.Quantities{"counted": c.counted(cue), "worst": c.worst(cue)}
}

// Words implements scene.Scene.
func (c *Scene) Words(cue scene.Cue) (description, exaggeration string) {
	description = fmt.Sprintf("%d pulses, a gap, and %d more. The model counts %.0f turns in the gap, "+
		"and its ticks miss a pulse by up to %.2f turn.", c.Gap, len(c.Pulses)-c.Gap, c.counted(cue), c.worst(cue))
	return description, "The times are to scale. Real gaps last days or months."
}

// Draw implements scene.Scene.
func (c *Scene) Draw(s *scene.Sketch) {
	const tallest = 250
	last := c.Pulses[len(c.Pulses)-1]
	g := scene.Graph{
		Area: scene.Inset(scene.Band(s.Area, tallest), 8, 0, 8, 0),
		X:    figure.Range{Min: -0.5 * c.Period, Max: last + c.Period},
		Y:    figure.Range{Max: 1},
	}
	s.Stars(s.Area)
	c.drawStar(s, g)
	c.drawPulses(s, g)
	c.drawTicks(s, g)
}

// The heights of the star, the pulses' peaks and their feet, and the spring that stretches the ticks.
const starAt, peakAt, baseAt, railAt = 0.85, 0.66, 0.45, 0.1

// dark returns the times between which the star is not seen.
func (c *Scene) dark() (from, to float64) {
	return c.Pulses[c.Gap-1] + 0.45*c.Period, c.Pulses[c.Gap] - 0.45*c.Period
}

// drawStar rolls the star along the time axis. Its beam points down as it passes each pulse.
func (c *Scene) drawStar(s *scene.Sketch, g scene.Graph) {
	const secondsToCross = 11
	time := g.X.Min + g.X.Width()*scene.Fraction(s.Time()/secondsToCross+0.04)
	from, to := c.dark()
	if time < from || time > to || s.Shows(unseen) {
		star := s.Mark("star", g.At(time, starAt))
		s.Beam(star, scene.Turn*(time/c.Period-0.25), 0.3*g.Area.Height())
		s.Star(star, 6, scene.Blue)
	}
	cover := scene.Rect{Left: g.At(from, 0).X, Right: g.At(to, 0).X, Top: g.At(0, 0.96).Y, Bottom: g.At(0, baseAt).Y}
	if s.Shows(unseen) {
		s.Path(cover.Outline(), scene.Faded(scene.Fill(scene.Faint), 0.15))
		return
	}
	s.Path(cover.Outline(), scene.Fill(0x232b42))
	s.Label("nobody watching", scene.Within(cover, 0.5, 0.25), scene.Middle, scene.Muted)
	counted := fmt.Sprintf("%.0f turns?", c.counted(s.Cue))
	s.Heading(counted, scene.Within(cover, 0.5, 0.5), scene.Middle, scene.Pink)
}

func (c *Scene) drawPulses(s *scene.Sketch, g scene.Graph) {
	width := 0.055 * c.Period
	shapeAt := func(peak float64) []scene.XY {
		return scene.Curve(-3, 3, 14, func(x float64) scene.XY {
			return g.At(peak+x*width, baseAt+(peakAt-baseAt)*scene.Bell(x))
		})
	}
	var seen, missed scene.Shape
	for i, time := range c.Pulses {
		seen.Line(shapeAt(time)...)
		s.Mark("pulse "+strconv.Itoa(i), g.At(time, baseAt))
	}
	_, to := c.dark()
	for time := c.Pulses[c.Gap-1] + c.Period; time < to && s.Shows(unseen); time += c.Period {
		missed.Line(shapeAt(time)...)
	}
	s.Line(scene.Faded(scene.Stroke(scene.Blue, 1), 0.5), g.At(g.X.Min, baseAt), g.At(g.X.Max, baseAt))
	s.Paint(missed, scene.Faded(scene.Stroke(scene.Blue, 1.2), 0.55))
	s.Paint(seen, scene.Faded(scene.Fill(scene.Blue), 0.5))
	s.Paint(seen, scene.Stroke(scene.Blue, 1.6))
	s.Label("pulses", scene.Moved(g.At(g.X.Min, peakAt), 0, -10), scene.Start, scene.Blue)
}

// drawTicks paints the model's, each with its number, and how far each pulse is from the nearest.
func (c *Scene) drawTicks(s *scene.Sketch, g scene.Graph) {
	const most = 40
	hertz := c.Rate.Under(s.Cue, rate)
	var ticks, misses scene.Shape
	for n := 0; n < most && float64(n)/hertz < g.X.Max; n++ {
		foot := s.Mark("tick "+strconv.Itoa(n), g.At(float64(n)/hertz, baseAt-0.09))
		ticks.Line(foot, g.At(float64(n)/hertz, baseAt+0.03))
		s.Label(strconv.Itoa(n), scene.Moved(foot, 0, 9), scene.Middle, scene.Pink)
	}
	for i, time := range c.Pulses {
		misses.Line(g.At(time, baseAt-0.03), g.At(c.number(s.Cue, i)/hertz, baseAt-0.03))
	}
	s.Paint(misses, scene.Stroke(scene.Orange, 5))
	s.Paint(ticks, scene.Stroke(scene.Pink, 2))
	s.Label("the model’s ticks", g.At(g.X.Min, baseAt-0.22), scene.Start, scene.Pink)

	// The handle is under the last tick that is always in the picture.
	slowest, _ := c.Rate.Limits(s.Cue, rate)
	held := math.Floor(slowest * (g.X.Max - 0.3*c.Period))
	handle := func(hertz float64) scene.XY { return g.At(held/hertz, railAt) }
	if s.Has(rate) && !s.Waiting {
		drawSpring(s, g.At(0, railAt), handle(hertz), held)
	}
	s.GripSetting(rate, c.Rate, handle)
}

// drawSpring paints one with a coil for each tick, from a fixed end to the handle.
func drawSpring(s *scene.Sketch, fixed, handle scene.XY, coils float64) {
	coils = max(coils, 1)
	loop := 0.3 * scene.Distance(fixed, handle) / coils
	spring := scene.Curve(0, coils, 16*int(coils), func(coil float64) scene.XY {
		sin, cos := math.Sincos(scene.Turn * coil)
		return scene.Moved(scene.Along(fixed, handle, coil/coils), -loop*sin, -6*cos)
	})
	s.Line(scene.Faded(scene.Stroke(scene.Pink, 1.3), 0.6), spring...)
	s.Line(scene.Stroke(scene.Muted, 3), scene.Moved(fixed, 0, -10), scene.Moved(fixed, 0, 10))
	s.Disc(handle, 6, scene.Fill(scene.Pink))
}
