// Package wave is the scene in which one gravitational wave passes the Earth and a ring of pulsars. It travels into
// the picture, at right angles to every line of sight.
package wave

import (
	"fmt"
	"math"

	"tactus/app/internal/scene"
)

// The sliders, in degrees anticlockwise from pulsar A: where pulsar B is, and the wave's axis.
const (
	Angle = "angle"
	Axis  = "axis"
)

// Kind describes the scene.
var Kind = scene.Kind{
	Name:  "wave",
	Parts: []string{"ring"},
	Grips: []string{Angle, Axis},
	New:   func() scene.Scene { return &Scene{} },
}

// Scene is what a wave does to the pulses.
type Scene struct {
	Delay    scene.Table // of a pulsar on the wave's axis, over two of its periods: ns against years
	Greatest float64     // of those, ns
	Response scene.Table // a pulsar's delay over that, against its degrees from the axis
}

const (
	rightAngle  = 90
	metresPerNs = scene.KmPerLightSecond / 1e6
)

// response is that of a pulsar at some degrees from A.
func (w *Scene) response(cue scene.Cue, angle float64) float64 {
	return w.Response.Around(angle - cue.Value(Axis, 0))
}

// Measure implements scene.Measurer.
func (w *Scene) Measure(cue scene.Cue) scene.Quantities {
	return scene.Quantities{
		"a":      w.response(cue, 0),
		"b":      w.response(cue, cue.Value(Angle, rightAngle)),
		"delay":  w.Greatest,
		"metres": w.Greatest * metresPerNs,
		"years":  w.Delay.To / 2,
	}
}

// Words implements scene.Scene.
func (w *Scene) Words(cue scene.Cue) (description, exaggeration string) {
	angle := cue.Value(Angle, rightAngle)
	inWords := func(response float64) string {
		if response < 0 {
			return fmt.Sprintf("%.0f ns early", -response*w.Greatest)
		}
		return fmt.Sprintf("%.0f ns late", response*w.Greatest)
	}
	description = fmt.Sprintf("Space stretches and squeezes about the Earth. Pulsar B is %.0f° round from pulsar A. "+
		"At the wave’s crest, A’s pulses are %s, and B’s are %s.",
		angle, inWords(w.response(cue, 0)), inWords(w.response(cue, angle)))
	return description, fmt.Sprintf("Sped up. The real stretch is %.0f metres. The wave at the pulsars’ end is left out.",
		w.Greatest*metresPerNs)
}

// Draw implements scene.Scene.
func (w *Scene) Draw(s *scene.Sketch) {
	const secondsForAll = scene.Still / 1.125 // so that the still picture is at the first crest
	year := w.Delay.To * scene.Fraction(s.Time()/secondsForAll)
	sky, records := scene.Split(s.Area, 0.64)
	w.drawSky(s, sky, w.Delay.At(year)/w.Greatest)
	w.drawRecords(s, records, year)
	drawSource(s, scene.At(sky.Left+40, sky.Bottom-46), year/w.Delay.To)
}

// drawSource paints two black holes, which make two waves in each turn of their orbit.
func drawSource(s *scene.Sketch, centre scene.XY, turns float64) {
	for _, side := range []float64{0, 0.5} {
		hole := scene.Polar(centre, 8, scene.Turn*(turns+side))
		s.Glow(hole, 13, scene.Faded(scene.Fill(scene.Pink), 0.9))
		s.Disc(hole, 4.5, scene.Fill(0x000000))
	}
	s.Label("black holes,", scene.Moved(centre, 0, 25), scene.Middle, scene.Muted)
	s.Label("behind you", scene.Moved(centre, 0, 39), scene.Middle, scene.Muted)
}

