package lsq

import "context"

// A step that fails to lower χ² is shortened: first in the curved columns alone, by shrinking
// their trust region, and then in all. One that succeeds sets the next trust region by how much
// of its promise it kept.

const (
	trustShrink = 4    // after a failed step
	stepShrink  = 3    // the same, for all the columns
	leastShare  = 1e-4 // of the whole step; if a step this short fails, so would any

	// negligibleUse is a share of the step limits so small that the curved columns cannot be why a step fails.
	negligibleUse = 1e-3
	// patientAttempts is how often the curved columns alone are blamed.
	patientAttempts = 3

	// A step that gives less than this share of its promised gain halves the trust region,
	poorGain = 0.25
	// and one that gives more than this may double it.
	goodGain = 0.5
)

// advance moves to a lower χ² if it can.
func (s *search) advance(ctx context.Context, step []float64) (moved bool, err error) {
	trust := s.trust
	share := 1.0
	for attempt := 0; share > leastShare; attempt++ {
		promised := s.gain(step)
		next, err := s.try(ctx, step, promised)
		if err != nil {
			return false, err
		}
		used := s.limitUsed(step)
		if s.accepts(next, promised, attempt) {
			if share == 1 {
				gained := s.here.cost - next.cost + s.costRounding()
				s.trust = nextTrust(trust, used, gained/promised)
			}
			s.here = next
			return true, nil
		}

		trust = min(trust, used) / trustShrink
		if used < negligibleUse || attempt >= patientAttempts && s.linearPartDominates(promised) {
			share /= stepShrink
		}
		step, _ = s.propose(trust)
		for j := range step {
			step[j] *= share
		}
		if s.gain(step) < s.floor+settledGain*s.reducedChi2() {
			break
		}
	}
	s.trust = trust
	return false, nil
}

// accepts reports whether a point is better than the present one. It may be nil.
func (s *search) accepts(next *point, promised float64, attempt int) bool {
	if next == nil {
		return false
	}
	// A gain that is lost in the rounding of χ² has to be taken on trust, but not without end.
	unverifiable := promised < s.costRounding() && attempt == 0 && s.Iterations < maxIterations/2
	if unverifiable {
		return next.cost < s.here.cost+s.costRounding()
	}
	return next.cost < s.here.cost
}

// linearPartDominates reports whether most of a gain is to be had with the curved columns held.
func (s *search) linearPartDominates(promised float64) bool {
	step, _ := s.propose(0)
	return promised > 0 && s.gain(step) > promised/2
}

// nextTrust returns the trust region after a step that used some share of the step limits, and
// achieved some share of its promise.
func nextTrust(trust, used, achieved float64) float64 {
	switch {
	case used == 0:
		return trust
	case achieved < poorGain:
		return used / 2
	case achieved > goodGain:
		return min(max(trust, 2*used), 1)
	}
	return trust
}
