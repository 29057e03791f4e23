package orbit

import (
	"fmt"
	"math"
	"slices"

	"tactus/app/internal/scene"
	"tactus/internal/figure"
)

// length is the slider of Stack: a trial period, in days.
const length = "length"

// StackKind is the residuals, cut into lengths of time that are laid on top of each other.
var StackKind = scene.Kind{Name: "stack", Grips: []string{length}, New: func() scene.Scene { return &Stack{} }}

// Stack has the residuals in seconds, by the orbits made since the middle of the data.
type Stack struct {
	Period    float64 // days
	Residuals Points
}

// Draw implements scene.Scene.
func (k *Stack) Draw(s *scene.Sketch) {
	const widest = 560
	area := s.Area
	if slider, has := s.Offers(length); has {
		s.Rail(scene.Centred(area, longestRail, area.Height()), slider, "days", scene.PlainKnob())
		area.Bottom -= scene.RailHeight
	}
	low, high := float64(slices.Min(k.Residuals.Y)), float64(slices.Max(k.Residuals.Y))
	margin := (high - low) / 20
	g := scene.Graph{
		Area: scene.Inset(scene.Centred(area, widest, area.Height()), 52, 10, 18, 18),
		X:    figure.Range{Max: 1},
		Y:    figure.Between(low-margin, high+margin),
	}
	ends := []scene.Tick{{Label: "start"}, {Value: 0.5, Label: "one length"}, {Value: 1, Label: "end"}}
	s.Axes(g, ends, timeTicks(g.Y))
	s.Mark("start", g.At(0, 0))
	s.Mark("end", g.At(1, 0))

	stretch := k.Period / s.Value(length, k.Period)
	stacked := Points{X: make([]float32, len(k.Residuals.X)), Y: k.Residuals.Y}
	for i, orbits := range k.Residuals.X {
		stacked.X[i] = float32(scene.Fraction(float64(orbits) * stretch))
	}
	stacked.draw(s, g, 3.4)
	s.Mark("latest", g.At(float64(stacked.X[slices.Index(stacked.Y, float32(high))]), high))
}

// orbits returns how many the data span.
func (k *Stack) orbits() float64 {
	return float64(slices.Max(k.Residuals.X) - slices.Min(k.Residuals.X))
}

// slip returns the turns by which the first orbit and the last are out of step.
func (k *Stack) slip(cue scene.Cue) float64 {
	return k.orbits() * math.Abs(k.Period/cue.Value(length, k.Period)-1)
}

// Measure implements scene.Measurer.
func (k *Stack) Measure(cue scene.Cue) scene.Quantities {
	return scene.Quantities{"slip": k.slip(cue), "orbits": math.Round(k.orbits())}
}

// Words implements scene.Scene.
func (k *Stack) Words(cue scene.Cue) (description, exaggeration string) {
	description = fmt.Sprintf("The residuals, cut into lengths of %.4f days and laid on top of each other. "+
		"Their pattern is smeared over %.0f%% of a length.", cue.Value(length, k.Period), 100*min(k.slip(cue), 1))
	return description, "Nothing is exaggerated: these are the points of the plot, moved sideways."
}
