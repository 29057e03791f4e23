// Package fold is the scene in which a radio recording is cut into strips, which are stacked and averaged.
package fold

import (
	"fmt"
	"math"
	"slices"

	"tactus/app/internal/scene"
	"tactus/internal/figure"
)

// The sliders: the length of a strip in ms, and the number of strips.
const (
	Period = "period"
	Turns  = "turns"
)

// Kind describes the scene.
var Kind = scene.Kind{
	Name:  "fold",
	Parts: []string{"noise", "curve"},
	Grips: []string{Period, Turns},
	New:   func() scene.Scene { return &Scene{} },
}

// Strips is the most that are drawn.
const Strips = 8

// Scene is a recording, and its average. Strengths are in units of the rms noise of one sample.
type Scene struct {
	Period  float64   // of the pulsar, ms
	Height  float64   // of its pulse
	Tape    []float32 // the start of the recording
	PerTurn int       // samples

	Turns   int       // that are averaged
	Average []float32 // of the strips
	Noise   float64   // its rms
	Usual   float64   // the rms to be expected in one of the pulsar's own observations
	// Curve is the S/N against the length of a strip or, with no slider for that, the noise against their number.
	Curve scene.Table
}

// drift returns the turns by which the pulse is further right in the last strip than in the first.
func (f *Scene) drift(cue scene.Cue) float64 {
	length := cue.Value(Period, f.Period)
	return float64(f.Turns-1) * (f.Period - length) / length
}

// Measure gives the drift, the noise over that of a usual observation, and the turns that are averaged.
func (f *Scene) Measure(cue scene.Cue) scene.Quantities {
	return scene.Quantities{"drift": f.drift(cue), "noise": f.Noise / f.Usual, "turns": float64(f.Turns)}
}

// Words implements scene.Scene.
func (f *Scene) Words(cue scene.Cue) (description, exaggeration string) {
	description = fmt.Sprintf("A noisy recording is cut into %d strips of %.2f ms, which are stacked and averaged. ",
		f.Turns, cue.Value(Period, f.Period))
	tallest := float64(slices.Max(f.Average))
	description += fmt.Sprintf("The highest point of the average is %.1f times the noise.", tallest/f.Noise)
	if cue.Shows("noise") {
		description += fmt.Sprintf(" The band of noise is %.2f times as wide as the dashed lines.", f.Noise/f.Usual)
	}
	return description, "Simulated. Real pulses vary from turn to turn."
}

// Draw implements scene.Scene.
func (f *Scene) Draw(s *scene.Sketch) {
	const margin, curveRoom = 14, 8
	page := scene.Inset(s.Area, margin, 4, margin, scene.RailHeight+curveRoom)
	recording, rest := scene.Above(page, 0.2)
	share := 0.58
	if s.Shows("noise") {
		share = 0.3
	}
	stack, average := scene.Above(rest, share)

	tape := f.drawTape(s, titled(s, recording, "What the telescope records"))
	rows := min(f.Turns, Strips, max(2, int(stack.Height()/16)))
	title := "Cut into strips, and stacked"
	if rows < f.Turns {
		title = fmt.Sprintf("Cut into strips: the first %d of %d", rows, f.Turns)
	}
	f.drawStack(s, titled(s, stack, title), rows, tape)
	f.drawAverage(s, titled(s, average, "The average of the strips"))
	if s.Shows("noise") {
		s.Label("band of noise", scene.At(average.Right, average.Top+10), scene.End, scene.Orange)
	}
	f.drawRail(s, scene.Inset(s.Area, 0, page.Bottom, 0, 0))
}

// titled writes a title at the top of an area, and returns the rest of it.
func titled(s *scene.Sketch, area scene.Rect, title string) scene.Rect {
	s.Label(title, scene.At(area.Left, area.Top+10), scene.Start, scene.Muted)
	return scene.Inset(area, 0, 19, 0, 0)
}

// samples returns the places of the recording between two times in ms, on a graph whose x starts at an origin.
func (f *Scene) samples(g scene.Graph, from, to, origin float64) (places []scene.XY) {
	step := f.Period / float64(f.PerTurn)
	for i := int(math.Ceil(from/step - 0.5)); i < len(f.Tape) && (float64(i)+0.5)*step < to; i++ {
		places = append(places, g.At((float64(i)+0.5)*step-origin, float64(f.Tape[i])))
	}
	return places
}

// strengths is the range that holds nearly every sample.
func (f *Scene) strengths() figure.Range { return figure.Range{Min: -2.8, Max: 2.6 + f.Height} }

func (f *Scene) drawTape(s *scene.Sketch, area scene.Rect) scene.Graph {
	const turnsShown = 4.4
	g := scene.Graph{Area: area, X: figure.Range{Max: turnsShown * f.Period}, Y: f.strengths()}
	s.Jagged(scene.Faded(scene.Stroke(scene.Blue, 0.8), 0.9), f.samples(g, 0, g.X.Max, 0))
	var cuts scene.Shape
	length := s.Value(Period, f.Period)
	for i := 0.0; i < Strips && i*length < g.X.Max; i++ {
		cuts.Line(g.At(i*length, g.Y.Min), g.At(i*length, g.Y.Max))
	}
	s.Paint(cuts, scene.Stroke(scene.Pink, 1.6))
	return g
}

