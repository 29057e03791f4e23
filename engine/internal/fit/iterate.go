package fit

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
)

const (
	maxIterations = 200
	settled       = 1e-6  // of the reduced χ²: a step of a thousandth of a sigma
	stalled       = 1e-2  // the same, for a fit that can make no more progress
	roughly       = 1e-3  // the same, for a resample: 0.03 sigma, which widens their scatter by 0.05%
	rounding      = 1e-12 // more than any residual's rounding error, seconds
	plainSteps    = 3     // most fits settle in these; a longer one takes more care over each step
	sideways      = 0.125 // of a step in the curved columns: how far they may move in that return
	maxReturns    = 5     // and how many steps it may take to do so
	worthReturn   = 0.1   // of a step's promise: the gain for which a careful step returns to its valley
)

// Solution is where a fit ended.
type Solution struct {
	States     []State
	Chi2       float64
	Dof        int
	Iterations int
	Converged  bool
	Tangles    []Tangle
	Bounded    []int // columns that the data push against the end of their range
	Unsettled  []int // if it did not converge, the columns that still move, most first

	last *triangle
}

// search is Gauss–Newton iteration with step control.
type search struct {
	*Problem
	*Solution
	here     *point
	local    *triangle // the quadratic that the next step takes for χ²
	secant   secant
	held     []bool
	trust    float64 // the share of its reach that a curved column may step
	lastGain float64 // what the last step promised
	floor    float64 // the χ² of residuals that are all rounding error
}

// minimise iterates from the given states until no step lowers χ². progress may be nil.
func (p *Problem) minimise(ctx context.Context, start []State, progress func(iteration int)) (*Solution, error) {
	here, err := p.evaluate(ctx, start)
	if err != nil {
		return nil, err
	}
	if math.IsNaN(here.cost) || math.IsInf(here.cost, 0) {
		return nil, errors.New("the residuals or their derivatives are not finite at the starting values")
	}
	s := &search{Problem: p, Solution: &Solution{}, here: here, trust: 1}
	for _, system := range p.Systems {
		for i := range system.Data.TOAs {
			s.floor += rounding * rounding * system.weight(i) * system.weight(i)
		}
	}
	for done := false; !done; {
		if progress != nil {
			progress(s.Iterations)
		}
		if done, err = s.iterate(ctx); err != nil {
			return nil, err
		}
	}
	s.States, s.Chi2, s.last = s.here.states, s.here.cost, s.here.triangle
	return s.Solution, nil
}

func (s *search) iterate(ctx context.Context) (done bool, err error) {
	if s.Tangles, err = s.here.tangles(s.preferences()); err != nil {
		return true, err
	}
	s.held = heldBy(s.Tangles, s.here.n)
	s.Dof = len(s.Tangles) + len(s.steady) - len(s.Columns)
	for _, system := range s.Systems {
		s.Dof += system.freedom()
	}
	s.local = s.here.triangle
	if s.careful() {
		s.local = s.secant.corrected(s)
	}
	step, pinned := s.propose(s.trust)
	gain, variance := s.gain(step), s.here.cost/float64(max(s.Dof, 1))
	// If each step promises this much less than the one before, the next is not worth finding.
	if s.rough && len(pinned) == 0 && gain*gain < roughly*variance*s.lastGain {
		s.here.states, s.Converged = s.moved(s.here.states, step), true
		return true, nil
	}
	if s.lastGain = gain; gain > settled*variance+s.floor && s.Iterations < maxIterations {
		moved, err := s.advance(ctx, step)
		if moved || err != nil {
			s.Iterations++
			return false, err
		}
		step, pinned = s.propose(s.trust)
		gain = s.gain(step)
	}
	if s.Converged = gain <= stalled*variance+s.floor; !s.Converged {
		s.findUnsettled(step)
	}
	s.findBounded(pinned, step)
	return true, nil
}

// careful reports whether the search has been slow enough to allow for curvature.
func (s *search) careful() bool { return s.Iterations >= plainSteps && !s.plain() }

func (s *search) propose(trust float64) (step []float64, pinned []int) {
	low, high := s.limits(s.here.states, trust)
	return s.local.solveWithin(s.held, low, high)
}

// gain returns the fall in χ² that the linear problem promises for a step. It is summed
// by rows, since the difference of the two χ² would be lost in rounding.
func (s *search) gain(step []float64) (gain float64) {
	for i := range s.here.n {
		row := s.local.row(i)
		change := dot(row[i:s.here.n], step[i:])
		gain -= change * (2*row[s.here.n] + change)
	}
	return gain
}

// advance moves to a lower χ² if it can. It first shortens the step in the curved
// columns alone, then in all.
func (s *search) advance(ctx context.Context, step []float64) (moved bool, err error) {
	trust, share := s.trust, 1.0
	for attempt := 0; share > 1e-4; attempt++ {
		promised := s.gain(step)
		next, err := s.try(ctx, step, promised)
		if err != nil {
			return false, err
		}
		used := s.reachUsed(step)
		// A gain that is smaller than the rounding of χ² has to be taken on trust, once or twice.
		unverifiable := promised < s.noise() && attempt == 0 && s.Iterations < maxIterations/2
		if next != nil && (next.cost < s.here.cost || unverifiable && next.cost < s.here.cost+s.noise()) {
			if share == 1 {
				s.trust = nextTrust(trust, used, (s.here.cost-next.cost+s.noise())/promised)
			}
			s.here = next
			return true, nil
		}
		if trust = min(trust, used) / 4; used < 1e-3 || attempt >= 3 && promised > 0 && s.gainWithoutCurved() > promised/2 {
			share /= 3
		}
		step, _ = s.propose(trust)
		for j := range step {
			step[j] *= share
		}
		if s.gain(step) < s.floor+settled*s.here.cost/float64(max(s.Dof, 1)) {
			break
		}
	}
	s.trust = trust
	return false, nil
}

