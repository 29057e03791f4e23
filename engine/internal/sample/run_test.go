package sample

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"math"
	"runtime"
	"slices"
	"testing"

	"tactus/internal/dev/fixture"
)

var seeds = flag.Int("seeds", 1, "how many runs to make of each closed-form posterior")

func options(seed uint64, ess float64) Options {
	return Options{Seed: seed, Chains: 4, ESS: ess, MaxDraws: int(50 * ess)}
}

func TestQuantilesOfKnownPosteriors(t *testing.T) {
	const ess = 1000
	for name, target := range map[string]target{
		"priors alone": priorsAlone(), "degenerate": degenerate(), "banana": banana(), "60 correlated": chained(60),
		"two summits": twoSummits(2), "two summits in 30": twoSummits(30), "plateaus": plateaus(6),
	} {
		t.Run(name, func(t *testing.T) {
			var squares, count float64
			for seed := range uint64(*seeds) {
				state := fixture.Must(Run(t.Context(), target.Problem, nil, options(seed, ess)))(t)
				draws := state.Draws()
				t.Logf("%d draws, %d summits, %+v", draws.Len(), state.Summits(), state.Tally)
				for i := range target.Parameters {
					if mixing := draws.Mixing(i); !mixing.Converged(ess) {
						t.Errorf("seed %d, parameter %d: %+v", seed, i, mixing)
					}
					sorted := slices.Sorted(slices.Values(draws.Column(i)))
					for _, share := range []float64{0.05, 0.25, 0.5, 0.95} {
						sigmas := (target.cdf(i, Quantile(sorted, share)) - share) / math.Sqrt(share*(1-share)/ess)
						squares += sigmas * sigmas
						count++
						if !(math.Abs(sigmas) < 4) {
							t.Errorf("seed %d: the %g quantile of parameter %d is %.1f sigma off", seed, share, i, sigmas)
						}
					}
				}
			}
			t.Logf("the quantiles' rms error is %.2f of that of %d independent draws", math.Sqrt(squares/count), ess)
		})
	}
}

// Jumps could hide a fault in the trajectories, so here there are none.
func TestTrajectoriesAloneKeepThePosterior(t *testing.T) {
	target := twoSummits(3) // its last parameter is skewed
	w := newWalker(target.newPosterior(target.guide()))
	w.here.u = []float64{0.35, 0.35, 0}
	w.evaluate(&w.here, nil)
	metric := triangle{{0.03}, {0.01, 0.03}, {0, 0.01, 0.12}}
	const steps = 40000
	for range steps {
		w.glide(t.Context(), metric, 0.9, maxDoublings) // coarse, so that the weights matter
		w.record()
	}
	draws := Draws{3, []Chain{{Values: w.drawn.x, LnL: w.drawn.lnL}}}
	ess := draws.Mixing(2).ESS()
	sorted := slices.Sorted(slices.Values(draws.Column(2)))
	for _, share := range []float64{0.02, 0.2, 0.5, 0.8, 0.98} {
		found := target.cdf(2, Quantile(sorted, share))
		if math.Abs(found-share) > 4*math.Sqrt(share*(1-share)/ess) || ess < steps/10 {
			t.Errorf("the %g quantile has %.4f below it, with %.0f effective samples", share, found, ess)
		}
	}
}

func subjectOf(n int) Subject {
	words := func(word string) []string { return slices.Repeat([]string{word}, n) }
	return Subject{Pulsar: "J0000+0000", Names: words("x"), Units: words(""), Origins: words("0"), Priors: words("0:1")}
}

func stored(t *testing.T, s *State) []byte {
	t.Helper()
	return fixture.Must(NewArchive(subjectOf(s.Dimensions), s).Bytes())(t)
}

func TestCoresDoNotChangeTheDraws(t *testing.T) {
	var archives [][]byte
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, cores := range []int{1, 3} {
		runtime.GOMAXPROCS(cores)
		state := fixture.Must(Run(t.Context(), twoSummits(4).Problem, nil, options(5, 200)))(t)
		archives = append(archives, stored(t, state))
	}
	if !bytes.Equal(archives[0], archives[1]) {
		t.Error("one core and three give different archives")
	}
}

