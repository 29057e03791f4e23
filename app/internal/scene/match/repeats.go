package match

import (
	"fmt"
	"math"
	"slices"

	"tactus/app/internal/scene"
	"tactus/internal/figure"
)

// drawRepeats shows one observation after another. The time of each drops into a heap, on a magnified scale.
func (m *Scene) drawRepeats(s *scene.Sketch, page scene.Rect) {
	const secondsEach, sigmasShown, barRoom = 1.3, 3.6, 70
	upper, lower := scene.Above(page, 0.36)
	cycles := (s.Time() + 1.9) / secondsEach
	current := int(cycles) % Filmed
	repeat, truth := m.Repeats[current], m.Observed.Time

	g := m.graph(scene.Inset(upper, 0, -12, 0, 0))
	s.Label(fmt.Sprintf("The same pulse with new noise: try %d", current+1),
		scene.At(upper.Left, upper.Top+6), scene.Start, scene.Blue)
	m.drawPulse(s, g, repeat, repeat.Time)

	reach := sigmasShown * m.Sigma
	if slider, has := s.Offers(Bar); has {
		reach = max(reach, 1.08*slider.To)
	}
	heap := scene.Graph{Area: scene.Inset(lower, 0, 34, 0, 0), X: figure.Range{Min: -reach, Max: reach}}
	heap.Y.Max = 1
	lens := []scene.XY{
		g.At(truth-reach, g.Y.Min), g.At(truth+reach, g.Y.Min), heap.At(reach, 1), heap.At(-reach, 1),
	}
	s.Line(scene.Faded(scene.Fill(scene.Ink), 0.1), lens...)
	s.Label("magnified", scene.Moved(heap.At(0, 1), 0, -9), scene.Middle, scene.Muted)
	drawTimes(s, heap, "true time")
	if s.Waiting {
		s.Heading("?", heap.At(0, 0.5), scene.Middle, scene.Muted)
		return
	}

	dots := heap
	dots.Area.Bottom -= barRoom
	places, size := m.pile(dots)
	m.drawHeap(s, heap, places, size)
	falling := scene.Ease(scene.Fraction(cycles), 0.15, 0.6)
	s.Disc(scene.Along(g.At(repeat.Time, 1), places[current], falling), size/2+1, scene.Fill(scene.Ink))
}

// pile returns a place for each repeat, at its own time and as low as the earlier ones let it lie; and their size.
func (m *Scene) pile(g scene.Graph) (places []scene.XY, size float64) {
	size = min(g.Area.Width()/42, g.Area.Height()/8)
	for _, repeat := range m.Repeats {
		at := g.At(scene.Clamp(repeat.Time-m.Observed.Time, g.X.Min, g.X.Max), 0)
		touches := func(other scene.XY) bool { return scene.Distance(at, other) < size }
		for slices.ContainsFunc(places, touches) {
			at.Y -= size / 2
		}
		places = append(places, at)
	}
	return places, size
}

// drawHeap paints the dots, and the bar that holds some of them.
func (m *Scene) drawHeap(s *scene.Sketch, g scene.Graph, places []scene.XY, size float64) {
	bar := s.Value(Bar, m.Sigma)
	s.Line(scene.Faded(scene.Fill(scene.Pink), 0.13), g.At(-bar, 0), g.At(-bar, 1), g.At(bar, 1), g.At(bar, 0))
	var inside, outside scene.Shape
	for i, repeat := range m.Repeats {
		if math.Abs(repeat.Time-m.Observed.Time) <= bar {
			inside.Dot(places[i])
		} else {
			outside.Dot(places[i])
		}
	}
	s.Paint(inside, scene.Stroke(scene.Pink, size-1))
	s.Paint(outside, scene.Stroke(scene.Blue, size-1))
	s.Label(fmt.Sprintf("%d inside", m.held(bar)), scene.Moved(g.At(g.X.Min, 1), 0, 12), scene.Start, scene.Pink)
	s.Label(fmt.Sprintf("%d outside", len(m.Repeats)-m.held(bar)),
		scene.Moved(g.At(g.X.Max, 1), 0, 12), scene.End, scene.Blue)

	end := func(time float64) scene.XY { return scene.Moved(g.At(time, 0), 0, -29) }
	drawBar(s, end(-bar), end(bar), scene.Pink)
	s.Grip(Bar, end)
	if s.Shows("best") {
		left := scene.Moved(end(-m.Sigma), 0, 20)
		drawBar(s, left, s.Mark("sigma", scene.Moved(end(m.Sigma), 0, 20)), scene.Ink)
		s.Label("Tactus’s bar", scene.Moved(left, -6, 0), scene.End, scene.Ink)
	}
}

func drawBar(s *scene.Sketch, left, right scene.XY, colour scene.Colour) {
	const serif = 5
	var bar scene.Shape
	bar.Line(left, right)
	bar.Line(scene.Moved(left, 0, -serif), scene.Moved(left, 0, serif))
	bar.Line(scene.Moved(right, 0, -serif), scene.Moved(right, 0, serif))
	s.Paint(bar, scene.Stroke(colour, 2))
}
