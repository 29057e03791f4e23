// Package plan carries out the choices of a fit that its par and tim files do not hold. The
// command and a record's replay both go through it, so they cannot drift apart.
package plan

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"tactus/engine"
)

// Edits are changes to a model. Their JSON names are part of the record's format.
type Edits struct {
	Tempo1  bool     `json:"tempo1,omitempty"`
	Set     []string `json:"set,omitempty"`  // NAME=VALUE
	Hold    []string `json:"hold,omitempty"` // or just "all"
	Fit     []string `json:"fit,omitempty"`
	Without []string `json:"without,omitempty"` // for engine.Options.Off

	// EphverStands makes Tempo1 yield to the par file's EPHVER, as the flag does. A record
	// without it comes from a release in which the flag replaced that line.
	EphverStands bool `json:"ephver_stands,omitempty"`
}

// Apply returns the model with the edits made, in the order of the fields.
func (e Edits) Apply(m *engine.Model) (_ *engine.Model, err error) {
	switch {
	case e.Tempo1 && e.EphverStands:
		m, _, err = AsTempo1(m)
	case e.Tempo1:
		m, err = m.Set("EPHVER", "2")
	}
	if err != nil {
		return nil, err
	}
	for _, assignment := range e.Set {
		name, value, ok := strings.Cut(assignment, "=")
		if !ok {
			return nil, fmt.Errorf("%q is not NAME=VALUE", assignment)
		}
		if m, err = m.Set(name, value); err != nil {
			return nil, err
		}
	}
	for _, name := range e.held(m) {
		if m, err = m.SetFree(name, false); err != nil {
			return nil, err
		}
	}
	for _, name := range e.Fit {
		if _, given := m.Parameter(name); !given {
			if m, err = m.Set(name, "0"); err != nil {
				return nil, err
			}
		}
		if m, err = m.SetFree(name, true); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func (e Edits) held(m *engine.Model) (names []string) {
	if len(e.Hold) != 1 || !strings.EqualFold(e.Hold[0], "all") {
		return e.Hold
	}
	for _, p := range m.Parameters() {
		if p.Free && p.Fittable {
			names = append(names, p.Name)
		}
	}
	return names
}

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
	if joint := m.joint(pulsars); joint && m.DMEpochs != 0 || (joint || m.DMEpochs != 0) && m.Bootstrap != 0 {
		return errors.New("--bootstrap, --dm-epochs and a fit of several pulsars cannot be combined")
	}
	return nil
}

// Run fits one pulsar or more, and returns a Result for each.
func (m Method) Run(ctx context.Context, pulsars []*engine.Pulsar, progress engine.Progress) (results []Result, err error) {
	if err := m.Check(len(pulsars)); err != nil {
		return nil, err
	}
	options := engine.FitOptions{Progress: progress}
	var r Result
	switch {
	case m.joint(len(pulsars)):
		fits, err := engine.FitTogether(ctx, pulsars, engine.JointOptions{FitOptions: options, Common: m.Common, ClockStep: m.CommonClock})
		for _, f := range fits {
			results = append(results, Result{Fit: f})
		}
		return results, err
	case m.DMEpochs != 0:
		r.Fit, r.Epochs, err = pulsars[0].FitDMs(ctx, engine.DMOptions{FitOptions: options, Window: m.DMEpochs, Order: m.DMOrder})
	default:
		r.Fit, err = pulsars[0].Fit(ctx, options)
	}
	if err == nil && r.Converged && m.Bootstrap != 0 {
		r.Scatter, err = r.Bootstrap(ctx, engine.BootstrapOptions{Resamples: m.Bootstrap, Seed: m.Seed, Progress: progress})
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
