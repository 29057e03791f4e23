package engine

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tactus/engine/dd"
	"tactus/engine/internal/lsq"
	"tactus/engine/tim"
)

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
		probe := nearestTOA(toas, byDate, date)
		probe.MJD = date
		probes.TOAs = append(probes.TOAs, probe)
		used = append(used, i)
	}
	return probes, used
}

// nearestTOA chooses among the TOAs that byDate lists, in order of date.
func nearestTOA(toas []tim.TOA, byDate []int, date dd.MJD) tim.TOA {
	k, _ := slices.BinarySearchFunc(byDate, date, func(i int, date dd.MJD) int { return toas[i].MJD.Cmp(date) })
	before := toas[byDate[max(k-1, 0)]]
	after := toas[byDate[min(k, len(byDate)-1)]]
	if date.DaysSince(before.MJD) < after.MJD.DaysSince(date) {
		return before
	}
	return after
}
