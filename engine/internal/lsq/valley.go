package lsq

import "context"

// Where a curved column is correlated with others, χ² has a narrow, curved valley. A straight step
// along it climbs the side, and would be judged a failure though it has made progress. So before a
// step is judged, the other columns are allowed to fall back to the valley's floor.

const (
	// maxReturns is how many steps a careful search may take to reach the floor.
	maxReturns = 5
	// returnShare is how far the curved columns may move in those, as a share of their own step.
	returnShare = 0.125
	// worthwhileReturn is the least gain for which it takes one, as a share of the step's promise.
	worthwhileReturn = 0.1
)

// try returns the point that a step leads to, or nil if the model is not finite there.
func (s *search) try(ctx context.Context, step []float64, promised float64) (*point, error) {
	next, err := s.evaluateIfFinite(ctx, s.moved(s.here.states, step))
	if next == nil {
		return nil, err
	}
	if s.careful() {
		return s.descend(ctx, next, promised, returnShare*s.limitUsed(step))
	}
	if next.cost < s.here.cost+s.costRounding() {
		return next, nil
	}
	correction := s.towardsFloor(next, 0)
	if next.chi2(correction) < s.here.cost {
		return s.evaluateIfFinite(ctx, s.moved(next.states, correction))
	}
	return next, nil
}

// descend takes a point down to the floor of its valley.
func (s *search) descend(ctx context.Context, from *point, promised, trust float64) (*point, error) {
	for range maxReturns {
		correction := s.towardsFloor(from, trust)
		floor := from.chi2(correction)
		atFloor := from.cost-floor < worthwhileReturn*promised+s.costRounding()
		hopeful := floor < s.here.cost
		if atFloor || !hopeful {
			break
		}
		// The curved columns' derivatives hold only near the floor, so the others go first.
		straight := s.towardsFloor(from, 0)
		if from.cost-from.chi2(straight) > promised {
			correction = straight
		}
		lower, err := s.evaluateIfFinite(ctx, s.moved(from.states, correction))
		if lower == nil || lower.cost >= from.cost {
			return from, err
		}
		from = lower
	}
	return from, nil
}

// towardsFloor returns the best step from a point, within a trust region.
func (s *search) towardsFloor(from *point, trust float64) []float64 {
	low, high := s.limits(from.states, trust)
	step, _ := from.solveWithin(s.held, low, high)
	return step
}

// evaluateIfFinite returns nil for states that make no model. Its only error is a cancellation.
func (s *search) evaluateIfFinite(ctx context.Context, states []State) (*point, error) {
	next, err := s.evaluate(ctx, states)
	if err != nil || !next.finite() {
		return nil, ctx.Err()
	}
	return next, nil
}
