package turns

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"tactus/app/internal/scene"
	"tactus/internal/base/format"
	"tactus/internal/figure"
)

// Draw implements scene.Scene.
func (t *Scene) Draw(s *scene.Sketch) {
	g := scene.Graph{
		Area: scene.Inset(s.Area, 44, 44, 16, 22),
		X:    figure.Range{Min: t.First, Max: t.Last},
		Y:    heights(s.Cue),
	}
	t.drawRange(s, g)
	t.drawAxes(s, g)
	t.drawVisits(s, g)
	for _, slider := range s.Sliders {
		t.drawWrap(s, g, slider)
	}
	first, last, _ := t.fitted(s.Cue)
	counted := fmt.Sprintf("%s turns in %.0f days", thousands(last.Count-first.Count), last.MJD-first.MJD)
	s.Heading("Model: "+counted, scene.At(s.Area.Right/2, 13), scene.Middle, scene.Pink)
}

// heights is the range of turns that holds every place to which the wraps can take a point.
func heights(cue scene.Cue) figure.Range {
	const beyond, least = 0.6, 1.3
	var low, high float64
	for _, slider := range cue.Sliders {
		if _, wraps := WrapDate(slider.Parameter); wraps {
			low, high = low+slider.From, high+slider.To
		}
	}
	return figure.Range{Min: min(low-beyond, -least), Max: max(high+beyond, least)}
}

func (t *Scene) drawAxes(s *scene.Sketch, g scene.Graph) {
	var ticks []scene.Tick
	var rungs scene.Shape
	for turn := math.Ceil(g.Y.Min); turn < g.Y.Max; turn++ {
		label := format.Minus(fmt.Sprintf("%+.0f", turn))
		if turn == 0 {
			label = "0"
		}
		ticks = append(ticks, scene.Tick{Value: turn, Label: label})
		rungs.Line(g.At(t.First, turn), g.At(t.Last, turn))
	}
	s.Paint(rungs, scene.Faded(scene.Stroke(scene.Faint, 1), 0.35))
	s.Line(scene.Faded(scene.Stroke(scene.Pink, 1.2), 0.8), s.Mark("zero", g.At(t.First, 0)), g.At(t.Last, 0))
	s.Mark("one turn", g.At(t.First, 1))
	s.Axes(g, t.Dates, ticks)
	s.Upright("residual, in turns", scene.At(12, scene.Within(g.Area, 0, 0.5).Y))
	s.Label("● the model’s choice of pulse", scene.At(10, 31), scene.Start, scene.Blue)
	s.Label("• other pulses", scene.At(s.Area.Right-10, 31), scene.End, scene.Muted)
}

// drawRange shades the dates that are fitted, if the step lets them be chosen.
func (t *Scene) drawRange(s *scene.Sketch, g scene.Graph) {
	const aboveAxis = 20
	slider, has := s.Slider(Reach)
	if !has {
		return
	}
	shaded := g.Area
	shaded.Left, shaded.Right = g.At(max(t.Start, t.First), 0).X, g.At(slider.Value, 0).X
	s.Path(shaded.Outline(), scene.Faded(scene.Fill(scene.Blue), 0.13))
	s.Line(scene.Stroke(scene.Blue, 1), scene.Within(shaded, 1, 0), scene.Within(shaded, 1, 1))
	s.Label("fitted", scene.Moved(scene.Within(shaded, 0, 0), 3, 10), scene.Start, scene.Blue)
	s.Grip(Reach, func(mjd float64) scene.XY { return scene.Moved(g.At(mjd, g.Y.Min), 0, -aboveAxis) })
}

func (t *Scene) drawVisits(s *scene.Sketch, g scene.Graph) {
	var copies, fitted, others scene.Shape
	var chain []scene.XY
	for i := range t.Visits {
		v := t.visit(s.Cue, i)
		if v.MJD < t.First || v.MJD > t.Last {
			continue
		}
		offset := float64(v.Offset)
		for alike := offset + math.Ceil(g.Y.Min-offset); alike < g.Y.Max; alike++ {
			copies.Dot(g.At(v.MJD, alike))
		}
		at := s.Mark("visit "+strconv.Itoa(i), g.At(v.MJD, offset))
		switch {
		case offset < g.Y.Min || offset > g.Y.Max:
		case t.fits(s.Cue, v):
			fitted.Dot(at)
		default:
			others.Dot(at)
		}
		chain = append(chain, at)
	}
	s.Paint(copies, scene.Faded(scene.Stroke(scene.Muted, 4), 0.6))
	s.Trace(g, scene.Faded(scene.Stroke(scene.Blue, 1.2), 0.55), chain)
	s.Paint(others, scene.Stroke(scene.Blue, 7))
	s.Paint(others, scene.Stroke(scene.Sky, 4))
	s.Paint(fitted, scene.Stroke(scene.Blue, 7))
}

// drawWrap offers the first observation after a slider's date, which the later ones follow.
func (t *Scene) drawWrap(s *scene.Sketch, g scene.Graph, slider scene.Slider) {
	after, wraps := WrapDate(slider.Parameter)
	i := slices.IndexFunc(t.Visits, func(v Visit) bool { return v.MJD > after })
	if !wraps || i < 0 {
		return
	}
	s.Grip(slider.Parameter, func(value float64) scene.XY {
		v := t.visit(s.With(slider.Parameter, value), i)
		return g.At(v.MJD, scene.Clamp(float64(v.Offset), g.Y.Min, g.Y.Max))
	})
}
