package lsq

import (
	"context"
	"slices"

	"tactus/engine/internal/model/binary"
)

// Solve iterates from the given states until no step lowers χ². If that ends at an orbit that is
// not physical, it starts again from the mirror image, and prefers a physical solution that fits
// as well to within one sigma. progress may be nil.
func (p *Problem) Solve(ctx context.Context, start []State, progress func(iteration int)) (*Solution, error) {
	first, err := p.minimise(ctx, start, progress)
	if err != nil || p.plain() {
		return first, err
	}
	start = p.mirrored(first.States)
	if start == nil {
		return first, nil
	}
	second, err := p.minimise(ctx, start, nil)
	if err != nil {
		return first, ctx.Err() // the mirror image makes no finite model
	}
	variance := first.Chi2 / float64(max(first.Dof, 1))
	if !second.Converged || second.Chi2 > first.Chi2+variance || p.mirrored(second.States) != nil {
		return first, nil
	}
	second.Iterations += first.Iterations
	return second, nil
}

// mirrored returns the states with their unphysical orbits mirrored, or nil if there is none.
func (p *Problem) mirrored(states []State) (images []State) {
	for i, s := range p.Systems {
		values := binary.Mirrored(s.Data.Set, p.ownedBy(i), states[i].Values)
		if values == nil {
			continue
		}
		if images == nil {
			images = slices.Clone(states)
		}
		images[i].Values, images[i].observed = values, nil
	}
	return images
}
