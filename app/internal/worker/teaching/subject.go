package teaching

import (
	"context"

	"tactus/engine"
)

// subject is a pulsar to measure. It computes each thing once, when that is first asked for.
type subject struct {
	ctx       context.Context
	load      func() (*engine.Pulsar, error)
	evaluate  func() (*engine.Residuals, error) // if they can be had more cheaply than from the pulsar
	loaded    *engine.Pulsar
	residuals *engine.Residuals
	derived   [][]string
}

func (s *subject) pulsar() (_ *engine.Pulsar, err error) {
	if s.loaded == nil {
		s.loaded, err = s.load()
	}
	return s.loaded, err
}

func (s *subject) model() (*engine.Model, error) {
	p, err := s.pulsar()
	if err != nil {
		return nil, err
	}
	return p.Model(), nil
}

func (s *subject) evaluated() (*engine.Residuals, error) {
	p, err := s.pulsar()
	switch {
	case err != nil || s.residuals != nil:
	case s.evaluate != nil:
		s.residuals, err = s.evaluate()
	default:
		s.residuals, err = p.Residuals(s.ctx)
	}
	return s.residuals, err
}

func (s *subject) column(name string) ([]float64, error) {
	residuals, err := s.evaluated()
	if err != nil {
		return nil, err
	}
	return residuals.Column(name)
}

// now is the student's pulsar as it stands.
func (v *visit) now() *subject {
	if job := v.Job; v.student == nil {
		v.student = &subject{
			ctx:      v.ctx,
			load:     func() (*engine.Pulsar, error) { return v.server.Pulsar(v.ctx, job) },
			evaluate: func() (*engine.Residuals, error) { return v.server.Residuals(v.ctx, job) },
		}
	}
	return v.student
}

// start is the model that the step began with, on all the TOAs.
func (v *visit) start() *subject {
	d, err := v.data()
	if err != nil {
		return failed(err)
	}
	if d.start == nil || d.startPar != v.Pulsar.Opened {
		d.startPar = v.Pulsar.Opened
		d.start = &subject{ctx: v.ctx, load: func() (*engine.Pulsar, error) {
			model, err := engine.ReadModel(v.Pulsar.ParName, []byte(d.startPar))
			if err != nil {
				return nil, err
			}
			return d.truth.With(v.ctx, model, d.truth.TOAs(), engine.Options{})
		}}
	}
	return d.start
}

func failed(err error) *subject {
	return &subject{load: func() (*engine.Pulsar, error) { return nil, err }}
}

// truth is the model that was simulated or, for real data, the example's after a fit.
func (v *visit) truth() *subject {
	d, err := v.data()
	if err != nil {
		return failed(err)
	}
	if d.subject == nil {
		d.subject = &subject{ctx: v.ctx, load: func() (*engine.Pulsar, error) {
			if !d.real {
				return d.truth, nil
			}
			fit, err := d.fitted(v.ctx)
			if err != nil {
				return nil, err
			}
			return fit.Pulsar, nil
		}}
	}
	return d.subject
}
