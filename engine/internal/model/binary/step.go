package binary

import (
	"math"

	"tactus/engine/dd"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// Straighten corrects a fit's step from before to after, where ECC, OM and T0 are all free.
//
// At small eccentricity the residuals are linear in e sin ω, e cos ω and the epoch of
// the node, not in e, ω and T0. Taking the step in those lets it pass through e = 0.
// The correction is of second order in the step.
func Straighten(set *param.Set, free func(slot int) bool, before, after []dd.Float) {
	for _, ecc := range set.Slots(ECC) {
		omega, t0, ok := Coupled(set, free, ecc)
		if !ok {
			continue
		}
		planned := after[omega].Sub(before[omega]).Float64() * units.Degree
		along, across := after[ecc].Float64(), before[ecc].Float64()*planned
		taken := math.Atan2(across, along)
		after[ecc] = dd.New(math.Hypot(along, across))
		after[omega] = before[omega].AddFloat(taken / units.Degree)
		after[t0] = after[t0].AddFloat((taken - planned) / units.Turn * periodOf(set, set.Params[ecc].Index, before))
	}
}

// Coupled returns the slots of the OM and T0 with which a step in the given ECC is straightened.
func Coupled(set *param.Set, free func(slot int) bool, ecc int) (omega, t0 int, ok bool) {
	p := &set.Params[ecc]
	omega, t0 = set.Slot(OM, p.Index), set.Slot(T0, p.Index)
	given := p.Decl == ECC && omega >= 0 && t0 >= 0
	return omega, t0, given && free(ecc) && free(omega) && free(t0)
}

// periodOf returns a companion's orbital period in days.
func periodOf(set *param.Set, companion int, values []dd.Float) float64 {
	if first := set.Slot(FB, 0); first >= 0 && companion == 1 {
		return 1 / (values[first].Float64() * units.Day)
	}
	return values[set.Slot(PB, companion)].Float64()
}
