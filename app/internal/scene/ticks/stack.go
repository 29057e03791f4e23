package ticks

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"tactus/app/internal/scene"
	"tactus/internal/base/format"
	"tactus/internal/figure"
)

// stack is where the pulses are drawn: early to the left, and the oldest at the top.
type stack struct {
	*Scene
	scene.Graph
	rows []int // their TOAs
}

// Draw implements scene.Scene.
func (t *Scene) Draw(s *scene.Sketch) {
	area, plot, rows := s.Area, scene.Rect{}, 17
	if s.Shows(graphPart) {
		area, plot = scene.Split(s.Area, 0.54)
		rows = 9
	}
	reach := t.reach(s.Cue)
	st := stack{Scene: t, rows: t.visits(rows), Graph: scene.Graph{
		Area: scene.Inset(area, 44, 42, 18, 20),
		X:    figure.Range{Min: -reach, Max: reach},
		Y:    figure.Range{Min: float64(t.Years[t.newest()]), Max: float64(t.Years[0])},
	}}
	st.drawLabels(s)
	if s.Waiting {
		st.drawTicks(s)
		s.Heading("Where will the pulses fall?", scene.Within(st.Area, 0.5, 0.5), scene.Middle, scene.Blue)
		return
	}
	st.drawPulses(s)
	st.drawTicks(s)
	st.drawGaps(s)
	if s.Shows(graphPart) {
		st.drawPlot(s, plot)
	}
	st.offerGrips(s)
}

func (st stack) place(toa int, time float64) scene.XY { return st.At(time, float64(st.Years[toa])) }

func (st stack) rowHeight() float64 { return st.Area.Height() / float64(len(st.rows)-1) }

// yearTicks returns one for each new year, or for every few if there are many.
func (t *Scene) yearTicks() (ticks []scene.Tick) {
	first, last := int(math.Ceil(float64(t.Years[0]))), int(t.Years[t.newest()])
	for year := first; year <= last; year += 1 + (last-first)/6 {
		ticks = append(ticks, scene.Tick{Value: float64(year), Label: strconv.Itoa(year)})
	}
	return ticks
}

func (st stack) drawLabels(s *scene.Sketch) {
	for _, year := range st.yearTicks() {
		s.Label(year.Label, scene.Moved(st.At(st.X.Min, year.Value), -6, 0), scene.End, scene.Muted)
	}
	top := st.Area.Top - 30
	edge := format.TypesetDuration(st.X.Max, 2)
	if s.Shows(graphPart) {
		edge = ""
	}
	s.Label("← "+edge+" earlier", scene.At(st.Area.Left-36, top), scene.Start, scene.Muted)
	s.Label(edge+" later →", scene.At(st.Area.Right+10, top), scene.End, scene.Muted)
	middle := scene.Within(st.Area, 0.5, 0).X
	s.Label("pulses", scene.At(middle-5, top), scene.End, scene.Blue)
	s.Label("ticks", scene.At(middle+5, top), scene.Start, scene.Pink)
}

func (st stack) drawPulses(s *scene.Sketch) {
	const width = 3.2 // the standard deviation of a pulse, as drawn
	height := min(1.5*st.rowHeight(), 20)
	var baselines, ridges scene.Shape
	for _, toa := range st.rows {
		peak := s.Mark(fmt.Sprint("pulse ", toa), st.place(toa, st.pulse(toa, s.Cue)))
		baselines.Line(st.place(toa, st.X.Min), st.place(toa, st.X.Max))
		ridges.Line(scene.Curve(-3.5, 3.5, 14, func(x float64) scene.XY {
			return scene.Moved(peak, x*width, -height*scene.Bell(x))
		})...)
	}
	if !s.Shows(graphPart) { // the pulses of the visits in between
		between := make([]scene.XY, len(st.Years))
		for toa := range between {
			between[toa] = st.place(toa, st.pulse(toa, s.Cue))
		}
		s.Line(scene.Faded(scene.Stroke(scene.Blue, 1), 0.45), between...)
	}
	s.Paint(baselines, scene.Faded(scene.Stroke(scene.Blue, 1), 0.22))
	s.Paint(ridges, scene.Faded(scene.Fill(scene.Blue), 0.35))
	s.Paint(ridges, scene.Stroke(scene.Blue, 1.4))
}

func (st stack) drawTicks(s *scene.Sketch) {
	var line []scene.XY
	for toa := range st.Years {
		line = append(line, st.place(toa, st.tick(toa, s.Cue)))
	}
	s.Trace(st.Graph, scene.Stroke(scene.Pink, 1.2), line)
	var ticks scene.Shape
	for _, toa := range st.rows {
		at := s.Mark(fmt.Sprint("tick ", toa), line[toa])
		ticks.Dot(at)
	}
	s.Paint(ticks, scene.Stroke(scene.Pink, 5))
}

// ends returns those of a TOA's gap.
func (st stack) ends(toa int, cue scene.Cue) (tick, pulse scene.XY) {
	return st.place(toa, st.tick(toa, cue)), st.place(toa, st.pulse(toa, cue))
}

func (st stack) drawGaps(s *scene.Sketch) {
	var gaps scene.Shape
	for _, toa := range st.rows {
		gaps.Line(st.ends(toa, s.Cue))
	}
	s.Paint(gaps, scene.Stroke(scene.Orange, 2.2))
}

// offerGrips puts each lever's grip on the tick that it moves the most, among those that are clear of other grips.
func (st stack) offerGrips(s *scene.Sketch) {
	const clearance = 46
	s.Grip(lateDial, func(late float64) scene.XY {
		return st.place(st.newest(), st.pulse(st.newest(), s.With(lateDial, late)))
	})
	rows := st.rows[len(st.rows)/8:] // the name of a grip on the first rows would cover the labels
	free := slices.Clone(rows)
	for _, lever := range st.Levers {
		if len(free) == 0 {
			free = slices.Clone(rows)
		}
		best := free[0]
		for _, toa := range free {
			// A later row wins a near tie, so that the choice does not hang on rounding.
			if math.Abs(float64(lever.Slopes[toa])) > 0.98*math.Abs(float64(lever.Slopes[best])) {
				best = toa
			}
		}
		s.Grip(lever.Parameter, func(value float64) scene.XY {
			return st.place(best, st.tick(best, s.With(lever.Parameter, value)))
		})
		free = slices.DeleteFunc(free, func(toa int) bool {
			return math.Abs(st.place(toa, 0).Y-st.place(best, 0).Y) < clearance
		})
	}
}