// noise is the rounding error of χ².
func (s *search) noise() float64 {
	return math.Sqrt(s.here.cost*s.floor/float64(s.Dof+len(s.Columns)+1)) + 1e-13*s.here.cost
}

func (s *search) gainWithoutCurved() float64 {
	step, _ := s.propose(0)
	return s.gain(step)
}

func nextTrust(trust, used, achieved float64) float64 {
	switch {
	case used == 0:
		return trust
	case achieved < 0.25:
		return used / 2
	case achieved > 0.5:
		return min(max(trust, 2*used), 1)
	}
	return trust
}

// try evaluates a step. If χ² rises, the step may only have left a curved valley, so it lets the
// other columns fall back into it. It returns nil where the model is not finite.
func (s *search) try(ctx context.Context, step []float64, promised float64) (*point, error) {
	next, err := s.evaluateIfPossible(ctx, s.moved(s.here.states, step))
	if next != nil && s.careful() {
		return s.descend(ctx, next, promised, sideways*s.reachUsed(step))
	}
	if next == nil || next.cost < s.here.cost+s.noise() {
		return next, err
	}
	if correction := s.towardsValley(next, 0); next.chi2(correction) < s.here.cost {
		return s.evaluateIfPossible(ctx, s.moved(next.states, correction))
	}
	return next, nil
}

// towardsValley returns the best step from a point that takes the curved columns no further than
// trust times their reach.
func (s *search) towardsValley(from *point, trust float64) []float64 {
	low, high := s.limits(from.states, trust)
	step, _ := from.solveWithin(s.held, low, high)
	return step
}

// descend takes a point down to the floor of its valley, so that a step along the valley is not
// judged by how far it has climbed the side.
func (s *search) descend(ctx context.Context, from *point, promised, trust float64) (*point, error) {
	for range maxReturns {
		correction := s.towardsValley(from, trust)
		floor := from.chi2(correction)
		if from.cost-floor < worthReturn*promised+s.noise() || !(floor < s.here.cost) {
			break
		}
		// The curved columns' derivatives hold only near the floor, so the others go first.
		if straight := s.towardsValley(from, 0); from.cost-from.chi2(straight) > promised {
			correction = straight
		}
		lower, err := s.evaluateIfPossible(ctx, s.moved(from.states, correction))
		if lower == nil || lower.cost >= from.cost {
			return from, err
		}
		from = lower
	}
	return from, nil
}

func (s *search) evaluateIfPossible(ctx context.Context, states []State) (*point, error) {
	next, err := s.evaluate(ctx, states)
	if err != nil || math.IsNaN(next.cost) || math.IsInf(next.cost, 0) {
		return nil, ctx.Err()
	}
	return next, nil
}

// reachUsed returns the largest share of its reach that a step takes in any curved column.
func (s *search) reachUsed(step []float64) (used float64) {
	for j := range s.Columns {
		if s.isCurved(j) && step[j] != 0 {
			used = max(used, math.Abs(step[j])*s.scale(j)/s.Param(j).Decl.Reach(s.value(s.here.states, j)))
		}
	}
	return used
}

// findBounded notes the pinned columns that are all but at the end of their range.
func (s *search) findBounded(pinned []int, step []float64) {
	low, high := s.limits(s.here.states, math.MaxFloat64)
	for _, j := range pinned {
		if size := math.Abs(step[j]); min(-low[j], high[j]) <= 1.001*size {
			s.Bounded = append(s.Bounded, j)
		}
	}
}

// findUnsettled notes the columns whose step would change the residuals most.
func (s *search) findUnsettled(step []float64) {
	size := s.here.norms()
	for j := range size {
		if size[j] *= math.Abs(step[j]); s.Param(j) != nil && size[j] > 0 {
			s.Unsettled = append(s.Unsettled, j)
		}
	}
	slices.SortStableFunc(s.Unsettled, func(a, b int) int { return cmp.Compare(size[b], size[a]) })
	if small := slices.IndexFunc(s.Unsettled, func(j int) bool { return size[j] < size[s.Unsettled[0]]/30 }); small > 0 {
		s.Unsettled = s.Unsettled[:small]
	}
}

// Root returns the rows of a matrix L whose L Lᵀ is the covariance of the columns, in the
// parameters' units and scaled by χ²/dof. Held columns have rows of zeros.
func (p *Problem) Root(s *Solution) ([][]float64, error) {
	rest, kept := s.last.restricted(heldBy(s.Tangles, s.last.n), nil)
	rows, err := rest.root()
	if err != nil {
		return nil, err
	}
	widen := 1.0
	if s.Dof > 0 {
		widen = math.Sqrt(s.Chi2 / float64(s.Dof))
	}
	root, zeros := make([][]float64, s.last.n), make([]float64, rest.n)
	for j := range root {
		root[j] = zeros
	}
	for i, j := range kept {
		for k := range rows[i] {
			rows[i][k] *= widen * p.scale(j)
		}
		root[j] = rows[i]
	}
	return root, nil
}
