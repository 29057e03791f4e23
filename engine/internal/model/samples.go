package model

import (
	"cmp"
	"slices"

	"tactus/engine/internal/grid"
	"tactus/engine/internal/param"
)

// samples is a function of the site's time whose values at some dates are parameters. They are joined
// by straight lines, and it is level beyond its ends.
type samples struct {
	dates  grid.Dates
	values []param.Ref
}

// samplesOf returns the slots of some families of samples in order of date, and those dates.
func samplesOf(set *param.Set, decls ...*param.Decl) (slots []int, dates grid.Dates) {
	for _, d := range decls {
		slots = append(slots, set.Slots(d)...)
	}
	slices.SortStableFunc(slots, func(a, b int) int { return cmp.Or(set.Params[a].At.Cmp(set.Params[b].At), a-b) })
	for _, slot := range slots {
		dates = append(dates, set.Params[slot].At.Float64())
	}
	return slots, dates
}

// readSamples takes some families of samples as one function.
func readSamples(view *param.View, decls ...*param.Decl) samples {
	slots, dates := samplesOf(view.Set, decls...)
	f := samples{dates: dates}
	for _, slot := range slots {
		f.values = append(f.values, view.At(slot))
	}
	return f
}

// terms calls add with the samples on either side of a TOA, and their weights.
func (f samples) terms(s *Signal, add func(param.Ref, float64)) {
	if f.dates == nil {
		return
	}
	before, after, share := f.dates.Around(s.Time.Float64())
	add(f.values[before], 1-share)
	add(f.values[after], share)
}
