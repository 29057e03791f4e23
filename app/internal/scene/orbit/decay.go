package orbit

import (
	"fmt"
	"math"
	"slices"

	"tactus/app/internal/scene"
	"tactus/internal/base/format"
	"tactus/internal/figure"
)

// waves is the part of Decay that shows the gravitational ones, and shrinking its slider.
const (
	waves     = "waves"
	shrinking = "PBDOT"
)

// DecayKind is an orbit that shrinks, and the parabola of its periastron times.
var DecayKind = scene.Kind{
	Name: "decay", Parts: []string{waves}, Grips: []string{shrinking},
	New: func() scene.Scene { return &Decay{} },
}

// Decay has how late periastron comes against a steady orbit, in seconds, by the years since the orbit's epoch.
type Decay struct {
	Pair
	Years    Span
	Rate     scene.Setting // PBDOT
	Late     scene.Table   // for a PBDOT of 1
	Measured Points
	Period   float64 // s
	Axis     float64 // the semi-major axis of one star about the other, in light-seconds
}

// growth returns the fraction by which the orbit grows in a year. By Kepler's third law it is 2/3 of the period's.
func (d *Decay) growth(rate float64) float64 { return 2.0 / 3 * rate * scene.SecondsPerYear / d.Period }

// magnified is how many times too large the change in the orbit's size is drawn.
const magnified = 10e6

// Draw implements scene.Scene.
func (d *Decay) Draw(s *scene.Sketch) {
	const secondsForAll, secondsInOrbit = 12.5, 2.5
	sky, panel := scene.Split(s.Area, 0.42)
	s.Stars(sky)
	rate := d.Rate.Under(s.Cue, shrinking)
	after := d.Years.Length * min(1, 1.2*scene.Fraction(s.Time()/secondsForAll))
	now := circling(s, secondsInOrbit, 0.2)

	view := d.above(sky, 16)
	view.scale *= 0.95
	if s.Shows(waves) {
		drawWaves(s, sky, now)
	}
	s.Line(scene.Dashed(scene.Muted, 1.2), view.outline(d.Omega, view.pulsar)...)
	s.Mark("centre", view.centre)
	s.Mark("first", view.farEnd(d.Omega))
	view.scale *= scene.Clamp(1+magnified*d.growth(rate)*after, 0.1, 1.3)
	s.Mark("last", view.farEnd(d.Omega))
	s.Line(scene.Stroke(scene.Pink, 1.8), view.outline(d.Omega, view.pulsar)...)
	view.drawStars(s, now, d.Omega)
	drawKey(s, sky)
	s.Heading(d.Years.name(after), scene.Moved(scene.Within(sky, 0, 1), 8, -14), scene.Start, scene.Ink)
	d.drawGraph(s, panel, rate, after)
}

// drawWaves paints two spiral arms, since the waves have two crests in each orbit.
func drawWaves(s *scene.Sketch, area scene.Rect, phase float64) {
	const pieces, turns = 6, 2.0
	centre, reach := scene.Within(area, 0.5, 0.5), 0.62*max(area.Width(), area.Height())
	for piece := range pieces {
		var arms figure.Path
		for _, arm := range []float64{0, 0.5} {
			spiral := scene.Curve(float64(piece)/pieces, float64(piece+1)/pieces, 20, func(out float64) scene.XY {
				return scene.Polar(centre, reach*(0.12+0.88*out), scene.Turn*(phase+arm-turns*out))
			})
			arms = append(arms, area.ClipLine(spiral)...)
		}
		s.Path(arms, scene.Faded(scene.Stroke(scene.Green, 4), 0.3*(1-float64(piece)/pieces)))
	}
}

func (d *Decay) drawGraph(s *scene.Sketch, area scene.Rect, rate, after float64) {
	end := d.Late.At(d.Years.Length)
	low, high := float64(slices.Min(d.Measured.Y)), float64(slices.Max(d.Measured.Y))
	from, to := d.Rate.Limits(s.Cue, shrinking)
	low, high = min(low, end*from), max(high, end*to)
	g := scene.Graph{
		Area: scene.Inset(graphIn(area), 0, 0, 10, 0),
		X:    figure.Range{Max: d.Years.Length},
		Y:    figure.Between(low, max(high, (high-low)/10)),
	}
	var dates []scene.Tick
	step := max(1, roundBelow(d.Years.Length/1.9))
	for year := step * math.Ceil(d.Years.First/step); year <= d.Years.First+d.Years.Length; year += step {
		dates = append(dates, scene.Tick{Value: year - d.Years.First, Label: fmt.Sprint(year)})
	}
	seconds := timeTicks(g.Y)
	if s.Waiting { // the scale and the dots would answer the question
		seconds = nil
		g.Y = figure.Between(-g.Y.Width(), g.Y.Width())
	}
	s.Axes(g, dates, seconds)
	drawTitle(s, g, "Periastron late by")
	s.Line(scene.Dashed(scene.Muted, 1), s.Mark("on time", g.At(0, 0)), g.At(d.Years.Length, 0))
	s.Label("on time", scene.Moved(g.At(0, 0), 5, -10), scene.Start, scene.Muted)

	at := func(after float64) scene.XY { return g.At(after, rate*d.Late.At(after)) }
	s.Trace(g, scene.Stroke(scene.Pink, 2), scene.Curve(0, d.Years.Length, 40, at))
	if !s.Waiting {
		d.Measured.draw(s, g, 5)
	}
	s.Ring(at(after), 4, scene.Stroke(scene.Pink, 1.5))
	drawLegend(s, lowerLeft(g), scene.Start)
	s.GripSetting(shrinking, d.Rate, func(rate float64) scene.XY { return g.At(d.Years.Length, rate*end) })
}

// Measure implements scene.Measurer, for the student's model.
func (d *Decay) Measure(cue scene.Cue) scene.Quantities {
	rate := d.Rate.Under(cue, shrinking)
	return scene.Quantities{
		"early":  -rate * d.Late.At(d.Years.Length),                       // s, by the last TOA
		"metres": -d.growth(rate) * d.Axis * scene.KmPerLightSecond * 1e3, // that the orbit shrinks in a year
	}
}

// Words implements scene.Scene.
func (d *Decay) Words(cue scene.Cue) (description, exaggeration string) {
	last := len(d.Measured.X) - 1
	model := d.Rate.Under(cue, shrinking) * d.Late.At(float64(d.Measured.X[last]))
	description = "An orbit through the years, and a graph of how late its closest approach comes."
	if !cue.Waiting {
		description += fmt.Sprintf(" In the last year that is %s, and the model gives %s.",
			format.TypesetDuration(float64(d.Measured.Y[last]), 2), format.TypesetDuration(model, 2))
	}
	if cue.Shows(waves) {
		return description, "Shrinking is drawn 10 million times too large. The ripples are a sketch."
	}
	return description, "Any change of size is drawn 10 million times too large. Turning is left out."
}
