// Package scene is what the lessons' animated scenes have in common: how one is described, drawn and moved by hand.
//
// A scene is numbers from the engine, and a way to draw them. The toolbox's package staging fills it in, and a
// program of its own plays it on the main thread, so that a drag never waits for the worker.
// Each kind has a package below this one, and none of them imports the engine.
package scene

import "slices"

// Scene is a struct that can be written as JSON.
type Scene interface {
	// Draw paints one frame. It keeps nothing from one to the next.
	Draw(*Sketch)
	// Words says what the picture shows, for someone who cannot see it, and what is not to scale in it.
	Words(Cue) (description, exaggeration string)
}

// Measurer is a Scene that gives a lesson's texts and checks its {scene.NAME} quantities.
type Measurer interface {
	Measure(name string, cue Cue) (value float64, known bool)
}

// Kind is a scene as a lesson's file names it.
type Kind struct {
	Name  string
	Parts []string // that a lesson may show
	Grips []string // the parameters of the sliders that can be dragged in it
	New   func() Scene
}

// AnyScaled, among a kind's Grips, stands for every parameter whose slider has a scale.
const AnyScaled = "*"

// Cue is what a lesson's step asks of its scene.
type Cue struct {
	Parts   []string `json:",omitempty"`
	Sliders []Slider `json:",omitempty"`
	Waiting bool     `json:",omitempty"` // for the student's prediction; nothing can be dragged yet
}

// Slider is one of a step's, in its own units.
type Slider struct {
	Parameter      string
	Grip           string `json:",omitempty"` // the name of the thing that is dragged; empty for a plain slider
	From, To, Step float64
	Value          float64
	Scale          float64 `json:",omitempty"` // if not 0, the parameter is Scale × Value from where it started
}

// Shows reports whether the step has asked for a part.
func (c Cue) Shows(part string) bool { return slices.Contains(c.Parts, part) }

// Slider returns the step's slider for a parameter, if it has one.
func (c Cue) Slider(parameter string) (Slider, bool) {
	if i := c.index(parameter); i >= 0 {
		return c.Sliders[i], true
	}
	return Slider{}, false
}

// Value returns where a slider is, or a default if the step has none for the parameter.
func (c Cue) Value(parameter string, otherwise float64) float64 {
	if slider, has := c.Slider(parameter); has {
		return slider.Value
	}
	return otherwise
}

// With returns the cue with one slider moved.
func (c Cue) With(parameter string, value float64) Cue {
	if i := c.index(parameter); i >= 0 {
		c.Sliders = slices.Clone(c.Sliders)
		c.Sliders[i].Value = value
	}
	return c
}

func (c Cue) index(parameter string) int {
	return slices.IndexFunc(c.Sliders, func(s Slider) bool { return s.Parameter == parameter })
}
