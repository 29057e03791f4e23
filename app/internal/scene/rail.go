package scene

import (
	"fmt"
	"math"
	"strings"

	"tactus/internal/base/format"
	"tactus/internal/figure"
)

// RailHeight is what a rail needs of a picture, with its labels and the name of its grip.
const RailHeight = 64

// Knob is the disc that slides along a rail.
type Knob struct {
	Radius float64
	Colour Colour
}

// PlainKnob stands for nothing else in the picture.
func PlainKnob() Knob { return Knob{Radius: 6, Colour: Ink} }

// Rail paints a ruler along the foot of an area, with a knob that sets a slider. It returns a graph whose lower edge
// is the ruler, and whose height is 1.
func (s *Sketch) Rail(area Rect, slider Slider, unit string, knob Knob) Graph {
	const side, foot, divisions, notch = 30, 32, 20, 3
	g := Graph{
		Area: Inset(area, side, 0, side, foot),
		X:    figure.Range{Min: slider.From, Max: slider.To},
		Y:    figure.Range{Max: 1},
	}
	track := func(value float64) XY { return g.At(value, 0) }
	at := track(slider.Value)
	var ruler Shape
	ruler.Line(track(slider.From), track(slider.To))
	for _, division := range Curve(slider.From, slider.To, divisions, track) {
		ruler.Line(Moved(division, 0, -notch), Moved(division, 0, notch))
	}
	s.Paint(ruler, Stroke(Faint, 1))
	s.Disc(at, knob.Radius, Fill(knob.Colour))
	if s.Waiting {
		s.Label(slider.Grip, Moved(at, 0, -18), Middle, Muted)
	}

	const below = gripRadius + 9
	reading := strings.TrimSpace(format.Fixed(slider.Value, slider.decimals()) + " " + unit)
	s.Label(reading, Moved(at, 0, below), Middle, knob.Colour)
	for _, limit := range []float64{slider.From, slider.To} {
		text := format.Minus(fmt.Sprint(limit))
		if Distance(track(limit), at) > TextWidth(text+reading, TextSize)/2+4 {
			s.Label(text, Moved(track(limit), 0, below), Middle, Muted)
		}
	}
	s.Grip(slider.Parameter, track)
	return g
}

// decimals returns how many show a single step.
func (s Slider) decimals() int {
	const rounding = 1e-9
	return max(0, int(math.Ceil(-math.Log10(s.Step)-rounding)))
}
