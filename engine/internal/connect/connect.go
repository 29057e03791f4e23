package connect

import (
	"cmp"
	"context"
	"math"
	"slices"

	"tactus/engine/diag"
	"tactus/engine/internal/param"
	"tactus/engine/internal/timing"
	"tactus/engine/tim"
)

// Options are choices for a search. The zero value suits a new pulsar.
type Options struct {
	Trust     bool    // take the par file's uncertainties as they stand
	KeepJumps bool    // keep the JUMPs that set observations apart
	Effort    float64 // multiplies the work that the search may do; 0 is 1

	Progress func(stage string, done, total int)
	// Watch is called often, with the best span so far. It need not call span.
	Watch func(span func() Span)
}

// Verdict says how sure the first solution is.
type Verdict string

// The verdicts.
const (
	Unique    Verdict = "unique"    // no other count comes within odds of 1000 to 1, and nor does chance
	Favoured  Verdict = "favoured"  // it has a probability of 95% or more among those that were found
	Ambiguous Verdict = "ambiguous" // it has less
	Unsolved  Verdict = "unsolved"  // no count fits all the TOAs
)

// Result is what a search found.
type Result struct {
	Verdict   Verdict
	Solutions []*Solution // the likeliest first

	AlreadyConnected bool // the par file gave the count, so no other was sought but its aliases
	CloseToChance    bool // the odds of the first against observations at random phases are not convincing
	CutShort         bool // there may be solutions that it did not reach
	CloseAlias       bool // the TOAs fit the first as well with one turn more or fewer in each sidereal day

	// Part is, if the TOAs are unsolved, the best solution of some of them. It may be nil.
	Part *Solution
	// Stops is where that part ends or, if there are solutions, where a break would explain the TOAs nearly as well.
	Stops []Stop

	Observations int
	Start

	aliases []*candidate
}

// Start is what was made of the files before a search.
type Start struct {
	Priors    []Prior
	FromFit   bool // the par file's uncertainties were taken to come from a fit, and were raised
	Circular  bool // the orbit was restated as ELL1
	Leftovers Leftovers
}

// Search finds the counts of turns that a rough model and its TOAs allow.
func Search(ctx context.Context, p *timing.Pulsar, options Options) (*Result, error) {
	options.Effort = cmp.Or(options.Effort, 1)
	if options.Progress == nil {
		options.Progress = func(string, int, int) {}
	}
	if options.Watch == nil {
		options.Watch = func(func() Span) {}
	}
	options.Progress("Connecting", 0, 0)
	set, toas, leftovers, err := withoutLeftovers(p, options.KeepJumps)
	if err != nil {
		return nil, err
	}
	if !options.Trust {
		if set, err = withoutIdleRates(set); err != nil {
			return nil, err
		}
	}
	problem, start, err := pose(ctx, p, set, toas, options.Trust)
	if err != nil {
		return nil, err
	}
	start.Leftovers = leftovers
	result, isBold, err := problem.solve(ctx, trustingLinks, options)
	if err != nil {
		return nil, err
	}
	if isBold && result.Verdict == Unsolved {
		second, _, err := problem.solve(ctx, cautiousLinks, options)
		if err != nil {
			return nil, err
		}
		if second.Verdict != Unsolved {
			result = second
		}
	}
	result.Start = start
	return result, nil
}

// solve groups the TOAs of a copy of the problem as findGroups does, and finds their counts.
func (s problem) solve(ctx context.Context, doubt int, options Options) (_ *Result, isBold bool, err error) {
	s.toas = slices.Clone(s.toas)
	if isBold, err = s.findGroups(doubt); err != nil {
		return nil, false, err
	}
	if err := s.checkEnough(); err != nil {
		return nil, false, err
	}
	state := &search{problem: &s, ctx: ctx, options: options, pool: newPool(len(s.toas)), roots: map[int]root{}}
	isGiven := state.confirmGiven()
	if !isGiven {
		state.run()
	}
	result := state.result()
	result.AlreadyConnected = isGiven
	return result, isBold, ctx.Err()
}

// pose makes a problem of a model and TOAs, which have the sites and times of p's.
func pose(
	ctx context.Context, p *timing.Pulsar, set *param.Set, toas *tim.File, trusted bool,
) (_ *problem, start Start, err error) {
	start.Circular = isNearlyCircular(set)
	if start.Circular {
		if set, err = asELL1(set); err != nil {
			return nil, start, err
		}
	}
	m, err := timing.NewModel(withAdditions(set, p.Dataset().TOAs))
	if err != nil {
		return nil, start, err
	}
	if p, err = p.With(ctx, m, toas, timing.Options{Off: p.Options().Off}); err != nil {
		return nil, start, err
	}
	s, fromFit, err := newProblem(ctx, p, len(set.Params), trusted)
	if err != nil {
		return nil, start, err
	}
	start.FromFit = fromFit
	for _, u := range s.unknowns {
		start.Priors = append(start.Priors, u.Prior)
	}
	return s, start, nil
}

func (s *problem) checkEnough() error {
	file := diag.Pos{File: s.pulsar.TOAs().Name}
	switch {
	case s.observations() < 2:
		return file.Errorf("the TOAs in use are all of one observation, so there is nothing to connect")
	case len(s.groups) == 0 || s.groups[0].observation == s.groups[len(s.groups)-1].observation:
		return file.Errorf("to count turns, two observations must have a TOA with an uncertainty under %g of a turn; "+
			"check F0, and that the uncertainties are in µs", weakTOA)
	}
	return nil
}

func (s *search) result() *Result {
	const likely, leastOdds = 0.95, 0.01
	const triesOfChance = 3 // about how many independent levels it has had to find a fit
	r := &Result{Verdict: Unsolved, Observations: s.observations(), CutShort: s.isCutShort()}
	best := s.best()
	listed := s.pool.solutions()
	var total float64 // the odds of them all against the best
	for _, c := range listed {
		total += c.oddsAgainst(listed[0])
	}
	part, stops := s.bestPart()
	var broken float64 // the odds of that part, with a break after it, against the best
	if best != nil && part != nil && part.counts.known() < best.counts.known()-1 {
		broken = part.oddsAgainst(best)
	}
	if best == nil || broken > total || !r.CutShort && total*math.Exp(best.logOdds) < leastOdds {
		if part != nil {
			r.Part, r.Stops = newSolution(part, 1), stops
		}
		return r
	}
	for _, c := range listed {
		r.Solutions = append(r.Solutions, newSolution(c, c.oddsAgainst(best)/total))
	}
	r.aliases = s.closeAliases(best)
	r.CloseAlias = r.aliases != nil
	r.CloseToChance = !s.isConvinced()
	if broken > math.Exp(-margin/2) {
		r.Stops = stops
	}
	isDoubted := r.CutShort || r.CloseAlias || r.CloseToChance || r.Stops != nil
	chance := triesOfChance * math.Exp(-best.logOdds)
	switch {
	case len(r.Solutions) == 1 && !isDoubted:
		r.Verdict = Unique
	case 1/(total+chance+broken) > likely:
		r.Verdict = Favoured
	default:
		r.Verdict = Ambiguous
	}
	return r
}
