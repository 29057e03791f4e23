package orbit

import (
	"fmt"
	"strconv"

	"tactus/app/internal/scene"
	"tactus/internal/figure"
)

// The parts of Ellipse.
const (
	Timing  = "timing"  // a graph of the light time across the orbit: the model's, and each TOA's
	years   = "years"   // the model's ellipse, every few years
	closest = "closest" // a name for periastron
)

// Its sliders.
const (
	direction = "OM"
	turning   = "OMDOT"
)

// EllipseKind is an eccentric orbit from above: which way it points, and how it turns.
var EllipseKind = scene.Kind{
	Name:  "ellipse",
	Parts: []string{Timing, years, closest},
	Grips: []string{direction, turning},
	New:   func() scene.Scene { return &Ellipse{} },
}

// Ellipse is the student's orbit.
type Ellipse struct {
	Pair
	Direction, Turning scene.Setting // OM and OMDOT
	Size               float64       // A1
	Years              Span
	Measured           Points // the true delay in seconds, by orbital phase
}

// Span is the years from an orbit's epoch to its last TOA.
type Span struct{ First, Length float64 }

func (y Span) name(after float64) string { return strconv.Itoa(int(y.First + after)) }

// Draw implements scene.Scene.
func (e *Ellipse) Draw(s *scene.Sketch) {
	const secondsInOrbit = 6
	sky, panel := s.Area, scene.Rect{}
	if s.Shows(Timing) {
		sky, panel = scene.Split(s.Area, 0.56)
	}
	s.Stars(sky)
	view := e.above(sky, 18)
	omega, now := e.Direction.Under(s.Cue, direction), circling(s, secondsInOrbit, 0.2)
	if s.Shows(years) {
		omega = e.drawYears(s, view, omega)
	}
	view.drawEllipse(s, omega, scene.Stroke(scene.Pink, 1.8))
	view.drawStars(s, now, omega)
	if s.Shows(closest) {
		near := s.Mark("closest", view.nearEnd(omega))
		s.Disc(near, 3, scene.Fill(scene.Orange))
		if near.X > view.centre.X {
			s.Label("periastron", scene.Moved(near, 7, -4), scene.Start, scene.Orange)
		} else {
			s.Label("periastron", scene.Moved(near, -7, -4), scene.End, scene.Orange)
		}
	}
	drawKey(s, sky)
	pointToEarth(s, sky)
	s.GripSetting(direction, e.Direction, view.farEnd)
	if s.Shows(Timing) {
		e.drawTiming(s, panel, now, omega)
	}
}

// drawYears paints the earlier ellipses, and returns the direction of the last.
func (e *Ellipse) drawYears(s *scene.Sketch, view overhead, first float64) (last float64) {
	const copies = 8
	rate := e.Turning.Under(s.Cue, turning)
	last = first + rate*e.Years.Length
	for i := 1.0; i < copies; i++ {
		omega := first + (last-first)*i/copies
		s.Line(scene.Faded(scene.Stroke(scene.Pink, 1), 0.1+0.35*i/copies), view.outline(omega, view.pulsar)...)
	}
	view.drawEllipse(s, first, scene.Dashed(scene.Muted, 1.3))
	s.Line(scene.Stroke(scene.Orange, 2), scene.Curve(first, last, 32, view.farEnd)...)

	corner := scene.Moved(scene.Within(s.Area, 1, 0), -8, 14)
	s.Heading(fmt.Sprintf("%.1f° a year", rate), corner, scene.End, scene.Orange)
	corner = scene.Moved(scene.Within(s.Area, 0, 1), 8, -27)
	s.Line(scene.Dashed(scene.Muted, 1.3), corner, scene.Moved(corner, 18, 0))
	s.Label(e.Years.name(0), scene.Moved(corner, 23, 0), scene.Start, scene.Muted)
	s.Line(scene.Stroke(scene.Pink, 1.8), scene.Moved(corner, 0, 15), scene.Moved(corner, 18, 15))
	s.Label(e.Years.name(e.Years.Length), scene.Moved(corner, 23, 15), scene.Start, scene.Pink)
	s.GripSetting(turning, e.Turning, func(rate float64) scene.XY { return view.farEnd(first + rate*e.Years.Length) })
	return last
}

// delay returns the light time across the model's orbit, in seconds.
func (e *Ellipse) delay(phase, omega float64) float64 {
	away, _ := e.Place(phase, omega)
	return e.Size * away
}

func (e *Ellipse) drawTiming(s *scene.Sketch, area scene.Rect, now, omega float64) {
	reach := 1.05 * e.Size * (1 + e.Ecc)
	g := scene.Graph{Area: graphIn(area), X: figure.Range{Max: 1}, Y: figure.Between(-reach, reach)}
	s.Axes(g, []scene.Tick{{Value: 0.5, Label: "one orbit"}}, timeTicks(g.Y))
	drawTitle(s, g, "Pulses late by")
	at := func(phase float64) scene.XY { return g.At(phase, e.delay(phase, omega)) }
	e.Measured.draw(s, g, 3.2)
	s.Line(scene.Stroke(scene.Pink, 1.8), scene.Curve(0, 1, 128, at)...)
	s.Disc(at(now), 3.5, scene.Fill(scene.Pink))
	drawLegend(s, lowerLeft(g), scene.Start)
}

// turned returns the degrees through which the ellipse has, by the last TOA.
func (e *Ellipse) turned(cue scene.Cue) float64 {
	return e.Turning.Under(cue, turning) * e.Years.Length
}

// Measure implements scene.Measurer.
func (e *Ellipse) Measure(cue scene.Cue) scene.Quantities {
	return scene.Quantities{"turned": e.turned(cue)}
}

// Words implements scene.Scene.
func (e *Ellipse) Words(cue scene.Cue) (description, exaggeration string) {
	description = fmt.Sprintf("Two stars swing round each other on stretched ellipses, fastest where they are closest. "+
		"The model’s ellipse points at %.0f°.", e.Direction.Under(cue, direction))
	if cue.Shows(years) {
		description += fmt.Sprintf(" By %s it has turned through %.0f°.", e.Years.name(e.Years.Length), e.turned(cue))
	}
	if cue.Shows(Timing) {
		description += " A graph compares the delay that it gives with the measured one."
	}
	return description, "The shapes and angles are true. The stars are drawn far too large, and are sped up."
}
