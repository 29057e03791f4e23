package pairs

import (
	"fmt"
	"math"

	"tactus/app/internal/scene"
	"tactus/internal/base/format"
)

// year returns the one that is being shown.
func (p *Scene) year(s *scene.Sketch) float64 {
	const yearsPerSecond = 1.4
	return math.Mod(yearsPerSecond*s.Time(), p.Years)
}

// drawSky paints the pulsars on a globe that slowly turns, each in the colour of its residual.
func (p *Scene) drawSky(s *scene.Sketch, area scene.Rect) {
	const turnsPerSecond, shades = 0.015, 3
	earth := scene.Within(area, 0.5, 0.52)
	radius := min(area.Width(), area.Height())/2 - 8
	sin, cos := math.Sincos(scene.Turn * turnsPerSecond * s.Time())
	year := p.year(s)

	var sights scene.Shape
	var dots [2*shades + 1]scene.Shape // from the earliest to the latest
	for _, pulsar := range p.Pulsars {
		across := float64(pulsar.Direction[0])*cos + float64(pulsar.Direction[1])*sin
		at := scene.Moved(earth, radius*across, -radius*float64(pulsar.Direction[2]))
		sights.Line(earth, at)
		shade := math.Round(shades * scene.Clamp(pulsar.Residuals.At(year), -1, 1))
		if withheld(s) {
			shade = 0
		}
		dots[shades+int(shade)].Dot(at)
	}
	s.Stars(area)
	s.Paint(sights, scene.Faded(scene.Stroke(scene.Faint, 1), 0.55))
	s.Earth(earth, 7)
	for i, shape := range dots {
		colour, strength := scene.Orange, float64(i-shades)/shades
		if strength < 0 {
			colour, strength = scene.Blue, -strength
		}
		s.Paint(shape, scene.Faded(scene.Stroke(colour, 11), 0.22*strength))
		s.Paint(shape, scene.Stroke(scene.Muted, 3))
		s.Paint(shape, scene.Faded(scene.Stroke(colour, 3+3*strength), 2*strength))
	}
	left, right := scene.At(area.Left+10, area.Top+14), scene.At(area.Right-10, area.Top+14)
	s.Label(fmt.Sprint(len(p.Pulsars), " pulsars"), left, scene.Start, scene.Ink)
	date := fmt.Sprintf("year %.0f of %.0f", math.Floor(year)+1, p.Years)
	s.Label(format.Count(p.Count, "pair"), scene.Moved(left, 0, 17), scene.Start, scene.Ink)
	s.Label(date, scene.Moved(left, 0, 34), scene.Start, scene.Muted)
	s.Label("late", right, scene.End, scene.Orange)
	s.Label("early", scene.Moved(right, 0, 17), scene.End, scene.Blue)
}
