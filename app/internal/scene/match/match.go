// Package match is the scene in which a template is slid over a pulse's profile, to measure a TOA and its uncertainty.
package match

import (
	"fmt"
	"math"

	"tactus/app/internal/scene"
	"tactus/internal/base/format"
	"tactus/internal/figure"
)

// The sliders, all in ms: where the template is; that again, for a slider that also moves the last TOA; and half the
// length of a bar about the repeated measurements.
const (
	Template = "template"
	Arrival  = "arrival"
	Bar      = "bar"
)

// Kind describes the scene.
var Kind = scene.Kind{
	Name:  "match",
	Parts: []string{"leftover", "repeats", "prediction", "best"},
	Grips: []string{Template, Arrival, Bar},
	New:   func() scene.Scene { return &Scene{} },
}

// Scene is the profile of a pulsar's last TOA. Times are in ms from when the model expects the pulse,
// and strengths are in units of its height.
type Scene struct {
	Shape    scene.Table // the template over one turn, with its peak at 0
	Observed Observation
	Sigma    float64 // of its time

	// Repeats are of the same pulse, with other noise. Only the first few have their profiles.
	Repeats []Observation `json:",omitempty"`
}

// Observation is a profile, and the time at which the engine matches the template to it.
type Observation struct {
	Profile []float32 `json:",omitempty"` // in even bins over the Shape's turn
	Time    float64
}

// Filmed is the number of Repeats that have their profiles.
const Filmed = 6

// placed returns where the student has put the template.
func (m *Scene) placed(cue scene.Cue) float64 {
	return cue.Value(Template, cue.Value(Arrival, m.Observed.Time))
}

func (m *Scene) binTime(bin int) float64 {
	return m.Shape.From + (float64(bin)+0.5)/float64(len(m.Observed.Profile))*(m.Shape.To-m.Shape.From)
}

// held counts the repeats that lie within a distance of the true time.
func (m *Scene) held(reach float64) (count int) {
	for _, repeat := range m.Repeats {
		if math.Abs(repeat.Time-m.Observed.Time) <= reach {
			count++
		}
	}
	return count
}

// leftover returns the rms of the profile less the template at some time.
func (m *Scene) leftover(time float64) float64 {
	var sum float64
	for i, strength := range m.Observed.Profile {
		left := float64(strength) - m.Shape.Around(m.binTime(i)-time)
		sum += left * left
	}
	return math.Sqrt(sum / float64(len(m.Observed.Profile)))
}

// Measure implements scene.Measurer.
func (m *Scene) Measure(cue scene.Cue) scene.Quantities {
	return scene.Quantities{
		"time":     m.Observed.Time,
		"sigma":    m.Sigma,
		"miss":     m.placed(cue) - m.Observed.Time,
		"leftover": m.leftover(m.placed(cue)),
		"held":     float64(m.held(cue.Value(Bar, 0))),
		"repeats":  float64(len(m.Repeats)),
	}
}

// Words implements scene.Scene.
func (m *Scene) Words(cue scene.Cue) (description, exaggeration string) {
	if cue.Shows("repeats") {
		bar := cue.Value(Bar, 0)
		return fmt.Sprintf("%d measurements of one pulse’s time make a heap of dots. A bar of ±%.2f ms holds %d of them.",
			len(m.Repeats), bar, m.held(bar)), "Simulated. The lower scale is magnified."
	}
	at := m.placed(cue)
	return fmt.Sprintf("A noisy pulse has a tall peak and a lower one. A smooth copy of it lies at %.0f ms. "+
		"Taking that away leaves %.0f%% of the pulse’s height, on average.", at, 100*m.leftover(at)), "Simulated."
}

// Draw implements scene.Scene.
func (m *Scene) Draw(s *scene.Sketch) {
	page := scene.Inset(s.Area, 16, 6, 16, 22)
	switch {
	case s.Shows("repeats"):
		m.drawRepeats(s, page)
	case s.Shows("leftover"):
		upper, lower := scene.Above(page, 0.6)
		m.drawMatching(s, upper)
		m.drawLeftover(s, lower)
	default:
		drawTimes(s, m.drawMatching(s, page), "predicted")
	}
}

// graph returns one of the middle of a turn, with room above the pulse for the name of a grip.
func (m *Scene) graph(area scene.Rect) scene.Graph {
	const shown = 0.7
	return scene.Graph{
		Area: scene.Inset(area, 0, 24, 0, 0),
		X:    figure.Range{Min: shown * m.Shape.From, Max: shown * m.Shape.To},
		Y:    figure.Range{Min: -0.45, Max: 1.45},
	}
}

