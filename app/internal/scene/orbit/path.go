// Package orbit has the scenes of a pulsar with a partner. In those that are seen from the side or from above,
// the Earth is far off to the right.
package orbit

import (
	"math"

	"tactus/app/internal/scene"
	"tactus/internal/figure"
)

const partnerColour = scene.Ink

// Path is the shape of an orbit, and the pulsar's progress round it, in semi-major axes.
type Path struct {
	Ecc        float64
	Omega      float64     // the longitude of periastron, in degrees
	Long, Wide scene.Table // by orbital phase: towards periastron, and a quarter turn on from it
}

// Place returns where the pulsar is in the plane of its orbit: away from us, and along the line of nodes.
func (p Path) Place(phase, omega float64) (away, across float64) {
	return turned(p.Long.Around(phase), p.Wide.Around(phase), omega)
}

func turned(long, wide, omega float64) (away, across float64) {
	sin, cos := math.Sincos(omega * scene.Degree)
	return long*sin + wide*cos, long*cos - wide*sin
}

// outline returns the ellipse in a projection. Its steps are even in angle, where the tables' are even in time.
func (p Path) outline(omega float64, project func(away, across float64) scene.XY) []scene.XY {
	return scene.Curve(0, scene.Turn, 64, func(anomaly float64) scene.XY {
		return project(turned(math.Cos(anomaly)-p.Ecc, math.Sqrt(1-p.Ecc*p.Ecc)*math.Sin(anomaly), omega))
	})
}

// Pair is the orbits of both stars about their centre of mass.
type Pair struct {
	Path
	Ratio float64 // the pulsar's mass over its partner's
}

// overhead is a pair, seen from above its orbit.
type overhead struct {
	Pair
	centre scene.XY
	scale  float64 // of the pulsar's semi-major axis
}

// above fits a pair into an area, whichever way its ellipses point.
func (p Pair) above(area scene.Rect, margin float64) overhead {
	reach := min(area.Width(), area.Height())/2 - margin
	return overhead{p, scene.Within(area, 0.5, 0.5), reach / (1 + p.Ecc) / max(1, p.Ratio)}
}

func (o overhead) pulsar(away, across float64) scene.XY {
	return scene.Moved(o.centre, -o.scale*away, -o.scale*across)
}

func (o overhead) partner(away, across float64) scene.XY {
	return o.pulsar(-o.Ratio*away, -o.Ratio*across)
}

// nearEnd and farEnd return the pulsar's periastron and apastron.
func (o overhead) nearEnd(omega float64) scene.XY { return o.pulsar(turned(1-o.Ecc, 0, omega)) }
func (o overhead) farEnd(omega float64) scene.XY  { return o.pulsar(turned(-1-o.Ecc, 0, omega)) }

// drawEllipse paints the pulsar's, with its long axis.
func (o overhead) drawEllipse(s *scene.Sketch, omega float64, pen figure.Pen) {
	s.Line(pen, o.outline(omega, o.pulsar)...)
	s.Line(scene.Faded(scene.Stroke(pen.Colour, 1), 0.5*pen.Opacity), o.nearEnd(omega), o.farEnd(omega))
}

// drawStars paints both at an orbital phase, with the partner's ellipse.
func (o overhead) drawStars(s *scene.Sketch, phase, omega float64) {
	s.Line(scene.Faded(scene.Stroke(partnerColour, 1), 0.22), o.outline(omega, o.partner)...)
	s.Star(s.Mark("partner", o.partner(o.Place(phase, omega))), 4, partnerColour)
	s.Star(s.Mark("pulsar", o.pulsar(o.Place(phase, omega))), 4.5, scene.Blue)
}

// circling returns a phase that goes round in some seconds, and is a given one when the scene is held still.
func circling(s *scene.Sketch, seconds, atRest float64) float64 {
	return scene.Fraction(atRest + (s.Time()-scene.Still)/seconds)
}

// drawKey names the stars, in the top left corner of an area.
func drawKey(s *scene.Sketch, area scene.Rect) {
	corner := scene.Moved(scene.Within(area, 0, 0), 10, 12)
	s.Disc(corner, 3, scene.Fill(scene.Blue))
	s.Label("pulsar", scene.Moved(corner, 7, 0), scene.Start, scene.Blue)
	s.Disc(scene.Moved(corner, 0, 15), 3, scene.Fill(partnerColour))
	s.Label("partner", scene.Moved(corner, 7, 15), scene.Start, partnerColour)
}

// pointToEarth says, in the bottom right corner of an area, which way we are.
func pointToEarth(s *scene.Sketch, area scene.Rect) {
	tip := scene.Moved(scene.Within(area, 1, 1), -8, -12)
	s.Arrow(scene.Moved(tip, -16, 0), tip, scene.Stroke(scene.Green, 1.5))
	s.Label("to the Earth", scene.Moved(tip, -21, 0), scene.End, scene.Green)
}

// longestRail keeps a rail near what it moves, on a wide screen.
const longestRail = 520

// drawMassRail paints the slider of a star's mass along the foot of an area. Its knob grows as the star would.
func drawMassRail(s *scene.Sketch, area scene.Rect, mass scene.Slider, colour scene.Colour) {
	knob := scene.Knob{Radius: 3 + 7*math.Cbrt(mass.Value/mass.To), Colour: colour}
	s.Rail(scene.Centred(area, longestRail, area.Height()), mass, "Suns", knob)
}
