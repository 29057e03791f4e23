package planet

import (
	"math"

	"tactus/app/internal/scene"
)

const rock scene.Colour = 0xd9a679

// place is where a body is at some point of the orbit, on a circle of a radius. The Earth is below, so the star's
// height is its delay. Its place from side to side is the delay of a quarter of an orbit later.
func (p *Scene) place(centre scene.XY, radius, orbits float64) scene.XY {
	return scene.Moved(centre, radius*p.Delay.Around(orbits+0.25), -radius*p.Delay.Around(orbits))
}

func (p *Scene) drawOrbit(s *scene.Sketch, sky scene.Rect, now system, mjd float64) {
	const wobble = 0.2 // of the widest orbit, for the true planet
	room := scene.Inset(sky, 18, 18, 18, 40)
	centre := s.Mark("centre", scene.Within(room, 0.5, 0.5))
	widest := min(room.Width(), room.Height()) / 2
	_, longest := p.Period.Limits(s.Cue, period)
	radiusFor := func(days float64) float64 { return widest * widening(days/longest) }
	radius, swing := radiusFor(now.period), wobble*widest*now.size/p.Swing

	orbits := (mjd - p.Node) / now.period
	star := s.Mark("star", p.place(centre, swing, orbits))
	planet := s.Mark("planet", p.place(centre, -radius, orbits))
	earth := s.Mark("Earth", scene.At(centre.X, centre.Y+widest+26))

	s.Ring(centre, radius, scene.Stroke(scene.Faint, 1.2))
	s.Ring(centre, swing, scene.Faded(scene.Stroke(scene.Blue, 1), 0.6))
	s.Line(scene.Faded(scene.Dashed(scene.Muted, 1), 0.5), star, planet)
	s.Disc(centre, 1.5, scene.Fill(scene.Muted))
	tail := scene.Curve(orbits-0.12, orbits, 10, func(o float64) scene.XY { return p.place(centre, -radius, o) })
	s.Line(scene.Faded(scene.Stroke(rock, 2.5), 0.4), tail...)

	drawPulses(s, star, earth)
	s.Star(star, 5.5, scene.Blue)
	drawPlanet(s, planet, now.mass, scene.Bearing(planet, star))
	s.Earth(earth, 8)
	s.Label("to us", scene.Moved(earth, 14, 0), scene.Start, scene.Green)
	s.Label("pulsar", scene.Moved(star, 0, -15), scene.Middle, scene.Blue)

	s.Grip(date, func(mjd float64) scene.XY { return p.place(centre, -radius, (mjd-p.Node)/now.period) })
	s.GripSetting(period, p.Period, func(days float64) scene.XY { return scene.Moved(centre, radiusFor(days), 0) })
	if !s.Has(date) || s.Waiting { // otherwise its grip names it
		s.Label("planet", scene.Moved(planet, 0, -16), scene.Middle, rock)
	}
}

// drawPulses paints wavefronts on their way from the star to the Earth.
func drawPulses(s *scene.Sketch, star, earth scene.XY) {
	const fronts, perSecond, halfWidth = 4, 1.2, 7
	way, length := scene.Bearing(star, earth), scene.Distance(star, earth)-10
	for i := range fronts {
		gone := (float64(i) + scene.Fraction(s.Time()*perSecond)) / fronts
		reach := 8 + gone*(length-8)
		spread := min(0.5, halfWidth/reach)
		front := scene.Curve(way-spread, way+spread, 4, func(a float64) scene.XY { return scene.Polar(star, reach, a) })
		s.Line(scene.Faded(scene.Stroke(scene.Blue, 1.6), min(0.8, 5*gone, 5*(1-gone))), front...)
	}
}

// drawPlanet paints one whose volume goes with its mass, lit from a bearing.
func drawPlanet(s *scene.Sketch, at scene.XY, earths, light float64) {
	radius := scene.Clamp(4.6*math.Cbrt(earths), 2, 12)
	s.Disc(at, radius, scene.Fill(rock))
	night := scene.Arc(at, radius+0.3, light+scene.Turn/4, light+3*scene.Turn/4)
	s.Line(scene.Faded(scene.Fill(scene.Sky), 0.55), night...)
}
