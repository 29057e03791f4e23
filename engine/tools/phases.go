package tools

import (
	"context"
	"slices"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/internal/param"
	"tactus/engine/tim"
)

// A model's phase at chosen TOAs, apart from any fit.

// syntheticTOAs makes a TOA at each date, at which to evaluate a model.
func syntheticTOAs(dates []float64, site string, freq float64) *tim.File {
	toas := &tim.File{TOAs: make([]tim.TOA, len(dates))}
	for k, date := range dates {
		toas.TOAs[k] = tim.TOA{MJD: dd.NewMJD(date, 0), Freq: freq, Err: 1, Site: site}
	}
	return toas
}

// residualsAt evaluates a model at TOAs, without its noise and whatever START and FINISH
// say. Its phases count from PEPOCH.
func residualsAt(ctx context.Context, data *engine.Data, m *engine.Model, toas *tim.File) (*engine.Residuals, error) {
	var dropped []string
	for _, p := range m.Parameters() {
		isNoise := p.Group == param.GroupNoise && p.Name != "TNChromIdx" // which CM needs too
		if isNoise || slices.Contains([]string{"START", "FINISH", "REFPHS", "TZRMJD"}, p.Name) {
			dropped = append(dropped, p.Name)
		}
	}
	m, err := m.Remove(dropped...)
	if err != nil {
		return nil, err
	}
	p, err := engine.Load(ctx, data, m, toas, engine.Options{})
	if err != nil {
		return nil, err
	}
	return p.Residuals(ctx)
}

func phasesAt(ctx context.Context, data *engine.Data, m *engine.Model, toas *tim.File) ([]dd.Float, error) {
	r, err := residualsAt(ctx, data, m, toas)
	if err != nil {
		return nil, err
	}
	return r.Phases()
}

// phaseLead returns the seconds by which one model's phase is ahead of another's at each TOA.
func phaseLead(ctx context.Context, data *engine.Data, m, other *engine.Model, toas *tim.File) ([]float64, error) {
	ahead, err := phasesAt(ctx, data, m, toas)
	if err != nil {
		return nil, err
	}
	behind, err := phasesAt(ctx, data, other, toas)
	if err != nil {
		return nil, err
	}
	lead := make([]float64, len(ahead))
	for i := range lead {
		lead[i] = ahead[i].Sub(behind[i]).Float64() / m.F0()
	}
	return lead, nil
}