// drawProfile paints a profile, with a function of time taken away.
func (m *Scene) drawProfile(s *scene.Sketch, g scene.Graph, o Observation, less func(float64) float64, pen figure.Pen) {
	places := make([]scene.XY, len(o.Profile))
	for i, strength := range o.Profile {
		places[i] = g.At(m.binTime(i), float64(strength)-less(m.binTime(i)))
	}
	s.Trace(g, pen, places)
}

// drawPulse paints a profile, and the template at a time.
func (m *Scene) drawPulse(s *scene.Sketch, g scene.Graph, o Observation, at float64) {
	const steps = 160
	outline := scene.Curve(g.X.Min, g.X.Max, steps, func(t float64) scene.XY { return g.At(t, m.Shape.Around(t-at)) })
	s.Line(scene.Faded(scene.Fill(scene.Pink), 0.22), append(outline, g.At(g.X.Max, 0), g.At(g.X.Min, 0))...)
	m.drawProfile(s, g, o, func(float64) float64 { return 0 }, scene.Stroke(scene.Blue, 1.6))
	s.Line(scene.Stroke(scene.Pink, 2), outline...)
}

func (m *Scene) drawMatching(s *scene.Sketch, area scene.Rect) scene.Graph {
	g, at := m.graph(area), m.placed(s.Cue)
	m.drawPulse(s, g, m.Observed, at)
	handle := func(time float64) scene.XY { return g.At(time, 1.3) }
	s.Line(scene.Stroke(scene.Pink, 1), s.Mark("template", handle(at)), g.At(at, 1))
	s.Disc(handle(at), 4, scene.Fill(scene.Pink))
	s.Grip(Template, handle)
	s.Grip(Arrival, handle)

	pulse := s.Mark("pulse", g.At(m.Observed.Time, g.Y.Min))
	if s.Shows("prediction") {
		s.Line(scene.Dashed(scene.Muted, 1), g.At(0, g.Y.Min), g.At(0, 1))
		s.Arrow(g.At(0, -0.33), g.At(at, -0.33), scene.Stroke(scene.Orange, 2.4))
		s.Line(scene.Stroke(scene.Orange, 1), g.At(at, 0), g.At(at, g.Y.Min))
	} else {
		s.Label("The profile", scene.At(area.Left, area.Bottom-4), scene.Start, scene.Blue)
	}
	if s.Shows("best") {
		s.Line(scene.Dashed(scene.Ink, 1), pulse, g.At(m.Observed.Time, 1))
		s.Label("best match: "+inMilliseconds(m.Observed.Time), scene.Moved(pulse, 5, -4), scene.Start, scene.Ink)
	}
	return g
}

func (m *Scene) drawLeftover(s *scene.Sketch, area scene.Rect) {
	g, at := m.graph(scene.Inset(area, 0, 8, 0, 0)), m.placed(s.Cue)
	g.Y = figure.Range{Min: -1.4, Max: 1.4}
	s.Label("What is left when the pink shape is taken away", scene.At(area.Left, area.Top+24), scene.Start, scene.Orange)
	s.Line(scene.Stroke(scene.Faint, 1), g.At(g.X.Min, 0), g.At(g.X.Max, 0))
	template := func(time float64) float64 { return m.Shape.Around(time - at) }
	m.drawProfile(s, g, m.Observed, template, scene.Stroke(scene.Orange, 1.6))
	drawTimes(s, g, "0")
}

func inMilliseconds(ms float64) string {
	return format.Minus(fmt.Sprintf("%.3g ms", ms))
}

// drawTimes paints the axis of time, with a name for its zero.
func drawTimes(s *scene.Sketch, g scene.Graph, zero string) {
	step := math.Pow(10, math.Floor(math.Log10(g.X.Max)))
	reach := step * math.Floor(g.X.Max/step)
	var axis scene.Shape
	axis.Line(scene.Within(g.Area, 0, 1), scene.Within(g.Area, 1, 1))
	for _, time := range []float64{-reach, 0, reach} {
		at, label := g.At(time, g.Y.Min), inMilliseconds(time)
		if time == 0 {
			label = zero
		}
		axis.Line(at, scene.Moved(at, 0, 4))
		s.Label(label, scene.Moved(at, 0, 12), scene.Middle, scene.Muted)
	}
	s.Paint(axis, scene.Stroke(scene.Faint, 1))
}
