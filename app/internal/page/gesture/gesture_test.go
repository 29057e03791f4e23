package gesture

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"tactus/internal/figure"
)

// surface is a plot of x from 0 to 100, which notes what is done to it.
type surface struct {
	zoom figure.Zoom
	done []string
}

func newTracker(tool Tool) (*Tracker, *surface) {
	s := &surface{zoom: figure.Zoom{X: figure.Range{Max: 100}}}
	return &Tracker{Surface: s, Tool: tool}, s
}

func (s *surface) Frame() *figure.Frame {
	return figure.Viewport(&figure.Figure{Panels: make([]figure.Panel, 1)}, s.zoom, 1082, 600) // 10 pixels to the unit
}
func (s *surface) SetZoom(z figure.Zoom) { s.zoom = z }
func (s *surface) Hover(Pointer)         { s.done = append(s.done, "hover") }
func (s *surface) Tap(Pointer)           { s.done = append(s.done, "tap") }
func (s *surface) SelectBox(_ int, box figure.Rect, add bool) {
	s.done = append(s.done, fmt.Sprint(box, add))
}

func (s *surface) wantX(t *testing.T, least, most float64) {
	t.Helper()
	if math.Abs(s.zoom.X.Min-least)+math.Abs(s.zoom.X.Max-most) > 1e-9 {
		t.Errorf("x is %v, want %g to %g", s.zoom.X, least, most)
	}
}

func drag(t *Tracker, from Pointer, x, y float64) {
	to := from
	to.X, to.Y = x, y
	t.Down(from)
	t.Move(to)
	t.Up(to)
}

func TestTapsAndBoxes(t *testing.T) {
	tracker, s := newTracker(Select)
	tracker.Move(Pointer{X: 100, Y: 100})
	drag(tracker, Pointer{X: 100, Y: 100}, 102, 101)
	drag(tracker, Pointer{X: 300, Y: 200, Add: true}, -50, 100)
	if want := []string{"hover", "tap", "{66 100 300 200} true"}; !slices.Equal(s.done, want) || tracker.Box != nil {
		t.Errorf("got %q, want %q", s.done, want)
	}
}

func TestPanAndZoom(t *testing.T) {
	tracker, s := newTracker(Pan)
	drag(tracker, Pointer{X: 500, Y: 100}, 400, 110)
	s.wantX(t, 10, 110)
	if len(s.zoom.Y) > 0 {
		t.Error("a sideways drag should leave y following the data")
	}
	tracker.Tool = Zoom
	drag(tracker, Pointer{X: 166, Y: 100}, 366, 103)
	s.wantX(t, 20, 40)
	tracker.Wheel(Pointer{X: 566, Y: 100}, 0, -350, false)
	s.wantX(t, 25, 35)
}

func TestPinch(t *testing.T) {
	tracker, s := newTracker(Select)
	left, right := Pointer{ID: 1, X: 466, Y: 100, Touch: true}, Pointer{ID: 2, X: 666, Y: 100, Touch: true}
	tracker.Down(left)
	tracker.Down(right)
	left.X, right.X = 366, 766
	tracker.Move(left)
	tracker.Move(right)
	tracker.Up(left)
	tracker.Up(right)
	s.wantX(t, 25, 75)
	if len(s.done) > 0 {
		t.Errorf("a pinch also did %q", s.done)
	}
}
