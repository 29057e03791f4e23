package engine

import (
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mathext"

	"tactus/engine/internal/model"
)

// FTest says whether some parameters lower χ² by more than chance would.
type FTest struct {
	Without, With *Fit
	F             float64
	// Probability is that of so large an F if the parameters are not needed. Below 0.0027,
	// which is 3σ, they are usually kept.
	Probability float64
}

// FTest fits the model without some parameters and with them, whichever way the model has
// them now. One that the model lacks is added at zero. For the fit without, one that is
// free is held at zero if the model makes sense so, and any other stays at its value.
func (p *Pulsar) FTest(ctx context.Context, names []string, options FitOptions) (*FTest, error) {
	without, with := p.Model(), p.Model()
	for _, name := range names {
		var err error
		without, with, err = nest(without, with, name)
		if err != nil {
			return nil, err
		}
	}
	var fits [2]*Fit
	for i, m := range []*Model{without, with} {
		nested, err := p.reload(ctx, m, p.TOAs())
		if err != nil {
			return nil, err
		}
		fits[i], err = nested.Fit(ctx, options)
		if err != nil {
			return nil, err
		}
	}
	t := &FTest{Without: fits[0], With: fits[1]}
	extra := float64(t.Without.Dof - t.With.Dof)
	dof := float64(t.With.Dof)
	switch {
	case extra <= 0:
		return nil, errors.New("the data cannot separate these parameters from the others, so there is nothing to test")
	case dof <= 0 || t.With.Chi2 == 0:
		return nil, errors.New("the model fits every TOA exactly, so there is nothing to test")
	}
	t.F = max(t.Without.Chi2-t.With.Chi2, 0) / extra / (t.With.Chi2 / dof)
	t.Probability = mathext.RegIncBeta(dof/2, extra/2, dof/(dof+extra*t.F))
	return t, nil
}

// nest takes a parameter out of one model's fit, and puts it into the other's.
func nest(without, with *Model, name string) (_, _ *Model, err error) {
	slot, missing := without.set().Named(name)
	switch {
	case missing != nil:
		with, err = with.Set(name, "0")
	case without.isFree(slot):
		without, err = without.held(name, slot)
	}
	if err != nil {
		return nil, nil, err
	}
	with, err = with.SetFree(name, true)
	return without, with, err
}

// held returns m with a parameter held: at zero, if that is the same as leaving it out.
func (m *Model) held(name string, slot int) (*Model, error) {
	m, err := m.SetFree(name, false)
	if err != nil || !model.ZeroIsAbsent(m.set().Params[slot].Decl) {
		return m, err
	}
	m, err = m.Set(name, "0")
	if err != nil {
		return nil, fmt.Errorf("without %s: %w", name, err)
	}
	return m, nil
}