func TestACancelledRunResumesBitForBit(t *testing.T) {
	problem := twoSummits(4).Problem
	whole := stored(t, fixture.Must(Run(t.Context(), problem, nil, options(5, 1000)))(t))

	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // the calls are counted
	var state *State
	for cancels := 0; ; cancels++ {
		ctx, cancel := context.WithCancel(t.Context())
		calls := 0
		impatient := problem
		impatient.NewLikelihood = func() Likelihood {
			return func(x, gradient []float64) float64 {
				if calls++; calls == 1500 { // in the middle of a round
					cancel()
				}
				return problem.NewLikelihood()(x, gradient)
			}
		}
		next, err := Run(ctx, impatient, state, options(5, 1000))
		cancel()
		if err == nil {
			if !bytes.Equal(stored(t, next), whole) {
				t.Errorf("after %d cancels the archive differs", cancels)
			}
			if cancels < 5 {
				t.Errorf("the run is too short: it was cancelled only %d times", cancels)
			}
			return
		}
		if !errors.Is(err, context.Canceled) || next == nil {
			t.Fatal(err)
		}
		state = fixture.Must(ReadArchive(stored(t, next)))(t).State
	}
}

func TestAFinishedRunCanBeExtended(t *testing.T) {
	problem := banana().Problem
	short := stored(t, fixture.Must(Run(t.Context(), problem, nil, options(2, 100)))(t))
	state := fixture.Must(ReadArchive(short))(t).State
	extended := stored(t, fixture.Must(Run(t.Context(), problem, state, options(2, 1500)))(t))
	direct := stored(t, fixture.Must(Run(t.Context(), problem, nil, options(2, 1500)))(t))
	if !bytes.Equal(extended, direct) || len(extended) <= len(short) {
		t.Error("a run that was extended differs from one that went straight on")
	}
}

func TestARunEndsAtItsLimit(t *testing.T) {
	limited := options(1, 1e6)
	limited.MaxDraws = 500
	draws := fixture.Must(Run(t.Context(), banana().Problem, nil, limited))(t).Draws()
	if n := draws.Len(); n < 500 || n > 700 || draws.Mixing(0).Converged(limited.ESS) {
		t.Errorf("%d draws: %+v", n, draws.Mixing(0))
	}
}

func TestALikelihoodThatIsNowhereFinite(t *testing.T) {
	problem := problemOf(boxes(2, 0, 1), func(_, _ []float64) float64 { return math.NaN() })
	if _, err := Run(t.Context(), problem, nil, options(1, 100)); !errors.Is(err, ErrNoLikelihood) {
		t.Error(err)
	}
}

func TestAWallIsNotCrossed(t *testing.T) {
	problem := problemOf([]Parameter{{Prior: Normal{0, 1}, Start: 1}}, func(x, _ []float64) float64 {
		return math.Log(max(math.Copysign(1, x[0]), 0))
	})
	draws := fixture.Must(Run(t.Context(), problem, nil, options(1, 2000)))(t).Draws()
	sorted := slices.Sorted(slices.Values(draws.Column(0)))
	if median := Quantile(sorted, 0.5); sorted[0] < 0 || math.Abs(median-0.6745) > 0.06 {
		t.Errorf("the half-normal starts at %g, and has a median of %g", sorted[0], median)
	}
}

func TestARoundAllocatesNothing(t *testing.T) {
	problem := Problem{Parameters: boxes(3, 0, 1), NewLikelihood: func() Likelihood {
		return func(_, gradient []float64) float64 {
			clear(gradient)
			return 0
		}
	}}
	s := fixture.Must(Run(t.Context(), problem, nil, options(1, 100)))(t)
	w := newWalker(problem.newPosterior(s.guide))
	jumps := newProposal(&s.tuning)
	if n := testing.AllocsPerRun(5, func() { w.walk(t.Context(), &s.chains[0], &s.tuning, jumps) }); n > 0 {
		t.Errorf("%g allocations", n)
	}
}

func TestPriorsSlopesAndInverses(t *testing.T) {
	priors := []Prior{Flat{}, Normal{3, 0.1}, Uniform{-18, -11}, LogUniform{0.01, 10}, IsotropicSine{}, IsotropicAngle{}}
	for _, prior := range priors {
		for _, z := range []float64{-3, -0.4, 0, 1, 3} {
			x, slope := prior.At(z)
			below, _ := prior.At(z - 1e-4)
			above, _ := prior.At(z + 1e-4)
			if math.Abs((above-below)/2e-4/slope-1) > 1e-5 || math.Abs(prior.Deviate(x)-z) > 1e-8 {
				t.Errorf("%#v at %g: %g, slope %g, inverse %g", prior, z, x, slope, prior.Deviate(x))
			}
		}
	}
}
