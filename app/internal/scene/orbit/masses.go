package orbit

import (
	"fmt"

	"tactus/app/internal/scene"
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

	Turning, Shrinking float64       // the student's OMDOT and PBDOT
	Clock              scene.Setting // GAMMA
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
	return crossing(m.turning(), m.clock(m.Clock.Under(cue, slowing)))
}

func (m *Masses) trial(cue scene.Cue) Stars {
	return Stars{cue.Value(pulsarMass, m.Known.Pulsar), cue.Value(trialPartner, m.Known.Partner)}
}

// trialTurning returns the OMDOT of the masses that are being tried.
func (m *Masses) trialTurning(cue scene.Cue) float64 {
	return m.Turning * turningLaw().strength(m.trial(cue)) / m.turning().level
}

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
	depth := thickest * m.Clock.Under(s.Cue, slowing) / m.Effects.Clock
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

// excess returns the percentage by which PBDOT, less its other cause, is more than the crossing's masses give.
func (m *Masses) excess(cue scene.Cue) float64 {
	kept := m.shrinking(cue.Value(otherCause, 0))
	return 100 * (kept.level/kept.strength(m.crossing(cue)) - 1)
}

// Measure gives the excess, and the trial masses' OMDOT over the model's.
func (m *Masses) Measure(cue scene.Cue) scene.Quantities {
	return scene.Quantities{"turning": m.trialTurning(cue) / m.Turning, "excess": m.excess(cue)}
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
		description += fmt.Sprintf(" The shrinking is %.2f%% faster than those masses give.", m.excess(cue))
	}
	exaggeration = "Each curve is general relativity’s. The measurements’ uncertainties are not drawn."
	if cue.Shows(trial) {
		exaggeration = fmt.Sprintf("The ellipses are at their true angles, after %.0f years.", m.Years.Length)
	}
	return description, exaggeration
}
