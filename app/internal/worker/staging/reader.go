package staging

import (
	"cmp"

	"tactus/app/internal/scene"
	"tactus/engine"
)

// reader gets several of a lesson's numbers, and keeps the first error. After one, what it returns means nothing.
type reader struct {
	in  Input
	err error
}

func (r *reader) need(quantity string) float64 {
	value, err := r.in.Quantity(quantity)
	r.err = cmp.Or(r.err, err)
	return value
}

// optional returns 0 for a parameter that the model lacks.
func (r *reader) optional(parameter string) float64 {
	value, err := r.in.Quantity(parameter)
	if err != nil {
		return 0
	}
	return value
}

// setting returns a parameter of the student's model, with the place of its slider.
func (r *reader) setting(parameter string) scene.Setting {
	return r.in.Cue.Setting(parameter, r.optional(parameter))
}

// column returns one of the engine's, from one of an Input's sets of residuals.
func (r *reader) column(of func() (*engine.Residuals, error), name string) (values []float64) {
	residuals, err := of()
	if err == nil {
		values, err = residuals.Column(name)
	}
	r.err = cmp.Or(r.err, err)
	return values
}
