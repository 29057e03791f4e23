package pairs

import (
	"fmt"

	"tactus/app/internal/scene"
	"tactus/internal/figure"
)

// likenessGraph paints the axes of likeness against angle.
func likenessGraph(s *scene.Sketch, area scene.Rect, likeness figure.Range) scene.Graph {
	g := scene.Graph{Area: scene.Inset(area, 66, 8, 18, 36), X: figure.Range{Max: 180}, Y: likeness}
	var angles []scene.Tick
	for angle := 0.0; angle <= 180; angle += 45 {
		angles = append(angles, scene.Tick{Value: angle, Label: fmt.Sprintf("%.0f°", angle)})
	}
	s.Axes(g, angles, []scene.Tick{
		{Value: 0.85 * likeness.Min, Label: "opposite"}, {Label: "unrelated"}, {Value: 0.85 * likeness.Max, Label: "alike"},
	})
	s.Line(scene.Dashed(scene.Muted, 1), g.At(0, 0), g.At(180, 0))
	s.Label("Angle between the two pulsars", scene.Moved(g.At(90, likeness.Min), 0, 27), scene.Middle, scene.Muted)
	return g
}

// place returns where a point is drawn, which is at the graph's edge if it lies beyond.
func place(g scene.Graph, point Point) scene.XY {
	return g.At(float64(point.Angle), scene.Clamp(float64(point.Likeness), g.Y.Min, g.Y.Max))
}

func (p *Scene) drawPlot(s *scene.Sketch, area scene.Rect) {
	likeness := figure.Range{Min: -0.5, Max: 0.75}
	if s.Shows("fault") {
		likeness.Max = 1.6
	}
	g := likenessGraph(s, area, likeness)
	if withheld(s) {
		return
	}
	var cloud scene.Shape
	for _, pair := range p.Pairs {
		if g.Y.Contains(float64(pair.Likeness)) {
			cloud.Dot(place(g, pair))
		}
	}
	s.Paint(cloud, scene.Faded(scene.Stroke(scene.Muted, 2.5), 0.4))
	p.drawCurve(s, g)

	var bars, means scene.Shape
	for i, bin := range p.Bins {
		low, high := bin, bin
		low.Likeness -= bin.Sigma
		high.Likeness += bin.Sigma
		bars.Line(place(g, low), place(g, high))
		if g.Y.Contains(float64(bin.Likeness)) {
			means.Dot(s.Mark(fmt.Sprint("bin ", i), place(g, bin)))
		}
	}
	s.Paint(bars, scene.Stroke(scene.Ink, 1.5))
	s.Paint(means, scene.Stroke(scene.Ink, 7))

	if slider, has := s.Offers(Marker); has && !s.Waiting {
		handle := func(angle float64) scene.XY { return scene.Moved(g.At(angle, g.Y.Max), 0, 30) }
		s.Line(scene.Stroke(scene.Green, 1.5), handle(slider.Value), g.At(slider.Value, g.Y.Min))
		s.Disc(handle(slider.Value), 4, scene.Fill(scene.Green))
		s.Grip(Marker, handle)
	}
}

// drawCurve paints Hellings and Downs's or, if the step has the sliders, the student's mixture.
func (p *Scene) drawCurve(s *scene.Sketch, g scene.Graph) {
	const steps, stalk = 60, 26
	const wavesAt, clockAt = 12, 122 // degrees: where the curve is high, and where it crosses zero
	_, mixed := s.Offers(Clock)
	if !mixed && !s.Shows("curve") {
		return
	}
	waves, clock := s.Value(Waves, 1), s.Value(Clock, 0)
	at := func(angle, waves, clock float64) scene.XY { return g.At(angle, clock+waves*p.Curve.At(angle)) }
	s.Trace(g, scene.Stroke(scene.Pink, 2.4), scene.Curve(0, 180, steps, func(angle float64) scene.XY {
		return at(angle, waves, clock)
	}))
	s.Mark("dip", at(p.Lowest, waves, clock))
	if !mixed {
		return
	}
	// The handles are on stalks, so that a finger does not hide the line.
	handle := func(angle, waves, clock float64) scene.XY { return scene.Moved(at(angle, waves, clock), 0, -stalk) }
	for _, angle := range []float64{wavesAt, clockAt} {
		s.Line(scene.Stroke(scene.Pink, 1), at(angle, waves, clock), handle(angle, waves, clock))
		s.Disc(handle(angle, waves, clock), 4, scene.Fill(scene.Pink))
	}
	s.Grip(Waves, func(value float64) scene.XY { return handle(wavesAt, value, clock) })
	s.Grip(Clock, func(value float64) scene.XY { return handle(clockAt, waves, value) })
}
