package scene

import (
	"math"
	"slices"
)

// gripRadius is that of the ring about a thing that can be dragged.
const gripRadius = 14

// Invite rings each thing that can be dragged, and names it. Until it has been, arrows show the ways that it goes.
// touched lists the names of those that have been, and held is that of the one in hand or with the keyboard.
func (s *Sketch) Invite(touched []string, held string) {
	for _, grip := range s.Grips {
		at, name := grip.At(), grip.Name()
		if name == held {
			s.Disc(at, gripRadius, Faded(Fill(Yellow), 0.2))
		}
		s.Ring(at, gripRadius, Stroke(Yellow, 1.6))
		ways := grip.ways()
		if !slices.Contains(touched, name) {
			s.pointWays(at, ways)
		}
		s.nameGrip(name, at, ways)
	}
}

// ways returns the bearings in which a thing can be dragged from where it is.
func (g Grip) ways() (bearings []float64) {
	const fraction = 0.02 // of a slider's range
	at := g.At()
	for i, slider := range g.Sliders {
		for _, sign := range []float64{-1, 1} {
			values := g.Values()
			values[i] = Clamp(values[i]+sign*fraction*(slider.To-slider.From), slider.From, slider.To)
			if next := g.Place(values...); next != at {
				bearings = append(bearings, Bearing(at, next))
			}
		}
	}
	return bearings
}

func (s *Sketch) pointWays(at XY, ways []float64) {
	var heads Shape
	for _, way := range ways {
		tip := Polar(at, gripRadius+9, way)
		heads.Loop(tip, Polar(tip, 7, way+0.39*Turn), Polar(tip, 7, way-0.39*Turn))
	}
	s.Paint(heads, Fill(Yellow))
}

// nameGrip writes above the ring or, if the thing goes up and down, beside it.
func (s *Sketch) nameGrip(name string, at XY, ways []float64) {
	const gap = gripRadius + 5
	upright := len(ways) > 0 && len(ways) <= 2 && math.Abs(math.Sin(ways[0])) > 0.8
	roomToRight := at.X+gap+TextWidth(name, TextSize) < s.Area.Right
	switch {
	case upright && roomToRight:
		s.Label(name, Moved(at, gap, 0), Start, Yellow)
	case upright:
		s.Label(name, Moved(at, -gap, 0), End, Yellow)
	case at.Y < 2*gap:
		s.Label(name, Moved(at, 0, gap+TextSize/2), Middle, Yellow)
	default:
		s.Label(name, Moved(at, 0, -gap-TextSize/2), Middle, Yellow)
	}
}
