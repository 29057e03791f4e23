package figure

import "math"

// extent grows to hold the values that it is shown.
type extent struct {
	Range
	floor float64 // values up to this are left out
}

// newExtent returns an extent that holds nothing yet.
func newExtent(axis *Axis) extent {
	const huge = math.MaxFloat64
	if axis.Log {
		return extent{Range{huge, -huge}, 0}
	}
	return extent{Range{huge, -huge}, -huge}
}

func (e *extent) add(v float64) {
	if v < e.Min && v > e.floor {
		e.Min = v
	}
	if v > e.Max {
		e.Max = v
	}
}

func (e *extent) found() bool { return e.Max >= e.Min }

// fitScales gives each axis its range: the zoom's, or else its own, or else that of the data.
func (f *Frame) fitScales() {
	f.X, f.Y = make([]Scale, len(f.Panels)), make([]Scale, len(f.Panels))
	for i := range f.Panels {
		x, y := &f.X[i], &f.Y[i]
		axis, panels := f.xAxis(i)
		if f.SharedX && i > 0 {
			*x = f.X[0]
		} else if !x.choose(axis, f.zoomOnX(i)) {
			x.fit(axis, xExtent(axis, panels), f.format.xPadding, f.format.lonePadding)
		}
		panel := &f.Panels[i]
		if !y.choose(&panel.Y, f.zoom.Y[i]) {
			y.fit(&panel.Y, f.yExtent(panel, x.Range), f.format.yPadding, f.format.lonePadding)
		}
	}
}

// choose takes the range that the user or the axis asks for, and reports whether there is one.
func (s *Scale) choose(axis *Axis, zoom Range) bool {
	s.Range, s.Log = zoom, axis.Log
	if !s.canShow(zoom) {
		s.Range = axis.Range
	}
	return s.canShow(s.Range)
}

// fit takes the range of the data, with a fraction of it as padding on each side.
// Where the data have only one value, the padding is the fraction lonePadding of that.
func (s *Scale) fit(axis *Axis, data extent, padding, lonePadding float64) {
	if axis.Reach > 0 {
		data.add(-axis.Reach)
		data.add(axis.Reach)
	}
	var r Range
	if data.found() {
		s.Range = data.Range
		r = s.EvenRange()
	}
	r.Max += r.Width() * axis.Headroom
	margin := r.Width() * padding
	switch {
	case !data.drawable() && (s.Log || r.magnitude() < 1e-290):
		margin = 1
	case !data.drawable():
		margin = r.magnitude() * lonePadding
	case axis.FromZero && data.Min == 0:
		r.Min = margin
	}
	s.Range = Range{s.fromLinear(r.Min - margin), s.fromLinear(r.Max + margin)}
}

func xExtent(axis *Axis, panels []Panel) extent {
	data := newExtent(axis)
	for i := range panels {
		points := panels[i].Points
		for j := range points {
			data.add(points[j].X)
		}
		for _, trace := range panels[i].Traces {
			if trace.Style == Curve { // it follows the points
				continue
			}
			for _, x := range trace.X {
				data.add(x)
			}
		}
	}
	return data
}

// yExtent holds what a panel draws within a range of x.
func (f *Frame) yExtent(panel *Panel, x Range) extent {
	data := newExtent(&panel.Y)
	bars, crossed := data, data
	for i := range panel.Points {
		switch point := &panel.Points[i]; {
		case !x.Contains(point.X):
		case point.Look == Crossed:
			crossed.add(point.Y)
		default:
			data.add(point.Y)
			bars.add(point.Y - point.Err)
			bars.add(point.Y + point.Err)
		}
	}
	if !data.found() {
		data = crossed
	}
	if f.ErrorBars && bars.found() {
		if f.format.cutLongBars && data.drawable() {
			reach := data.Width() / 4
			bars.Range = Range{max(bars.Min, data.Min-reach), min(bars.Max, data.Max+reach)}
		}
		data.add(bars.Min)
		data.add(bars.Max)
	}
	for _, trace := range panel.Traces {
		for i, y := range trace.Y {
			if x.Contains(trace.X[i]) {
				data.add(y)
			}
		}
	}
	return data
}