func (f *Scene) drawStack(s *scene.Sketch, area scene.Rect, rows int, tape scene.Graph) {
	// A strip's height over the space between two. Bright pulses may rise into the strip above, since little is there.
	overlap := scene.Clamp(1.3+f.Height/6, 1, 2.4)
	length := s.Value(Period, f.Period)
	pitch := area.Height() / (float64(rows-1) + overlap)
	strip := func(row int) []scene.XY {
		box := area
		box.Top += float64(row) * pitch
		box.Bottom = box.Top + overlap*pitch
		start := float64(row) * length
		g := scene.Graph{Area: box, X: figure.Range{Max: length}, Y: f.strengths()}
		return f.samples(g, start, start+length, start)
	}
	var lines [][]scene.XY
	for row := range rows {
		places := strip(row)
		lines = append(lines, places)
		s.Mark(fmt.Sprint("peak ", row), highest(places))
	}
	s.Jagged(scene.Faded(scene.Stroke(scene.Blue, 1), 0.85), lines...)
	var edges scene.Shape
	edges.Line(scene.Within(area, 0, 0), scene.Within(area, 0, 1))
	edges.Line(scene.Within(area, 1, 0), scene.Within(area, 1, 1))
	s.Paint(edges, scene.Stroke(scene.Pink, 1.6))

	// One strip after another lights up on the tape, and flies to its place in the stack.
	const secondsEach = 2.6
	whole := int(scene.Clamp(tape.X.Max/length, 1, float64(rows)))
	cycles := s.Time() / secondsEach
	row, stage := int(cycles)%whole, scene.Fraction(cycles)
	start := float64(row) * length
	onTape, flying := f.samples(tape, start, start+length, 0), strip(row)
	for i := range flying {
		flying[i] = scene.Along(onTape[i], flying[i], scene.Ease(stage, 0.2, 0.6))
	}
	pen := scene.Faded(scene.Stroke(scene.Ink, 1.1), scene.Ease(stage, 0, 0.1)-scene.Ease(stage, 0.8, 1))
	s.Jagged(pen, onTape, flying)
}

func highest(places []scene.XY) (top scene.XY) {
	for i, at := range places {
		if i == 0 || at.Y < top.Y {
			top = at
		}
	}
	return top
}

func (f *Scene) drawAverage(s *scene.Sketch, area scene.Rect) {
	g := scene.Graph{Area: area, X: figure.Range{Max: float64(len(f.Average))}}
	g.Y = figure.Range{Min: -0.45 * f.Height, Max: 1.3 * f.Height}
	if s.Shows("noise") {
		g.Y = figure.Range{Min: -f.Height, Max: 1.6 * f.Height}
		f.drawNoise(s, g)
	}
	places := make([]scene.XY, len(f.Average))
	for i, strength := range f.Average {
		places[i] = g.At(float64(i)+0.5, float64(strength))
	}
	s.Trace(g, scene.Stroke(scene.Ink, 1.6), places)
	s.Mark("average", highest(places))
}

// drawNoise shades the band that holds 95% of the noise, and marks that of a usual observation.
func (f *Scene) drawNoise(s *scene.Sketch, g scene.Graph) {
	const sigmas = 2
	edge := min(sigmas*f.Noise, -g.Y.Min)
	corner := s.Mark("band", g.At(0, edge))
	s.Line(scene.Faded(scene.Fill(scene.Orange), 0.3), corner, g.At(g.X.Max, edge), g.At(g.X.Max, -edge), g.At(0, -edge))
	var goal scene.Shape
	goal.Line(s.Mark("goal", g.At(0, sigmas*f.Usual)), g.At(g.X.Max, sigmas*f.Usual))
	goal.Line(g.At(0, -sigmas*f.Usual), g.At(g.X.Max, -sigmas*f.Usual))
	s.Paint(goal, scene.Dashed(scene.Pink, 1.6))
}

func (f *Scene) drawRail(s *scene.Sketch, area scene.Rect) {
	slider, has := s.Offers(Period)
	unit, title, colour := "ms", "pulse’s height", scene.Blue
	if !has {
		slider, has = s.Offers(Turns)
		unit, title, colour = "", "noise", scene.Orange
	}
	if !has {
		return
	}
	g := s.Rail(area, slider, unit, scene.PlainKnob())
	if !s.Shows("curve") {
		return
	}
	g.Y.Max = float64(slices.Max(f.Curve.Values))
	curve := scene.Curve(slider.From, slider.To, len(f.Curve.Values)-1, func(value float64) scene.XY {
		return g.At(value, f.Curve.At(value))
	})
	s.Line(scene.Faded(scene.Fill(colour), 0.45), append(curve, g.At(slider.To, 0), g.At(slider.From, 0))...)
	corner, anchor := scene.Within(g.Area, 1, 0.3), scene.End
	if slider.Value > (slider.From+slider.To)/2 {
		corner, anchor = scene.Within(g.Area, 0, 0.3), scene.Start
	}
	s.Label(title, corner, anchor, colour)
}
