// Package target makes a pulsar's posterior into a problem for package sample.
//
// The parameters that are sampled are some of the timing model, and then some of the noise. For each draw
// of the former, the residuals come from the full model. The other free timing parameters are marginalised as
// linear, about the fit.
package target

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/internal/kernel"
	"tactus/engine/internal/noise"
	"tactus/engine/internal/noise/likelihood"
	"tactus/engine/internal/sample"
	"tactus/engine/internal/timing"
)

// Target is a pulsar's posterior.
type Target struct {
	sample.Problem
	Timing []Timing
	Noise  []noise.Parameter

	likelihood *likelihood.Likelihood
	fit        *Fit // nil if only the noise is sampled
}

// OfNoise returns the posterior of some noise parameters, for a pulsar's residuals as they stand.
func OfNoise(ctx context.Context, p *timing.Pulsar, free []noise.Parameter) (*Target, error) {
	t := &Target{Noise: free}
	return t, t.finish(ctx, p, nil)
}

// OfTiming returns the posterior of some timing parameters, and of any noise parameters. The fit must
// have had the former free.
func OfTiming(ctx context.Context, fit *Fit, chosen []Timing, free []noise.Parameter) (*Target, error) {
	t := &Target{Timing: chosen, Noise: free, fit: fit}
	var slots []int
	for _, q := range chosen {
		parameter, err := q.parameter(fit)
		if err != nil {
			return nil, err
		}
		t.Parameters = append(t.Parameters, parameter)
		slots = append(slots, q.Slot)
	}
	fit.regress(slots)
	return t, t.finish(ctx, fit.Pulsar, slots)
}

func (t *Target) finish(ctx context.Context, p *timing.Pulsar, sampled []int) (err error) {
	t.likelihood, err = likelihood.New(ctx, p, likelihood.Options{Free: t.Noise, Sampled: sampled})
	for _, q := range t.Noise {
		t.Parameters = append(t.Parameters, sample.Parameter{Prior: priorOf(q.Prior), Start: q.Value})
	}
	t.NewLikelihood = func() sample.Likelihood { return t.newEvaluator().lnL }
	// Without white noise, the sampler's own steps do as well at less cost.
	if slices.ContainsFunc(t.Noise, func(q noise.Parameter) bool { return q.Process < 0 }) {
		t.NewSweep, t.SweepsAll = t.newSweep, len(t.Timing) == 0
	}
	return err
}

func priorOf(p noise.Prior) sample.Prior {
	if p.Log {
		return sample.LogUniform{Min: p.Min, Max: p.Max}
	}
	return sample.Uniform{Min: p.Min, Max: p.Max}
}

// Freedom returns the number of measurements, less the timing parameters that are marginalised.
func (t *Target) Freedom() int { return t.likelihood.Dof() }

// ReducedChi2 returns χ² for each degree of freedom at a draw.
func (t *Target) ReducedChi2(x []float64) float64 {
	e := t.newEvaluator()
	e.lnL(x, nil)
	return e.Chi2() / float64(max(t.Freedom()-len(t.Timing), 1))
}

// evaluator is a Target's likelihood for one goroutine.
type evaluator struct {
	*Target
	*likelihood.Evaluator
	coordinates []float64  // of the noise
	values      []dd.Float // of the timing model, by slot

	residuals, weighted []float64
	partials            [][]float64
}

func (t *Target) newEvaluator() *evaluator {
	e := &evaluator{Target: t, Evaluator: t.likelihood.Evaluator(), coordinates: make([]float64, len(t.Noise))}
	if t.fit != nil {
		e.values = t.fit.values()
		e.residuals, e.weighted = make([]float64, e.Rows()), make([]float64, e.Rows())
		for range t.Timing {
			e.partials = append(e.partials, make([]float64, e.Rows()))
		}
	}
	return e
}

// newSweep returns a likelihood, and a sweep of the noise parameters.
func (t *Target) newSweep() (sample.Likelihood, sample.Sweep) {
	e := t.newEvaluator()
	sweeper := e.Sweeper()
	return e.lnL, func(x []float64, random *rand.Rand) {
		if math.IsInf(e.lnL(x, nil), 0) { // this sets the residuals and the coordinates
			return
		}
		sweeper.Sweep(e.coordinates, random)
		for k, q := range t.Noise {
			x[len(t.Timing)+k] = q.Prior.Value(e.coordinates[k])
		}
	}
}

func (e *evaluator) lnL(x, gradient []float64) float64 {
	if e.fit != nil {
		e.setTiming(x)
	}
	return e.lnLAtValues(x, gradient)
}

// setTiming gives the sampled parameters their values, and has the marginalised ones follow them.
func (e *evaluator) setTiming(x []float64) {
	e.fit.reset(e.values)
	for k, q := range e.Timing {
		value := q.Origin.AddFloat(x[k])
		e.fit.follow(e.values, k, value.Sub(e.values[q.Slot]).Float64())
		e.values[q.Slot] = value
	}
}

func (e *evaluator) lnLAtValues(x, gradient []float64) float64 {
	n := len(e.Timing)
	for k, q := range e.Noise {
		e.coordinates[k] = q.Prior.Coordinate(x[n+k])
	}
	if n > 0 && !e.observe(x, gradient != nil) {
		return math.Inf(-1)
	}
	if gradient == nil {
		return e.LnL(e.coordinates)
	}
	lnL := e.Gradient(e.coordinates, gradient[n:])
	for k, q := range e.Noise {
		if q.Prior.Log {
			gradient[n+k] /= x[n+k] * math.Ln10
		}
	}
	if n > 0 && !math.IsInf(lnL, 0) {
		// The followers' share is left out, since W all but annuls it. An error here could only slow the chains.
		e.WeightedResiduals(e.weighted)
		for k, column := range e.partials {
			gradient[k] = -kernel.Dot(column, e.weighted)
		}
	}
	return lnL
}

// observe finds the residuals, and reports whether the values make a model.
func (e *evaluator) observe(x []float64, withPartials bool) bool {
	for k, q := range e.Timing {
		if x[k] < q.least || x[k] > q.most {
			return false
		}
	}
	var partials [][]float64
	if withPartials {
		partials = e.partials
	}
	if e.Observe(e.values, e.residuals, partials) != nil {
		return false
	}
	e.SetResiduals(e.residuals)
	return true
}
