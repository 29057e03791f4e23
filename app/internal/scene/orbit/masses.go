package orbit

import (
	"fmt"
	"math"

	"tactus/app/internal/scene"
	"tactus/internal/figure"
)

// The parts of Masses. The first three are its curves.
const (
	turningCurve   = "turning"
	clockCurve     = "clock"
	shrinkingCurve = "shrinking"
	trial          = "trial"    // a pair of masses to try, and how far it would turn the ellipse
	weighed        = "crossing" // the masses at which the first two curves cross
	lens           = "lens"     // that place, magnified
)

// Its sliders, with pulsarMass.
const (
	trialPartner = "partner" // Suns
	slowing      = "GAMMA"
	otherCause   = "other" // the percentage of PBDOT that is put down to something else
)

// MassesKind is the mass–mass diagram.
var MassesKind = scene.Kind{
	Name:  "masses",
	Parts: []string{turningCurve, clockCurve, shrinkingCurve, trial, weighed, lens},
	Grips: []string{pulsarMass, trialPartner, slowing, otherCause},
	New:   func() scene.Scene { return &Masses{} },
}

// Masses has a curve for each effect in the student's model.
type Masses struct {
	Pair
	Years Span

	Known   Stars   // a pair of masses
	Effects Effects // that general relativity gives for them

	Turning, Shrinking float64 // the student's OMDOT and PBDOT
	Clock              Setting // GAMMA
}

// Effects are OMDOT, GAMMA and PBDOT.
type Effects struct{ Turning, Clock, Shrinking float64 }

func (m *Masses) turning() locus { return turningLaw().locus(m.Known, m.Turning/m.Effects.Turning) }

func (m *Masses) clock(gamma float64) locus {
	return clockLaw().locus(m.Known, max(gamma, 0)/m.Effects.Clock)
}

func (m *Masses) shrinking(otherPercent float64) locus {
	return shrinkingLaw().locus(m.Known, m.Shrinking*(1-otherPercent/100)/m.Effects.Shrinking)
}

func (m *Masses) crossing(cue scene.Cue) Stars {
	return crossing(m.turning(), m.clock(m.Clock.under(cue, slowing)))
}

func (m *Masses) trial(cue scene.Cue) Stars {
	return Stars{cue.Value(pulsarMass, m.Known.Pulsar), cue.Value(trialPartner, m.Known.Partner)}
}

// trialTurning returns the OMDOT of the masses that are being tried.
func (m *Masses) trialTurning(cue scene.Cue) float64 {
	return m.Turning * turningLaw().strength(m.trial(cue)) / m.turning().level
}

// diagram is a square graph of the two masses.
type diagram struct{ scene.Graph }

func newDiagram(area scene.Rect, middle Stars, half float64) diagram {
	area = scene.Inset(area, 38, 10, 10, 34)
	side := min(area.Width(), area.Height())
	across, down := (area.Width()-side)/2, (area.Height()-side)/2
	return diagram{scene.Graph{
		Area: scene.Inset(area, across, down, across, down),
		X:    figure.Between(middle.Pulsar-half, middle.Pulsar+half),
		Y:    figure.Between(middle.Partner-half, middle.Partner+half),
	}}
}

func (d diagram) place(m Stars) scene.XY { return d.At(m.Pulsar, m.Partner) }

// Draw implements scene.Scene.
func (m *Masses) Draw(s *scene.Sketch) {
	first, second := scene.Split(s.Area, 0.47)
	if s.Shows(lens) {
		m.drawLens(s, m.drawDiagram(s, first), second)
		return
	}
	s.Stars(first)
	if s.Shows(trial) {
		m.drawTrial(s, first)
	} else {
		m.drawClock(s, first)
	}
	m.drawDiagram(s, second)
}

