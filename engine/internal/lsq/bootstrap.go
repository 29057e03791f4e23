package lsq

import (
	"context"
	"math/rand/v2"

	"tactus/engine/dd"
	"tactus/engine/internal/parallel"
)

// Resample is one refit of the bootstrap.
type Resample struct {
	Values    []dd.Float // by slot
	Converged bool
	Unknown   []int // the slots that this resample does not determine
}

// Bootstrap refits a system n times from a state, each time on TOAs drawn with replacement
// (Hobbs, Edwards & Manchester 2006, section 4). Resample i depends on the seed and i
// alone. done is called after each, from any goroutine.
func Bootstrap(ctx context.Context, s *System, start State, n int, seed uint64, done func()) ([]Resample, error) {
	var err error
	start.observed, err = s.record(&start) // every resample starts with the same rows
	if err != nil {
		return nil, err
	}
	start.factor = nil // each has its own weights
	refit := func(ctx context.Context, i int) (Resample, error) {
		random := rand.New(rand.NewPCG(seed, uint64(i)))
		drawn := *s
		drawn.repeats = make([]float64, len(s.Data.TOAs))
		for range drawn.repeats {
			drawn.repeats[random.IntN(len(drawn.repeats))]++
		}
		problem := NewProblem([]*System{&drawn}, nil)
		problem.rough = true
		solution, err := problem.Solve(ctx, []State{start}, nil)
		if err != nil {
			return Resample{}, err
		}
		r := Resample{Values: solution.States[0].Values, Converged: solution.Converged}
		for _, degeneracy := range solution.Degeneracies {
			for _, column := range append(degeneracy.Others, degeneracy.Held) {
				r.Unknown = append(r.Unknown, problem.Columns[column].Slot)
			}
		}
		return r, nil
	}
	return parallel.Map(ctx, n, refit, func(int) { done() })
}
