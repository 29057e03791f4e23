package solar

import (
	"fmt"
	"math"
	"slices"

	"tactus/app/internal/scene"
)

// The panels that stand beside the orbit.

// nearLeap is how many days from a leap second the panel still shows its night: a finger cannot pick one day.
const nearLeap = 6

// night returns the day whose end is shown for a date, and how the seconds round that midnight are numbered.
func (e *Scene) night(mjd float64) (day float64, seconds []string) {
	if leap := e.nearestLeap(mjd); math.Abs(leap-mjd) <= nearLeap {
		return leap - 1, []string{"23:59:58", "23:59:59", "23:59:60", "00:00:00", "00:00:01"}
	}
	return mjd, []string{"23:59:58", "23:59:59", "00:00:00", "00:00:01", "00:00:02"}
}

func (e *Scene) drawMidnight(s *scene.Sketch, area scene.Rect, mjd float64) {
	const row, halfWidth = 25, 46
	day, seconds := e.night(mjd)
	top := scene.Moved(scene.Within(area, 0.5, 0.5), 0, -80)
	s.Label("Our clocks, at the", top, scene.Middle, scene.Muted)
	s.Label("end of "+scene.Day(day), scene.Moved(top, 0, 15), scene.Middle, scene.Muted)
	now := int(s.Time()) % len(seconds)
	for i, second := range seconds {
		at := scene.Moved(top, 0, 46+row*float64(i))
		colour := scene.Ink
		if second == "23:59:60" {
			colour = scene.Orange
		}
		box := scene.Rect{Left: at.X - halfWidth, Top: at.Y - row/2 + 1, Right: at.X + halfWidth, Bottom: at.Y + row/2 - 1}
		opacity := 0.07
		if i == now {
			opacity = 0.25
		}
		s.Path(box.Outline(), scene.Faded(scene.Fill(colour), opacity))
		s.Heading(second, at, scene.Middle, colour)
	}
}

// drawClock is a gauge of the Earth's clocks against one that keeps their average pace.
func (e *Scene) drawClock(s *scene.Sketch, area scene.Rect, mjd float64) {
	const swing, upright = 1.05, scene.Turn / 4 // radians
	radius := scene.Clamp(area.Height()/4, 40, 64)
	hub := scene.Moved(scene.Within(area, 0.5, 0.5), 0, radius/2-30)
	behind := e.Behind.At(mjd)
	hand := upright + swing*behind/float64(slices.Max(e.Behind.Values))

	s.Label("Clocks on the Earth", scene.Moved(hub, 0, -radius-16), scene.Middle, scene.Muted)
	s.Line(scene.Faded(scene.Fill(scene.Orange), 0.35), append(scene.Arc(hub, radius, upright, hand), hub)...)
	s.Line(scene.Stroke(scene.Muted, 1.2), scene.Arc(hub, radius, upright-swing, upright+swing)...)
	s.Line(scene.Dashed(scene.Muted, 1), hub, scene.Polar(hub, radius+5, upright))
	s.Line(scene.Stroke(scene.Green, 2.5), s.Mark("hub", hub), s.Mark("hand", scene.Polar(hub, radius, hand)))
	s.Disc(hub, 3.5, scene.Fill(scene.Green))
	s.Heading(signed(behind, "behind", "ahead"), scene.Moved(hub, 0, 17), scene.Middle, scene.Orange)
	if s.Shows(Rate) {
		s.Label(signed(slope(e.Behind, mjd), "lost", "gained")+" a day", scene.Moved(hub, 0, 35), scene.Middle, scene.Orange)
	}
	millions := e.Distance.At(mjd) * scene.KmPerLightSecond / 1e6
	s.Label(fmt.Sprintf("Sun: %.1f million km", millions), scene.Moved(hub, 0, 62), scene.Middle, scene.Gold)
	s.Label(fmt.Sprintf("Speed: %.1f km/s", e.speed(mjd)), scene.Moved(hub, 0, 79), scene.Middle, scene.Green)
}

// coin is the angle across a coin of 24 mm at the Moon's distance, in degrees.
const coin = 24e-6 / 384400 / scene.Degree

// drawCloseup spreads the range of the longitude's slider across the area.
func (e *Scene) drawCloseup(s *scene.Sketch, area scene.Rect) {
	if !s.Has(Longitude) {
		return
	}
	centre := scene.Moved(scene.Within(area, 0.5, 0.5), 0, -6)
	from, to := e.Guess.Limits(s.Cue, Longitude)
	scale := min((area.Width()-40)/(to-from), (area.Height()-44)/coin)
	place := func(longitude float64) scene.XY { return scene.Moved(centre, scale*(longitude-(from+to)/2), 0) }

	radius := scale * coin / 2
	s.Disc(centre, radius, scene.Faded(scene.Fill(scene.Gold), 0.13))
	s.Ring(centre, radius, scene.Faded(scene.Stroke(scene.Gold, 2), 0.6))
	s.Ring(centre, 0.88*radius, scene.Faded(scene.Dashed(scene.Gold, 1), 0.45))
	rim := s.Mark("rim", scene.Moved(s.Mark("coin", centre), 0, radius))
	s.Label("a coin on the Moon, for scale", scene.Moved(rim, 0, 13), scene.Middle, scene.Gold)
	s.Line(scene.Stroke(scene.Faint, 1), place(from), place(to))
	if s.Shows(Pulsar) {
		s.Star(s.Mark("found", place(e.Pulsar)), 3.5, scene.Blue)
		s.Label("pulsar", scene.Moved(place(e.Pulsar), 0, 27), scene.Middle, scene.Blue)
	}
	aim := place(e.guess(s.Cue))
	var cross scene.Shape
	for quarter := range 4 {
		angle := float64(quarter) * scene.Turn / 4
		cross.Line(scene.Polar(aim, 4, angle), scene.Polar(aim, 12, angle))
	}
	s.Paint(cross, scene.Stroke(scene.Pink, 2))
	s.GripSetting(Longitude, e.Guess, place)
}
