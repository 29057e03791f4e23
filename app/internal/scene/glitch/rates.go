package glitch

import (
	"tactus/app/internal/scene"
	"tactus/internal/figure"
)

// drawRates paints the spin rate through the years. Its axis is the track of the days that can be dragged.
func (g *Scene) drawRates(s *scene.Sketch, panel scene.Rect, mjd float64) {
	const trackAbove = 18 // the axis, so that a ring leaves its labels clear
	first, last := g.span()
	// The range is the star's alone, so that the axes hold still while the model moves.
	high := max(g.Star.rate(first), g.Star.rate(last)) + g.Star.Step.Value
	low := min(g.Star.Rate.At(first), g.Star.Rate.At(last))
	graph := scene.Graph{
		Area: scene.Inset(panel, 22, 28, 18, 22),
		X:    figure.Range{Min: first, Max: last},
		Y:    figure.Range{Min: low - 0.45*(high-low), Max: high},
	}
	s.Axes(graph, g.Dates, nil)
	s.Upright("spin rate →", scene.Moved(scene.Within(graph.Area, 0, 0.5), -11, 0))

	model := g.model(s.Cue)
	if s.Shows(rate) {
		s.Trace(graph, scene.Stroke(scene.Blue, 2.5), line(graph, g.Star))
		s.Disc(s.Mark("rate", graph.At(mjd, g.Star.rate(mjd))), 4, scene.Fill(scene.Blue))
	}
	s.Trace(graph, scene.Dashed(scene.Pink, 2), line(graph, model))
	s.Label("model", scene.Moved(graph.At(first, model.rate(first)), 6, -10), scene.Start, scene.Pink)
	s.Mark("model rate", graph.At(mjd, model.rate(mjd)))

	onTrack := func(mjd float64) scene.XY { return scene.Moved(graph.At(mjd, graph.Y.Min), 0, -trackAbove) }
	marked, pen := mjd, scene.Faded(scene.Stroke(scene.Ink, 1), 0.5)
	if s.Has(epoch) {
		marked, pen = model.Epoch.Value, scene.Stroke(scene.Pink, 1)
	}
	s.Line(pen, graph.At(marked, graph.Y.Min), graph.At(marked, graph.Y.Max))
	s.Heading(scene.Day(marked), scene.Moved(scene.Within(graph.Area, 0.5, 0), 0, -14), scene.Middle, scene.Ink)
	s.Grip(date, onTrack)
	s.GripSetting(epoch, g.Model.Epoch, onTrack)
}

// line is a rotation's rate, with its step drawn upright.
func line(graph scene.Graph, r Rotation) []scene.XY {
	const steps = 8
	at := scene.Clamp(r.Epoch.Value, graph.X.Min, graph.X.Max)
	before := scene.Curve(graph.X.Min, at, steps, func(mjd float64) scene.XY { return graph.At(mjd, r.Rate.At(mjd)) })
	after := scene.Curve(at, graph.X.Max, steps, func(mjd float64) scene.XY {
		return graph.At(mjd, r.Rate.At(mjd)+r.Step.Value)
	})
	return append(before, after...)
}
