package orbit

import (
	"fmt"
	"math"
	"slices"

	"tactus/app/internal/scene"
	"tactus/internal/base/format"
	"tactus/internal/figure"
)

// The parts of Tilt.
const (
	curve    = "curve"    // the model's delay all round the orbit
	Measured = "measured" // the delay of each TOA
	closeup  = "closeup"  // the view from the Earth, in place of that from the side
)

// Its sliders.
const (
	phase       = "phase"
	inclination = "inclination"
	partnerMass = "M2"
)

// TiltKind is the ray that passes the pulsar's partner, and its Shapiro delay.
var TiltKind = scene.Kind{
	Name:  "tilt",
	Parts: []string{curve, Measured, closeup},
	Grips: []string{phase, inclination, partnerMass},
	New:   func() scene.Scene { return &Tilt{} },
}

// Tilt has its delays in seconds, by orbital phase, counted from the least.
type Tilt struct {
	Path
	Inclination float64 // degrees
	Mass        float64 // of the partner, in Suns
	Behind      float64 // the phase at which the pulsar is behind it
	Model       Points  // in order, from phase 0 to 1, and closest where the spike is
	Measured    Points
	Tallest     float64 // the true delay's peak
}

// delay interpolates the model's.
func (t *Tilt) delay(phase float64) float64 {
	next, _ := slices.BinarySearch(t.Model.X, float32(scene.Fraction(phase)))
	next = max(1, min(next, len(t.Model.X)-1))
	from, to := float64(t.Model.X[next-1]), float64(t.Model.X[next])
	return scene.Table{From: from, To: to, Values: t.Model.Y[next-1 : next+1]}.At(scene.Fraction(phase))
}

// Draw implements scene.Scene.
func (t *Tilt) Draw(s *scene.Sketch) {
	const secondsInOrbit, tallest = 9, 300
	sky, panel := scene.Split(s.Area, 0.56)
	s.Stars(sky)
	now := s.Value(phase, circling(s, secondsInOrbit, t.Behind))
	if slider, has := s.Slider(partnerMass); has {
		drawMassRail(s, sky, slider, partnerColour)
		sky.Bottom -= scene.RailHeight - scene.TextSize - 3 // the orbit may reach the name of the grip
	}
	if s.Shows(closeup) {
		t.drawCloseup(s, sky, now)
	} else {
		t.drawSide(s, scene.Band(sky, tallest), now)
	}
	t.drawGraph(s, panel, now)
}

// drawPartner paints it in its gravity, whose reach stands for its mass.
func (t *Tilt) drawPartner(s *scene.Sketch, at scene.XY, size float64) {
	reach := size * math.Sqrt(max(s.Value(partnerMass, t.Mass), 0))
	s.Glow(at, 1.25*reach, scene.Faded(scene.Fill(scene.Orange), 0.55))
	for _, ring := range []float64{0.3, 0.55, 0.9} {
		s.Ring(at, ring*reach, scene.Faded(scene.Stroke(scene.Orange, 1), 0.5-0.4*ring))
	}
	s.Star(s.Mark("partner", at), 5, partnerColour)
}

