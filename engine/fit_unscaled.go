package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tactus/engine/internal/param"
)

// Unscaled returns the fit with uncertainties that follow from those of the TOAs alone, without
// the factor √(χ²/dof). An unweighted fit has no others, and is returned as it is.
func (f *Fit) Unscaled() (*Fit, error) {
	if !f.Pulsar.dataset().Weighted || f.Dof <= 0 || f.Chi2 <= 0 {
		return f, nil
	}
	factor := math.Sqrt(float64(f.Dof) / f.Chi2)
	unscaled := *f
	unscaled.Post = new(*f.Post) // which restate alters
	unscaled.Parameters = slices.Clone(f.Parameters)
	unscaled.root = nil
	for _, row := range f.root {
		unscaled.root = append(unscaled.root, floats.ScaleTo(make([]float64, len(row)), factor, row))
	}
	set := f.Pulsar.set()
	changes := map[int]param.Param{}
	for _, slot := range f.system.Slots {
		p := set.Params[slot]
		p.Sigma *= factor
		changes[slot] = p
		unscaled.Parameters[slot].Sigma *= factor
		unscaled.Parameters[slot].Shift /= factor
	}
	return &unscaled, unscaled.restate(set.Changed(changes))
}
