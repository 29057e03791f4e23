// Package gesture turns the movements of a mouse, a pen or fingers over a plot
// into taps, boxes and zooms.
package gesture

import (
	"math"
	"slices"

	"tactus/internal/figure"
)

// Tool is what a drag does.
type Tool string

const (
	Select Tool = "select"
	Zoom   Tool = "zoom"
	Pan    Tool = "pan"
)

// Pointer is a mouse, pen or finger, at a place on the plot.
type Pointer struct {
	ID    int
	X, Y  float64
	Touch bool
	Add   bool // the keys held ask to add to the selection
	Pan   bool // the keys or buttons held ask to pan, whatever the tool
}

// Reach returns how near to a point the pointer must be to pick it, in pixels.
func (p Pointer) HitRadius() float64 {
	if p.Touch {
		return 26
	}
	return 14
}

// Surface is what gestures act on.
type Surface interface {
	Frame() *figure.Frame
	SetZoom(figure.Zoom)
	Hover(Pointer)
	Tap(Pointer)
	SelectBox(panel int, box figure.Rect, add bool)
}

// Tracker follows the pointers that are down.
type Tracker struct {
	Surface Surface
	Tool    Tool
	Box     *figure.Rect // being dragged out

	start   *figure.Frame // as it was when the pointers were at from
	from    []Pointer
	now     []Pointer
	dragged bool
}

// Down starts a gesture, or adds a second finger to it.
func (t *Tracker) Down(p Pointer) {
	if !p.Touch {
		t.Cancel()
	}
	if len(t.now) < 2 {
		t.now = append(t.now, p)
		t.restart()
		t.dragged = len(t.now) > 1
	}
}

func (t *Tracker) restart() {
	t.start, t.from, t.Box = t.Surface.Frame(), slices.Clone(t.now), nil
}

func (t *Tracker) index(p Pointer) int {
	return slices.IndexFunc(t.now, func(q Pointer) bool { return q.ID == p.ID })
}

// Move follows a pointer, whether or not it is down.
func (t *Tracker) Move(p Pointer) {
	i := t.index(p)
	if i < 0 {
		t.Surface.Hover(p)
		return
	}
	t.now[i].X, t.now[i].Y = p.X, p.Y
	from := t.from[0]
	t.dragged = t.dragged || math.Hypot(p.X-from.X, p.Y-from.Y) > p.HitRadius()/3
	switch panel := t.start.PanelAt(from.X, from.Y); {
	case !t.dragged:
	case len(t.now) == 2:
		t.pinch()
	case t.Tool == Pan || from.Pan || !t.start.Area(panel).Contains(from.X, from.Y):
		t.pan(panel, from, p)
	default:
		area := t.start.Area(panel)
		x, y := max(area.Left, min(p.X, area.Right)), max(area.Top, min(p.Y, area.Bottom))
		box := figure.Corners(from.X, from.Y, x, y)
		t.Box = &box
	}
}

// pan leaves the y axis following the data, unless the drag is clearly along it.
func (t *Tracker) pan(panel int, from, to Pointer) {
	const deliberate = 40 // pixels
	area := t.start.Area(panel)
	onYAxis := from.X < area.Left
	zoom := t.start.Zoom()
	if !onYAxis {
		zoom = t.start.MovedX(panel, figure.Move{From: from.X, To: to.X, Factor: 1})
	}
	_, zoomed := zoom.Y[panel]
	if from.Y <= area.Bottom && (onYAxis || zoomed || math.Abs(to.Y-from.Y) > deliberate) {
		zoom = t.start.MovedY(zoom, panel, figure.Move{From: from.Y, To: to.Y, Factor: 1})
	}
	t.Surface.SetZoom(zoom)
}

// pinch magnifies the axis that the fingers lie along.
func (t *Tracker) pinch() {
	a, b, c, d := t.from[0], t.from[1], t.now[0], t.now[1]
	panel := t.start.PanelAt((a.X+b.X)/2, (a.Y+b.Y)/2)
	if math.Abs(a.X-b.X) >= math.Abs(a.Y-b.Y) {
		t.Surface.SetZoom(t.start.MovedX(panel, stretch(a.X, b.X, c.X, d.X)))
		return
	}
	t.Surface.SetZoom(t.start.MovedY(t.start.Zoom(), panel, stretch(a.Y, b.Y, c.Y, d.Y)))
}

func stretch(from0, from1, to0, to1 float64) figure.Move {
	const closest = 10 // pixels; fingers nearer than this would magnify wildly
	factor := max(math.Abs(to1-to0), closest) / max(math.Abs(from1-from0), closest)
	return figure.Move{From: (from0 + from1) / 2, To: (to0 + to1) / 2, Factor: factor}
}

// Up ends a gesture. A finger that is left after a pinch goes on to pan.
func (t *Tracker) Up(p Pointer) {
	i := t.index(p)
	if i < 0 {
		return
	}
	from := t.from[0]
	switch panel := t.start.PanelAt(from.X, from.Y); {
	case !t.dragged:
		t.Surface.Tap(from)
	case t.Box != nil && t.Tool == Zoom:
		t.Surface.SetZoom(t.start.ZoomedTo(panel, *t.Box))
	case t.Box != nil:
		t.Surface.SelectBox(panel, *t.Box, from.Add)
	}
	t.now = slices.Delete(t.now, i, i+1)
	for i := range t.now {
		t.now[i].Pan = true
	}
	t.restart()
}

// Cancel abandons the gesture.
func (t *Tracker) Cancel() { t.now, t.Box = nil, nil }

// Dragging reports whether a drag or a pinch is under way.
func (t *Tracker) Dragging() bool { return len(t.now) > 0 && t.dragged }

// Wheel zooms about the pointer by dy pixels of scrolling, and pans by dx. It
// acts on the y axis if the pointer is over it, or if vertical is set.
func (t *Tracker) Wheel(p Pointer, dx, dy float64, vertical bool) {
	const pixelsToDouble = 350
	frame := t.Surface.Frame()
	panel := frame.PanelAt(p.X, p.Y)
	switch {
	case vertical || p.X < frame.Area(panel).Left:
		move := figure.Move{From: p.Y, To: p.Y, Factor: math.Exp2(-(dx + dy) / pixelsToDouble)}
		t.Surface.SetZoom(frame.MovedY(frame.Zoom(), panel, move))
	case math.Abs(dx) > math.Abs(dy):
		t.Surface.SetZoom(frame.MovedX(panel, figure.Move{From: p.X, To: p.X - dx, Factor: 1}))
	default:
		t.Surface.SetZoom(frame.MovedX(panel, figure.Move{From: p.X, To: p.X, Factor: math.Exp2(-dy / pixelsToDouble)}))
	}
}
