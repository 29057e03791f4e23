// Package lighthouse is a spinning star whose beam sweeps the Earth, and what a telescope there records.
package lighthouse

import (
	"fmt"
	"math"

	"tactus/app/internal/scene"
	"tactus/internal/base/format"
	"tactus/internal/figure"
)

// The dials.
const (
	turnDial = "turn" // turns by hand, from a moment when the beam points away from the Earth
	rateDial = "rate" // ticks a second of a clock that should keep time with the pulses
)

// Kind has no parts. With the dial "turn" the star is turned by hand, and with "rate" the record has ticks.
var Kind = scene.Kind{
	Name:  "lighthouse",
	Grips: []string{turnDial, rateDial},
	New:   func() scene.Scene { return new(Scene) },
}

// Scene is a pulsar.
type Scene struct {
	Rate float64 // turns a second
}

const (
	beamWidth     = 0.022 // turns: the standard deviation of a pulse, which matches scene.Beam
	recordedTurns = 6
	heldTick      = 4 // the one that is dragged, from 0
)

// slower is how many times the spin is slowed, so that it can be followed: to about a turn a second.
func (l *Scene) slower() float64 {
	if l.Rate < 1.5 {
		return 1
	}
	unit := math.Pow10(int(math.Log10(l.Rate)))
	return unit * math.Round(l.Rate/unit)
}

// signal is the strength of the beam at the Earth, from 0 to 1. It peaks at each whole turn.
func signal(turns float64) float64 {
	return scene.Bell((turns - math.Round(turns)) / beamWidth)
}

// byHand returns the turns from a pulse that the dial "turn" stands for.
func byHand(dial float64) float64 { return dial - 0.5 }

// Draw implements scene.Scene.
func (l *Scene) Draw(s *scene.Sketch) {
	dial, handled := s.Slider(turnDial)
	turns, span := byHand(dial.Value), dial.To
	if !handled {
		turns, span = s.Pulse(l.Rate/l.slower()), recordedTurns
	} else if s.Waiting {
		turns = s.Pulse(0.3)
	}
	sky, chart := scene.Above(s.Area, 0.62)
	s.Stars(sky)
	l.drawStar(s, sky, turns)
	record := scene.Graph{
		Area: scene.Inset(chart, 16, 24, 16, 34),
		X:    figure.Range{Min: -0.5, Max: span - 0.5},
		Y:    figure.Range{Max: 1},
	}
	s.Label("What the telescope records", scene.Moved(record.At(-0.5, 1), 0, -16), scene.Start, scene.Muted)
	if handled && s.Waiting {
		s.Heading("?", scene.Within(record.Area, 0.5, 0.5), scene.Middle, scene.Blue)
		s.Line(scene.Dashed(scene.Faint, 1), record.At(record.X.Min, 0), record.At(record.X.Max, 0))
		return
	}
	pen := turns
	if !handled {
		pen = span*scene.Fraction((turns+0.5)/span) - 0.5
	}
	drawRecord(s, record, pen, !handled)
	l.drawTicks(s, record)
}

func (l *Scene) drawStar(s *scene.Sketch, sky scene.Rect, turns float64) {
	star := s.Mark("star", scene.Within(sky, 0.32, 0.52))
	earth := s.Mark("earth", scene.Within(sky, 0.86, 0.52))
	reach := scene.Distance(star, earth)
	radius := min(0.09*sky.Height(), 20)
	angle := scene.Turn * turns
	s.Beam(star, angle, 1.45*reach)
	s.Mark("beam", scene.Polar(star, reach, angle))
	s.Star(star, radius, scene.Blue)
	var spokes scene.Shape // which show that the star itself turns
	for _, side := range []float64{0, 0.25} {
		spokes.Line(scene.Polar(star, radius, angle+side*scene.Turn), scene.Polar(star, -radius, angle+side*scene.Turn))
	}
	s.Paint(spokes, scene.Faded(scene.Stroke(scene.Sky, 1), 0.35))
	s.Glow(earth, 46, scene.Faded(scene.Fill(scene.Ink), signal(turns)))
	s.Earth(earth, 13)
	s.Label("Earth", scene.Moved(earth, 0, 26), scene.Middle, scene.Muted)
	s.Label("star", scene.Moved(star, 0, radius+14), scene.Middle, scene.Muted)

	arm := min(0.36*sky.Height(), 0.24*sky.Width())
	if s.Has(turnDial) && !s.Waiting {
		s.Ring(star, arm, scene.Dashed(scene.Faint, 1))
	}
	s.Grip(turnDial, func(dial float64) scene.XY { return scene.Polar(star, arm, scene.Turn*byHand(dial)) })
}

