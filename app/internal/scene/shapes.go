package scene

import "tactus/internal/figure"

// Shape gathers lines, or else dots, so that one call paints them all.
type Shape figure.Path

// Line adds one through some places.
func (p *Shape) Line(places ...XY) {
	op := figure.MoveTo
	for _, at := range places {
		*p = append(*p, figure.Step{Op: op, XY: at})
		op = figure.LineTo
	}
}

// Loop adds a closed line.
func (p *Shape) Loop(places ...XY) {
	p.Line(places...)
	*p = append(*p, figure.Step{Op: figure.Close})
}

// Dot adds a disc that is as wide as the pen.
func (p *Shape) Dot(at XY) { *p = append(*p, figure.Step{Op: figure.Dot, XY: at}) }

// Path paints a path, if there is anything to see of it.
func (s *Sketch) Path(path figure.Path, pen figure.Pen) {
	if len(path) > 0 && pen.Opacity > 0 {
		s.painter.Path(path, pen)
	}
}

// Paint paints a shape.
func (s *Sketch) Paint(shape Shape, pen figure.Pen) { s.Path(figure.Path(shape), pen) }

// Line paints one through some places or, with a pen that fills, the polygon that they make.
func (s *Sketch) Line(pen figure.Pen, places ...XY) {
	var shape Shape
	shape.Line(places...)
	s.Paint(shape, pen)
}

// Etcher is a Painter that has a quick way to stroke a thin line with many sharp corners.
type Etcher interface {
	Etch(path figure.Path, pen figure.Pen)
}

// Jagged paints lines of noise, which are too slow for a frame as ordinary ones.
func (s *Sketch) Jagged(pen figure.Pen, lines ...[]XY) {
	var shape Shape
	for _, places := range lines {
		shape.Line(places...)
	}
	if etcher, quick := s.painter.(Etcher); quick && len(shape) > 0 && pen.Opacity > 0 {
		etcher.Etch(figure.Path(shape), pen)
		return
	}
	s.Paint(shape, pen)
}

// Disc paints one. Its pen's width is not used.
func (s *Sketch) Disc(centre XY, radius float64, pen figure.Pen) {
	if radius > 0 {
		pen.Width = 2 * radius
		s.Path(figure.Path{{Op: figure.Dot, XY: centre}}, pen)
	}
}

// Arc returns places along a circle, between two angles as Polar takes them.
func Arc(centre XY, radius, from, to float64) []XY {
	steps := int(Clamp(12+radius/2, 12, 72))
	return Curve(from, to, steps, func(angle float64) XY { return Polar(centre, radius, angle) })
}

// Ring paints a circle.
func (s *Sketch) Ring(centre XY, radius float64, pen figure.Pen) {
	s.Line(pen, Arc(centre, radius, 0, Turn)...)
}

// Arrow paints a line with a head at its end.
func (s *Sketch) Arrow(from, to XY, pen figure.Pen) {
	const barb, spread = 7, 0.45
	back, length := Bearing(to, from), min(barb, Distance(from, to))
	var shape Shape
	shape.Line(from, to)
	shape.Line(Polar(to, length, back+spread), to, Polar(to, length, back-spread))
	s.Paint(shape, pen)
}

// Lamp is a Painter that can fade a shape smoothly.
type Lamp interface {
	// Light fills a path with a pen, whose opacity falls to nothing at some reach from a source.
	Light(path figure.Path, pen figure.Pen, source XY, reach float64)
}

// Light fills a polygon with light that fades with distance from a source, as a beam does.
func (s *Sketch) Light(source XY, reach float64, pen figure.Pen, corners ...XY) {
	if pen.Opacity <= 0 || reach <= 0 {
		return
	}
	if lamp, smooth := s.painter.(Lamp); smooth {
		var shape Shape
		shape.Loop(corners...)
		lamp.Light(figure.Path(shape), pen, source, reach)
		return
	}
	const layers = 6
	for layer := 1.0; layer <= layers; layer++ {
		var nearer []XY
		for _, corner := range corners {
			nearer = append(nearer, Along(source, corner, min(1, reach*layer/layers/Distance(source, corner))))
		}
		s.Line(Faded(Fill(pen.Colour), pen.Opacity/(layers+layer)), nearer...)
	}
}

// Glow paints light about a place.
func (s *Sketch) Glow(centre XY, reach float64, pen figure.Pen) {
	s.Light(centre, reach, pen, Curve(0, Turn, 12, func(angle float64) XY { return Polar(centre, 1.05*reach, angle) })...)
}
