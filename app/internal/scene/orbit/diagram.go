package orbit

import (
	"fmt"
	"math"

	"tactus/app/internal/scene"
	"tactus/internal/figure"
)

// The mass–mass diagram of the scene Masses.

// diagram is a square graph of the two masses.
type diagram struct{ scene.Graph }

func newDiagram(area scene.Rect, middle Stars, half float64) diagram {
	area = scene.Inset(area, 38, 10, 10, 34)
	side := min(area.Width(), area.Height())
	return diagram{scene.Graph{
		Area: scene.Centred(area, side, side),
		X:    figure.Between(middle.Pulsar-half, middle.Pulsar+half),
		Y:    figure.Between(middle.Partner-half, middle.Partner+half),
	}}
}

func (d diagram) place(m Stars) scene.XY { return d.At(m.Pulsar, m.Partner) }

func (m *Masses) drawDiagram(s *scene.Sketch, area scene.Rect) diagram {
	most := math.Ceil(m.Known.total())
	d := newDiagram(area, starsOf(most, 0.5), most/2)
	var ticks []scene.Tick
	for mass := 0.0; mass <= most; mass++ {
		ticks = append(ticks, scene.Tick{Value: mass, Label: fmt.Sprint(mass)})
	}
	s.Axes(d.Graph, ticks, ticks)
	s.Label("pulsar’s mass, in Suns", scene.Moved(scene.Within(d.Area, 0.5, 1), 0, 25), scene.Middle, scene.Muted)
	s.Upright("partner’s mass", scene.Moved(scene.Within(d.Area, 0, 0.5), -26, 0))
	s.Mark("origin", d.At(0, 0))
	s.Mark("one Sun each", d.At(1, 1))

	for i, c := range m.curves(s.Cue) {
		c.draw(s, d, 0.001, 0.999)
		s.Label(c.name, scene.Moved(scene.Within(d.Area, 1, 0), 0, 6+14*float64(i)), scene.End, c.colour)
	}
	if s.Shows(trial) {
		s.Disc(d.place(m.trial(s.Cue)), 4.5, scene.Fill(scene.Pink))
		s.Pad(pulsarMass, trialPartner, d.At)
	}
	if s.Shows(weighed) {
		pair := m.crossing(s.Cue)
		at := s.Mark("crossing", d.place(pair))
		s.Line(scene.Dashed(scene.Ink, 1), d.At(0, pair.Partner), at, d.At(pair.Pulsar, 0))
		s.Label(fmt.Sprintf("%.2f", pair.Pulsar), scene.Moved(d.At(pair.Pulsar, 0), -4, -9), scene.End, scene.Ink)
		s.Label(fmt.Sprintf("%.2f", pair.Partner), scene.Moved(d.At(0, pair.Partner), 4, -9), scene.Start, scene.Ink)
	}
	s.GripSetting(slowing, m.Clock, func(gamma float64) scene.XY {
		return d.place(crossing(m.turning(), m.clock(gamma)))
	})
	return d
}

// effect is a curve of the diagram.
type effect struct {
	locus
	name   string
	colour scene.Colour
}

// curves returns those that the step shows, and that some masses could give.
func (m *Masses) curves(cue scene.Cue) (shown []effect) {
	for _, e := range []effect{
		{m.turning(), turningCurve, scene.Blue},
		{m.clock(m.Clock.Under(cue, slowing)), clockCurve, scene.Orange},
		{m.shrinking(cue.Value(otherCause, 0)), shrinkingCurve, scene.Green},
	} {
		if cue.Shows(e.name) && e.level > 0 {
			shown = append(shown, e)
		}
	}
	return shown
}

// draw paints the curve between two shares of the mass.
func (e effect) draw(s *scene.Sketch, d diagram, from, to float64) {
	line := scene.Curve(from, to, 96, func(share float64) scene.XY { return d.place(e.at(share)) })
	s.Trace(d.Graph, scene.Stroke(e.colour, 2), line)
}

// drawLens magnifies the crossing.
func (m *Masses) drawLens(s *scene.Sketch, whole diagram, area scene.Rect) {
	const half = 0.024 // Suns
	middle := m.crossing(s.Cue)
	d := newDiagram(scene.Inset(area, 0, 0, 0, -22), middle, half)
	s.Ring(whole.place(middle), 7, scene.Stroke(scene.Ink, 1.2))
	s.Path(d.Area.Outline(), scene.Stroke(scene.Ink, 1.2))
	for _, c := range m.curves(s.Cue) {
		c.draw(s, d, middle.share()-half, middle.share()+half)
	}
	s.Disc(s.Mark("magnified crossing", d.place(middle)), 3.5, scene.Fill(scene.Ink))
	times := fmt.Sprintf("the ring, %.0f× larger", whole.X.Width()/d.X.Width()*d.Area.Width()/whole.Area.Width())
	s.Label(times, scene.Moved(scene.Within(d.Area, 0.5, 1), 0, -10), scene.Middle, scene.Muted)
	if m.shrinking(0).level > 0 {
		s.Grip(otherCause, func(percent float64) scene.XY { return d.place(m.shrinking(percent).at(middle.share())) })
	}
}