// drawRecord traces the signal as far as a pen has come. If the pen has been round before, its old trace lies ahead.
func drawRecord(s *scene.Sketch, g scene.Graph, pen float64, again bool) {
	const perTurn = 90
	trace := func(from, to float64) []scene.XY {
		return scene.Curve(from, to, 1+int(perTurn*(to-from)), func(t float64) scene.XY { return g.At(t, signal(t)) })
	}
	if again {
		s.Line(scene.Faded(scene.Stroke(scene.Blue, 1.5), 0.45), trace(pen, g.X.Max)...)
	} else {
		s.Line(scene.Dashed(scene.Faint, 1), g.At(pen, 0), g.At(g.X.Max, 0))
	}
	s.Line(scene.Stroke(scene.Blue, 2), trace(g.X.Min, pen)...)
	s.Disc(s.Mark("pen", g.At(pen, signal(pen))), 3.5, scene.Fill(scene.Ink))
	s.Label("time →", scene.Moved(g.At(g.X.Max, 1), 0, -16), scene.End, scene.Muted)
}

// drawTicks shows a clock that starts on the first pulse, and the gap from each later tick to its pulse.
func (l *Scene) drawTicks(s *scene.Sketch, g scene.Graph) {
	clock, has := s.Slider(rateDial)
	if !has {
		return
	}
	const below = 17
	foot := func(tick, rate float64) scene.XY { return scene.Moved(g.At(tick*l.Rate/rate, 0), 0, below) }
	var ticks, gaps scene.Shape
	for n := 0.0; n*l.Rate/clock.Value < g.X.Max; n++ {
		if s.Waiting && n > 1 {
			break // the rest would give the answer away
		}
		at := s.Mark(fmt.Sprint("tick ", n), foot(n, clock.Value))
		ticks.Line(at, scene.At(at.X, g.Area.Top))
		if n < g.X.Max {
			pulse := s.Mark(fmt.Sprint("pulse ", n), g.At(n, 0.5))
			gaps.Line(pulse, scene.At(at.X, pulse.Y))
		}
	}
	s.Paint(ticks, scene.Dashed(scene.Pink, 1.6))
	s.Paint(gaps, scene.Stroke(scene.Orange, 3))
	s.Label("your clock", scene.Moved(foot(0, clock.Value), 5, 2), scene.Start, scene.Pink)
	s.Grip(rateDial, func(rate float64) scene.XY { return foot(heldTick, rate) })
}

// Measure gives "signal", the strength at the Earth as the star is turned by hand, from 0 to 1.
func (l *Scene) Measure(cue scene.Cue) scene.Quantities {
	return scene.Quantities{"signal": signal(byHand(cue.Value(turnDial, 0)))}
}

// Words implements scene.Scene.
func (l *Scene) Words(cue scene.Cue) (description, exaggeration string) {
	description = "A star spins, and its narrow beam sweeps past the Earth."
	exaggeration = "Sizes and distances are not to scale."
	if dial, handled := cue.Slider(turnDial); handled {
		if !cue.Waiting {
			turns := byHand(dial.Value)
			description += fmt.Sprintf(" The telescope has seen the peak of %s, and its signal is now at %.0f%%.",
				format.Count(int(math.Floor(turns+1)), "pulse"), 100*signal(turns))
		}
		return description, exaggeration
	}
	description += " A telescope records one pulse for each turn."
	if clock, has := cue.Slider(rateDial); has && !cue.Waiting {
		lag, side := heldTick*(l.Rate/clock.Value-1), "after"
		if lag < 0 {
			side = "before"
		}
		description += fmt.Sprintf(" Your clock’s fifth tick is %.2f of a turn %s its pulse.", math.Abs(lag), side)
	}
	if l.slower() > 1 {
		exaggeration = fmt.Sprintf("Slowed %.0f times. ", l.slower()) + exaggeration
	}
	return description, exaggeration
}
