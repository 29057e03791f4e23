package pairs

import (
	"fmt"

	"tactus/app/internal/scene"
	"tactus/internal/figure"
)

// drawPartners fans the pulsars out by their angles from the first, and compares one of them with that.
func (p *Scene) drawPartners(s *scene.Sketch) {
	const tallest, reach = 200, 2.2 // of the records; the reach is in units of the rms
	top, plot := scene.Above(s.Area, 0.68)
	fan, records := scene.Above(top, 0.54)
	if top.Width() > 1.9*top.Height() {
		fan, records = scene.Beside(top, 0.45)
	}
	year, chosen := p.year(s), p.partner(s.Value(Partner, 0))
	p.drawFan(s, fan, chosen, year)
	both := scene.Records{A: p.Pulsars[0].Residuals, B: chosen.Residuals, Years: p.Years, Reach: reach}
	s.Records(scene.Band(records, tallest), both, year)

	g := likenessGraph(s, plot, figure.Range{Min: -1.4, Max: 1.4})
	var others scene.Shape
	for _, pulsar := range p.Pulsars[1:] {
		others.Dot(place(g, pulsar.WithFirst))
	}
	if s.Shows("curve") {
		s.Paint(others, scene.Stroke(scene.Muted, 6))
	}
	at := s.Mark("pair", place(g, chosen.WithFirst))
	s.Line(scene.Stroke(scene.Ink, 1), g.At(float64(chosen.WithFirst.Angle), 0), at)
	s.Disc(at, 5, scene.Fill(scene.Ink))
	s.Label("A and B", scene.Moved(at, 9, 0), scene.Start, scene.Ink)
}

func (p *Scene) drawFan(s *scene.Sketch, area scene.Rect, chosen Pulsar, year float64) {
	radius := min(area.Width()/2-26, area.Height()-50)
	earth := scene.Moved(scene.Within(area, 0.5, 0.5), 0, radius/2+12)
	// The angle grows to the right, as it does in the plot.
	track := func(angle float64) scene.XY { return scene.Polar(earth, radius, (180-angle)*scene.Degree) }
	late := func(pulsar Pulsar) float64 { return scene.Clamp(pulsar.Residuals.At(year), -1, 1) }
	s.Stars(area)
	s.Line(scene.Dashed(scene.Faint, 1), scene.Curve(0, 180, 36, track)...)
	for _, pulsar := range p.Pulsars[1:] {
		s.LateStar(track(float64(pulsar.WithFirst.Angle)), 3, late(pulsar))
	}
	angle := float64(chosen.WithFirst.Angle)
	s.Line(scene.Faded(scene.Stroke(scene.Ink, 1), 0.5), track(0), earth, track(angle))
	s.NamedStar("A", track(0), late(p.Pulsars[0]))
	s.NamedStar("B", track(angle), late(chosen))
	s.Earth(earth, 8)
	s.Label(fmt.Sprintf("%.0f°", angle), scene.Moved(earth, 14, 0), scene.Start, scene.Ink)
	s.Grip(Partner, track)
}
