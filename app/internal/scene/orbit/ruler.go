package orbit

import (
	"math"

	"tactus/app/internal/scene"
	"tactus/internal/base/format"
	"tactus/internal/figure"
)

// ruler is a slider's range, laid along the bottom of an area.
type ruler struct {
	slider   scene.Slider
	from, to scene.XY
}

// rulerHeight is what a ruler needs, with the name of its grip above it and its numbers below.
const rulerHeight = 62

func newRuler(slider scene.Slider, area scene.Rect) ruler {
	const margin, longest = 26, 460
	half := min(area.Width()-2*margin, longest) / 2
	middle := scene.Moved(scene.Within(area, 0.5, 1), 0, -30)
	return ruler{slider, scene.Moved(middle, -half, 0), scene.Moved(middle, half, 0)}
}

func (r ruler) at(value float64) scene.XY {
	return scene.Along(r.from, r.to, (value-r.slider.From)/(r.slider.To-r.slider.From))
}

// draw paints the ruler, and a knob of some size with its value. It lets the student drag that.
func (r ruler) draw(s *scene.Sketch, unit string, knob float64, colour scene.Colour) {
	const divisions = 10
	var marks scene.Shape
	marks.Line(r.from, r.to)
	for i := range divisions + 1 {
		at := scene.Along(r.from, r.to, float64(i)/divisions)
		marks.Line(scene.Moved(at, 0, -3), scene.Moved(at, 0, 3))
	}
	s.Paint(marks, scene.Stroke(scene.Faint, 1.2))
	at := r.at(r.slider.Value)
	s.Disc(at, knob, scene.Fill(colour))
	decimals := max(0, int(math.Ceil(-math.Log10(r.slider.Step)-1e-9)))
	s.Label(format.Fixed(r.slider.Value, decimals)+" "+unit, scene.Moved(at, 0, 22), scene.Middle, colour)
	s.Grip(r.slider.Parameter, r.at)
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
	spare := max(area.Height()-tallest, 0) / 2
	return scene.Inset(area, 42, 26+spare, 12, 24+spare)
}

func drawTitle(s *scene.Sketch, g scene.Graph, title string) {
	s.Label(title, scene.Moved(scene.Within(g.Area, 0.5, 0), -12, -14), scene.Middle, scene.Ink)
}