func (m *Masses) drawDiagram(s *scene.Sketch, area scene.Rect) diagram {
	most := math.Ceil(m.Known.total())
	d := newDiagram(area, starsOf(most, 0.5), most/2)
	var ticks []scene.Tick
	for mass := 0.0; mass <= most; mass++ {
		ticks = append(ticks, scene.Tick{Value: mass, Label: fmt.Sprint(mass)})
	}
	s.Axes(d.Graph, ticks, ticks)
	s.Label("pulsar’s mass, in Suns", scene.Moved(scene.Within(d.Area, 0.5, 1), 0, 25), scene.Middle, scene.Muted)
	upright := figure.Font{Size: scene.TextSize, Colour: scene.Muted, Anchor: scene.Middle, Upright: true}
	s.Text("partner’s mass", scene.Moved(scene.Within(d.Area, 0, 0.5), -26, 0), upright)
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
	m.Clock.grip(s, slowing, func(gamma float64) scene.XY { return d.place(crossing(m.turning(), m.clock(gamma))) })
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
		{m.clock(m.Clock.under(cue, slowing)), clockCurve, scene.Orange},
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

// drawTrial compares how far the ellipse has turned with how far the trial masses would have turned it.
func (m *Masses) drawTrial(s *scene.Sketch, area scene.Rect) {
	view := m.above(area, 2)
	rate := m.trialTurning(s.Cue)
	measured, tried := m.Omega+m.Turning*m.Years.Length, m.Omega+rate*m.Years.Length
	view.drawEllipse(s, m.Omega, scene.Dashed(scene.Muted, 1.2))
	view.drawEllipse(s, measured, scene.Stroke(scene.Blue, 2))
	view.drawEllipse(s, tried, scene.Stroke(scene.Pink, 1.6))
	s.Line(scene.Stroke(scene.Orange, 2), scene.Curve(measured, tried, 24, view.farEnd)...)
	s.Label(m.Years.name(0), scene.Along(view.farEnd(m.Omega), view.centre, 0.25), scene.Middle, scene.Muted)
	corner := scene.Moved(scene.Within(area, 0, 0), 8, 12)
	s.Label(fmt.Sprintf("measured: %.2f° a year", m.Turning), corner, scene.Start, scene.Blue)
	s.Label(fmt.Sprintf("these stars: %.2f° a year", rate), scene.Moved(corner, 0, 15), scene.Start, scene.Pink)
}

// drawClock thickens the pulsar's path where its clock runs slower than on average, which is within a semi-major axis.
func (m *Masses) drawClock(s *scene.Sketch, area scene.Rect) {
	const secondsInOrbit, thickest = 6, 4
	view := m.above(area, 12)
	depth := thickest * m.Clock.under(s.Cue, slowing) / m.Effects.Clock
	path := view.outline(m.Omega, view.pulsar)
	var outer, inner []scene.XY
	for i := -len(path) / 4; i <= len(path)/4; i++ {
		at := path[(i+len(path)-1)%(len(path)-1)]
		distance := scene.Distance(at, view.centre)
		width := depth * (view.scale/distance - 1) * (1 - m.Ecc) / m.Ecc
		outer = append(outer, scene.Along(at, view.centre, -width/distance))
		inner = append([]scene.XY{scene.Along(at, view.centre, width/distance)}, inner...)
	}
	s.Line(scene.Stroke(scene.Pink, 1.4), path...)
	s.Line(scene.Faded(scene.Fill(scene.Orange), 0.85), append(outer, inner...)...)
	view.drawStars(s, circling(s, secondsInOrbit, 0.2), m.Omega)
	drawKey(s, area)
	corner := scene.Moved(scene.Within(area, 0, 1), 8, -12)
	s.Line(scene.Stroke(scene.Orange, 5), corner, scene.Moved(corner, 12, 0))
	s.Label("its clock runs slow", scene.Moved(corner, 20, 0), scene.Start, scene.Orange)
}

// Measure implements scene.Measurer.
func (m *Masses) Measure(name string, cue scene.Cue) (float64, bool) {
	switch name {
	case "turning": // the trial masses' OMDOT over the model's
		return m.trialTurning(cue) / m.Turning, true
	case "excess": // the percentage by which PBDOT, less its other cause, is more than the crossing's masses give
		kept := m.shrinking(cue.Value(otherCause, 0))
		return 100 * (kept.level/kept.strength(m.crossing(cue)) - 1), true
	}
	return 0, false
}

// Words implements scene.Scene.
func (m *Masses) Words(cue scene.Cue) (description, exaggeration string) {
	description = "A map of the pulsar’s mass against its partner’s."
	if cue.Shows(trial) {
		pair := m.trial(cue)
		description += fmt.Sprintf(" Stars of %.2f and %.2f Suns would turn the ellipse by %.2f° a year, "+
			"and %.2f° is measured.", pair.Pulsar, pair.Partner, m.trialTurning(cue), m.Turning)
	}
	if cue.Shows(turningCurve) {
		description += " The masses that give the measured turning lie on a straight line."
	}
	if cue.Shows(clockCurve) {
		pair := m.crossing(cue)
		description += fmt.Sprintf(" The clock’s curve crosses it at %.2f and %.2f Suns.", pair.Pulsar, pair.Partner)
	}
	if cue.Shows(shrinkingCurve) {
		excess, _ := m.Measure("excess", cue)
		description += fmt.Sprintf(" The shrinking is %.2f%% faster than those masses give.", excess)
	}
	exaggeration = "Each curve is general relativity’s. The measurements’ uncertainties are not drawn."
	if cue.Shows(trial) {
		exaggeration = fmt.Sprintf("The ellipses are at their true angles, after %.0f years.", m.Years.Length)
	}
	return description, exaggeration
}
