package figure

import "maps"

// Zoom is the part of a figure in view. An axis that it gives no range follows the data.
// It is stored with saved work.
type Zoom struct {
	X      Range         `json:"x"`                // for panels that share their x axis
	PanelX map[int]Range `json:"panelX,omitempty"` // for those that do not
	Y      map[int]Range `json:"y,omitempty"`      // by panel
}

// Active reports whether any axis has been set by hand.
func (z Zoom) Active() bool { return !z.X.Empty() || len(z.PanelX)+len(z.Y) > 0 }

// Zoom returns the zoom that the frame was laid out at.
func (f *Frame) Zoom() Zoom { return f.zoom }

// Move is a drag from one place to another, with a magnification about the place reached.
type Move struct {
	From, To float64
	Factor   float64
}

// Moved returns the range in view after a move, or the same range if the move would go too far.
func (s *Scale) Moved(m Move) Range {
	const finest, widest = 1e-12, 1e18 // relative to the values; absolute
	width := s.EvenRange().Width() / m.Factor
	start := s.linear(s.Value(m.From)) - (m.To-s.From)/(s.To-s.From)*width
	moved := Range{s.fromLinear(start), s.fromLinear(start + width)}
	tooFine := m.Factor > 1 && moved.Width() < moved.magnitude()*finest
	tooWide := m.Factor < 1 && width > widest
	if tooFine || tooWide || !s.canShow(moved) {
		return s.Range
	}
	return moved
}

// MovedX returns the zoom after a move along a panel's x axis.
func (f *Frame) MovedX(panel int, m Move) Zoom { return f.WithX(panel, f.X[panel].Moved(m)) }

// MovedY returns z with a move along a panel's y axis added.
func (f *Frame) MovedY(z Zoom, panel int, m Move) Zoom {
	z.Y = with(z.Y, panel, f.Y[panel].Moved(m))
	return z
}

// ZoomedTo returns the zoom that fills a panel with a box. A box that is only a
// sliver in one direction leaves that axis alone.
func (f *Frame) ZoomedTo(panel int, box Rect) Zoom {
	const sliver = 12
	z, x, y := f.zoom, &f.X[panel], &f.Y[panel]
	if box.Width() > sliver {
		z = f.WithX(panel, Between(x.Value(box.Left), x.Value(box.Right)))
	}
	if box.Height() > sliver {
		z.Y = with(z.Y, panel, Between(y.Value(box.Top), y.Value(box.Bottom)))
	}
	return z
}

func (f *Frame) hasOneXAxis() bool { return f.SharedX || len(f.Panels) == 1 }

func (f *Frame) zoomOnX(panel int) Range {
	if f.hasOneXAxis() {
		return f.zoom.X
	}
	return f.zoom.PanelX[panel]
}

// WithY returns the zoom in which a panel's y axis has a range. With an empty one it follows the data.
func (f *Frame) WithY(panel int, r Range) Zoom {
	z := f.zoom
	z.Y = with(z.Y, panel, r)
	if r.Empty() {
		delete(z.Y, panel)
	}
	return z
}

// WithX is WithY for the x axis.
func (f *Frame) WithX(panel int, r Range) Zoom {
	z := f.zoom
	if f.hasOneXAxis() {
		z.X = r
	} else {
		z.PanelX = with(z.PanelX, panel, r)
	}
	return z
}

// with returns a copy of ranges in which a panel has another.
//
//go:noinline
func with(ranges map[int]Range, panel int, r Range) map[int]Range {
	changed := map[int]Range{}
	maps.Copy(changed, ranges)
	changed[panel] = r
	return changed
}
