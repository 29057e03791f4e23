package pairs

import (
	"fmt"
	"math"

	"tactus/app/internal/scene"
	"tactus/internal/figure"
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
	s.Label(fmt.Sprint(p.Count, " pairs"), scene.Moved(left, 0, 17), scene.Start, scene.Ink)
	s.Label(date, scene.Moved(left, 0, 34), scene.Start, scene.Muted)
	s.Label("late", right, scene.End, scene.Orange)
	s.Label("early", scene.Moved(right, 0, 17), scene.End, scene.Blue)
}

// drawPartners fans the pulsars out by their angles from the first, and compares one of them with that.
func (p *Scene) drawPartners(s *scene.Sketch) {
	top, plot := scene.Above(s.Area, 0.68)
	fan, records := scene.Above(top, 0.54)
	if top.Width() > 1.9*top.Height() {
		fan, records = scene.Beside(top, 0.45)
	}
	year, chosen := p.year(s), p.partner(s.Value(Partner, 0))
	p.drawFan(s, fan, chosen, year)
	p.drawRecords(s, records, chosen, year)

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
	track := func(angle float64) scene.XY { return scene.Polar(earth, radius, (180-angle)*degree) }
	late := func(pulsar Pulsar) float64 { return scene.Clamp(pulsar.Residuals.At(year), -1, 1) }
	s.Stars(area)
	s.Line(scene.Dashed(scene.Faint, 1), scene.Curve(0, 180, 36, track)...)
	for _, pulsar := range p.Pulsars[1:] {
		s.LateStar(track(float64(pulsar.WithFirst.Angle)), 3, late(pulsar))
	}
	angle := float64(chosen.WithFirst.Angle)
	s.Line(scene.Faded(scene.Stroke(scene.Ink, 1), 0.5), track(0), earth, s.Mark("B", track(angle)))
	for i, pulsar := range []Pulsar{p.Pulsars[0], chosen} {
		at := track(float64(pulsar.WithFirst.Angle))
		s.LateStar(at, 8, late(pulsar))
		s.Text("AB"[i:i+1], at, figure.Font{Size: scene.TextSize, Colour: scene.Sky, Anchor: scene.Middle, Bold: true})
	}
	s.Earth(earth, 8)
	s.Label(fmt.Sprintf("%.0f°", angle), scene.Moved(earth, 14, 0), scene.Start, scene.Ink)
	s.Grip(Partner, track)
}

func (p *Scene) drawRecords(s *scene.Sketch, area scene.Rect, chosen Pulsar, year float64) {
	const tallest, reach = 200, 2.2 // reach is in units of the rms
	spare := max(0, area.Height()-tallest) / 2
	area = scene.Inset(area, 26, spare+2, 44, spare+16)
	upper, lower := scene.Above(area, 0.5)
	rows := []scene.Rect{upper, lower}
	for i, pulsar := range []Pulsar{p.Pulsars[0], chosen} {
		g := scene.Graph{Area: rows[i], X: figure.Range{Max: p.Years}}
		g.Y = figure.Range{Min: -reach, Max: reach}
		s.Lateness(g, pulsar.Residuals, p.Years)
		s.Heading("AB"[i:i+1], scene.Moved(g.At(0, 0), -8, 0), scene.End, scene.Ink)
		s.Label("late", scene.Moved(g.At(p.Years, 0), 6, -8), scene.Start, scene.Orange)
		s.Label("early", scene.Moved(g.At(p.Years, 0), 6, 8), scene.Start, scene.Blue)
	}
	now := year / p.Years
	s.Line(scene.Faded(scene.Stroke(scene.Ink, 1), 0.4), scene.Within(area, now, 0), scene.Within(area, now, 1))
	s.Label(fmt.Sprintf("Residuals over %.0f years", p.Years),
		scene.Moved(scene.Within(area, 0.5, 1), 0, 7), scene.Middle, scene.Muted)
}