// drawSide holds the partner still. Depth is drawn aslant, so the ray's height is true where the pulsar is behind.
func (t *Tilt) drawSide(s *scene.Sketch, area scene.Rect, now float64) {
	const depthRight, depthUp = 0.36, 0.24
	centre := scene.Within(area, 0.47, 0.54)
	tilts := s.Has(inclination)
	tallest := max(0.45, math.Hypot(depthUp, math.Cos(t.Inclination*scene.Degree))) // in semi-major axes
	if tilts {
		tallest = 1
	}
	scale := min(0.47*area.Width()-28, (0.46*area.Height()-12)/tallest) / (1 + t.Ecc)
	seenAt := func(tilt float64) func(away, across float64) scene.XY {
		sin, cos := math.Sincos(tilt * scene.Degree)
		return func(away, across float64) scene.XY {
			return scene.Moved(centre, scale*(depthRight*across-sin*away), -scale*(depthUp*across+cos*away))
		}
	}
	project := seenAt(s.Value(inclination, t.Inclination))
	at := func(phase float64) scene.XY { return project(t.Place(phase, t.Omega)) }

	outline := t.outline(t.Omega, project)
	s.Line(scene.Faded(scene.Fill(scene.Pink), 0.08), outline...)
	t.drawPartner(s, centre, 0.75*scale)
	s.Line(scene.Stroke(scene.Pink, 1.4), outline...)
	name := scene.Moved(centre, 0, 17)
	if s.Has(phase) && at(now).Y > name.Y { // the name of the grip would cover it
		name = scene.Moved(centre, 0, -17)
	}
	s.Label("partner", name, scene.Middle, partnerColour)
	if tilts {
		nearest := at(t.Behind)
		s.Line(scene.Faded(scene.Dashed(scene.Blue, 1), 0.6), nearest, scene.At(area.Right-8, nearest.Y))
		s.Line(scene.Stroke(scene.Ink, 1.5), centre, s.Mark("miss", scene.At(centre.X, nearest.Y)))
	}
	t.drawRay(s, at(now), centre.X, area.Right-8, t.delay(now))
	s.Star(s.Mark("pulsar", at(now)), 4.5, scene.Blue)
	if slider, _ := s.Slider(phase); slider.Grip == "" || s.Waiting {
		s.Label("pulsar", scene.Moved(at(now), 0, 23), scene.Middle, scene.Blue)
	}
	s.Label("to the Earth", scene.At(area.Right-6, area.Top+12), scene.End, scene.Green)
	s.Arrow(scene.At(area.Right-40, area.Top+24), scene.At(area.Right-8, area.Top+24), scene.Stroke(scene.Green, 1.5))

	s.Grip(phase, at)
	s.Grip(inclination, func(tilt float64) scene.XY { return seenAt(tilt)(t.Place(t.Behind, t.Omega)) })
}

// drawRay sends pulses to the right. Each falls behind as it passes the partner, and a bar shows by how much.
func (t *Tilt) drawRay(s *scene.Sketch, from scene.XY, partner, end, delay float64) {
	const spacing, speed, longestLag, passing = 44, 60, 22, 30
	s.Arrow(from, scene.At(end, from.Y), scene.Faded(scene.Stroke(scene.Blue, 1.4), 0.8))
	lag := longestLag * min(delay/t.Tallest, 1.5)
	var pulses, lags scene.Shape
	for due := from.X + spacing*scene.Fraction(s.Time()*speed/spacing); due < end-4; due += spacing {
		late := max(from.X, due-lag*scene.Ease(due, partner-passing, partner+passing))
		pulses.Dot(scene.At(late, from.Y))
		if due-late > 1 {
			lags.Line(scene.At(late, from.Y), scene.At(due, from.Y))
		}
	}
	s.Paint(lags, scene.Stroke(scene.Orange, 3.5))
	s.Paint(pulses, scene.Stroke(scene.Blue, 6))
}