// drawSky takes the wave's strength at this moment, from −1 to 1.
func (w *Scene) drawSky(s *scene.Sketch, area scene.Rect, strength float64) {
	earth := scene.Within(area, 0.5, 0.53)
	radius := min(area.Width(), area.Height())/2 - 32
	drawnStretch := min(0.13, 13/radius) // so that pulsar B stays near its grip
	// Each pulsar is drawn as far away as its pulses' journey is long.
	pulsar := func(angle float64) (at scene.XY, late float64) {
		late = strength * w.response(s.Cue, angle)
		return scene.Polar(earth, radius*(1+drawnStretch*late), angle*scene.Degree), late
	}
	s.Stars(area)
	if s.Waiting {
		s.Ring(earth, radius, scene.Dashed(scene.Faint, 1))
	} else {
		drawSpace(s, earth, radius, drawnStretch*strength)
		s.Line(scene.Faded(scene.Stroke(scene.Ink, 1), 0.4), scene.Curve(0, 360, 72, func(angle float64) scene.XY {
			at, _ := pulsar(angle)
			return at
		})...)
	}
	if s.Shows("ring") {
		for angle := 22.5; angle < 360; angle += 22.5 {
			at, late := pulsar(angle)
			s.LateStar(at, 3.5, late)
		}
	}
	if _, has := s.Offers(Axis); has {
		drawAxis(s, earth, radius, strength)
	}
	angleB := s.Value(Angle, rightAngle)
	drawNamed := func(letter string, angle float64) {
		at, late := pulsar(angle)
		drawPulses(s, at, earth)
		s.NamedStar(letter, at, late)
	}
	drawNamed("A", 0)
	drawNamed("B", angleB)
	if _, has := s.Offers(Angle); has {
		s.Line(scene.Stroke(scene.Muted, 1), scene.Arc(earth, 20, 0, angleB*scene.Degree)...)
		s.Label(fmt.Sprintf("B is %.0f° from A", angleB), scene.At(area.Left+10, area.Top+14), scene.Start, scene.Muted)
	}
	s.Grip(Angle, func(angle float64) scene.XY { return scene.Polar(earth, radius, angle*scene.Degree) })
	s.Earth(s.Mark("Earth", earth), 9)
	s.Label("Earth", scene.Moved(earth, 0, 20), scene.Middle, scene.Green)
}

// drawSpace paints a round patch of grid, stretched by a fraction along the wave's axis and squeezed across it.
func drawSpace(s *scene.Sketch, centre scene.XY, radius, stretch float64) {
	const lines = 5 // to each side of the centre
	axis := s.Value(Axis, 0) * scene.Degree
	moved := func(along, across float64) scene.XY {
		at := scene.Polar(centre, radius*along*(1+stretch), axis)
		return scene.Polar(at, radius*across*(1-stretch), axis+scene.Turn/4)
	}
	var grid scene.Shape
	for i := 1 - lines; i < lines; i++ {
		offset := float64(i) / lines
		half := math.Sqrt(1 - offset*offset)
		grid.Line(moved(offset, -half), moved(offset, half))
		grid.Line(moved(-half, offset), moved(half, offset))
	}
	s.Paint(grid, scene.Faded(scene.Stroke(scene.Faint, 1), 0.7))
}

// drawAxis paints the wave's. Its handle is at the end that starts away from the pulsars.
func drawAxis(s *scene.Sketch, centre scene.XY, radius, strength float64) {
	handle := func(axis float64) scene.XY { return scene.Polar(centre, -radius, axis*scene.Degree) }
	axis := s.Value(Axis, 0)
	s.Line(scene.Dashed(scene.Pink, 1.4), handle(axis), handle(axis+180))
	for _, end := range []scene.XY{handle(axis), handle(axis + 180)} {
		tail, head := scene.Along(centre, end, 0.45-0.15*strength), scene.Along(centre, end, 0.45+0.15*strength)
		s.Arrow(tail, head, scene.Stroke(scene.Pink, 2.4))
	}
	s.Disc(handle(axis), 4, scene.Fill(scene.Pink))
	s.Grip(Axis, handle)
}

// drawPulses paints them on their way.
func drawPulses(s *scene.Sketch, pulsar, earth scene.XY) {
	const count, perSecond = 5, 1.2
	var pulses scene.Shape
	for i := range count {
		pulses.Dot(scene.Along(pulsar, earth, (float64(i)+scene.Fraction(perSecond*s.Time()))/count))
	}
	s.Line(scene.Faded(scene.Stroke(scene.Ink, 1), 0.3), pulsar, earth)
	s.Paint(pulses, scene.Stroke(scene.Ink, 3.5))
}

func (w *Scene) drawRecords(s *scene.Sketch, area scene.Rect, year float64) {
	const tallest, reach = 250, 1.2
	both := scene.Records{
		A: w.residuals(s.Cue, 0), B: w.residuals(s.Cue, s.Value(Angle, rightAngle)), Years: w.Delay.To, Reach: reach,
	}
	s.Records(scene.Band(area, tallest), both, year)
}

// residuals returns those of a pulsar at some degrees from A, in units of the greatest.
func (w *Scene) residuals(cue scene.Cue, angle float64) scene.Table {
	share := float32(w.response(cue, angle) / w.Greatest)
	residuals := scene.Table{To: w.Delay.To}
	for _, delay := range w.Delay.Values {
		residuals.Values = append(residuals.Values, share*delay)
	}
	return residuals
}
