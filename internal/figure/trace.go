package figure

import "sort"

// place returns where a pair of values is drawn. One far outside the panel is brought near enough to clip.
func (d *drawing) place(panel int, x, y float64) XY {
	const far = 1e9
	return Rect{-far, -far, far, far}.clamp(XY{d.X[panel].Pixel(x), d.Y[panel].Pixel(y)})
}

func (d *drawing) places(panel int, t *Trace) []XY {
	places := make([]XY, len(t.X))
	for i := range places {
		places[i] = d.place(panel, t.X[i], t.Y[i])
	}
	return places
}

// drawRegions draws a panel's shaded stretches, its rules and its band.
func drawRegions(d *drawing, panel int) {
	p, area, x := &d.Panels[panel], d.Area(panel), &d.X[panel]
	for _, r := range p.Shaded {
		r = Range{max(r.Min, x.Min), min(r.Max, x.Max)}
		if !r.Empty() {
			d.fill(Rect{x.Pixel(r.Min), area.Top, x.Pixel(r.Max), area.Bottom}, d.theme.Grey, 0.1)
		}
	}
	for _, value := range p.Rules {
		if x.Contains(value) {
			at := x.Pixel(value)
			d.fill(Rect{at - 1, area.Top, at + 1, area.Bottom}, d.theme.Ink, 0.6)
		}
	}
	if p.Band == nil {
		return
	}
	from, to := inView(p.Band.X, x.Range)
	outline := make([]XY, 2*(to-from))
	for i := range to - from {
		value, half := p.Band.X[from+i], p.Band.Half[from+i]
		outline[i], outline[len(outline)-1-i] = d.place(panel, value, half), d.place(panel, value, -half)
	}
	d.path(area.ClipPolygon(outline), Pen{Colour: d.theme.Ink, Opacity: 0.12})
	d.path(area.ClipLine(outline), Pen{Colour: d.theme.Ink, Opacity: 0.55, Width: 1})
}

// inView returns the part of sorted values that lies in r, with one more on each side.
func inView(values []float64, r Range) (from, to int) {
	from = max(sort.SearchFloat64s(values, r.Min)-1, 0)
	to = min(sort.SearchFloat64s(values, r.Max)+1, len(values))
	return from, to
}

func drawLinesAbove(d *drawing, panel int) { d.lines(panel, false) }

// lines draws the traces that lie beneath a panel's points, or above them, but not its markers.
func (d *drawing) lines(panel int, beneath bool) {
	for i := range d.Panels[panel].Traces {
		switch t := &d.Panels[panel].Traces[i]; {
		case t.Style == Marker || t.Beneath != beneath:
		case t.Style == Curve:
			d.line(d.Area(panel), d.thinned(panel, t), t.Style, t.Series)
		default:
			d.line(d.Area(panel), d.places(panel, t), t.Style, t.Series)
		}
	}
}

// thinned keeps only the extremes of a curve in each column of pixels.
func (d *drawing) thinned(panel int, curve *Trace) (places []XY) {
	x := &d.X[panel]
	i, end := inView(curve.X, x.Range)
	for i < end {
		first := curve.X[i]
		next := x.Value(x.Pixel(first) + 1)
		column := newExtent(&Axis{})
		column.add(curve.Y[i])
		for i++; i < end && curve.X[i] < next; i++ {
			column.add(curve.Y[i])
		}
		top, bottom := d.place(panel, first, column.Max), d.place(panel, first, column.Min)
		places = append(places, top)
		if bottom.Y-top.Y > 0.5 {
			places = append(places, bottom)
		}
	}
	return places
}

// line draws what lies within an area of a line through some places.
func (d *drawing) line(area Rect, places []XY, style Style, series uint8) {
	pen := Pen{Colour: d.theme.Colour(series), Opacity: 1, Width: 1.1}
	if series == GreySeries {
		pen.Width = 0.7
	}
	switch style {
	case Dashed:
		pen.Dash, pen.Gap = 4.5, 2.5
	case Dotted:
		pen.Dash, pen.Gap = 1.1, 2
	case Curve:
		pen.Opacity, pen.Width = 0.9, 1.5
	case Filled:
		d.path(area.ClipPolygon(places), Pen{Colour: pen.Colour, Opacity: 0.4})
		pen.Width = 0.4
	}
	d.path(area.ClipLine(places), pen)
}

// drawMarkers draws the traces that single places out.
func drawMarkers(d *drawing, panel int) {
	for _, t := range d.Panels[panel].Traces {
		if t.Style != Marker {
			continue
		}
		for i := range t.X {
			if d.X[panel].Contains(t.X[i]) && d.Y[panel].Contains(t.Y[i]) {
				d.marker(d.place(panel, t.X[i], t.Y[i]), t.Series)
			}
		}
	}
}

// marker is ringed in paper, to stand out from a map or a crowd.
func (d *drawing) marker(at XY, series uint8) {
	d.symbols([]XY{at}, Circle, 4.6, d.theme.Paper)
	d.symbols([]XY{at}, Circle, 3.6, d.theme.Colour(series))
}
