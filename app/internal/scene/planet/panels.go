package planet

import (
	"fmt"

	"tactus/app/internal/scene"
	"tactus/internal/figure"
)

// drawArrival paints one pulse beside the time at which a star at rest would have sent it.
func (p *Scene) drawArrival(s *scene.Sketch, panel scene.Rect, now system, mjd float64) {
	const reach, width = 1.5, 0.1 // in units of the greatest delay
	middle, half := scene.Within(panel, 0.5, 0.5).Y, min(panel.Height()/2-34, 60)
	g := scene.Graph{
		Area: scene.Rect{Left: panel.Left + 10, Right: panel.Right - 14, Top: middle - half, Bottom: middle + half},
		X:    figure.Range{Min: -reach, Max: reach},
		Y:    figure.Range{Max: 1},
	}
	s.Line(scene.Stroke(scene.Faint, 1), g.At(-reach, 0), g.At(reach, 0))
	s.Line(scene.Dashed(scene.Pink, 1.5), s.Mark("due", g.At(0, 0)), g.At(0, 0.9))
	s.Label("early", scene.Moved(g.At(-reach, 0), 0, 12), scene.Start, scene.Muted)
	s.Label("due", scene.Moved(g.At(0, 0), 0, 12), scene.Middle, scene.Pink)
	s.Label("late", scene.Moved(g.At(reach, 0), 0, 12), scene.End, scene.Muted)
	heading := scene.Moved(g.At(0, 1), 0, -8)
	if s.Waiting {
		s.Heading("Early or late?", heading, scene.Middle, scene.Ink)
		return
	}
	delay := p.delay(now, mjd)
	at := delay / now.size
	pulse := scene.Curve(at-4*width, at+4*width, 32, func(x float64) scene.XY {
		return g.At(x, 0.68*scene.Bell((x-at)/width))
	})
	s.Line(scene.Faded(scene.Fill(scene.Blue), 0.25), pulse...)
	s.Line(scene.Stroke(scene.Blue, 2), pulse...)
	s.Arrow(g.At(0, 0.78), s.Mark("pulse", g.At(at, 0.78)), scene.Stroke(scene.Orange, 2))
	s.Heading("Pulse: "+lateOrEarly(delay), heading, scene.Middle, scene.Orange)
}

// drawScales paints the track of the planet's mass, if the step has one. It returns the room that is left.
func (p *Scene) drawScales(s *scene.Sketch, panel scene.Rect, now system) scene.Rect {
	const height = 58
	slider, has := s.Slider(size)
	if !has {
		return panel
	}
	light := scene.At(panel.Left+28, panel.Bottom-20)
	heavy := scene.At(panel.Right-28, light.Y)
	track := func(value float64) scene.XY {
		return scene.Along(light, heavy, (value-slider.From)/(slider.To-slider.From))
	}
	s.Line(scene.Faded(scene.Fill(scene.Faint), 0.7), light, scene.Moved(heavy, 0, -5), scene.Moved(heavy, 0, 5))
	drawPlanet(s, track(slider.Value), now.mass, scene.Turn/3)
	s.Grip(size, track)
	return scene.Inset(panel, 0, 0, 0, height)
}

// drawWave paints the delays that were measured, and those that the planet as it stands would cause.
func (p *Scene) drawWave(s *scene.Sketch, panel scene.Rect, now system, mjd float64) {
	const steps = 200
	tallest := 0.5*panel.Width() + 60 // with the labels
	_, largest := p.Size.Limits(s.Cue, size)
	reach := max(1.25*p.Swing, 1.03*largest)
	g := scene.Graph{
		Area: scene.Inset(scene.Band(panel, tallest), 40, 40, 10, 20),
		X:    figure.Range{Min: p.First, Max: p.Last},
		Y:    figure.Range{Min: -reach, Max: reach},
	}
	s.Axes(g, p.Dates, []scene.Tick{{Value: 0.75 * reach, Label: "late"}, {Value: -0.75 * reach, Label: "early"}})
	s.Line(scene.Faded(scene.Stroke(scene.Faint, 1), 0.6), g.At(p.First, 0), g.At(p.Last, 0))

	var dots scene.Shape
	for i, day := range p.Days {
		dots.Dot(g.At(p.First+float64(day), float64(p.Measured[i])))
	}
	s.Paint(dots, scene.Stroke(scene.Blue, 3.6))
	predicted := func(mjd float64) scene.XY { return g.At(mjd, p.delay(now, mjd)) }
	s.Line(scene.Stroke(scene.Pink, 1.8), scene.Curve(p.First, p.Last, steps, predicted)...)
	s.Disc(s.Mark("wave", predicted(scene.Clamp(mjd, p.First, p.Last))), 4, scene.Fill(scene.Ink))

	planet := fmt.Sprintf("— an orbit of %.0f days", now.period)
	if s.Has(size) {
		planet = fmt.Sprintf("— a planet of %.1f Earths", now.mass)
	}
	corner := scene.At(panel.Left+14, g.Area.Top)
	s.Label("•• measured pulses", scene.Moved(corner, 0, -28), scene.Start, scene.Blue)
	s.Label(planet, scene.Moved(corner, 0, -12), scene.Start, scene.Pink)
}
