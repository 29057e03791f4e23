package sample

import (
	"context"
	"math"
	"math/rand/v2"

	"tactus/internal/base/numeric"
)

// walker moves one chain. It holds nothing that a State does not, between rounds.
type walker struct {
	*posterior
	source *rand.PCG
	random *rand.Rand
	path   *path

	here, trial point
	whitened    []float64
	warped      []float64
	swept       []float64
	tally       Tally // of this round
	drawn       chain // in this round
}

func newWalker(p *posterior) *walker {
	n := len(p.parameters)
	source := new(rand.PCG)
	return &walker{
		posterior: p, source: source, random: rand.New(source), path: newPath(n),
		here: newPoint(n), trial: newPoint(n), whitened: make([]float64, n), warped: make([]float64, n),
		swept: make([]float64, n),
	}
}

// The rounds that stand for the work before the first.
const (
	scoutingRound = -2
	startingRound = -1
)

// reseed starts the random numbers of one chain in one round.
func (w *walker) reseed(seed uint64, index, round int) {
	key := scramble(scramble(scramble(seed)+uint64(index)) + uint64(round))
	w.source.Seed(key, scramble(key^seed))
}

// scramble is the output function of SplitMix64, which makes neighbouring numbers unrelated.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// accepts returns true with the probability exp(lnRatio).
func (w *walker) accepts(lnRatio float64) bool { return -w.random.ExpFloat64() < lnRatio }

// startNear puts the walker at a random point around a summit, nearer if the posterior is far too low there.
func (w *walker) startNear(summit ellipsoid) {
	const tries = 10
	copy(w.here.u, summit.Centre)
	w.evaluate(&w.here, nil)
	least := w.here.lnP - 10 - 2*float64(len(summit.Centre))
	for try := range tries {
		fillNormal(w.whitened, math.Ldexp(1.5, -try), w.random)
		summit.place(w.trial.u, w.whitened)
		w.evaluate(&w.trial, nil)
		if w.trial.lnP > least {
			w.here.set(&w.trial)
			break
		}
	}
	w.record()
}

// walk makes one round's draws, from the end of a chain.
func (w *walker) walk(ctx context.Context, from *chain, t *tuning, jumps *proposal) {
	copy(w.here.u, from.u[len(from.u)-len(w.here.u):])
	w.here.lnL = from.lnL[len(from.lnL)-1]
	w.here.lnP = w.here.lnL + w.locate(w.here.u)
	w.tally = Tally{}
	w.drawn = chain{w.drawn.u[:0], w.drawn.x[:0], w.drawn.lnL[:0]}

	w.glide(ctx, t.Metric, t.Step, t.Doublings)
	for range len(t.Summits) - 1 {
		w.shift(t.Summits)
	}
	for range t.Draws {
		if ctx.Err() != nil {
			return
		}
		w.jump(jumps, t.Jumps)
		if w.ownStep != nil {
			w.sweep()
		}
		w.record()
	}
}

// sweep takes the problem's own step. The walker stays if that ends where no z does, on the very edge of a prior.
func (w *walker) sweep() {
	w.locate(w.here.u)
	copy(w.swept, w.x)
	w.ownStep(w.swept, w.random)
	for i, x := range w.swept {
		if x != w.x[i] {
			w.z[i] = w.parameters[i].Prior.Deviate(x)
		}
	}
	if square := w.guide.whiten(w.trial.u, w.z); !numeric.Finite(square) {
		return
	}
	w.evaluate(&w.trial, nil)
	if !math.IsInf(w.trial.lnP, 0) {
		w.here.set(&w.trial)
	}
}

func (w *walker) record() {
	w.locate(w.here.u)
	w.drawn.extend(chain{w.here.u, w.x, []float64{w.here.lnL}})
}
