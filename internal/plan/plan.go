// Package plan carries out the choices of a fit that its par and tim files do not hold. The
// command and a record's replay both go through it, so they cannot drift apart.
package plan

import (
	"context"
	"errors"

	"tactus/engine"
)

// Method is the kind of fit. Its JSON names are part of the record's format.
type Method struct {
	Bootstrap   int      `json:"bootstrap,omitempty"` // resamples
	Seed        uint64   `json:"seed,string"`         // as text, since JavaScript's numbers would round it
	DMEpochs    float64  `json:"dm_epochs,omitempty"` // days
	DMOrder     int      `json:"dm_order,omitempty"`
	Common      []string `json:"common,omitempty"`
	CommonClock float64  `json:"common_clock,omitempty"` // days
}

// Result is all that a fit found for one pulsar.
type Result struct {
	*engine.Fit
	Epochs  []engine.DMEpoch
	Scatter *engine.Bootstrap
}

func (m Method) joint(pulsars int) bool {
	return pulsars > 1 || len(m.Common) > 0 || m.CommonClock != 0
}

// Check reports whether the method can be used on so many pulsars.
func (m Method) Check(pulsars int) error {
	chosen := 0
	for _, asked := range []bool{m.joint(pulsars), m.DMEpochs != 0, m.Bootstrap != 0} {
		if asked {
			chosen++
		}
	}
	if chosen > 1 {
		return errors.New("--bootstrap, --dm-epochs and a fit of several pulsars cannot be combined")
	}
	return nil
}

// Run fits one pulsar or more, and returns a Result for each.
func (m Method) Run(
	ctx context.Context, pulsars []*engine.Pulsar, progress engine.Progress,
) (results []Result, err error) {
	if err := m.Check(len(pulsars)); err != nil {
		return nil, err
	}
	options := engine.FitOptions{Progress: progress}
	var r Result
	switch {
	case m.joint(len(pulsars)):
		joint := engine.JointOptions{FitOptions: options, Common: m.Common, ClockStep: m.CommonClock}
		fits, err := engine.FitTogether(ctx, pulsars, joint)
		for _, f := range fits {
			results = append(results, Result{Fit: f})
		}
		return results, err
	case m.DMEpochs != 0:
		epochs := engine.DMOptions{FitOptions: options, Window: m.DMEpochs, Order: m.DMOrder}
		r.Fit, r.Epochs, err = pulsars[0].FitDMs(ctx, epochs)
	default:
		r.Fit, err = pulsars[0].Fit(ctx, options)
	}
	if err == nil && r.Converged && m.Bootstrap != 0 {
		resampling := engine.BootstrapOptions{Resamples: m.Bootstrap, Seed: m.Seed, Progress: progress}
		r.Scatter, err = r.Bootstrap(ctx, resampling)
	}
	return []Result{r}, err
}

// BootstrapSigma returns a parameter's scatter, or 0 if it has none.
func (r Result) BootstrapSigma(name string) float64 {
	if r.Scatter != nil {
		for _, p := range r.Scatter.Parameters {
			if p.Name == name {
				return p.Sigma
			}
		}
	}
	return 0
}
