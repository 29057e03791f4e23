package likelihood_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"tactus/engine/internal/noise"
)

// The posterior's means come from draws of the prior, each weighted by its likelihood.
func TestSweepsKeepThePosterior(t *testing.T) {
	const (
		model = "T2EFAC -f A 1\nT2EQUAD -f A 0.7\nECORR -f A 0.9\nTNEQ -f B -6.1\n" +
			"TNRedAmp -12.3\nTNRedGam 3\nTNRedC 4\n"
		draws, batches, sweeps = 40_000, 30, 80
	)
	priors := map[string]noise.Prior{
		"T2EFAC": {Min: 0.2, Max: 2}, "T2EQUAD": {Min: 0.1, Max: 5, Log: true}, "ECORR": {Min: 0.1, Max: 5, Log: true},
		"TNEQ": {Min: -7, Max: -5}, "TNRedAmp": {Min: -13.5, Max: -11}, "TNRedGam": {Min: 0, Max: 6},
	}
	l := freeWhere(t, observed(t, timingPar+model, 12), func(q *noise.Parameter) bool {
		q.Prior = priors[q.Family]
		return true
	})
	random := rand.New(rand.NewPCG(3, 4))
	e, x := l.Evaluator(), l.Start()
	top := e.LnL(x)
	columns, weights := make([][]float64, len(x)), make([]float64, draws)
	var total, squares float64
	for i := range weights {
		for k, q := range l.Free() {
			low, high := q.Prior.Bounds()
			x[k] = low + (high-low)*random.Float64()
			columns[k] = append(columns[k], x[k])
		}
		weights[i] = math.Exp(e.LnL(x) - top)
		total += weights[i]
		squares += weights[i] * weights[i]
	}

	sweeper := e.Sweeper()
	x = l.Start()
	means := make([][]float64, len(x)) // of each batch
	for batch := range batches {
		for k := range means {
			means[k] = append(means[k], 0)
		}
		for range sweeps {
			sweeper.Sweep(x, random)
			for k := range means {
				means[k][batch] += x[k] / sweeps
			}
		}
	}
	for k, q := range l.Free() {
		want, variance := stat.PopMeanVariance(columns[k], weights)
		got, scatter := stat.MeanVariance(means[k], nil)
		if scatter > variance/10 {
			t.Errorf("%s mixes so badly that %d sweeps are worth %.1f draws", q.Name, sweeps, variance/scatter)
		}
		sigma := math.Sqrt(variance*squares/(total*total) + scatter/batches)
		t.Logf("%s: %.3f against %.3f, within %.3f; its width is %.3f", q.Name, got, want, sigma, math.Sqrt(variance))
		if !(math.Abs(got-want) < 4*sigma) {
			t.Errorf("%s has a mean of %.3f; want %.3f ± %.3f", q.Name, got, want, sigma)
		}
	}
}

func TestASweepLeavesNoTrace(t *testing.T) {
	l := allFree(t, observed(t, timingPar+models["every process"], 20))
	used := l.Evaluator().Sweeper()
	x := l.Start()
	for seed := range uint64(3) {
		fresh := slices.Clone(x)
		l.Evaluator().Sweeper().Sweep(fresh, rand.New(rand.NewPCG(seed, 0)))
		before := slices.Clone(x)
		used.Sweep(x, rand.New(rand.NewPCG(seed, 0)))
		if !slices.Equal(x, fresh) || used.LnL(x) != l.Evaluator().LnL(x) {
			t.Fatalf("sweep %d depends on those before", seed)
		}
		for k, q := range l.Free() {
			if low, high := q.Prior.Bounds(); x[k] == before[k] || x[k] < low || x[k] > high {
				t.Errorf("%s went from %g to %g", q.Name, before[k], x[k])
			}
		}
	}
}