// drawCloseup looks along the ray, and magnifies the far side of the orbit until the slider's range fills the area.
func (t *Tilt) drawCloseup(s *scene.Sketch, area scene.Rect, now float64) {
	const window = 0.04 // turns on either side of the partner
	partner := scene.Moved(scene.Within(area, 0.5, 1), 0, -32)
	tilt := s.Value(inclination, t.Inclination)
	least := min(tilt, 85)
	if slider, has := s.Slider(inclination); has {
		least = slider.From
	}
	farthest, _ := t.Place(t.Behind, t.Omega)
	scale := (area.Height() - 76) / (farthest * math.Cos(least*scene.Degree))
	place := func(phase, tilt float64) scene.XY {
		away, across := t.Place(phase, t.Omega)
		return scene.Moved(partner, -scale*across, -scale*away*math.Cos(tilt*scene.Degree))
	}
	at := func(phase float64) scene.XY { return place(phase, tilt) }

	s.Label("Seen from the Earth, close up", scene.Moved(scene.Within(area, 0.5, 0), 0, 12), scene.Middle, scene.Muted)
	t.drawPartner(s, partner, 50)
	s.Label("partner", scene.Moved(partner, -18, 5), scene.End, partnerColour)
	inside := scene.Inset(area, 6, 0, 6, 0)
	s.Path(inside.ClipLine(scene.Curve(t.Behind-window, t.Behind+window, 16, at)), scene.Stroke(scene.Pink, 1.4))
	s.Line(scene.Stroke(scene.Ink, 1.5), partner, s.Mark("miss", at(t.Behind)))
	slowed := t.Behind + window*math.Remainder(now-t.Behind, 1)
	if pulsar := at(slowed); inside.Contains(pulsar.X, pulsar.Y) {
		s.Star(s.Mark("pulsar", pulsar), 4.5, scene.Blue)
	}
	s.Label("pulsar’s path", scene.At(inside.Left, at(t.Behind).Y-10), scene.Start, scene.Pink)
	s.Grip(inclination, func(tilt float64) scene.XY { return place(t.Behind, tilt) })
}

func (t *Tilt) drawGraph(s *scene.Sketch, area scene.Rect, now float64) {
	g := scene.Graph{Area: graphIn(area), X: figure.Range{Max: 1}, Y: figure.Between(-0.08*t.Tallest, 1.2*t.Tallest)}
	sides := []scene.Tick{{Value: t.Behind, Label: "behind"}, {Value: scene.Fraction(t.Behind + 0.5), Label: "in front"}}
	s.Axes(g, sides, timeTicks(g.Y))
	drawTitle(s, g, "Extra delay")
	if s.Shows(Measured) {
		t.Measured.draw(s, g, 3)
		drawLegend(s, scene.Moved(scene.Within(g.Area, 1, 0), 0, 8), scene.End)
	}
	if s.Shows(curve) {
		line := make([]scene.XY, len(t.Model.X))
		for i := range line {
			line[i] = g.At(float64(t.Model.X[i]), float64(t.Model.Y[i]))
		}
		s.Trace(g, scene.Stroke(scene.Pink, 1.8), line)
	}
	if s.Shows(closeup) {
		return
	}
	now = scene.Fraction(now)
	top := s.Mark("delay", g.At(now, min(t.delay(now), g.Y.Max)))
	s.Line(scene.Stroke(scene.Orange, 3), s.Mark("no delay", g.At(now, 0)), top)
	s.Disc(top, 3.5, scene.Fill(scene.Orange))
}

// Measure gives delays in seconds: where the pulsar has been dragged to, and at the model's peak and the true one.
func (t *Tilt) Measure(cue scene.Cue) scene.Quantities {
	return scene.Quantities{
		"delay":         t.delay(cue.Value(phase, t.Behind)),
		"peak":          t.delay(t.Behind),
		"measured_peak": t.Tallest,
	}
}

// Words implements scene.Scene.
func (t *Tilt) Words(cue scene.Cue) (description, exaggeration string) {
	description = fmt.Sprintf("A pulsar circles a partner of %.2f Suns, in an orbit that is %.1f° from edge-on. ",
		cue.Value(partnerMass, t.Mass), 90-cue.Value(inclination, t.Inclination))
	if slider, has := cue.Slider(phase); has {
		description += "From where the pulsar is, its pulses are held up by " +
			format.TypesetDuration(t.delay(slider.Value), 2) + " on their way to the Earth."
	} else {
		description += "The model’s extra delay peaks at " + format.TypesetDuration(t.delay(t.Behind), 2) + "."
	}
	if cue.Shows(Measured) {
		description += " The measured one peaks at " + format.TypesetDuration(t.Tallest, 2) + "."
	}
	if cue.Shows(closeup) {
		return description, "The stars are drawn far too large. The glow stands for the partner’s gravity."
	}
	return description, "The partner is held still, and its glow stands for its gravity. The stars and lags are enlarged."
}
