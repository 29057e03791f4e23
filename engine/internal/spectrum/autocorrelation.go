package spectrum

import (
	"context"
	"math"
)

// Lag is the correlation between values that are about so many days apart.
type Lag struct {
	Days        float64 // the weighted mean of the pairs
	Pairs       int
	Correlation float64
	Sigma       float64 // its scatter if the values' signs were random
}

// Autocorrelation sorts every pair of values into bins of lag, and returns those bins that have two pairs or more.
func (s *Series) Autocorrelation(ctx context.Context, longest float64, bins int) ([]Lag, error) {
	sums := make([]struct {
		pairs                                      int
		weight, lag, product, squares, early, late float64
	}, bins)
	for i, early := range s.values {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for j := i + 1; j < len(s.times) && s.times[j]-s.times[i] < longest; j++ {
			lag := s.times[j] - s.times[i]
			late := s.values[j]
			weight := s.weights[i] * s.weights[j]
			sum := &sums[min(int(lag/longest*float64(bins)), bins-1)]
			product := weight * early * late
			sum.pairs++
			sum.weight += weight
			sum.lag += weight * lag
			sum.product += product
			sum.squares += product * product
			sum.early += weight * early * early
			sum.late += weight * late * late
		}
	}
	var lags []Lag
	for _, sum := range sums {
		if norm := math.Sqrt(sum.early * sum.late); sum.pairs > 1 && norm > 0 {
			lags = append(lags, Lag{sum.lag / sum.weight, sum.pairs, sum.product / norm, math.Sqrt(sum.squares) / norm})
		}
	}
	return lags, nil
}
