package engine

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tactus/engine/dd"
	"tactus/engine/internal/lsq"
	"tactus/engine/tim"
)

// fitted returns the places in system.Slots of the parameters that were fitted, in file order.
func (f *Fit) fitted() (places []int) {
	for j, slot := range f.system.Slots {
		if f.Parameters[slot].Fitted {
			places = append(places, j)
		}
	}
	slices.SortFunc(places, func(a, b int) int { return f.system.Slots[a] - f.system.Slots[b] })
	return places
}

// Covariance returns the names of the fitted parameters, and a matrix root whose product
// with its transpose is their covariance. Unlike the covariance itself, the root keeps its
// digits when two parameters are almost fully correlated.
func (f *Fit) Covariance() (names []string, root [][]float64) {
	for _, j := range f.fitted() {
		names, root = append(names, f.Parameters[f.system.Slots[j]].Name), append(root, slices.Clone(f.root[j]))
	}
	return names, root
}

// Component is what the change in one parameter took out of the residuals.
type Component struct {
	Name   string
	Values []float64 // seconds, for each row of the fit's residuals
}

// Components splits the pre-fit less the post-fit residuals among the fitted parameters,
// to first order in their changes. The rest is a constant.
func (f *Fit) Components(ctx context.Context) ([]Component, error) {
	places := f.fitted()
	components := make([]Component, len(places))
	for k, j := range places {
		components[k] = Component{f.Parameters[f.system.Slots[j]].Name, make([]float64, len(f.Post.Index))}
	}
	err := f.system.Partials(f.state.Values, func(toa int, partials []float64) {
		for k, j := range places {
			components[k].Values[toa] = -partials[j] * f.Parameters[f.system.Slots[j]].Change
		}
	})
	if err != nil {
		return nil, err
	}
	return components, ctx.Err()
}

// Spread returns the 1σ uncertainty of the fitted model's phase, in seconds, at any dates.
// Each is for a TOA like the nearest one in use: from the same site, with the same
// frequency and flags.
func (f *Fit) Spread(ctx context.Context, mjds []float64) ([]float64, error) {
	spread := make([]float64, len(mjds))
	if len(mjds) == 0 {
		return spread, nil
	}
	probes, used := f.Pulsar.probesAt(mjds)
	p, err := f.Pulsar.beside(ctx, probes, used)
	if err != nil {
		return nil, err
	}
	system, err := lsq.NewSystem(p.dataset(), f.system.Slots)
	if err != nil {
		return nil, err
	}
	rootOf := map[int][]float64{}
	for j, slot := range f.system.Slots {
		rootOf[slot] = f.root[j]
	}
	offset := f.root[len(f.system.Slots)]
	sum := make([]float64, len(offset))
	err = system.Partials(p.set().Values(), func(toa int, partials []float64) {
		copy(sum, offset)
		for j, partial := range partials {
			if partial != 0 {
				floats.AddScaled(sum, partial, rootOf[system.Slots[j]])
			}
		}
		spread[toa] = floats.Norm(sum, 2)
	})
	return spread, err
}

// probesAt returns a copy of the nearest TOA at each date.
func (p *Pulsar) probesAt(mjds []float64) (probes *tim.File, used []int) {
	toas := p.TOAs().TOAs
	byDate := slices.SortedFunc(slices.Values(p.used()), func(a, b int) int { return toas[a].MJD.Cmp(toas[b].MJD) })
	probes = &tim.File{}
	for i, mjd := range mjds {
		date := dd.NewMJD(mjd, 0)
		k, _ := slices.BinarySearchFunc(byDate, date, func(a int, date dd.MJD) int { return toas[a].MJD.Cmp(date) })
		if k == len(byDate) || k > 0 && date.DaysSince(toas[byDate[k-1]].MJD) < toas[byDate[k]].MJD.DaysSince(date) {
			k--
		}
		probe := toas[byDate[k]]
		probe.MJD = date
		probes.TOAs, used = append(probes.TOAs, probe), append(used, i)
	}
	return probes, used
}
