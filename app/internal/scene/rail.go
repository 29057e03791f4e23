package scene

import "tactus/internal/figure"

// RailHeight is what a rail needs of a picture, with its labels and the name of its grip.
const RailHeight = 72

// Rail paints a ruler along the foot of an area, with a knob that sets a slider. It returns a graph whose lower edge
// is the ruler, and whose height is 1. The label writes a value.
func (s *Sketch) Rail(area Rect, slider Slider, label func(value float64) string) Graph {
	const side, foot, divisions, notch = 30, 32, 20, 3
	g := Graph{
		Area: Inset(area, side, 0, side, foot),
		X:    figure.Range{Min: slider.From, Max: slider.To},
		Y:    figure.Range{Max: 1},
	}
	track := func(value float64) XY { return g.At(value, 0) }
	knob := track(slider.Value)
	var ruler Shape
	ruler.Line(track(slider.From), track(slider.To))
	for _, at := range Curve(slider.From, slider.To, divisions, track) {
		ruler.Line(Moved(at, 0, -notch), Moved(at, 0, notch))
	}
	s.Paint(ruler, Stroke(Faint, 1))
	s.Disc(knob, 6, Fill(Ink))
	if s.Waiting {
		s.Label(slider.Grip, Moved(knob, 0, -18), Middle, Muted)
	}

	const below = gripRadius + 9
	reading := label(slider.Value)
	s.Label(reading, Moved(knob, 0, below), Middle, Ink)
	for _, limit := range []float64{slider.From, slider.To} {
		text := label(limit)
		if Distance(track(limit), knob) > TextWidth(text+reading, TextSize)/2+4 {
			s.Label(text, Moved(track(limit), 0, below), Middle, Muted)
		}
	}
	s.Grip(slider.Parameter, track)
	return g
}

// Offers returns the slider for a parameter if the step lets it be moved, and not if it is a dial left by an earlier.
func (c Cue) Offers(parameter string) (Slider, bool) {
	slider, has := c.Slider(parameter)
	return slider, has && slider.To > slider.From
}
