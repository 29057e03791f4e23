package orbit

import (
	"math"

	"tactus/app/internal/scene"
	"tactus/internal/base/format"
	"tactus/internal/figure"
)

// What the graphs of these scenes share.

// Points are measurements.
type Points struct{ X, Y []float32 }

func (p Points) draw(s *scene.Sketch, g scene.Graph, width float64) {
	var dots scene.Shape
	for i, x := range p.X {
		if at := g.At(float64(x), float64(p.Y[i])); g.Area.Contains(at.X, at.Y) {
			dots.Dot(at)
		}
	}
	s.Paint(dots, scene.Faded(scene.Stroke(scene.Blue, width), 0.85))
}

// roundBelow returns the largest of 1, 2 or 5 times a power of ten that is not above a positive value.
func roundBelow(value float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(value)))
	for _, digit := range []float64{5, 2} {
		if digit*power <= value {
			return digit * power
		}
	}
	return power
}

// timeTicks marks 0, and the round times on either side of it, within a range of seconds.
func timeTicks(seconds figure.Range) []scene.Tick {
	step := roundBelow(seconds.Width() / 2.2)
	var ticks []scene.Tick
	for n := math.Ceil(seconds.Min / step); n*step <= seconds.Max; n++ {
		tick := scene.Tick{Label: "0"}
		if n != 0 {
			tick = scene.Tick{Value: n * step, Label: format.TypesetDuration(n*step, 1)}
		}
		ticks = append(ticks, tick)
	}
	return ticks
}

// graphIn returns the part of an area that a graph takes, with room for a title and for labels.
func graphIn(area scene.Rect) scene.Rect {
	const tallest = 250
	return scene.Inset(scene.Band(area, tallest), 42, 26, 12, 24)
}

func drawTitle(s *scene.Sketch, g scene.Graph, title string) {
	s.Label(title, scene.Moved(scene.Within(g.Area, 0.5, 0), -12, -14), scene.Middle, scene.Ink)
}

// drawLegend names the colours, on two lines whose first is at a place.
func drawLegend(s *scene.Sketch, at scene.XY, anchor figure.Anchor) {
	s.Label("measured", at, anchor, scene.Blue)
	s.Label("model", scene.Moved(at, 0, 14), anchor, scene.Pink)
}

// lowerLeft returns the place for a legend in that corner of a graph.
func lowerLeft(g scene.Graph) scene.XY { return scene.Moved(scene.Within(g.Area, 0, 1), 5, -23) }
