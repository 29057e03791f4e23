package scene

import "math"

// The things that several scenes show, so that each looks the same in all of them.

// Stars paints a sparse sky, which is always the same. It is only a backdrop.
func (s *Sketch) Stars(area Rect) {
	const count, golden, plastic = 46, 0.6180339887, 0.7548776662 // these steps scatter evenly
	var dim, bright Shape
	for i := range count {
		n := float64(i)
		at := Within(area, Fraction(n*golden+0.3*math.Sin(n*n)), Fraction(n*plastic+0.2*math.Cos(7*n)))
		if i%5 == 0 {
			bright.Dot(at)
		} else {
			dim.Dot(at)
		}
	}
	s.Paint(dim, Faded(Stroke(Ink, 1.1), 0.25))
	s.Paint(bright, Faded(Stroke(Ink, 1.6), 0.4))
}

// Star paints a body that shines.
func (s *Sketch) Star(centre XY, radius float64, colour Colour) {
	s.Glow(centre, 3.2*radius, Faded(Fill(colour), 0.8))
	s.Disc(centre, radius, Fill(colour))
	s.Glow(centre, radius, Fill(0xffffff))
}

// Earth paints it.
func (s *Sketch) Earth(centre XY, radius float64) {
	const ocean Colour = 0x2a6fc9
	s.Disc(centre, radius, Fill(ocean))
	var land Shape
	for _, at := range []XY{{X: -0.38, Y: -0.32}, {X: -0.2, Y: 0.02}, {X: 0.42, Y: 0.38}} {
		land.Dot(Moved(centre, radius*at.X, radius*at.Y))
	}
	s.Paint(land, Stroke(Green, 0.72*radius))
	s.Ring(centre, radius, Faded(Stroke(Ink, 1), 0.5))
}

// Beam paints a pulsar's, which points at an angle as Polar takes it.
func (s *Sketch) Beam(star XY, angle, reach float64) {
	for _, halfWidth := range []float64{0.16, 0.1, 0.045} { // radians; the middle is the brightest
		rim := Curve(angle-halfWidth, angle+halfWidth, 4, func(a float64) XY { return Polar(star, reach, a) })
		s.Light(star, reach, Faded(Fill(Blue), 0.55), append(rim, star)...)
	}
}
