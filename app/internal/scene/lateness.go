package scene

// Lateness paints a pulsar's residuals up to some time: orange where its pulses are late, and blue where early.
// Values beyond the graph are drawn at its edge.
func (s *Sketch) Lateness(g Graph, residuals Table, until float64) {
	const steps = 80
	upTo := func(low, high float64) []XY {
		return Curve(g.X.Min, until, steps, func(x float64) XY { return g.At(x, Clamp(residuals.At(x), low, high)) })
	}
	start, end := g.At(g.X.Min, 0), g.At(until, 0)
	s.Line(Stroke(Faint, 1), start, g.At(g.X.Max, 0))
	s.Line(Faded(Fill(Orange), 0.6), append(upTo(0, g.Y.Max), end, start)...)
	s.Line(Faded(Fill(Blue), 0.6), append(upTo(g.Y.Min, 0), end, start)...)
	s.Line(Faded(Stroke(Ink, 1), 0.8), upTo(g.Y.Min, g.Y.Max)...)
}

// LateStar paints a pulsar in the colours of Lateness, for a residual from −1 to 1.
func (s *Sketch) LateStar(centre XY, radius, residual float64) {
	colour := Orange
	if residual < 0 {
		colour, residual = Blue, -residual
	}
	s.Glow(centre, 3.6*radius, Faded(Fill(colour), 1.2*residual))
	s.Disc(centre, radius, Fill(Muted))
	s.Disc(centre, radius, Faded(Fill(colour), 2*residual))
}
