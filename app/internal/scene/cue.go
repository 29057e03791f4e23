package scene

import (
	"cmp"
	"slices"
)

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

// Unit returns the change in the parameter for one of the slider's own units.
func (s Slider) Unit() float64 { return cmp.Or(s.Scale, 1) }

// Shows reports whether the step has asked for a part.
func (c Cue) Shows(part string) bool { return slices.Contains(c.Parts, part) }

// Slider returns the step's slider for a parameter, if it has one.
func (c Cue) Slider(parameter string) (Slider, bool) {
	if i := c.index(parameter); i >= 0 {
		return c.Sliders[i], true
	}
	return Slider{}, false
}

// Has reports whether the step has a slider for a parameter.
func (c Cue) Has(parameter string) bool { return c.index(parameter) >= 0 }

// Offers returns the slider for a parameter if the step lets it be moved, and not if it is a dial left by an earlier.
func (c Cue) Offers(parameter string) (Slider, bool) {
	slider, has := c.Slider(parameter)
	return slider, has && slider.To > slider.From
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
