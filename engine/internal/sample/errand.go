package sample

import (
	"context"
	"slices"
)

// errand is a climb, or one round of a chain. It has all that a walker needs, so that another process can run it.
type errand struct {
	walker int // no two errands that run at once have the same
	seed   uint64

	scout int     // the number of a climb
	known mixture // the summits at which it may stop

	round  int
	from   chain   // the chain's last draw
	tuning *tuning // nil for a climb
	jumps  *proposal
}

// findings is what an errand brings back.
type findings struct {
	top   point // of a climb
	drawn chain
	tally Tally
}

func (r *runner) runErrand(ctx context.Context, e errand) (findings, error) {
	w := r.walkers[e.walker]
	if e.tuning == nil {
		return findings{top: w.scout(ctx, e.seed, e.scout, e.known)}, nil
	}
	w.reseed(e.seed, e.walker, e.round)
	w.walk(ctx, &e.from, e.tuning, e.jumps)
	drawn := chain{slices.Clone(w.drawn.u), slices.Clone(w.drawn.x), slices.Clone(w.drawn.lnL)}
	return findings{drawn: drawn, tally: w.tally}, nil
}

// nextRound returns an errand for each chain.
func (s *State) nextRound(jumps *proposal) []errand {
	errands := make([]errand, len(s.chains))
	for i, c := range s.chains {
		last := chain{u: c.u[len(c.u)-s.Dimensions:], lnL: c.lnL[len(c.lnL)-1:]}
		errands[i] = errand{walker: i, seed: s.Seed, round: s.round, from: last, tuning: &s.tuning, jumps: jumps}
	}
	return errands
}
