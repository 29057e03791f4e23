package figure

// XY is a place on the picture.
type XY struct{ X, Y float64 }

// Rect is a rectangle on the picture.
type Rect struct {
	Left, Top, Right, Bottom float64
}

// Corners returns the rectangle with two given opposite corners.
func Corners(x0, y0, x1, y1 float64) Rect {
	return Rect{min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)}
}

// Width returns the horizontal size of r.
func (r Rect) Width() float64 { return r.Right - r.Left }

// Height returns the vertical size of r.
func (r Rect) Height() float64 { return r.Bottom - r.Top }

// Contains reports whether a place lies in r, edges included.
func (r Rect) Contains(x, y float64) bool {
	return x >= r.Left && x <= r.Right && y >= r.Top && y <= r.Bottom
}

// clamp returns the place in r that is nearest to p.
//
//go:noinline
func (r Rect) clamp(p XY) XY {
	return XY{max(r.Left, min(p.X, r.Right)), max(r.Top, min(p.Y, r.Bottom))}
}

// clip returns the part of the line from a to b that lies in r, if any does.
func (r Rect) clip(a, b XY) (from, to XY, ok bool) {
	if r.Contains(a.X, a.Y) && r.Contains(b.X, b.Y) {
		return a, b, true
	}
	// The line is a + t(b − a), for t from 0 to 1. Each pair of edges narrows the range of t.
	dx, dy := b.X-a.X, b.Y-a.Y
	across := Between((r.Left-a.X)/dx, (r.Right-a.X)/dx)
	down := Between((r.Top-a.Y)/dy, (r.Bottom-a.Y)/dy)
	enter, leave := max(0, across.Min, down.Min), min(1, across.Max, down.Max)
	return XY{a.X + enter*dx, a.Y + enter*dy}, XY{a.X + leave*dx, a.Y + leave*dy}, enter < leave
}
