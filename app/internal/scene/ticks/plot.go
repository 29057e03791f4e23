package ticks

import (
	"fmt"

	"tactus/app/internal/scene"
	"tactus/internal/figure"
)

// drawPlot turns each gap upright in turn, and drops it into a plot against the date. The newest is always there.
func (st stack) drawPlot(s *scene.Sketch, area scene.Rect) {
	const flight, rest = 1.1, 4 // s for each gap, and before they fly again
	first, last := float64(st.Years[0]), float64(st.Years[st.newest()])
	margin := 0.04 * (last - first)
	plot := scene.Graph{
		Area: scene.Inset(area, 58, 20, 18, 28),
		X:    figure.Range{Min: first - margin, Max: last + margin},
		Y:    st.X,
	}
	half := st.X.Max / 2
	sides := []scene.Tick{{Value: half, Label: "late"}, {Label: "on time"}, {Value: -half, Label: "early"}}
	s.Axes(plot, st.yearTicks(), sides)
	s.Line(scene.Stroke(scene.Pink, 1.2), plot.At(plot.X.Min, 0), plot.At(plot.X.Max, 0))

	round := flight*float64(len(st.rows)-1) + rest
	flown := round * scene.Fraction(s.Time()/round) / flight
	var stems, points scene.Shape
	for row, toa := range st.rows {
		year := float64(st.Years[toa])
		zero, point := plot.At(year, 0), s.Mark(fmt.Sprint("point ", toa), plot.At(year, st.gap(toa, s.Cue)))
		progress := flown - float64(row)
		if progress >= 1 || s.Time() > round || toa == st.newest() {
			stems.Line(zero, point)
			points.Dot(point)
		}
		if progress > 0 && progress < 1 && toa != st.newest() {
			tick, pulse := st.ends(toa, s.Cue)
			drawFlight(s, [2]scene.XY{tick, pulse}, [2]scene.XY{zero, point}, scene.Ease(progress, 0.1, 0.95))
		}
	}
	s.Paint(stems, scene.Faded(scene.Stroke(scene.Orange, 2.2), 0.7))
	s.Paint(points, scene.Stroke(scene.Blue, 8))
}

// drawFlight shows a gap part of the way from one place to another. It turns a quarter, so that later becomes up.
func drawFlight(s *scene.Sketch, from, to [2]scene.XY, progress float64) {
	start := scene.Along(from[0], to[0], progress)
	lengthFrom, lengthTo := from[1].X-from[0].X, to[0].Y-to[1].Y
	end := scene.Polar(start, lengthFrom+(lengthTo-lengthFrom)*progress, progress*scene.Turn/4)
	s.Line(scene.Stroke(scene.Orange, 3.5), start, end)
	s.Star(end, 4, scene.Blue)
}
