package figure

import "slices"

// Scatter is the points of one panel, with all that is needed to paint them.
type Scatter struct {
	Area      Rect
	Points    []Point
	X, Y      Scale
	ErrorBars bool
	Theme     *Theme
	size      pointSize
}

// pointSize is how large a panel's points are drawn.
type pointSize struct {
	radius, barWidth float64
	barTint          uint32 // how much of the point's colour its error bar has, out of 256
}

// Symbol is how one kind of point is painted.
type Symbol struct {
	Shape     Shape
	Radius    float64
	Fill, Bar Colour
}

// Scatter returns the points of a panel.
func (f *Frame) Scatter(panel int, theme *Theme) *Scatter {
	s := &Scatter{
		Area: f.Area(panel), Points: f.Panels[panel].Points,
		X: f.X[panel], Y: f.Y[panel], ErrorBars: f.ErrorBars, Theme: theme,
	}
	visible := 0
	for i := range s.Points {
		if s.X.Contains(s.Points[i].X) {
			visible++
		}
	}
	s.size = f.format.pointSize(s.Area.Width() * s.Area.Height() / float64(visible+1))
	return s
}

// Symbol returns how the points of a series are painted when they have a look.
func (s *Scatter) Symbol(series uint8, look Look) Symbol {
	paper, colour := s.Theme.Paper, s.Theme.Colour(series)
	symbol := Symbol{s.Theme.Shape(series), s.size.radius, colour, Mix(paper, colour, s.size.barTint)}
	switch look {
	case Crossed:
		symbol = Symbol{Shape: Cross, Radius: 3, Fill: s.Theme.Grey}
	case Dimmed:
		symbol.Fill = Mix(paper, s.Theme.Grey, 60)
	case Faint:
		symbol.Fill, symbol.Bar = Mix(paper, colour, 120), Mix(paper, colour, 50)
	}
	return symbol
}

// HasBar reports whether points that have a look show their error bars.
func (l Look) HasBar() bool { return l < Dimmed }

// Evened returns the points as they lie on even scales: on a logarithmic one, they are logarithms. An error bar is
// then no longer centred on its point, so the bars are returned as points of their own.
func (s *Scatter) Evened() (points, bars []Point) {
	if !s.X.Log && !s.Y.Log {
		return s.Points, s.Points
	}
	points, bars = slices.Clone(s.Points), slices.Clone(s.Points)
	for i := range points {
		p := &points[i]
		low, high := s.Y.linear(p.Y-p.Err), s.Y.linear(p.Y+p.Err)
		p.X, p.Y = s.X.linear(p.X), s.Y.linear(p.Y)
		bars[i].X, bars[i].Y, bars[i].Err = p.X, (low+high)/2, (high-low)/2
	}
	return points, bars
}

// drawPoints draws a panel's points, rasterised if the painter can, and the lines beneath them.
func drawPoints(d *drawing, panel int) {
	s := d.Scatter(panel, d.theme)
	if rasteriser, ok := d.painter.(Rasteriser); ok && d.Panels[panel].Map == nil {
		rasteriser.Scatter(s)
		d.lines(panel, true) // afterwards, since a raster is opaque
		return
	}
	d.lines(panel, true)
	d.pointsAsPaths(panel, s)
}

// pointsAsPaths gives points that look alike one path. All the bars lie beneath all the points.
func (d *drawing) pointsAsPaths(panel int, s *Scatter) {
	var bars [Crossed + 1][AllSeries]Path
	var centres [Crossed + 1][AllSeries][]XY
	var kinds []*Point // the first of each series and look
	for i := range s.Points {
		p := &s.Points[i]
		if !s.X.Contains(p.X) {
			continue
		}
		bar, centre := &bars[p.Look][p.Series], &centres[p.Look][p.Series]
		if *centre == nil {
			kinds = append(kinds, p)
			*centre = []XY{}
		}
		if s.Y.Contains(p.Y) {
			*centre = append(*centre, d.place(panel, p.X, p.Y))
		}
		low, high := s.Area.clamp(d.place(panel, p.X, p.Y-p.Err)), s.Area.clamp(d.place(panel, p.X, p.Y+p.Err))
		if s.ErrorBars && p.Look.HasBar() && low != high {
			bar.line(low.X, low.Y, high.X, high.Y)
		}
	}
	for _, p := range kinds {
		d.path(bars[p.Look][p.Series], Pen{Colour: s.Symbol(p.Series, p.Look).Bar, Opacity: 1, Width: s.size.barWidth})
	}
	for _, p := range kinds {
		symbol := s.Symbol(p.Series, p.Look)
		d.symbols(centres[p.Look][p.Series], symbol.Shape, symbol.Radius, symbol.Fill)
	}
}

// shapeCorners gives each polygon about the area of a circle of radius 1.
var shapeCorners = [...][]XY{
	Square:   {{-0.9, -0.9}, {0.9, -0.9}, {0.9, 0.9}, {-0.9, 0.9}},
	Diamond:  {{-1.25, 0}, {0, -1.25}, {1.25, 0}, {0, 1.25}},
	Triangle: {{0, -1.5}, {1.3, 0.75}, {-1.3, 0.75}},
}

func (d *drawing) symbols(centres []XY, shape Shape, radius float64, colour Colour) {
	var path Path
	pen := Pen{Colour: colour, Opacity: 1}
	for _, c := range centres {
		switch shape {
		case Circle:
			path.add(Dot, c)
			pen.Width = 2 * radius
		case Cross:
			path.line(c.X-radius, c.Y-radius, c.X+radius, c.Y+radius)
			path.line(c.X-radius, c.Y+radius, c.X+radius, c.Y-radius)
			pen.Width = 1.2
		default:
			path.polygon(c, radius, shapeCorners[shape])
		}
	}
	d.path(path, pen)
}
