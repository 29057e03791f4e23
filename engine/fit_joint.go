package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"tactus/engine/internal/model"
	"tactus/engine/internal/param"
)

// JointOptions are choices for a fit of several pulsars.
type JointOptions struct {
	FitOptions
	// Common names the parameters that take one value for all the pulsars whose models have
	// them. Each is freed, and starts from its value in the first of those.
	Common []string
	// ClockStep, if not 0, adds a signal that all the pulsars share, such as an error in the
	// time scale: the parameters IFUNCk, this many days apart. Its constant, slope and curve
	// are held at zero where each pulsar's offset, F0 and F1 would take them up.
	ClockStep float64
}

// FitTogether fits several pulsars at once, and returns a Fit for each. The uncertainties
// of all are scaled by the joint χ².
func FitTogether(ctx context.Context, pulsars []*Pulsar, options JointOptions) ([]*Fit, error) {
	if len(pulsars) == 0 {
		return nil, errors.New("there are no pulsars to fit")
	}
	models := make([]*Model, len(pulsars))
	for i, p := range pulsars {
		models[i] = p.Model()
		if p.dataset().Weighted != pulsars[0].dataset().Weighted {
			return nil, p.set().Pos().Errorf("pulsars that are fitted together must all be weighted (MODE 1), or none")
		}
	}
	common := map[*param.Decl][]int{} // the indices, by family
	for _, name := range options.Common {
		p, err := share(models, name)
		if err != nil {
			return nil, err
		}
		common[p.Decl] = append(common[p.Decl], p.Index)
	}
	if options.ClockStep != 0 {
		if err := addClockSignal(pulsars, models, options.ClockStep); err != nil {
			return nil, err
		}
	}
	starts := make([]*Pulsar, len(pulsars))
	for i, p := range pulsars {
		var err error
		starts[i], err = p.reload(ctx, models[i], p.TOAs())
		if err != nil {
			return nil, err
		}
	}
	shared := func(p *param.Param) bool {
		ofClockSignal := options.ClockStep != 0 && p.Decl == model.IFUNC
		return ofClockSignal || slices.Contains(common[p.Decl], p.Index)
	}
	fits, err := fitTogether(ctx, starts, links{shared: shared}, options.FitOptions)
	for i, f := range fits {
		f.given = pulsars[i]
	}
	return fits, err
}

// share frees a parameter in each model that has it, at the value of the first.
func share(models []*Model, name string) (first *param.Param, err error) {
	for i, m := range models {
		slot, missing := m.set().Named(name)
		if missing != nil {
			continue
		}
		p := m.set().Params[slot]
		if first == nil {
			first = &p
		}
		if p.Decl.Selects || p.Decl.Form == param.Pair {
			return nil, p.Pos.Errorf("%s cannot be common to several pulsars", p.Decl.Name)
		}
		m, err = m.Set(name, cmp.Or(first.Word, first.Decl.Written(first.Value)))
		if err != nil {
			return nil, err
		}
		models[i], err = m.SetFree(name, true)
		if err != nil {
			return nil, err
		}
	}
	if first == nil {
		return nil, fmt.Errorf("no model has %.40s, so it cannot be common to them", name)
	}
	return first, nil
}

// addClockSignal gives every model the same grid of samples, over all the TOAs.
func addClockSignal(pulsars []*Pulsar, models []*Model, step float64) (err error) {
	const maxSamples = 2000
	first, last := math.Inf(1), math.Inf(-1)
	for _, p := range pulsars {
		first = min(first, math.Floor(p.dataset().First.Float64()))
		last = max(last, p.dataset().Last.Float64())
	}
	if !(step > 0) || (last-first)/step > maxSamples {
		return fmt.Errorf("the step of the clock signal must be positive, and give %d samples at most", maxSamples)
	}
	lines := []string{param.Line("SIFUNC", "2", "1")}
	for k := 0; first+float64(k-1)*step < last; k++ {
		date := strconv.FormatFloat(first+float64(k)*step, 'f', -1, 64)
		lines = append(lines, param.Line("IFUNC"+strconv.Itoa(k+1), date, "0", "0"))
	}
	for i, m := range models {
		earlierSignal := slices.Concat(m.set().Slots(model.SIFUNC), m.set().Slots(model.IFUNC))
		m, err = newModel(m.set().Without(earlierSignal...))
		if err != nil {
			return err
		}
		models[i], err = m.AddLine(strings.Join(lines, "\n"))
		if err != nil {
			return err
		}
	}
	return nil
}
