package scene

import "tactus/internal/figure"

// Graph is a small plot within a scene.
type Graph struct {
	Area Rect
	X, Y figure.Range
}

// Tick is a mark on a graph's axis.
type Tick struct {
	Value float64
	Label string
}

// At returns where a pair of values is drawn.
func (g Graph) At(x, y float64) XY {
	return Within(g.Area, (x-g.X.Min)/g.X.Width(), (g.Y.Max-y)/g.Y.Width())
}

// Trace paints the part of a line that lies within a graph.
func (s *Sketch) Trace(g Graph, pen figure.Pen, places []XY) { s.Path(g.Area.ClipLine(places), pen) }

// Axes paints a graph's left and lower edges, with their ticks. The labels need 16 units below the area, and their
// own width to the left of it.
func (s *Sketch) Axes(g Graph, across, up []Tick) {
	const length = 4
	var lines Shape
	lines.Line(Within(g.Area, 0, 0), Within(g.Area, 0, 1), Within(g.Area, 1, 1))
	font := figure.Font{Size: TextSize - 1, Colour: Muted, Anchor: Middle}
	for _, tick := range across {
		at := g.At(tick.Value, g.Y.Min)
		lines.Line(at, Moved(at, 0, length))
		s.Text(tick.Label, Moved(at, 0, length+7), font)
	}
	font.Anchor = End
	for _, tick := range up {
		at := g.At(g.X.Min, tick.Value)
		lines.Line(at, Moved(at, -length, 0))
		s.Text(tick.Label, Moved(at, -length-3, 0), font)
	}
	s.Paint(lines, Stroke(Faint, 1))
}
