package sample

import (
	"context"
	"slices"

	"tactus/engine/internal/parallel"
)

// Options say how long to sample, and who is to be told.
type Options struct {
	Seed     uint64
	Chains   int
	ESS      float64 // the effective sample size to reach, in the bulk and the tails of every parameter
	MaxDraws int     // of all the chains, after which the run ends unconverged
	// Observe is called between rounds, from the goroutine of Run. It may be nil.
	Observe func(Progress)
}

// Stage is a part of a run.
type Stage int

// The stages, in order.
const (
	Climbing Stage = iota
	WarmingUp
	Sampling
)

// Progress is how far a run has come.
type Progress struct {
	Stage       Stage
	Done, Total int    // climbs, rounds, or effective samples
	State       *State // nil while climbing; it holds until Observe returns
}

// State is a run between two rounds.
type State struct {
	Seed       uint64
	Dimensions int
	Tally      Tally // since the warm-up

	guide  ellipsoid
	tuning tuning
	round  int // how many are done
	warmUp int // the draws of each chain that are not kept; 0 until that is known
	chains []chain
}

// chain is draws, one after another.
type chain struct {
	u, x []float64 // in the sampler's coordinates, and as the parameters' values
	lnL  []float64
}

func (c *chain) extend(more chain) {
	c.u = append(c.u, more.u...)
	c.x = append(c.x, more.x...)
	c.lnL = append(c.lnL, more.lnL...)
}

// length returns the number of draws in each chain, with the warm-up.
func (s *State) length() int { return len(s.chains[0].lnL) }

// Chains returns how many chains there are.
func (s *State) Chains() int { return len(s.chains) }

// Summits returns how many summits were found.
func (s *State) Summits() int { return len(s.tuning.Summits) }

// WarmedUp reports whether the run has draws to keep.
func (s *State) WarmedUp() bool { return s.warmUp > 0 && s.length() >= s.warmUp+leastDraws }

// Draws returns those that are kept. Until there are some, it returns the later half of the warm-up.
func (s *State) Draws() Draws {
	first := s.length() / 2
	if s.WarmedUp() {
		first = s.warmUp
	}
	draws := Draws{Dimensions: s.Dimensions}
	for _, c := range s.chains {
		draws.Chains = append(draws.Chains, Chain{s.Seed, c.x[first*s.Dimensions:], c.lnL[first:]})
	}
	return draws
}

type runner struct {
	Options
	walkers []*walker
	team    *parallel.Team[errand, findings]
}

// Run samples until the chains have converged, or have MaxDraws. It goes on from a State unless that is
// nil, and changes it. If the context ends, it returns its error together with the State after the last whole
// round, which is nil if the summits had not been found.
func Run(ctx context.Context, problem Problem, state *State, options Options) (*State, error) {
	r := &runner{Options: options}
	if r.Observe == nil {
		r.Observe = func(Progress) {}
	}
	if state != nil {
		if err := r.hire(ctx, problem, state.guide, len(state.chains)); err != nil {
			return nil, err
		}
		state.fillValues(r.walkers[0].posterior)
		return state, r.sample(ctx, state)
	}
	if err := r.hire(ctx, problem, problem.guide(), r.Chains); err != nil {
		return nil, err
	}
	state, err := r.start(ctx, problem.SweepsAll)
	if err != nil {
		return nil, err
	}
	return state, r.sample(ctx, state)
}

func (r *runner) hire(ctx context.Context, problem Problem, guide ellipsoid, chains int) (err error) {
	for range chains {
		r.walkers = append(r.walkers, newWalker(problem.newPosterior(guide)))
	}
	r.team, err = parallel.NewTeam(ctx, r.runErrand)
	return err
}

// fillValues finds the parameters' values at every draw, which a stored State lacks.
func (s *State) fillValues(p *posterior) {
	for k := range s.chains {
		c := &s.chains[k]
		c.x = make([]float64, 0, len(c.u))
		for u := range slices.Chunk(c.u, s.Dimensions) {
			p.locate(u)
			c.x = append(c.x, p.x...)
		}
	}
}

// start puts the chains at different summits, so that R̂ shows it if they never cross.
func (r *runner) start(ctx context.Context, swept bool) (*State, error) {
	climbs := scouts
	if swept {
		climbs = sweptScouts
	}
	summits, err := r.findSummits(ctx, climbs)
	if err != nil {
		return nil, err
	}
	guide := r.walkers[0].guide
	s := &State{Seed: r.Seed, Dimensions: len(guide.Centre), guide: guide, tuning: firstTuning(summits, swept)}
	s.chains = make([]chain, len(r.walkers))
	for i, w := range r.walkers {
		w.reseed(s.Seed, i, startingRound)
		w.startNear(summits[i%len(summits)].ellipsoid)
		s.chains[i].extend(w.drawn)
	}
	return s, nil
}

func (r *runner) sample(ctx context.Context, s *State) error {
	jumps := newProposal(&s.tuning)
	tallies := make([]Tally, len(r.walkers))
	stop := stopper{Options: r.Options}
	for !stop.finished(s) {
		r.Observe(stop.progress(s))
		walks, err := r.team.Do(ctx, s.nextRound(jumps), nil)
		if err != nil {
			return err
		}
		for i, walk := range walks {
			s.chains[i].extend(walk.drawn)
			tallies[i] = walk.tally
			if s.warmUp > 0 {
				s.Tally.add(walk.tally)
			}
		}
		s.round++
		if s.tune(tallies) {
			jumps = newProposal(&s.tuning)
		}
	}
	return nil
}
