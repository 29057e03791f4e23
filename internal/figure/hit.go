package figure

import "math"

// PanelAt returns the panel at a place, or the nearest one.
func (f *Frame) PanelAt(x, y float64) (panel int) {
	least := math.MaxFloat64
	for i := range f.Panels {
		nearest := f.Area(i).clamp(XY{x, y})
		distance := math.Hypot(nearest.X-x, nearest.Y-y)
		if distance < least {
			panel, least = i, distance
		}
	}
	return panel
}

// Place returns where a point is drawn.
func (f *Frame) Place(panel, point int) (x, y float64) {
	p := &f.Panels[panel].Points[point]
	return f.X[panel].Pixel(p.X), f.Y[panel].Pixel(p.Y)
}

// Nearest returns the visible point of a panel that is closest to a place, if any is within reach.
func (f *Frame) Nearest(panel int, x, y, reach float64) (point int, ok bool) {
	least := reach
	for _, i := range f.Within(panel, Rect{x - reach, y - reach, x + reach, y + reach}) {
		px, py := f.Place(panel, i)
		distance := math.Hypot(px-x, py-y)
		if distance <= least {
			point, least, ok = i, distance, true
		}
	}
	return point, ok
}

// Within lists the visible points of a panel that lie in a box.
func (f *Frame) Within(panel int, box Rect) (inside []int) {
	const slack = 1e-6 // so that rounding loses no point on an edge
	xScale, yScale := &f.X[panel], &f.Y[panel]
	x := Between(xScale.Value(box.Left-slack), xScale.Value(box.Right+slack))
	y := Between(yScale.Value(box.Top-slack), yScale.Value(box.Bottom+slack))
	x, y = x.overlap(xScale.Range), y.overlap(yScale.Range)
	points := f.Panels[panel].Points
	for i := range points {
		if p := &points[i]; x.Contains(p.X) && y.Contains(p.Y) {
			inside = append(inside, i)
		}
	}
	return inside
}
