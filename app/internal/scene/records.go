package scene

import (
	"fmt"

	"tactus/internal/figure"
)

// The pulsars of an array, and their residuals, are orange while their pulses are late, and blue while early.

// LateStar paints a pulsar, for a residual from −1 to 1.
func (s *Sketch) LateStar(centre XY, radius, residual float64) {
	colour := Orange
	if residual < 0 {
		colour, residual = Blue, -residual
	}
	s.Glow(centre, 3.6*radius, Faded(Fill(colour), 1.2*residual))
	s.Disc(centre, radius, Fill(Muted))
	s.Disc(centre, radius, Faded(Fill(colour), 2*residual))
}

// NamedStar is a LateStar with a letter on it, under which its place is marked.
func (s *Sketch) NamedStar(letter string, centre XY, residual float64) {
	s.LateStar(s.Mark(letter, centre), 8, residual)
	s.Text(letter, centre, figure.Font{Size: TextSize, Colour: Sky, Anchor: Middle, Bold: true})
}

// Records are the residuals of pulsars A and B, against the years from 0.
type Records struct {
	A, B  Table
	Years float64 // that are shown
	Reach float64 // the residual at the edge of a graph, where any larger one is drawn too
}

// Records paints one above the other, with a line at the present year.
func (s *Sketch) Records(area Rect, r Records, year float64) {
	area = Inset(area, 26, 4, 44, 20)
	upper, lower := Above(area, 0.5)
	s.record("A", r.graph(upper), r.A, year)
	s.record("B", r.graph(lower), r.B, year)
	now := year / r.Years
	s.Line(Faded(Stroke(Ink, 1), 0.4), Within(area, now, 0), Within(area, now, 1))
	s.Label(fmt.Sprintf("Residuals over %.0f years", r.Years), Moved(Within(area, 0.5, 1), 0, 9), Middle, Muted)
}

func (r Records) graph(area Rect) Graph {
	return Graph{Area: area, X: figure.Range{Max: r.Years}, Y: figure.Between(-r.Reach, r.Reach)}
}

func (s *Sketch) record(letter string, g Graph, residuals Table, year float64) {
	const steps = 80
	place := func(year, low, high float64) XY { return g.At(year, Clamp(residuals.At(year), low, high)) }
	between := func(low, high float64) []XY {
		return Curve(0, g.X.Max, steps, func(year float64) XY { return place(year, low, high) })
	}
	start, end := g.At(0, 0), g.At(g.X.Max, 0)
	s.Line(Stroke(Faint, 1), start, end)
	s.Line(Faded(Fill(Orange), 0.6), append(between(0, g.Y.Max), end, start)...)
	s.Line(Faded(Fill(Blue), 0.6), append(between(g.Y.Min, 0), end, start)...)
	s.Line(Faded(Stroke(Ink, 1), 0.8), between(g.Y.Min, g.Y.Max)...)
	s.Disc(s.Mark("residual "+letter, place(year, g.Y.Min, g.Y.Max)), 3.5, Fill(Ink))
	s.Heading(letter, Moved(start, -8, 0), End, Ink)
	s.Label("late", Moved(end, 6, -8), Start, Orange)
	s.Label("early", Moved(end, 6, 8), Start, Blue)
}
