package scene

// Setting is a parameter's value in the model that a scene was made from, and where its slider then stood.
// With it a scene follows a finger before the engine has answered.
type Setting struct {
	Value  float64
	Slider float64 `json:",omitempty"`
}

// Setting notes a parameter's present value.
func (c Cue) Setting(parameter string, value float64) Setting {
	return Setting{Value: value, Slider: c.Value(parameter, 0)}
}

// Under returns the value that the parameter has with its slider where a cue has it.
func (s Setting) Under(cue Cue, parameter string) float64 {
	slider, has := cue.Slider(parameter)
	switch {
	case !has:
		return s.Value
	case slider.Scale == 0:
		return s.Value + slider.Value - s.Slider
	}
	return s.Value + slider.Scale*(slider.Value-s.Slider)
}

// Limits returns the values that the parameter has at the two ends of its slider.
func (s Setting) Limits(cue Cue, parameter string) (from, to float64) {
	slider, _ := cue.Slider(parameter)
	return s.Under(cue.With(parameter, slider.From), parameter), s.Under(cue.With(parameter, slider.To), parameter)
}
