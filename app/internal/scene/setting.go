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
	slider, _ := cue.Slider(parameter)
	return s.with(slider, slider.Value)
}

// Limits returns the values that the parameter has at the two ends of its slider.
func (s Setting) Limits(cue Cue, parameter string) (from, to float64) {
	slider, _ := cue.Slider(parameter)
	return s.with(slider, slider.From), s.with(slider, slider.To)
}

// with returns the parameter's value for a place of its slider, which is the zero one if the step has none.
func (s Setting) with(slider Slider, at float64) float64 {
	if slider.Parameter == "" {
		return s.Value
	}
	return s.Value + slider.Unit()*(at-s.Slider)
}

// GripSetting is Grip for a thing whose place follows from the value of the parameter itself.
func (s *Sketch) GripSetting(parameter string, setting Setting, place func(value float64) XY) {
	slider, _ := s.Slider(parameter)
	s.Grip(parameter, func(at float64) XY { return place(setting.with(slider, at)) })
}
